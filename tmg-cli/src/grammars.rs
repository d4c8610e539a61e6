//! Loads the grammar file that a command is given.

use std::path::Path;

use tmg_codegen::tools::{EntryId, Grammars};

use crate::{Failure, files, terminal};

/// The grammars of a file, which may have errors. There is at least one block or one error.
pub fn read(path: &Path) -> Result<Grammars, String> {
    let name = files::name(path);
    let shown_path = if files::is_stream(path) { Path::new(&name) } else { path };
    let grammars = Grammars::new(shown_path, &files::read(path)?)
        .map_err(|error| format!("{name}:{error}"))?;
    grammars.imports().iter().try_for_each(|import| files::check_is_not_stdout(import))?;
    if grammars.blocks().next().is_none() && !grammars.has_errors() {
        let example = "grammar name { pub rule = \"text\"; }";
        return Err(format!(
            "`{name}` holds no grammar; write one as `{example}`, in a .rs file inside `tmg! {{ … }}`"
        ));
    }
    Ok(grammars)
}

/// The grammars of a file, if they have no errors. Otherwise this shows the errors, and fails.
pub fn read_sound(path: &Path) -> Result<Grammars, Failure> {
    let grammars = read(path)?;
    if grammars.has_errors() {
        terminal::all_findings(&grammars);
        return Err(Failure::Reported);
    }
    Ok(grammars)
}

/// The rule `name`, or by default the first `pub` rule. If the default is one of several in its
/// block, a note says which it is, since the output alone would not show that.
pub fn entry_with_note(grammars: &Grammars, name: Option<&str>) -> Result<EntryId, String> {
    let entry = grammars.entry(name)?;
    if let Some(default) = grammars.among_several(entry).filter(|_| name.is_none()) {
        terminal::note(&format!("this is for `{default}`; `--rule` picks another"));
    }
    Ok(entry)
}
