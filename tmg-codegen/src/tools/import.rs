//! Imports a file of ABNF: reads it, translates it, checks the result, and reports the faults.

use std::path::Path;

use super::{Grammars, on_large_stack};
use crate::base::diagnostic::{MAX_SHOWN, not_shown};
use crate::base::files::{File, Files, printable};
use crate::base::symbols::Alphabet;
use crate::driver::build::report::Finding;
use crate::theory::abnf::{self, Translation};

/// Translates `bytes`, the ABNF in the file at `path`, into the text of a `bnf` block called
/// `name`. Otherwise it gives a report on each fault.
pub fn import(
    path: &Path,
    bytes: &[u8],
    name: &str,
    alphabet: Alphabet,
    is_styled: bool,
) -> Result<String, Vec<String>> {
    let file = File::new(path, bytes)
        .map_err(|error| vec![format!("error: {}:{error}", printable(&path.to_string_lossy()))])?;
    let mut faults = match abnf::translate(&file.text, name, alphabet).and_then(checked) {
        Ok(block) => return Ok(block),
        Err(faults) => faults,
    };
    faults.sort_by_key(|fault| fault.span.start);
    if faults.len() > MAX_SHOWN {
        let hidden = faults.split_off(MAX_SHOWN);
        faults[MAX_SHOWN - 1].message += &not_shown(hidden.len());
    }
    let files = Files(vec![file]);
    Err(faults.iter().map(|fault| fault.with_snippet(&files, is_styled)).collect())
}

/// The block, if it passes `tmg check`. Sound ABNF can still exceed a limit of the notation, and
/// the user should hear of that at the rule of ABNF, not later in a file that they did not write.
fn checked(Translation { text, origins }: Translation) -> Result<String, Vec<Finding>> {
    let to_fault = |error: &Finding| {
        let origin = origins.iter().find(|(in_block, _)| in_block.contains(&error.span.start));
        abnf::fault(
            origin.map_or(&(0..0), |(_, in_abnf)| in_abnf),
            format!("the `bnf` block for this would be faulty: {}", error.message),
            error.help.as_deref().unwrap_or("write it more simply"),
        )
    };
    let faults: Vec<Finding> = on_large_stack(|| {
        let grammars = Grammars::of_text(&text).ok();
        let findings = grammars.iter().flat_map(Grammars::findings);
        findings.filter(|finding| finding.is_error).map(to_fault).collect()
    });
    if faults.is_empty() { Ok(text) } else { Err(faults) }
}
