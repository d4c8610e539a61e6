//! From a deterministic pushdown automaton to a schema with the same language (Theorem 3.1).
//!
//! The schema's calls play the part of the stack. A variable stands for a state and some symbols on
//! top of the stack, and reads what the automaton does until those symbols are gone. The automaton
//! cannot see what lies below them meanwhile, so the variable does not need to know that either.
//!
//! The caller must learn the state in which the symbols are gone, so the construction goes by way
//! of an (ℓ,m)-TS. Its outcomes are, in order: [`ACCEPTED`]; one for each state where a move that
//! pops may end; and the only failure, for an automaton that has no move.

use super::unfolding::{Unfolding, read_case, with_successes};
use crate::base::symbols::SymbolSet;
use crate::kinds::pushdown::{MAX_CELLS, Pda, PdaTable};
use crate::kinds::schema::{Form, MARKER, Outcome, Schema, TooLarge, VariableId};

/// The automaton has accepted, and the endmarker is read. Every caller passes this outcome on.
const ACCEPTED: Outcome = 0;

/// What a variable of the schema simulates.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Stretch<'a> {
    /// The whole run.
    Whole,
    /// The run from this state, with these symbols on top, until they are gone.
    Popping(usize, &'a [usize]),
}

type Stretches<'a> = Unfolding<Stretch<'a>>;

struct AutomatonTranslator<'a> {
    automaton: &'a Pda,
    table: &'a PdaTable,
    /// The states where a move that pops may end, in order. The outcome of each is its index plus
    /// 1.
    pop_targets: Vec<usize>,
}

impl Pda {
    /// `table` is this automaton's table. That has no spontaneous loops, so the schema has no
    /// loops.
    pub fn to_schema(&self, table: &PdaTable) -> Result<Schema, TooLarge> {
        let pops = table.moves.iter().filter(|one_move| one_move.pushed.is_empty());
        let mut pop_targets: Vec<usize> = pops.map(|one_move| one_move.to).collect();
        pop_targets.sort_unstable();
        pop_targets.dedup();
        let translator = AutomatonTranslator { automaton: self, table, pop_targets };
        if (translator.stuck() + 1) * table.moves.len() > MAX_CELLS {
            return Err(TooLarge);
        }
        // The start is called `word`, and the other variables are named after their states.
        let mut names = vec!["word".into()];
        names.extend(self.states.iter().map(|state| state.replace("r#", "")));
        let mut unfolding =
            Unfolding::new(with_successes(self.alphabet, names, translator.stuck()));
        let start = unfolding.variable(Stretch::Whole, 0);
        let schema = unfolding.finish(start, |unfolding, key| translator.form(unfolding, key))?;
        Ok(schema.split(false)?.tidied())
    }
}

impl<'a> AutomatonTranslator<'a> {
    /// The outcome for an automaton that has no move.
    fn stuck(&self) -> Outcome {
        self.pop_targets.len() + 1
    }

    fn form(&self, unfolding: &mut Stretches<'a>, stretch: Stretch<'a>) -> Form {
        let stuck = unfolding.out.outcome(self.stuck());
        match stretch {
            // Once the stack is empty, the automaton has no move, and can only accept.
            Stretch::Whole => self.pop_then(unfolding, 0, &[0], |unfolding, state| {
                self.accept_or(unfolding, self.automaton.accepts(state, true), stuck)
            }),
            Stretch::Popping(state, &[top]) => {
                let pair = self.table.pair(state, Some(top));
                let mut moved = stuck;
                if let Some(index) = pair.spontaneous {
                    let one_move = &self.table.moves[index];
                    moved = self.pop(unfolding, one_move.to, &one_move.pushed);
                } else {
                    for (set, one_move) in self.table.reads(pair).into_iter().rev() {
                        let then = self.pop(unfolding, one_move.to, &one_move.pushed);
                        moved = self.if_read(unfolding, set, then, moved);
                    }
                }
                let body = self.accept_or(unfolding, pair.accepts, moved);
                // An (ℓ,m)-TS has no rule `A = B`, so call a constant, and then `body` in any case.
                Form::Branch(unfolding.out.outcome(ACCEPTED), vec![body; self.stuck() + 1])
            }
            Stretch::Popping(state, symbols) => {
                self.pop_then(unfolding, state, &symbols[..1], |unfolding, state| {
                    self.pop(unfolding, state, &symbols[1..])
                })
            }
        }
    }

    /// The variable that runs from `state` until `symbols` are gone from the stack.
    fn pop(&self, unfolding: &mut Stretches<'a>, state: usize, symbols: &'a [usize]) -> VariableId {
        if symbols.is_empty() {
            unfolding.out.outcome(1 + self.pop_targets.partition_point(|&target| target < state))
        } else {
            unfolding.variable(Stretch::Popping(state, symbols), 1 + state)
        }
    }

    /// The rule that runs from `state` until `top` is gone, and goes on with the variable that
    /// `rest` gives for the state then.
    fn pop_then(
        &self,
        unfolding: &mut Stretches<'a>,
        state: usize,
        top: &'a [usize],
        rest: impl Fn(&mut Stretches<'a>, usize) -> VariableId,
    ) -> Form {
        let mut arms = vec![unfolding.out.outcome(ACCEPTED)];
        arms.extend(self.pop_targets.iter().map(|&target| rest(unfolding, target)));
        arms.push(unfolding.out.outcome(self.stuck()));
        Form::Branch(self.pop(unfolding, state, top), arms)
    }

    /// Reads a symbol of `set` and goes on with `then`, or else goes on with `otherwise`.
    fn if_read(
        &self,
        unfolding: &mut Stretches<'a>,
        set: SymbolSet,
        then: VariableId,
        otherwise: VariableId,
    ) -> VariableId {
        let read = unfolding.out.part(Form::Read(vec![read_case(set, 0)], self.stuck()));
        unfolding.out.part(Form::Branch(read, [vec![then], vec![otherwise; self.stuck()]].concat()))
    }

    /// Accepts at the endmarker if the automaton `accepts` here, and else goes on with `otherwise`.
    fn accept_or(
        &self,
        unfolding: &mut Stretches<'a>,
        accepts: bool,
        otherwise: VariableId,
    ) -> VariableId {
        let accepted = unfolding.out.outcome(ACCEPTED);
        if !accepts {
            return otherwise;
        }
        self.if_read(unfolding, SymbolSet::one(MARKER), accepted, otherwise)
    }
}
