//! The deterministic automaton of a signature. Its stack holds the tree rank in unary, and its states
//! are those of the lexer.

use tmg_tables::terms::Step as Lexing;

use super::{State, Step, unfold};
use crate::kinds::bnf::MAX_SYMBOLS;
use crate::kinds::pushdown::Automaton;
use crate::kinds::terms::Lexer;

/// The stack symbols of an automaton that must see the end of a term coming.
const LAST: usize = 0;
const OPERAND: usize = 1;
const DONE: usize = 2;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    /// A token has ended, and the symbol of this class that showed so is still to be lexed.
    Between(Option<usize>),
    /// In a row of the lexer, with this on top.
    Inside(u32, usize),
}

impl Lexer {
    /// Gives `None` if it is too large, or a token looks more than a symbol ahead.
    pub fn to_automaton(&self) -> Option<Automaton> {
        let is_small = |step: &Lexing| !matches!(*step, Lexing::Emit(arity, _) if arity as usize > MAX_SYMBOLS / self.steps.len());
        if self.lookahead() > 1 || !self.steps.iter().all(is_small) {
            return None;
        }
        if self.steps.iter().any(|step| matches!(step, Lexing::Skip(_) | Lexing::Emit(_, 1))) {
            let symbols = ["Last", "A", "Done"].map(String::from).into();
            return unfold(self.alphabet, symbols, false, Place::Between(None), |&place| {
                self.state(place)
            })
            .ok();
        }
        let state = |&row: &u32| -> State<u32> {
            let steps = self.partition.members.iter().zip(&self.steps[row as usize..]).filter_map(
                |(set, step)| {
                    let (to, arity) = match *step {
                        Lexing::Go(to) => (to, 1),
                        Lexing::Emit(arity, _) => (0, arity as usize),
                        _ => return None,
                    };
                    Some(Step { input: Some(set.clone()), top: 0, to, pushed: vec![0; arity] })
                },
            );
            (self.name(row), true, steps.collect())
        };
        unfold(self.alphabet, vec!["A".into()], true, 0, state).ok()
    }

    fn name(&self, row: u32) -> String {
        format!("q{}", row as usize / self.width())
    }

    fn state(&self, place: Place) -> State<Place> {
        match place {
            Place::Between(class) => {
                let step = |top: usize| match class {
                    Some(class) => self.step(0, class, top),
                    None => Some(Step {
                        input: None,
                        top,
                        to: Place::Inside(0, top),
                        pushed: vec![top],
                    }),
                };
                (
                    "between".into(),
                    false,
                    [LAST, OPERAND, DONE].into_iter().filter_map(step).collect(),
                )
            }
            Place::Inside(row, top) => {
                let read = |class: usize| {
                    Some(Step {
                        input: Some(self.partition.members[class].clone()),
                        ..self.step(row, class, top)?
                    })
                };
                let accepts = match self.steps[row as usize + self.partition.len()] {
                    Lexing::Emit(arity, _) => arity == 0 && top == LAST,
                    step => top == DONE && (row == 0 || step != Lexing::Unknown),
                };
                (
                    self.name(row) + ["_last", "", "_done"][top],
                    accepts,
                    (0..self.partition.len()).filter_map(read).collect(),
                )
            }
        }
    }

    /// What a symbol of a class does, once it has been read.
    fn step(&self, row: u32, class: usize, top: usize) -> Option<Step<Place>> {
        let after = |back: u8| Place::Between((back > 0).then_some(class));
        let (to, pushed) = match (self.steps[row as usize + class], top) {
            (Lexing::Go(row), _) => (Place::Inside(row, top), vec![top]),
            (Lexing::Skip(back), _) => (after(back), vec![top]),
            (Lexing::Unknown, _) | (_, DONE) => return None,
            (Lexing::Emit(0, back), LAST) => (after(back), vec![DONE]),
            (Lexing::Emit(0, back), _) => (after(back), Vec::new()),
            (Lexing::Emit(arity, back), _) => {
                (after(back), [vec![OPERAND; arity as usize - 1], vec![top]].concat())
            }
        };
        Some(Step { input: None, top, to, pushed })
    }
}
