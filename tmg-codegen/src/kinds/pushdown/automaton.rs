//! A pushdown automaton, and the test of whether it is deterministic.

use crate::base::collections::{IntoVec, sort_by_key};
use crate::base::symbols::{Alphabet, SymbolSet};

/// A pushdown automaton. It starts in state 0, with stack symbol 0 on its stack. With an empty
/// stack it has no move.
#[derive(Clone)]
pub struct Pda {
    pub alphabet: Alphabet,
    /// The names of the states.
    pub states: Vec<String>,
    /// The names of the stack symbols.
    pub symbols: Vec<String>,
    /// For each state, whether the automaton may accept there.
    pub accepting: Vec<bool>,
    /// Whether it accepts only with an empty stack.
    pub needs_empty_stack: bool,
    pub moves: Vec<PdaMove>,
}

/// `from, input, top -> to, [pushed]`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct PdaMove {
    pub from: usize,
    /// The symbols of which it reads one, and what errors call them. A spontaneous move has none.
    pub input: Option<(SymbolSet, String)>,
    pub top: usize,
    pub to: usize,
    /// What replaces the top, with the new top first.
    pub pushed: Vec<usize>,
}

impl PdaMove {
    /// The symbols of which it reads one, unless it is spontaneous.
    pub fn set(&self) -> Option<&SymbolSet> {
        self.input.as_ref().map(|(set, _)| set)
    }

    /// The state and the top at which it applies.
    pub fn pair(&self) -> (usize, usize) {
        (self.from, self.top)
    }
}

/// Two moves with different effects that one configuration may both allow.
pub struct Clash {
    /// Their indices, the earlier first.
    pub moves: [usize; 2],
    /// Which form of nondeterminism it is, in words: both moves read, one does, or neither.
    form: String,
}

impl Pda {
    /// The indices of the moves, in one group for each [`PdaMove::pair`]. The groups ascend by
    /// that.
    pub fn moves_by_pair(&self) -> Vec<Vec<usize>> {
        let pair = |&index: &usize| self.moves[index].pair();
        let mut indices = (0..self.moves.len()).into_vec();
        sort_by_key(&mut indices, pair);
        indices.chunk_by(|a, b| pair(a) == pair(b)).map(<[usize]>::to_vec).into_vec()
    }

    /// Whether it accepts in this state, at the end of the input.
    pub fn accepts(&self, state: usize, has_empty_stack: bool) -> bool {
        self.accepting[state] && (has_empty_stack || !self.needs_empty_stack)
    }

    /// The first move that clashes with an earlier one. With none, the automaton is deterministic.
    pub fn clash(&self) -> Option<Clash> {
        let mut earliest: Option<Clash> = None;
        for group in self.moves_by_pair() {
            for (place, &second) in group.iter().enumerate() {
                if earliest.as_ref().is_some_and(|clash| clash.moves[1] < second) {
                    break;
                }
                let clash = group[..place].iter().find_map(|&first| self.clash_of(first, second));
                earliest = clash.or(earliest);
            }
        }
        earliest
    }

    /// The clash between two moves of the same state and top, if there is one.
    fn clash_of(&self, first: usize, second: usize) -> Option<Clash> {
        let (one, other) = (&self.moves[first], &self.moves[second]);
        let form = match (one.set(), other.set()) {
            (Some(_), None) | (None, Some(_)) => {
                "the second form, between a spontaneous move and one that reads".into()
            }
            _ if one.to == other.to && one.pushed == other.pushed => return None,
            (Some(one), Some(other)) => {
                let symbol = self.alphabet.spell(&SymbolSet::one(one.intersection(other).first()?));
                format!("the first form, between two moves that read {symbol}")
            }
            (None, None) => "the third form, between two spontaneous moves".into(),
        };
        Some(Clash { moves: [first, second], form })
    }

    /// A move as it is written.
    pub fn spell(&self, one_move: &PdaMove) -> String {
        let from = &self.states[one_move.from];
        let input = one_move.set().map_or("()".into(), |set| self.alphabet.spell(set));
        let top = &self.symbols[one_move.top];
        let to = &self.states[one_move.to];
        let pushed = one_move.pushed.iter().map(|&symbol| self.symbols[symbol].as_str()).into_vec();
        format!("{from}, {input}, {top} -> {to}, [{}]", pushed.join(" "))
    }

    /// The message of an error about a clash.
    pub fn describe(&self, Clash { moves, form }: &Clash) -> String {
        let first = self.spell(&self.moves[moves[0]]);
        let second = self.spell(&self.moves[moves[1]]);
        format!("the moves `{first}` and `{second}` clash: nondeterminism of {form}")
    }
}
