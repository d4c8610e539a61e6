//! The constructions that give a pushdown automaton.
//!
//! Each names the states of its result by *keys*, such as a pair of states for an intersection, and
//! says what the state of a given key does. [`unfold`] then builds just the states that the start
//! leads to.

mod complement;
mod grammar;
mod intersection;
mod print;
mod signature;

use std::hash::Hash;

use crate::base::collections::Set;
use crate::base::symbols::{Alphabet, SymbolSet};
use crate::kinds::bnf::MAX_SYMBOLS;
use crate::kinds::pushdown::{Pda, PdaMove};
use crate::kinds::schema::TooLarge;
use crate::syntax::printing::distinct;

/// A state of the automaton that is being built.
struct KeyedState<K> {
    /// It need not be unique: a name that is taken gets a number.
    name: String,
    accepts: bool,
    moves: Vec<KeyedMove<K>>,
}

/// A [`PdaMove`] out of a [`KeyedState`], to the state of the key `to`.
#[derive(Clone)]
struct KeyedMove<K> {
    /// `None` for a spontaneous move. A move with an empty set is left out.
    input: Option<SymbolSet>,
    top: usize,
    to: K,
    pushed: Vec<usize>,
}

impl<K> KeyedMove<K> {
    /// A move that leaves the stack as it is.
    fn keeping(input: Option<SymbolSet>, top: usize, to: K) -> Self {
        Self { input, top, to, pushed: vec![top] }
    }
}

/// Builds an automaton with a state for each key that `start` leads to. `symbols` are the names of
/// its stack symbols, of which the first is on the stack at the start.
fn unfold<K: Eq + Hash>(
    alphabet: Alphabet,
    symbols: Vec<String>,
    needs_empty_stack: bool,
    start: K,
    state_of: impl Fn(&K) -> KeyedState<K>,
) -> Result<Pda, TooLarge> {
    let mut keys = Set::new();
    keys.insert(start);
    let mut names = Vec::new();
    let mut accepting = Vec::new();
    let mut moves = Vec::new();
    let mut size = 0;
    while let Some(state) = keys.items().get(names.len()).map(&state_of) {
        for KeyedMove { input, top, to, pushed } in state.moves {
            if input.as_ref().is_some_and(SymbolSet::is_empty) {
                continue;
            }
            size += 1 + pushed.len();
            let input = input.map(|set| (set.clone(), alphabet.spell(&set)));
            moves.push(PdaMove { from: names.len(), input, top, to: keys.number(to), pushed });
        }
        if size > MAX_SYMBOLS {
            return Err(TooLarge);
        }
        names.push(state.name);
        accepting.push(state.accepts);
    }
    let states = distinct(names);
    let symbols = distinct(symbols);
    Ok(Pda { alphabet, states, symbols, accepting, needs_empty_stack, moves })
}
