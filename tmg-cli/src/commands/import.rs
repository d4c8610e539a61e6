//! `tmg import` writes ABNF as a `bnf` block.

use std::path::Path;

use tmg_codegen::tools::{Alphabet, import};

use crate::arguments::Import;
use crate::terminal::{self, Output};
use crate::{Failure, files};

pub fn run(Import { file, name, bytes, output }: &Import, out: &mut Output) -> Result<(), Failure> {
    let name = match name {
        Some(name) if *name != identifier(name) => {
            return Err(
                format!("`{name}` is no name for a block; try `{}`", identifier(name)).into()
            );
        }
        Some(name) => name.clone(),
        None => identifier(&file.file_stem().unwrap_or_default().to_string_lossy().to_lowercase()),
    };
    let alphabet = if *bytes { Alphabet::Bytes } else { Alphabet::Text };
    let abnf = files::read(file)?;
    let imported = import(Path::new(&files::name(file)), &abnf, &name, alphabet, true);
    let block = imported.map_err(|reports| {
        reports.iter().for_each(|report| terminal::say(&format!("{report}\n")));
        Failure::Reported
    })?;
    files::write(output.as_deref(), &block, file, &[], out)
}

/// A name for a block that is close to `text`: `rfc-3986` gives `rfc_3986`, and `3986` gives `abnf_3986`.
fn identifier(text: &str) -> String {
    let words: Vec<&str> =
        text.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
    match words.join("_") {
        name if name.is_empty() => "abnf".into(),
        name if name.starts_with(|c: char| c.is_ascii_digit()) => format!("abnf_{name}"),
        name => name,
    }
}
