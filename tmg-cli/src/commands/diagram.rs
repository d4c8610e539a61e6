//! `tmg diagram`.

use crate::arguments::Diagram;
use crate::diagram::{Drawing, page, picture};
use crate::terminal::Output;
use crate::{Failure, Status, files};

pub fn run(
    Diagram { grammar, output, rule }: &Diagram,
    out: &mut Output,
) -> Result<Status, Failure> {
    let grammars = files::sound_grammars(grammar)?;
    let drawing = Drawing::new(&grammars, rule)?;
    let extension = output.as_ref().and_then(|path| path.extension());
    let is_picture = extension.is_some_and(|extension| extension.eq_ignore_ascii_case("svg"));
    if extension.is_some_and(|own| {
        ["png", "jpg", "jpeg", "gif", "pdf"].iter().any(|other| own.eq_ignore_ascii_case(other))
    }) {
        return Err(String::from("diagrams are written only as .html or .svg").into());
    }
    let text = if is_picture { picture(&drawing) } else { page(&drawing) };
    files::write(output.as_deref(), &text, grammar, out).map(|()| Status::Yes)
}
