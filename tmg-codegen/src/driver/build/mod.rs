//! The front end for `build.rs`: grammar files in, Rust files out.
//!
//! `source` reads a file and its imports, `translation` runs the pipeline on them and formats the
//! code, and `out_folder` stores it. The command shares all but the last.

mod error;
mod lexing;
mod out_folder;
pub(crate) mod report;
pub(crate) mod source;
pub(crate) mod translation;
pub(crate) mod version_check;
pub(crate) mod writing;

use std::path::{Path, PathBuf};
use std::{fs, thread};

pub use error::Error;
use out_folder::OutFolder;
use translation::Translation;

use crate::base::files::{File, printable};
use crate::passes::Options;
use crate::passes::analysis::Memoization;

/// The stack for the passes. They and the formatter recurse as deep as the code nests, and their
/// frames are large, since a build script is not optimized.
const STACK_BYTES: usize = 256 << 20;

/// Compiles a grammar file, so that `tmg_runtime::include_grammar!` finds it by its stem.
///
/// The path is relative to the package root. Cargo runs the script again when the file or one
/// that it imports changes, and shows the grammar's lints as warnings. Code from an earlier run
/// of the script can be included only if this run compiles its grammar too.
///
/// # Errors
///
/// If the file cannot be read, or the grammar has faults. The error shows all of them, each with
/// its line, so return it from `main`.
pub fn compile(path: impl AsRef<Path>) -> Result<(), Error> {
    Config::new().compile(path)
}

/// Options for compiling grammar files.
///
/// ```no_run
/// fn main() -> Result<(), tmg_codegen::Error> {
///     tmg_codegen::Config::new().runtime("::tmg").compile_dir("grammars")
/// }
/// ```
#[derive(Clone)]
#[must_use]
pub struct Config {
    out_dir: Option<PathBuf>,
    runtime: String,
    options: Options,
}

impl Default for Config {
    fn default() -> Self {
        Self::new()
    }
}

impl Config {
    /// The options that [`compile`] uses.
    pub fn new() -> Self {
        Self { out_dir: None, runtime: "::tmg_runtime".into(), options: Options::default() }
    }

    /// The folder to use in place of `OUT_DIR`. The code for `name.tmg` goes to `tmg/name.rs` in
    /// it.
    ///
    /// Code that an earlier run wrote there is deleted once its grammar file is gone. No other file is.
    pub fn out_dir(mut self, folder: impl Into<PathBuf>) -> Self {
        self.out_dir = Some(folder.into());
        self
    }

    /// The path by which generated code names the runtime, `::tmg_runtime` by default. Give
    /// `::tmg` in a crate that depends on `tmg` instead. A block's `#[tmg(crate = …)]` wins over
    /// it.
    pub fn runtime(mut self, path: impl Into<String>) -> Self {
        self.runtime = path.into();
        self
    }

    /// Skips every rewrite, so that tests can compare the results.
    #[doc(hidden)]
    pub fn unoptimized(mut self) -> Self {
        self.options.unoptimized = true;
        self
    }

    /// Memoizes every rule and loop, so that tests can compare the results.
    #[doc(hidden)]
    pub fn memoize_everything(mut self) -> Self {
        self.options.memoization = Memoization::Everything;
        self
    }

    /// Compiles one grammar file.
    ///
    /// # Errors
    ///
    /// As for [`compile`].
    pub fn compile(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        // Stale code goes first, so that it is gone even if this grammar fails.
        let out_folder = OutFolder::open(self.out_dir.as_deref());
        let translation = self.translate_file(path.as_ref())?;
        out_folder?.write(path.as_ref(), &translation.imports, &translation.code)
    }

    /// Compiles each `.tmg` file in a folder and in the folders below it, hidden ones aside.
    ///
    /// # Errors
    ///
    /// If there is no such file, or the stems of two differ at most in case. Otherwise as for
    /// [`compile`], with the faults of all the files.
    pub fn compile_dir(&self, folder: impl AsRef<Path>) -> Result<(), Error> {
        let folder = folder.as_ref();
        tell_cargo("rerun-if-changed", &folder.to_string_lossy());
        let out_folder = OutFolder::open(self.out_dir.as_deref());
        let files = grammar_files(folder)?;
        if files.is_empty() {
            return Err(Error::plain(&format!(
                "there is no `.tmg` file in `{}`",
                folder.display()
            )));
        }
        let out_folder = out_folder?;
        let compile = |file: &PathBuf| {
            let translation = self.translate_file(file)?;
            out_folder.write(file, &translation.imports, &translation.code)
        };
        files.iter().filter_map(|file| compile(file).err()).reduce(Error::and).map_or(Ok(()), Err)
    }

    /// The Rust source and the warnings for a file of this path and contents.
    #[doc(hidden)]
    pub fn generate(
        &self,
        path: impl AsRef<Path>,
        bytes: &[u8],
    ) -> Result<(String, Vec<String>), Error> {
        let Translation { code, warnings, .. } = self.translate(path.as_ref(), bytes)?;
        Ok((code, warnings))
    }

    /// Reads and translates a file, and passes its warnings on to cargo.
    fn translate_file(&self, path: &Path) -> Result<Translation, Error> {
        tell_cargo("rerun-if-changed", &path.to_string_lossy());
        let bytes = fs::read(path).map_err(|cause| Error::io("read", path, &cause))?;
        let translation = self.translate(path, &bytes)?;
        translation.warnings.iter().for_each(|warning| tell_cargo("warning", warning));
        Ok(translation)
    }

    fn translate(&self, path: &Path, bytes: &[u8]) -> Result<Translation, Error> {
        on_large_stack(|| {
            let file =
                File::new(path, bytes).map_err(|error| Error::report(report::not_text(error)))?;
            let runtime = translation::runtime_path(&self.runtime)
                .map_err(|message| Error::plain(&message))?;
            translation::translate(file, &runtime, self.options)
        })
    }
}

/// Runs `work` on a thread whose stack is large enough for the passes, or on this one if the system
/// refuses that. Make and use all tokens inside `work`: proc-macro2 keeps their positions by thread.
pub fn on_large_stack<T: Send>(work: impl Fn() -> T + Sync) -> T {
    thread::scope(|scope| {
        match thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, &work) {
            Ok(worker) => worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => work(),
        }
    })
}

/// Prints an instruction for cargo. It reads a line at a time, so a line break in `value`
/// would start another instruction.
fn tell_cargo(key: &str, value: &str) {
    println!("cargo:{key}={}", printable(value));
}

/// The `.tmg` files in and below `root`, sorted. Links to folders are not followed, since they may
/// form a loop.
fn grammar_files(root: &Path) -> Result<Vec<PathBuf>, Error> {
    let mut files = Vec::new();
    let mut folders = vec![root.to_path_buf()];
    while let Some(folder) = folders.pop() {
        let unreadable = |cause| Error::io("read the folder", &folder, &cause);
        for entry in fs::read_dir(&folder).map_err(unreadable)? {
            let entry = entry.map_err(unreadable)?;
            if entry.file_name().as_encoded_bytes().starts_with(b".") {
                continue;
            }
            let path = entry.path();
            if entry.file_type().map_err(unreadable)?.is_dir() {
                folders.push(path);
            } else if path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("tmg")) {
                files.push(path);
            }
        }
    }
    files.sort();
    Ok(files)
}
