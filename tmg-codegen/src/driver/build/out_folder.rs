//! The `tmg` folder that holds the code of a build script's grammars, and how it is kept free of
//! stale code.
//!
//! Cargo never empties `OUT_DIR`, so the code of a renamed grammar would go on being included until
//! the next clean build. A script may compile any number of grammars, and nothing tells which call
//! is its last. So stale code has to be found before the calls that would show it to be current:
//!
//! - A folder inside `OUT_DIR` belongs to the running script alone. Its first call *sets aside* all
//!   the code there, by renaming `name.rs` to `name.rs.stale`, and each call takes back its own.
//!   A rename keeps the time of a file, so unchanged code still counts as unchanged.
//! - Any other folder may be checked in, or shared with other programs. There, code is deleted only
//!   once its grammar file is gone.
//!
//! Both touch only files whose header names their grammar, which only [`OutFolder::write`] puts in.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::{env, fs, iter};

use super::Error;
use super::writing::{is_same_file, write_file};

/// Starts the second line of the code, and is followed by the path of the grammar file.
const GRAMMAR_MARK: &str = "// Grammar: ";
/// Takes the place of `rs` in the name of a file that is set aside.
const SET_ASIDE_EXTENSION: &str = "rs.stale";

/// The folders whose code this process has set aside already.
static SET_ASIDE: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());
/// The grammar file that this process has compiled to each folder and stem, in lower case.
static GRAMMARS: Mutex<BTreeMap<(PathBuf, String), PathBuf>> = Mutex::new(BTreeMap::new());

pub struct OutFolder {
    /// Canonical, so that two spellings of a folder count as one.
    path: PathBuf,
    /// Whether it is inside the `OUT_DIR` of the running build script.
    is_private: bool,
}

impl OutFolder {
    /// Creates the folder in `out_dir`, by default in `OUT_DIR`, and clears it of stale code.
    pub fn open(out_dir: Option<&Path>) -> Result<Self, Error> {
        let cargo_out_dir = env::var_os("OUT_DIR").map(PathBuf::from);
        let out_dir = out_dir.or(cargo_out_dir.as_deref()).ok_or_else(|| {
            Error::plain(
                "`OUT_DIR` is not set: call this from `build.rs`, or give `Config::out_dir`",
            )
        })?;
        let path = out_dir.join("tmg");
        let path = fs::create_dir_all(&path)
            .and_then(|()| fs::canonicalize(&path))
            .map_err(|cause| Error::io("create the folder", &path, &cause))?;

        // Cargo gives `OUT_DIR` to tests too, which must not disturb the build's code. It gives
        // `NUM_JOBS` only to build scripts.
        let private_root = cargo_out_dir
            .filter(|_| env::var_os("NUM_JOBS").is_some())
            .and_then(|root| fs::canonicalize(root).ok());
        if let Some(root) = &private_root {
            // `include_grammar!` looks here, even if the script now writes elsewhere.
            set_aside_once(&root.join("tmg"))?;
        }
        let is_private = private_root.is_some_and(|root| path.starts_with(root));
        if is_private { set_aside_once(&path) } else { delete_orphans(&path) }?;
        Ok(Self { path, is_private })
    }

    /// Writes the `code` of the file `grammar`, which has read the files `imports`.
    pub fn write(&self, grammar: &Path, imports: &[PathBuf], code: &str) -> Result<(), Error> {
        self.claim_stem(grammar)?;
        let mut name = grammar.file_stem().unwrap_or_default().to_os_string();
        name.push(".rs");
        let target = self.path.join(name);
        let mut sources = iter::once(grammar).chain(imports.iter().map(PathBuf::as_path));
        if let Some(source) = sources.find(|source| is_same_file(source, &target)) {
            return Err(Error::plain(&format!(
                "the code for `{}` would overwrite the grammar `{}`; rename that, or give another `Config::out_dir`",
                grammar.display(),
                source.display()
            )));
        }
        if self.is_private && !target.exists() {
            // There is nothing to take back if the grammar is new.
            _ = fs::rename(target.with_extension(SET_ASIDE_EXTENSION), &target);
        }
        let (first_line, rest) = code.split_once('\n').unwrap_or_default();
        let code = match self.path_in_header(grammar) {
            Some(path) => &format!("{first_line}\n{GRAMMAR_MARK}{path}\n{rest}"),
            None => code,
        };
        write_file(&target, code).map_err(|cause| Error::io("write", &target, &cause))
    }

