//! `tmg diagram` writes railroad diagrams, as a page or a picture.

use std::path::Path;

use crate::arguments::Diagram;
use crate::diagram::{Drawing, page, picture};
use crate::terminal::Output;
use crate::{Failure, files, grammars};

pub fn run(Diagram { grammar, output, rule }: &Diagram, out: &mut Output) -> Result<(), Failure> {
    let grammars = grammars::read_sound(grammar)?;
    let drawing = Drawing::new(&grammars, rule)?;
    let extension = output.as_deref().and_then(Path::extension).unwrap_or_default();
    if ["png", "jpg", "jpeg", "gif", "pdf"]
        .iter()
        .any(|other| extension.eq_ignore_ascii_case(other))
    {
        return Err(String::from("diagrams are written only as .html or .svg").into());
    }
    let is_picture = extension.eq_ignore_ascii_case("svg");
    let text = if is_picture { picture(&drawing) } else { page(&drawing) };
    files::write(output.as_deref(), &text, grammar, grammars.imports(), out)
}
