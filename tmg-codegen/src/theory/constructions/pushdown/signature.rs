//! From a signature to a deterministic automaton, after section 3 of Karádais's note.
//!
//! The stack holds one symbol for each operand that is still missing, which is the tree rank in
//! unary. A constructor of arity n replaces the top by n symbols. A string is a term just when the
//! rank first comes to 0 at its end. The states are those of the signature's lexer.
//!
//! If the lexer knows each constructor at its last symbol, and skips nothing, that is all: the
//! automaton accepts when its stack is empty, and has no move from then on.
//!
//! Otherwise the input may end while the lexer still waits for the symbol after a token, or blanks
//! may follow the term. The stack is not empty then, so the automaton accepts by state. For that,
//! it marks the bottom of the stack, and copies the top into its state before each token.

use tmg_tables::terms::Step;

use super::{KeyedMove, KeyedState, unfold};
use crate::kinds::bnf::MAX_SYMBOLS;
use crate::kinds::pushdown::Pda;
use crate::kinds::terms::Lexer;

// The stack symbols of the automaton that accepts by state.
/// The only operand that is still missing.
const LAST: usize = 0;
/// A missing operand, with others below it.
const OPERAND: usize = 1;
/// The term is complete, and only blanks may follow.
const DONE: usize = 2;

/// A state of the automaton that accepts by state.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Lexing {
    /// A token has ended, and a spontaneous move is to look at the new top. If the lexer has read
    /// a symbol past that token, `pending` is its class: it starts the next token.
    Between { pending: Option<usize> },
    /// The lexer is in the state whose row of steps starts at `row`, and `top` is on top.
    Inside { row: u32, top: usize },
}

impl Lexer {
    /// Gives `None` if the automaton is too large, or if a token looks more than one symbol ahead.
    pub fn to_automaton(&self) -> Option<Pda> {
        let max_arity = MAX_SYMBOLS / self.steps.len();
        let is_too_wide =
            |&step| matches!(step, Step::Emit(arity, _) if arity as usize > max_arity);
        if self.lookahead() > 1 || self.steps.iter().any(is_too_wide) {
            return None;
        }
        if self.steps.iter().any(|step| matches!(step, Step::Skip(_) | Step::Emit(_, 1))) {
            let symbols = ["Last", "A", "Done"].map(String::from).into();
            let start = Lexing::Between { pending: None };
            unfold(self.alphabet, symbols, false, start, |&key| self.marking_state(key)).ok()
        } else {
            unfold(self.alphabet, vec!["A".into()], true, 0, |&row| self.counting_state(row)).ok()
        }
    }

    fn state_name(&self, row: u32) -> String {
        format!("q{}", row as usize / self.width())
    }

    /// A state of the automaton that accepts by its empty stack.
    fn counting_state(&self, row: u32) -> KeyedState<u32> {
        let mut moves = Vec::new();
        for (set, step) in self.partition.members.iter().zip(&self.steps[row as usize..]) {
            let (to, pushed) = match *step {
                Step::Go(to) => (to, vec![0]),
                Step::Emit(arity, _) => (0, vec![0; arity as usize]),
                Step::Skip(_) | Step::Unknown => continue,
            };
            moves.push(KeyedMove { input: Some(set.clone()), top: 0, to, pushed });
        }
        KeyedState { name: self.state_name(row), accepts: true, moves }
    }

    /// A state of the automaton that accepts by state.
    fn marking_state(&self, key: Lexing) -> KeyedState<Lexing> {
        match key {
            Lexing::Between { pending } => {
                let on_top = |top: usize| match pending {
                    Some(class) => self.lex(0, class, top),
                    None => Some(KeyedMove::keeping(None, top, Lexing::Inside { row: 0, top })),
                };
                let moves = [LAST, OPERAND, DONE].into_iter().filter_map(on_top).collect();
                KeyedState { name: "between".into(), accepts: false, moves }
            }
            Lexing::Inside { row, top } => {
                let read = |class: usize| {
                    let input = Some(self.partition.members[class].clone());
                    Some(KeyedMove { input, ..self.lex(row, class, top)? })
                };
                // The last column says what the lexer would do if the input ended here.
                let accepts = match self.steps[row as usize + self.partition.len()] {
                    Step::Emit(arity, _) => arity == 0 && top == LAST,
                    step => top == DONE && (row == 0 || step != Step::Unknown),
                };
                let name = self.state_name(row) + ["_last", "", "_done"][top];
                let moves = (0..self.partition.len()).filter_map(read).collect();
                KeyedState { name, accepts, moves }
            }
        }
    }

    /// The effect of a symbol of `class` in a row of the lexer, as a move that reads nothing.
    fn lex(&self, row: u32, class: usize, top: usize) -> Option<KeyedMove<Lexing>> {
        let token_ends = |back: u8| Lexing::Between { pending: (back > 0).then_some(class) };
        let (to, pushed) = match (self.steps[row as usize + class], top) {
            (Step::Go(row), _) => (Lexing::Inside { row, top }, vec![top]),
            (Step::Skip(back), _) => (token_ends(back), vec![top]),
            (Step::Unknown, _) | (_, DONE) => return None,
            (Step::Emit(0, back), LAST) => (token_ends(back), vec![DONE]),
            (Step::Emit(0, back), _) => (token_ends(back), Vec::new()),
            (Step::Emit(arity, back), _) => {
                (token_ends(back), [vec![OPERAND; arity as usize - 1], vec![top]].concat())
            }
        };
        Some(KeyedMove { input: None, top, to, pushed })
    }
}