    /// Refuses a second grammar file with the same stem. Case is ignored, since many file systems
    /// ignore it, and a crate should build alike on all of them.
    fn claim_stem(&self, grammar: &Path) -> Result<(), Error> {
        let stem = grammar.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
        let mut grammars = GRAMMARS.lock().unwrap_or_else(PoisonError::into_inner);
        let first = grammars.entry((self.path.clone(), stem)).or_default();
        if !first.is_file() || is_same_file(first, grammar) {
            *first = grammar.into();
            return Ok(());
        }
        let case = if first.file_stem() == grammar.file_stem() { "" } else { " apart from case" };
        Err(Error::plain(&format!(
            "`{}` and `{}` have the same stem{case}, by which a grammar is included; rename one",
            first.display(),
            grammar.display()
        )))
    }

    /// How the header names `grammar`, unless no line of text can. It is the same wherever the
    /// project is: a path from this folder, or in a private folder just the name of the file.
    fn path_in_header(&self, grammar: &Path) -> Option<String> {
        let name = grammar.file_name()?;
        if self.is_private {
            return Some(name.to_string_lossy().escape_debug().to_string());
        }
        let grammar = fs::canonicalize(Path::new(".").join(grammar.parent()?)).ok()?.join(name);
        let (levels_up, below) = (self.path.ancestors().enumerate())
            .find_map(|(levels, folder)| Some((levels, grammar.strip_prefix(folder).ok()?)))?;
        let down: Vec<&str> = below.iter().map(|part| part.to_str()).collect::<Option<_>>()?;
        let path = "../".repeat(levels_up) + &down.join("/");
        // Control characters would end the comment, and rustc refuses some invisible ones in it.
        let is_plain = |c: char| c.escape_debug().len() == 1 || "'\"\\".contains(c);
        path.chars().all(is_plain).then_some(path)
    }
}

fn set_aside_once(folder: &Path) -> Result<(), Error> {
    // The lock is held throughout, so that no other thread writes code that is then set aside.
    let mut done = SET_ASIDE.lock().unwrap_or_else(PoisonError::into_inner);
    if done.insert(folder.into()) {
        for (code, _) in generated_files(folder) {
            fs::rename(&code, code.with_extension(SET_ASIDE_EXTENSION))
                .map_err(|cause| Error::io("rename", &code, &cause))?;
        }
    }
    Ok(())
}

/// Deletes the code of each grammar file that is gone.
fn delete_orphans(folder: &Path) -> Result<(), Error> {
    for (code, grammar) in generated_files(folder) {
        // A file of another stem is a copy that somebody made.
        let is_orphan = grammar.file_stem() == code.file_stem()
            && grammar.try_exists().is_ok_and(|exists| !exists);
        // Another build may have deleted it in the meantime.
        if is_orphan
            && let Err(cause) = fs::remove_file(&code)
            && code.exists()
        {
            return Err(Error::io("delete", &code, &cause));
        }
    }
    Ok(())
}

/// Each file in `folder` that [`OutFolder::write`] wrote, with the grammar that its header names.
fn generated_files(folder: &Path) -> Vec<(PathBuf, PathBuf)> {
    let with_grammar = |code: PathBuf| {
        let mut lines = BufReader::new(fs::File::open(&code).ok()?).lines().map_while(Result::ok);
        lines.next().filter(|line| line.starts_with("// @generated by tmg"))?;
        let mut grammar = folder.to_path_buf();
        // Windows does not resolve `..` in a canonical path.
        for part in lines.next()?.strip_prefix(GRAMMAR_MARK)?.split('/') {
            if part == ".." { _ = grammar.pop() } else { grammar.push(part) }
        }
        Some((code, grammar))
    };
    let paths = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    paths
        .filter(|path| {
            path.extension().is_some_and(|extension| extension == "rs") && path.is_file()
        })
        .filter_map(with_grammar)
        .collect()
}
