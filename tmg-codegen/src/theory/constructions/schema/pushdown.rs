//! From a deterministic pushdown automaton to a schema (Theorem 3.1).
//!
//! It goes by way of an (ℓ,m)-TS. A variable stands for a state with some symbols on top of the stack,
//! and reads until they are gone. Its outcome is the state then, or that the input is accepted, or
//! that there is no move.

use super::Unfolding;
use crate::base::symbols::SymbolSet;
use crate::kinds::pushdown::{Automaton, MAX_CELLS, Table};
use crate::kinds::schema::{Form, MARKER, Outcome, Schema, Symbols, TooLarge, VariableId};

const ACCEPTED: Outcome = 0;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key<'a> {
    Start,
    Stack(usize, &'a [usize]),
}

struct Translator<'a> {
    automaton: &'a Automaton,
    table: &'a Table,
    /// The states where a move that pops may end. The outcome of each is its index plus 1.
    ends: Vec<usize>,
}

impl Automaton {
    pub fn to_schema(&self, table: &Table) -> Result<Schema, TooLarge> {
        let mut ends: Vec<usize> =
            table.moves.iter().filter(|own| own.pushed.is_empty()).map(|own| own.to).collect();
        ends.sort_unstable();
        ends.dedup();
        let outcomes = ends.len() + 2;
        if outcomes * table.moves.len() > MAX_CELLS {
            return Err(TooLarge);
        }
        let names = ["word".into()]
            .into_iter()
            .chain(self.states.iter().map(|state| state.replace("r#", "")))
            .collect();
        let combine = vec![(0..outcomes).collect(); outcomes];
        let mut unfolding = Unfolding::new(Schema {
            successes: outcomes - 1,
            combine,
            ..Schema::new(self.alphabet, names)
        });
        let (translator, start) =
            (Translator { automaton: self, table, ends }, unfolding.variable(Key::Start, 0));
        unfolding.out.schema.starts.push(start);
        Ok(unfolding
            .finish(|unfolding, key| translator.form(unfolding, key))?
            .split(false)?
            .tidied())
    }
}

impl<'a> Translator<'a> {
    fn stuck(&self) -> Outcome {
        self.ends.len() + 1
    }

    fn run(
        &self,
        unfolding: &mut Unfolding<Key<'a>>,
        state: usize,
        stack: &'a [usize],
    ) -> VariableId {
        match stack {
            [] => unfolding.out.outcome(1 + self.ends.partition_point(|&end| end < state)),
            _ => unfolding.variable(Key::Stack(state, stack), 1 + state),
        }
    }

    /// Runs until a top is gone, and goes on by the state then.
    fn after(
        &self,
        unfolding: &mut Unfolding<Key<'a>>,
        state: usize,
        top: &'a [usize],
        rest: impl Fn(&mut Unfolding<Key<'a>>, usize) -> VariableId,
    ) -> Form {
        let mut arms = vec![unfolding.out.outcome(ACCEPTED)];
        arms.extend(self.ends.iter().map(|&end| rest(unfolding, end)));
        arms.push(unfolding.out.outcome(self.stuck()));
        Form::Branch(self.run(unfolding, state, top), arms)
    }

    /// Reads one symbol of a set and goes on with `then`, or else with `otherwise`.
    fn read(
        &self,
        unfolding: &mut Unfolding<Key<'a>>,
        set: SymbolSet,
        then: VariableId,
        otherwise: VariableId,
    ) -> VariableId {
        let read = unfolding
            .out
            .part(Form::Read(vec![Symbols { name: String::new(), set, outcome: 0 }], self.stuck()));
        unfolding.out.part(Form::Branch(read, [vec![then], vec![otherwise; self.stuck()]].concat()))
    }

    fn unless_accepted(
        &self,
        unfolding: &mut Unfolding<Key<'a>>,
        accepts: bool,
        otherwise: VariableId,
    ) -> VariableId {
        let accepted = unfolding.out.outcome(ACCEPTED);
        if accepts {
            self.read(unfolding, SymbolSet::one(MARKER), accepted, otherwise)
        } else {
            otherwise
        }
    }

    fn form(&self, unfolding: &mut Unfolding<Key<'a>>, key: Key<'a>) -> Form {
        let stuck = unfolding.out.outcome(self.stuck());
        let (state, top) = match key {
            Key::Start => {
                return self.after(unfolding, 0, &[0], |unfolding, end| {
                    self.unless_accepted(unfolding, self.automaton.accepts(end, true), stuck)
                });
            }
            Key::Stack(state, &[top]) => (state, top),
            Key::Stack(state, stack) => {
                return self.after(unfolding, state, &stack[..1], |unfolding, end| {
                    self.run(unfolding, end, &stack[1..])
                });
            }
        };
        let pair = self.table.pair(state, Some(top));
        let moved = match pair.spontaneous.map(|index| &self.table.moves[index]) {
            Some(own) => self.run(unfolding, own.to, &own.pushed),
            None => self.table.reads(pair).into_iter().rfold(stuck, |otherwise, (set, own)| {
                let then = self.run(unfolding, own.to, &own.pushed);
                self.read(unfolding, set, then, otherwise)
            }),
        };
        let (body, empty) =
            (self.unless_accepted(unfolding, pair.accepts, moved), unfolding.out.outcome(ACCEPTED));
        Form::Branch(empty, vec![body; self.stuck() + 1])
    }
}
