//! The complement of a deterministic automaton, and the intersection with a finite one.

use super::{State, Step, unfold};
use crate::base::graph::{self, Graph};
use crate::base::symbols::SymbolSet;
use crate::kinds::pushdown::{Automaton, Move, Table};
use crate::kinds::schema::TooLarge;

/// A state of the complement.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Phase {
    /// It puts the old start above a new bottom, which stands for the empty stack.
    Start,
    /// In a state of the source, which has accepted since the latest symbol, or not yet.
    Running(usize, bool),
    /// It has made all its spontaneous moves without accepting.
    Refusing(usize),
    /// It has had no move.
    Stuck,
}

impl Automaton {
    /// The `table` has no spontaneous loops, so the result reads every input to its end.
    pub fn complement(&self, table: &Table) -> Result<Self, TooLarge> {
        let (tops, all) = (0..=self.symbols.len(), self.alphabet.all());
        let keep = |input: Option<SymbolSet>, top: usize, to: Phase| Step {
            input,
            top,
            to,
            pushed: vec![top],
        };
        let follow = |top: usize, own: &Move, input: Option<SymbolSet>, has_accepted: bool| Step {
            input,
            top,
            to: Phase::Running(own.to, has_accepted),
            pushed: own.pushed.iter().map(|symbol| symbol + 1).collect(),
        };
        let steps = |state: usize, has_accepted: Option<bool>, top: usize| {
            let pair = table.pair(state, top.checked_sub(1));
            match (pair.spontaneous, has_accepted.map(|own| own || pair.accepts)) {
                (Some(index), Some(has_accepted)) => {
                    return vec![follow(top, &table.moves[index], None, has_accepted)];
                }
                (None, Some(false)) => return vec![keep(None, top, Phase::Refusing(state))],
                (Some(_), None) => return Vec::new(),
                (None, _) => {}
            }
            let reads = table.reads(pair);
            let others = reads.iter().fold(all.clone(), |others, (set, _)| others.without(set));
            let reads = reads.into_iter().map(|(set, own)| follow(top, own, Some(set), false));
            reads.chain([keep(Some(others), top, Phase::Stuck)]).collect()
        };
        let state = |phase: &Phase| -> State<Phase> {
            let (own, has_accepted, suffix) = match *phase {
                Phase::Start => {
                    return (
                        "begin".into(),
                        false,
                        vec![Step {
                            input: None,
                            top: 0,
                            to: Phase::Running(0, false),
                            pushed: vec![1, 0],
                        }],
                    );
                }
                Phase::Stuck => {
                    return (
                        "stuck".into(),
                        true,
                        tops.clone()
                            .map(|top| keep(Some(all.clone()), top, Phase::Stuck))
                            .collect(),
                    );
                }
                Phase::Running(own, false) => (own, Some(false), ""),
                Phase::Running(own, true) => (own, Some(true), "_accepted"),
                Phase::Refusing(own) => (own, None, "_refused"),
            };
            let name = format!("{}{suffix}", self.states[own]);
            (
                name,
                has_accepted.is_none(),
                tops.clone().flat_map(|top| steps(own, has_accepted, top)).collect(),
            )
        };
        let symbols = ["Bottom".into()].into_iter().chain(self.symbols.clone()).collect();
        unfold(self.alphabet, symbols, false, Phase::Start, state)
    }

    /// Whether it never changes its stack.
    pub fn is_finite(&self) -> bool {
        self.moves.iter().all(|own| own.pushed == [own.top])
    }

    /// The two run side by side. It is deterministic if both are.
    pub fn intersection(&self, finite: &Self) -> Result<Self, TooLarge> {
        let (mut silent, mut reads): (Graph, Vec<Vec<(&SymbolSet, usize)>>) =
            (vec![Vec::new(); finite.states.len()], vec![Vec::new(); finite.states.len()]);
        for own in finite.moves.iter().filter(|own| own.top == 0) {
            match own.set() {
                Some(set) => reads[own.from].push((set, own.to)),
                None => silent[own.from].push(own.to),
            }
        }
        let pairs = self.moves_by_pair();
        let state = |&(own, other): &(usize, usize)| -> State<(usize, usize)> {
            let (others, mut steps) = (graph::postorder(&silent, [other]), Vec::new());
            for &index in pairs.range((own, 0)..(own + 1, 0)).flat_map(|(_, moves)| moves) {
                let own = &self.moves[index];
                let step = |input: Option<SymbolSet>, other: usize| Step {
                    input,
                    top: own.top,
                    to: (own.to, other),
                    pushed: own.pushed.clone(),
                };
                match own.set() {
                    None => steps.push(step(None, other)),
                    Some(set) => steps.extend(
                        others
                            .iter()
                            .flat_map(|&other| &reads[other])
                            .map(|&(read, to)| step(Some(set.intersection(read)), to)),
                    ),
                }
            }
            let accepts =
                self.accepting[own] && others.iter().any(|&other| finite.accepts(other, false));
            (format!("{}_{}", self.states[own], finite.states[other]), accepts, steps)
        };
        unfold(self.alphabet, self.symbols.clone(), self.needs_empty_stack, (0, 0), state)
    }
}
