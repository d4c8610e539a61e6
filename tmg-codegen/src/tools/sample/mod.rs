//! Random inputs that a rule accepts, for `tmg sample`.
//!
//! An input is *drawn* from the rules as if they were a context-free grammar: by picking an
//! alternative at each choice, and a number of turns at each loop. That ignores the order of
//! alternatives, greed and lookaheads, so a draw counts as a sample only once the parser accepts
//! it.

mod draw;
mod sizes;

use std::collections::{HashMap, HashSet};

use draw::{Draft, MAX_CLAUSES};
use fastrand::Rng;
use sizes::Sizes;

use super::{EntryId, Grammars, InterpretedParser};
use crate::base::diagnostic::Diagnostics;
use crate::check::clause::{Clause, Grammar};
use crate::driver::pipeline;
use crate::kinds::pushdown::syntax::WrittenAutomaton;
use crate::kinds::schema::syntax::OutcomeTable;
use crate::theory::description::Description;

/// The samples end once this many draws in a row have given no new one.
const PATIENCE: usize = 4_000;
/// How many draws are made with one budget, before another is picked.
const DRAWS_PER_BUDGET: usize = 40;

/// An iterator over distinct inputs that a rule accepts.
pub struct Sampler<'s> {
    parser: &'s InterpretedParser<'s>,
    grammar: &'s Grammar,
    start: &'s Clause,
    sizes: Sizes<'s>,
    rng: Rng,
    /// How often each alternative has been picked. An alternative goes by its address.
    picks: HashMap<*const Clause, usize>,
    /// The alternatives that some sample has used.
    covered: HashSet<*const Clause>,
    samples: HashSet<Vec<u8>>,
    draft: Draft,
}

impl<'s> Sampler<'s> {
    /// Draws from the clause `start` of `grammar`, and lets `parser` judge the draws.
    pub(super) fn new(
        parser: &'s InterpretedParser<'s>,
        grammar: &'s Grammar,
        start: &'s Clause,
        seed: u64,
    ) -> Self {
        Self {
            parser,
            grammar,
            start,
            sizes: Sizes::new(grammar),
            rng: Rng::with_seed(seed),
            picks: HashMap::new(),
            covered: HashSet::new(),
            samples: HashSet::new(),
            draft: Draft::default(),
        }
    }

    fn is_new_and_accepted(&self, text: &[u8]) -> bool {
        !self.samples.contains(text)
            && self.parser.parse(text, false).is_ok_and(|parse| parse.errors.is_empty())
    }
}

impl Iterator for Sampler<'_> {
    type Item = Vec<u8>;

    fn next(&mut self) -> Option<Vec<u8>> {
        if self.sizes.of(self.start) > MAX_CLAUSES {
            return None;
        }
        // A sparse language runs out of short inputs, so budgets grow with the number of samples.
        let growth = 1 + self.samples.len() as u64 / 200;
        let mut budget = 0;
        for attempt in 0..PATIENCE {
            // Short draws are accepted more often, and would crowd out the long ones. So a budget
            // stays for many draws, of which the first three quarters must use half of it.
            let round = attempt % DRAWS_PER_BUDGET;
            if round == 0 {
                budget = growth << self.rng.u32(3..10);
            }
            let least = if round < DRAWS_PER_BUDGET * 3 / 4 { budget / 2 } else { 0 };
            self.draft = Draft { budget, spacing: self.rng.usize(3..40), ..Draft::default() };
            let is_drawn = self.draw(self.start).is_some() && self.draft.clauses >= least;
            if is_drawn && self.is_new_and_accepted(&self.draft.text) {
                self.covered.extend(&self.draft.alternatives);
                self.samples.insert(self.draft.text.clone());
                return Some(std::mem::take(&mut self.draft.text));
            }
        }
        None
    }
}

impl Grammars {
    /// The rules from which to draw inputs for an entry, and the index of the entry among theirs.
    /// They are only expanded, since the later checks hide or rewrite the bodies of some rules.
    pub(super) fn rules_to_sample(&self, id: EntryId) -> (Grammar, usize) {
        let expand = |blocks| pipeline::expand(blocks, &mut Diagnostics::default()).grammar;
        let converted = self.with_ordinary_rules(id);
        if let Some(converted) = &converted {
            return (expand(&converted.units[0]), 0);
        }
        let grammar = expand(&self.units[id.block.unit]);
        let earlier =
            grammar.entries.iter().filter(|entry| entry.definition.block < id.block.index);
        let index = earlier.count() + id.index;
        (grammar, index)
    }

    /// An automaton and an (ℓ,m)-TS have no rules to draw from. This converts the first to a `bnf`
    /// block and the second to a gTS. It gives `None` for any other block, or if the result is too
    /// large.
    fn with_ordinary_rules(&self, id: EntryId) -> Option<Self> {
        let block = self.block(id.block);
        if block.attributes.special::<OutcomeTable>().is_none()
            && block.rules[0].body.special::<WrittenAutomaton>().is_none()
        {
            return None;
        }
        let text = match self.describe(id).ok()? {
            Description::Pushdown(automaton, _) => automaton.to_cfg()?.print("converted"),
            Description::Schema(schema) => schema.to_gts().ok()?.print("converted"),
            Description::Bnf(..) => return None,
        };
        Self::of_text(&text).ok()
    }
}
