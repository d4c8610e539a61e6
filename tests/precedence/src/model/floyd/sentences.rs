//! Draws sentences of a grammar.

use fastrand::Rng;

use super::bnf::{Bnf, Symbol};

impl Bnf {
    /// A sentence that is seldom much longer than `size`. The language must not be empty.
    pub fn sentence(&self, size: usize, rng: &mut Rng) -> Vec<char> {
        let nonterminal = |symbol: &Symbol| match *symbol {
            Symbol::Terminal(_) => None,
            Symbol::Nonterminal(index) => Some(&self.nonterminals[index]),
        };
        let mut form = vec![Symbol::Nonterminal(0)];
        // A cycle of renamings never grows the form, so the steps are limited too.
        let mut free_steps = 8 * size;
        loop {
            let open = form.iter().enumerate().filter_map(|(at, it)| Some((at, nonterminal(it)?)));
            let Some((at, chosen)) = rng.choice(open.collect::<Vec<_>>()) else { break };
            let production = if free_steps > 0 && form.len() < size {
                free_steps -= 1;
                // The more room is left, the more a long production is favoured.
                let draws = 1 + (size - form.len()) / 16;
                (0..draws).filter_map(|_| rng.choice(&chosen.productions)).max_by_key(|it| it.len())
            } else {
                chosen.way_out.as_ref()
            };
            form.splice(at..=at, production.expect("no dead end is left").iter().copied());
        }
        let terminal = |symbol| match symbol {
            Symbol::Terminal(terminal) => Some(terminal),
            Symbol::Nonterminal(_) => None,
        };
        form.into_iter().filter_map(terminal).collect()
    }

    /// The longest of several sentences, since most end early.
    pub fn long_sentence(&self, size: usize, rng: &mut Rng) -> Vec<char> {
        (0..8).map(|_| self.sentence(size, rng)).max_by_key(Vec::len).unwrap_or_default()
    }
}
