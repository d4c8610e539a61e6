//! Pushdown automata. A deterministic one becomes a table, and any other a context-free grammar.

mod block;
mod emit;
mod grammar;
mod model;
pub mod syntax;
mod table;

pub use model::KIND;
#[cfg(feature = "tools")]
pub use model::Pushdown;
#[cfg(feature = "tools")]
pub use table::MAX_CELLS;
pub use table::Table;

use std::collections::BTreeMap;

use crate::base::collections::IntoVec;
use crate::base::symbols::{Alphabet, SymbolSet};

/// State 0 and symbol 0 are its start. With an empty stack it has no move.
#[derive(Clone)]
pub struct Automaton {
    pub alphabet: Alphabet,
    pub states: Vec<String>,
    pub symbols: Vec<String>,
    /// For each state, whether it may accept there.
    pub accepting: Vec<bool>,
    pub needs_empty_stack: bool,
    pub moves: Vec<Move>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Move {
    pub from: usize,
    /// What it reads, and what errors call that. A spontaneous move has none.
    pub input: Option<(SymbolSet, String)>,
    pub top: usize,
    pub to: usize,
    /// The new top first.
    pub pushed: Vec<usize>,
}

impl Move {
    pub fn set(&self) -> Option<&SymbolSet> {
        self.input.as_ref().map(|(set, _)| set)
    }
}

/// Two moves that one configuration may both allow, by their indices.
pub struct Clash {
    pub moves: [usize; 2],
    /// Which of the three forms of nondeterminism it is, in words.
    pub form: String,
}

impl Automaton {
    /// The indices of the moves of each state and top that have any.
    pub fn moves_by_pair(&self) -> BTreeMap<(usize, usize), Vec<usize>> {
        let mut pairs: BTreeMap<(usize, usize), Vec<usize>> = BTreeMap::new();
        self.moves
            .iter()
            .enumerate()
            .for_each(|(index, own)| pairs.entry((own.from, own.top)).or_default().push(index));
        pairs
    }

    /// Whether it accepts in this state, at the end of the input.
    pub fn accepts(&self, state: usize, has_empty_stack: bool) -> bool {
        self.accepting[state] && (has_empty_stack || !self.needs_empty_stack)
    }

    pub fn clash(&self) -> Option<Clash> {
        let form = |first: &Move, second: &Move| match (first.set(), second.set()) {
            (Some(_), Some(_)) | (None, None)
                if (first.to, &first.pushed) == (second.to, &second.pushed) =>
            {
                None
            }
            (Some(one), Some(other)) => {
                let symbol = self.alphabet.spell(&SymbolSet::one(one.intersection(other).first()?));
                Some(format!("the first form, between two moves that read {symbol}"))
            }
            (None, None) => Some("the third form, between two spontaneous moves".into()),
            _ => Some("the second form, between a spontaneous move and one that reads".into()),
        };
        let of_pair = |moves: &Vec<usize>| {
            let mut pairs = moves.iter().enumerate().flat_map(|(index, &second)| {
                moves[..index].iter().map(move |&first| [first, second])
            });
            pairs.find_map(|moves| {
                Some(Clash { moves, form: form(&self.moves[moves[0]], &self.moves[moves[1]])? })
            })
        };
        self.moves_by_pair().values().filter_map(of_pair).min_by_key(|clash| clash.moves[1])
    }

    /// A move as it is written.
    pub fn spell(&self, own: &Move) -> String {
        let input = own.set().map_or("()".into(), |set| self.alphabet.spell(set));
        let pushed: Vec<&str> =
            own.pushed.iter().map(|&symbol| self.symbols[symbol].as_str()).into_vec();
        let (from, top, to) =
            (&self.states[own.from], &self.symbols[own.top], &self.states[own.to]);
        format!("{from}, {input}, {top} -> {to}, [{}]", pushed.join(" "))
    }

    /// What is wrong with it, where it must be deterministic.
    pub fn describe(&self, Clash { moves, form }: &Clash) -> String {
        let [first, second] = moves.map(|index| self.spell(&self.moves[index]));
        format!("the moves `{first}` and `{second}` clash: nondeterminism of {form}")
    }
}
