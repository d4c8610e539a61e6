//! The automaton of one state that guesses a leftmost derivation. Its stack holds what is still to be
//! read.

use std::collections::HashMap;

use super::{Step, unfold};
use crate::base::symbols::SymbolSet;
use crate::kinds::bnf::{Cfg, Symbol};
use crate::kinds::pushdown::Automaton;
use crate::kinds::schema::TooLarge;

impl Cfg {
    pub fn to_automaton(&self) -> Result<Automaton, TooLarge> {
        let (mut names, start) = (self.labels(), self.starts[0]);
        // The start is symbol 0.
        let number = |id: usize| {
            if id == start {
                0
            } else if id == 0 {
                start
            } else {
                id
            }
        };
        names.swap(0, start);
        let mut letters: HashMap<&SymbolSet, usize> = HashMap::new();
        let mut moves: Vec<(Option<&SymbolSet>, usize, Vec<usize>)> = Vec::new();
        for id in 0..self.nonterminals.len() {
            for symbols in &self.nonterminals[number(id)].alternatives {
                let (input, rest) = match symbols.split_first() {
                    Some((Symbol::Letter(letter), rest)) => (Some(&letter.set), rest),
                    _ => (None, &symbols[..]),
                };
                let pushed = rest.iter().map(|symbol| match symbol {
                    Symbol::Call(callee) => number(*callee),
                    Symbol::Letter(letter) => *letters.entry(&letter.set).or_insert_with(|| {
                        let plain = letter
                            .set
                            .only()
                            .and_then(char::from_u32)
                            .filter(char::is_ascii_alphanumeric);
                        names.push(plain.map_or("T".into(), |plain| format!("T_{plain}")));
                        names.len() - 1
                    }),
                });
                moves.push((input, id, pushed.collect()));
            }
        }
        moves.extend(letters.into_iter().map(|(set, top)| (Some(set), top, Vec::new())));
        moves.sort_by_key(|&(_, top, _)| top);
        let step = |(input, top, pushed): &(Option<&SymbolSet>, usize, Vec<usize>)| Step {
            input: input.cloned(),
            top: *top,
            to: (),
            pushed: pushed.clone(),
        };
        unfold(self.alphabet, names, true, (), |()| {
            ("q".into(), true, moves.iter().map(step).collect())
        })
    }
}
