//! `tmg convert` writes a block in another form, or combines two.

use tmg_codegen::convert::{self, Language};

use crate::arguments::{Convert, Form};
use crate::terminal::Output;
use crate::{Failure, files, grammars};

pub fn run(
    Convert { start, to, intersect, union, complement, output }: &Convert,
    out: &mut Output,
) -> Result<(), Failure> {
    let grammars = grammars::read_sound(&start.grammar)?;
    let language_of = |name: Option<&str>| {
        Ok::<_, Failure>(Language::of(&grammars, grammars::entry_with_note(&grammars, name)?)?)
    };
    let mut language = language_of(start.rule.as_deref())?;
    if let Some(other) = intersect {
        language = language.intersection(&language_of(Some(other))?)?;
    }
    if let Some(other) = union {
        language = language.union(&language_of(Some(other))?)?;
    }
    if *complement {
        language = language.complement()?;
    }
    if let Some(form) = to {
        language = language.to(match form {
            Form::Ts => convert::Form::Ts,
            Form::Gts => convert::Form::Gts,
            Form::Reduced => convert::Form::Reduced,
            Form::Schema => convert::Form::Schema,
            Form::Bnf => convert::Form::Bnf,
            Form::Pushdown => convert::Form::Pushdown,
        })?;
    }
    files::write(output.as_deref(), &language.to_string(), &start.grammar, grammars.imports(), out)
}
