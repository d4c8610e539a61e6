//! The constructions that give a pushdown automaton. Each builds only the states that its start
//! leads to.

mod closure;
mod grammar;
mod print;
mod signature;

use std::collections::HashMap;
use std::hash::Hash;

use crate::base::symbols::{Alphabet, SymbolSet};
use crate::kinds::bnf::MAX_SYMBOLS;
use crate::kinds::pushdown::{Automaton, Move};
use crate::kinds::schema::TooLarge;
use crate::syntax::printing::distinct;

/// A move, less the state that it starts from.
struct Step<K> {
    input: Option<SymbolSet>,
    top: usize,
    to: K,
    pushed: Vec<usize>,
}

/// What a state is called, whether it accepts, and its moves.
type State<K> = (String, bool, Vec<Step<K>>);

/// An automaton with a state for each key that `start` leads to.
fn unfold<K: Clone + Eq + Hash>(
    alphabet: Alphabet,
    symbols: Vec<String>,
    needs_empty_stack: bool,
    start: K,
    state: impl Fn(&K) -> State<K>,
) -> Result<Automaton, TooLarge> {
    let (mut keys, mut numbers) = (vec![start.clone()], HashMap::from([(start, 0)]));
    let (mut states, mut accepting, mut moves, mut size) = (Vec::new(), Vec::new(), Vec::new(), 0);
    while let Some((name, accepts, steps)) = keys.get(states.len()).map(&state) {
        for Step { input, top, to, pushed } in
            steps.into_iter().filter(|step| !step.input.as_ref().is_some_and(SymbolSet::is_empty))
        {
            let to = *numbers.entry(to).or_insert_with_key(|key| {
                keys.push(key.clone());
                keys.len() - 1
            });
            size += 1 + pushed.len();
            let input = input.map(|set| (set.clone(), alphabet.spell(&set)));
            moves.push(Move { from: states.len(), input, top, to, pushed });
        }
        if size > MAX_SYMBOLS {
            return Err(TooLarge);
        }
        states.push(name);
        accepting.push(accepts);
    }
    let (states, symbols) = (distinct(states), distinct(symbols));
    Ok(Automaton { alphabet, states, symbols, accepting, needs_empty_stack, moves })
}
