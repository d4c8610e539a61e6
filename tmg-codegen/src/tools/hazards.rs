//! What `tmg check` says of the failures of a schema.

use crate::base::diagnostic::{Diagnostics, Lint, nearest};
use crate::check::clause::Definition;
use crate::check::lints::level;
use crate::kinds::schema::Schema;
use crate::syntax::ast::Block;
use crate::theory::constructions::schema::{Hazard, Hazards};

const MAY: &str =
    "whether some input does this is undecidable in general; if one does, it is rejected";

/// Warns of each failure that cannot be ruled out, and gives a sentence on those that can.
pub fn check(
    blocks: &[Block],
    block: usize,
    schema: &Schema,
    diagnostics: &mut Diagnostics,
) -> Option<String> {
    let (Some(Hazards { found, .. }), rules) = (schema.hazards(), &blocks[block].rules) else {
        return Some(format!(
            "`{}` is too large to be searched for its failures",
            blocks[block].name.text
        ));
    };
    for &(hazard, rule) in &found {
        let (name, loc) = (&rules[rule].name.text, rules[rule].name.loc);
        let (lint, message, help) = match hazard {
            Hazard::Subroutine => {
                let defined =
                    rules.iter().filter(|own| !own.is_missing()).map(|own| own.name.text.as_str());
                let help =
                    nearest(name, defined).map(|similar| format!("did you mean `{similar}`?"));
                let message = format!("`{name}` has no rule, so there may be a subroutine failure");
                (
                    Lint::SubroutineFailure,
                    message,
                    help.unwrap_or_else(|| format!("define it with `{name} = …;`")),
                )
            }
            Hazard::PastEnd => (
                Lint::EndFailure,
                format!("`{name}` may read past the endmarker, which is an end failure"),
                MAY.into(),
            ),
            Hazard::Loop => {
                let message =
                    format!("`{name}` may start again with nothing read, which is a loop failure");
                (Lint::LoopFailure, message, MAY.into())
            }
        };
        diagnostics.lint(lint, level(blocks, Definition { block, rule }, lint), loc, message, help);
    }
    let kinds =
        [(Hazard::Subroutine, "subroutine"), (Hazard::PastEnd, "end"), (Hazard::Loop, "loop")];
    let absent = kinds.into_iter().filter(|(kind, _)| found.iter().all(|(own, _)| own != kind));
    let absent = match absent.map(|(_, word)| word).collect::<Vec<&str>>()[..] {
        _ if schema.starts.is_empty() => return None,
        [] => return None,
        [only] => only.into(),
        [ref most @ .., last] => format!("{} or {last}", most.join(", ")),
    };
    Some(format!("`{}` is proved to have no {absent} failure", blocks[block].name.text))
}
