//! `tmg generate`.

use crate::arguments::Generate;
use crate::terminal::{self, Output};
use crate::{Failure, Status, files};

pub fn run(
    Generate { grammar, output, check, runtime }: &Generate,
    out: &mut Output,
) -> Result<(), Failure> {
    let grammars = files::sound_grammars(grammar)?;
    grammars.findings().iter().for_each(|warning| terminal::finding(&grammars, warning));
    let imports = grammars.imports().to_vec();
    let code = grammars.generate(runtime)?;
    let Some(path) = output.as_deref().filter(|_| *check) else {
        return files::write(output.as_deref(), &code, grammar, &imports, out);
    };
    let state = if path.exists() || files::is_stream(path) {
        // A checkout may have changed the line ends.
        if tmg_runtime::decode(&files::read(path)?)
            .is_ok_and(|old| old.replace("\r\n", "\n") == code)
        {
            return Ok(());
        }
        "stale"
    } else {
        "missing"
    };
    terminal::error(&format!(
        "`{}` is {state}; run this again without `--check`",
        files::name(path)
    ));
    out.record(Status::Rejected);
    Ok(())
}
