//! What `tmg check` says of a schema's subroutine, end and loop failures: a warning for each that
//! it cannot rule out, and a sentence on those that it can.

use crate::base::diagnostic::{Diagnostics, Lint, did_you_mean};
use crate::check::clause::Definition;
use crate::check::lints::level;
use crate::kinds::schema::Schema;
use crate::syntax::ast::Block;
use crate::theory::constructions::schema::Hazard;

const UNDECIDABLE: &str =
    "whether some input does this is undecidable in general; if one does, it is rejected";

/// Adds the warnings for the `schema` of `blocks[block]`, and gives the sentence, if there is one.
pub fn check(
    blocks: &[Block],
    block: usize,
    schema: &Schema,
    diagnostics: &mut Diagnostics,
) -> Option<String> {
    let name = &blocks[block].name.text;
    let Some(hazards) = schema.hazards() else {
        return Some(format!("`{name}` is too large to be searched for its failures"));
    };
    let mut absent =
        vec![(Hazard::Subroutine, "subroutine"), (Hazard::PastEnd, "end"), (Hazard::Loop, "loop")];
    for (hazard, rule) in hazards.found {
        warn(blocks, Definition { block, rule }, hazard, diagnostics);
        absent.retain(|&(kind, _)| kind != hazard);
    }
    let absent = match Vec::from_iter(absent.into_iter().map(|(_, word)| word))[..] {
        // With no `pub` rule, nothing has been searched.
        _ if schema.starts.is_empty() => return None,
        [] => return None,
        [only] => only.into(),
        [ref most @ .., last] => format!("{} or {last}", most.join(", ")),
    };
    Some(format!("`{name}` is proved to have no {absent} failure"))
}

fn warn(blocks: &[Block], place: Definition, hazard: Hazard, diagnostics: &mut Diagnostics) {
    let rules = &blocks[place.block].rules;
    let name = &rules[place.rule].name;
    let (lint, what) = match hazard {
        Hazard::Subroutine => {
            (Lint::SubroutineFailure, "has no rule, so there may be a subroutine failure")
        }
        Hazard::PastEnd => {
            (Lint::EndFailure, "may read past the endmarker, which is an end failure")
        }
        Hazard::Loop => {
            (Lint::LoopFailure, "may start again with nothing read, which is a loop failure")
        }
    };
    let help = if hazard == Hazard::Subroutine {
        let defined = rules.iter().filter(|rule| !rule.is_missing());
        did_you_mean(&name.text, defined.map(|rule| rule.name.text.as_str()))
            .unwrap_or(format!("define it with `{} = …;`", name.text))
    } else {
        UNDECIDABLE.into()
    };
    let message = format!("`{}` {what}", name.text);
    diagnostics.lint(lint, level(blocks, place, lint), name.loc, message, help);
}
