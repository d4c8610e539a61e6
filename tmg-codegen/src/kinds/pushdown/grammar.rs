//! A context-free grammar with the language of an automaton.
//!
//! A nonterminal stands for what is read from a state, with some symbols on top of the stack, until
//! they are gone and the state is a given one; or else until the automaton accepts.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::Automaton;
use crate::base::collections::IntoVec;
use crate::base::graph::Worklist;
use crate::kinds::bnf::{Cfg, Letter, MAX_SYMBOLS, Symbol};

/// The most stack symbols in the name of a nonterminal.
const MAX_NAMED: usize = 4;
/// The most states that are looked at, which bounds the time before a grammar is known to be too large.
const MAX_WORK: usize = 50 * MAX_SYMBOLS;

/// A state, the symbols on top, and the state where they are gone, if that is the goal.
type Key<'a> = (usize, &'a [usize], Option<usize>);

struct Builder<'a> {
    automaton: &'a Automaton,
    moves: BTreeMap<(usize, usize), Vec<usize>>,
    /// For a state and a top, the states where that may be gone.
    pops: HashMap<(usize, usize), BTreeSet<usize>>,
    cfg: Cfg,
    known: HashMap<Key<'a>, usize>,
    pending: Vec<(Key<'a>, usize)>,
    work: usize,
}

impl Automaton {
    /// It is trimmed. Gives `None` if it is too large.
    pub fn to_cfg(&self) -> Option<Cfg> {
        let cfg = Cfg {
            alphabet: self.alphabet,
            names: vec!["word".into()],
            nonterminals: Vec::new(),
            starts: vec![0],
        };
        let (pops, known, pending) = Default::default();
        let mut builder = Builder {
            automaton: self,
            moves: self.moves_by_pair(),
            pops,
            cfg,
            known,
            pending,
            work: 0,
        };
        builder.find_pops();
        builder.cfg.add(0, Vec::new());
        let goals: Vec<Option<usize>> = match self.needs_empty_stack {
            true => {
                (0..self.states.len()).filter(|&state| self.accepting[state]).map(Some).into_vec()
            }
            false => vec![None],
        };
        builder.cfg.nonterminals[0].alternatives =
            goals.into_iter().filter_map(|goal| builder.call((0, &[0], goal))).into_vec();

        let mut size = 0;
        while let Some((key, id)) = builder.pending.pop() {
            let alternatives = builder.alternatives(key);
            size += alternatives.iter().map(|own| own.len() + 1).sum::<usize>();
            builder.cfg.nonterminals[id].alternatives =
                (size <= MAX_SYMBOLS && builder.work <= MAX_WORK).then_some(alternatives)?;
        }
        builder.cfg.nonterminals.iter_mut().for_each(|own| own.is_node = true);
        (builder.work <= MAX_WORK).then(|| builder.cfg.trimmed())
    }
}

impl<'a> Builder<'a> {
    /// The states where all these symbols may be gone. `asks` hears of each pair that this depends on.
    fn ends_with(
        &mut self,
        state: usize,
        symbols: &[usize],
        mut asks: impl FnMut((usize, usize)),
    ) -> BTreeSet<usize> {
        let mut states = BTreeSet::from([state]);
        for &top in symbols {
            states.iter().for_each(|&state| asks((state, top)));
            let pops = states.iter().filter_map(|&state| self.pops.get(&(state, top)));
            self.work += states.len() + pops.clone().map(BTreeSet::len).sum::<usize>();
            states = pops.flatten().copied().collect();
            if states.is_empty() || self.work > MAX_WORK {
                break;
            }
        }
        states
    }

    fn ends(&mut self, state: usize, symbols: &[usize]) -> BTreeSet<usize> {
        self.ends_with(state, symbols, |_| ())
    }

    fn find_pops(&mut self) {
        let (moves, mut askers) =
            (&self.automaton.moves, HashMap::<(usize, usize), BTreeSet<usize>>::new());
        let mut worklist = Worklist::new(moves.len(), 0..moves.len());
        while let Some(index) = worklist.pop().filter(|_| self.work <= MAX_WORK) {
            let own = &moves[index];
            let ends = self.ends_with(own.to, &own.pushed, |pair| {
                _ = askers.entry(pair).or_default().insert(index)
            });
            let known = self.pops.entry((own.from, own.top)).or_default();
            if !ends.is_subset(known) {
                known.extend(ends);
                worklist.extend(askers.get(&(own.from, own.top)).into_iter().flatten().copied());
            }
        }
    }

    /// What stands for `key` in an alternative, unless it certainly matches nothing.
    fn call(&mut self, key: Key<'a>) -> Option<Vec<Symbol>> {
        let (state, symbols, goal) = key;
        let is_possible = match goal {
            Some(goal) => self.ends(state, symbols).contains(&goal),
            None => !symbols.is_empty() || self.automaton.accepting[state],
        };
        if !is_possible || symbols.is_empty() {
            return is_possible.then(Vec::new);
        }
        let id = *self.known.entry(key).or_insert_with(|| {
            self.pending.push((key, self.cfg.nonterminals.len()));
            let names = &self.automaton;
            let stack = symbols.iter().map(|&symbol| names.symbols[symbol].as_str());
            let end = goal.map(|goal| names.states[goal].as_str());
            let parts: Vec<&str> = [&*names.states[state]]
                .into_iter()
                .chain(stack.take(MAX_NAMED))
                .chain(end)
                .into_vec();
            self.cfg.names.push(parts.join("_"));
            self.cfg.add(self.cfg.names.len() - 1, Vec::new())
        });
        Some(vec![Symbol::Call(id)])
    }

    fn alternatives(&mut self, (state, symbols, goal): Key<'a>) -> Vec<Vec<Symbol>> {
        let ((top, rest), mut alternatives) = (symbols.split_at(1), Vec::new());
        if !rest.is_empty() {
            if goal.is_none() {
                alternatives.extend(self.call((state, top, None)));
            }
            for between in self.ends(state, top) {
                let after = self.call((between, rest, goal));
                alternatives.extend(after.and_then(|after| {
                    Some([self.call((state, top, Some(between)))?, after].concat())
                }));
            }
            return alternatives;
        }
        alternatives.extend((goal.is_none() && self.automaton.accepting[state]).then(Vec::new));
        for index in self.moves.get(&(state, top[0])).cloned().unwrap_or_default() {
            let own = &self.automaton.moves[index];
            let letter =
                own.input.clone().map(|(set, name)| Symbol::Letter(Letter { set, name, place: 0 }));
            alternatives.extend(
                self.call((own.to, &own.pushed, goal))
                    .map(|after| letter.into_iter().chain(after).into_vec()),
            );
        }
        alternatives
    }
}
