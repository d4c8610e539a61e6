//! The inverse image of a schema's language under a marked generalized sequential machine, or gsm
//! (Definition 8.3 and Lemma 8.3): the inputs for which the gsm writes a string of that language.
//!
//! The new schema runs the old one on the gsm's output, which it never stores. A position in that
//! output is a position in the input together with a [`Backlog`], of which there are finitely many.
//! The new schema's own position keeps track of the first. For the second, each variable has a copy
//! for each backlog that it may start with, and returns the backlog that it ends with as its
//! outcome. A call that fails gives back its input, and its caller still knows the old backlog, so
//! both go back together.

use std::collections::BTreeMap;

use super::unfolding::{Unfolding, read_case, with_successes};
use crate::base::collections::Set;
use crate::base::symbols::SymbolSet;
use crate::kinds::schema::{FAILURE, Form, MARKER, Outcome, SUCCESS, Schema, TooLarge, VariableId};

/// Each backlog is an outcome, and the table `combine` grows with the square of their number.
const MAX_BACKLOGS: usize = 256;

/// A gsm. It starts in state 0, and rejects where it has no move.
#[derive(Clone, Default)]
pub struct Transducer {
    /// For a state and the symbol that is read there, the next state and what is written.
    pub moves: BTreeMap<(usize, u32), (usize, Vec<u32>)>,
    /// For a state where the input may end, what is written then, before the endmarker.
    pub endings: BTreeMap<usize, Vec<u32>>,
}

/// The state of the gsm, and what it has written that the simulated schema has not yet read.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Backlog {
    /// `None` once the gsm has read the endmarker.
    state: Option<usize>,
    unread: Vec<u32>,
}

impl Transducer {
    /// The moves and the endings alike, each as its state, what it reads, and the backlog after it.
    fn transitions(&self) -> impl Iterator<Item = (usize, u32, Backlog)> {
        let moves = self.moves.iter().map(|(&(from, symbol), (to, output))| {
            (from, symbol, Backlog { state: Some(*to), unread: output.clone() })
        });
        let endings = self.endings.iter().map(|(&from, output)| {
            (from, MARKER, Backlog { state: None, unread: [&output[..], &[MARKER]].concat() })
        });
        moves.chain(endings)
    }

    /// All backlogs, numbered as outcomes. In number 0 the whole output has been read, which makes
    /// that the outcome that accepts. Number 1 is the backlog at the start.
    pub fn backlogs(&self) -> Result<Set<Backlog>, TooLarge> {
        let mut backlogs = Set::new();
        backlogs.insert(Backlog { state: None, unread: Vec::new() });
        backlogs.insert(Backlog { state: Some(0), unread: Vec::new() });
        for (.., Backlog { state, unread }) in self.transitions() {
            for read in 0..=unread.len() {
                if backlogs.items().len() > MAX_BACKLOGS {
                    return Err(TooLarge);
                }
                backlogs.insert(Backlog { state, unread: unread[read..].to_vec() });
            }
        }
        Ok(backlogs)
    }
}

impl Schema {
    /// A gTS for the inputs on which `gsm` writes a string that this schema accepts.
    pub fn inverse_image(&self, gsm: &Transducer) -> Result<Self, TooLarge> {
        let source = self.reduced()?;
        let backlogs = gsm.backlogs()?;
        let outcome_of = |backlog: &Backlog| backlogs.place_of(backlog).expect("all are listed");
        let failed = backlogs.items().len();
        let call = |unfolding: &mut Unfolding<_>, id: VariableId, backlog: Outcome| {
            unfolding.variable((id, backlog), source.variables[id].rule)
        };
        let mut unfolding =
            Unfolding::new(with_successes(self.alphabet, source.names.clone(), failed));
        let start = call(&mut unfolding, source.start(), 1);
        let schema = unfolding.finish(start, |unfolding, (id, backlog)| {
            let mut arms = vec![unfolding.out.outcome(failed); failed + 1];
            let Backlog { state, ref unread } = backlogs.items()[backlog];
            match (&source.variables[id].form, unread.split_first()) {
                (Form::Outcome(SUCCESS), _) => Form::Outcome(backlog),
                (Form::Branch(first, source_arms), _) => {
                    for (after_first, arm) in arms[..failed].iter_mut().enumerate() {
                        *arm = call(unfolding, source_arms[SUCCESS], after_first);
                    }
                    arms[failed] = call(unfolding, source_arms[FAILURE], backlog);
                    Form::Branch(call(unfolding, *first, backlog), arms)
                }
                // There is no output to read, so the gsm makes a move, and the variable tries
                // again.
                (Form::Read(..), None) if state.is_some() => {
                    let mut cases = Vec::new();
                    for (_, symbol, next) in
                        gsm.transitions().filter(|&(from, ..)| Some(from) == state)
                    {
                        let next = outcome_of(&next);
                        arms[next] = call(unfolding, id, next);
                        cases.push(read_case(SymbolSet::one(symbol), next));
                    }
                    Form::Branch(unfolding.out.part(Form::Read(cases, failed)), arms)
                }
                (Form::Read(cases, otherwise), Some((&symbol, rest)))
                    if source.read_with(cases, *otherwise, SUCCESS).contains(symbol) =>
                {
                    Form::Outcome(outcome_of(&Backlog { state, unread: rest.to_vec() }))
                }
                _ => Form::Outcome(failed),
            }
        })?;
        Ok(schema.split(false)?.with_branches().tidied())
    }
}
