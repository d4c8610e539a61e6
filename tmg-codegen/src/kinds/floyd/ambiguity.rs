//! Decides whether some input has two derivations, which would leave it open what actions to run.
//!
//! That is undecidable for context-free grammars, but not here. With no conflict in the matrix, all
//! derivations of an input have the same handles. So the place nearest the root where two of them
//! differ is one of two things:
//!
//! - two chains of renamings that lead to one handle, which [`Renamings::detour`] has found;
//! - two ways through the network for one handle, which the search below finds.

use super::automaton::{Automaton, ClassId, StateId};
use super::examples::{EMPTY, Examples, MAX_WORDS, Phrase, Word, concat, word};
use super::lexicon::Lexicon;
use super::limits::{Refusal, check_size};
use super::network::{Edge, EdgeId, Network, PlainRuleId};
use super::renamings::Renamings;
use crate::base::collections::{Bits, IntoVec, Set, sort_by_key};
use crate::base::diagnostic::Diagnostics;
use crate::check::Checked;

pub fn check(
    checked: &Checked<'_>,
    network: &Network,
    lexicon: &Lexicon,
    renamings: &Renamings,
    automaton: &Automaton,
    diagnostics: &mut Diagnostics,
) -> Result<(), Refusal> {
    let examples = || Examples::new(checked, network, lexicon);
    if let Some((rule, second)) = renamings.detour {
        let edge = &network.edges[second];
        let first = renamings.edge(rule, edge.slot).unwrap_or(second);
        let examples = examples();
        let ambiguity = Ambiguity { rule, edges: [first, second], phrase: examples.operand(edge) };
        return Err(ambiguity.report(&examples, diagnostics));
    }
    match Search::new(network, renamings, automaton).run()? {
        Some(ambiguity) => Err(ambiguity.report(&examples(), diagnostics)),
        None => Ok(()),
    }
}

/// A `phrase` that is a match of `rule` by either of two `edges`. They are the same edge if that
/// closes a cycle of renamings.
struct Ambiguity {
    rule: PlainRuleId,
    edges: [EdgeId; 2],
    phrase: Phrase,
}

impl Ambiguity {
    fn report(&self, examples: &Examples<'_, '_>, diagnostics: &mut Diagnostics) -> Refusal {
        let first = &examples.network.edges[self.edges[0]];
        let second = &examples.network.edges[self.edges[1]];
        let rule = examples.rule_name(self.rule);
        let input = examples.show(&examples.in_context(self.rule, &self.phrase));
        let message = format!(
            "`{rule}` is ambiguous, so it is not clear which actions to run: {} can be read in two \
             ways",
            input.as_deref().unwrap_or("some input")
        );
        let error = diagnostics.error(second.loc, message);
        if self.edges[0] == self.edges[1] {
            error.note(second.loc, format!("this leads back to `{rule}` with nothing read"));
        } else {
            for (way, edge) in [("one way", first), ("the other", second)] {
                let rule = examples.rule_name(edge.rule);
                error.note(edge.loc, format!("{way} goes through `{rule}` here"));
            }
        }
        error.help("remove or narrow one of them; a block without actions may be ambiguous");
        Refusal::Reported
    }
}

/// Two edges that one move can take, as a step of the search.
#[derive(Clone, Copy)]
struct EdgePair {
    edges: [EdgeId; 2],
    /// A class of operands that fits both.
    operand: ClassId,
    /// The index of the pair before it in the handle.
    before: Option<usize>,
    /// The first two edges on the way here that differ.
    parting: Option<[EdgeId; 2]>,
}

/// Follows two ways through one handle at once, breadth first, so that the example is short.
struct Search<'s> {
    network: &'s Network,
    renamings: &'s Renamings,
    automaton: &'s Automaton,
    /// For each rule, the classes of the operands that are matches of it.
    classes_of_rule: Vec<Bits>,
    /// The one class that fits an edge with no operand.
    no_operand: Bits,
    /// The queue of the search. Pairs stay in it, so that an example can be traced back.
    pairs: Vec<EdgePair>,
    /// For each pair: the items that it leads to, whether it ends, and whether the ways have
    /// parted.
    seen: Set<(usize, usize, bool, bool)>,
    work: usize,
}

impl<'s> Search<'s> {
    fn new(network: &'s Network, renamings: &'s Renamings, automaton: &'s Automaton) -> Self {
        let mut classes_of_rule = vec![Bits::default(); network.rules.len()];
        for (id, class) in automaton.classes.iter().enumerate() {
            for rule in class.rules.members() {
                classes_of_rule[rule].insert(id);
            }
        }
        Self {
            network,
            renamings,
            automaton,
            classes_of_rule,
            no_operand: Bits::of(&[0]),
            pairs: Vec::new(),
            seen: Set::new(),
            work: 0,
        }
    }

    fn run(mut self) -> Result<Option<Ambiguity>, Refusal> {
        let network = self.network;
        self.add_pairs(network.opening_edges(), network.opening_edges(), None)?;
        let mut index = 0;
        while let Some(&EdgePair { edges, parting, .. }) = self.pairs.get(index) {
            let first = &network.edges[edges[0]];
            let second = &network.edges[edges[1]];
            if !first.ends_rule() {
                let next = |edge: &Edge| network.edges_from(edge.to).into_vec();
                self.add_pairs(next(first), next(second), Some(index))?;
            } else if let (Some(edges), Some(rule)) = (parting, self.common_rule(first, second)) {
                return Ok(Some(Ambiguity { rule, edges, phrase: self.phrase(index, MAX_WORDS) }));
            }
            index += 1;
        }
        Ok(None)
    }

    /// A rule that the rules of both edges count as. One of those two is preferred.
    fn common_rule(&self, first: &Edge, second: &Edge) -> Option<PlainRuleId> {
        let counts_as = &self.renamings.counts_as;
        if counts_as[second.rule].contains(first.rule) {
            Some(first.rule)
        } else if counts_as[first.rule].contains(second.rule) {
            Some(second.rule)
        } else {
            counts_as[first.rule].first_common(&counts_as[second.rule])
        }
    }

    /// The classes of the operands that fit `edge`.
    fn classes(&self, edge: &Edge) -> &Bits {
        if let Some(slot) = edge.slot { &self.classes_of_rule[slot] } else { &self.no_operand }
    }

    /// Queues each new pair of one of `firsts` and one of `seconds` that can read the same.
    fn add_pairs(
        &mut self,
        firsts: Vec<EdgeId>,
        mut seconds: Vec<EdgeId>,
        before: Option<usize>,
    ) -> Result<(), Refusal> {
        let edges = &self.network.edges;
        let parted = before.and_then(|before| self.pairs[before].parting);
        sort_by_key(&mut seconds, |&id| edges[id].terminal);
        for a in firsts {
            let first = &edges[a];
            for &b in &seconds[seconds.partition_point(|&b| edges[b].terminal < first.terminal)..] {
                let second = &edges[b];
                if second.terminal != first.terminal {
                    break;
                }
                self.work += 1;
                let parting = if parted.is_none() && a != b { Some([a, b]) } else { parted };
                if let Some(operand) = self.classes(first).first_common(self.classes(second))
                    && self.common_rule(first, second).is_some()
                    && self.seen.insert((first.to, second.to, first.ends_rule(), parting.is_some()))
                {
                    self.pairs.push(EdgePair { edges: [a, b], operand, before, parting });
                }
            }
            check_size(self.work / 8, 0)?;
        }
        Ok(())
    }

    /// What the pairs up to the one with this index read. Here and below, each step uses up one of
    /// the `words` that are left, which bounds the recursion.
    fn phrase(&self, index: usize, words: usize) -> Phrase {
        let EdgePair { edges, operand, before, .. } = self.pairs[index];
        let edge = &self.network.edges[edges[0]];
        let words = words.checked_sub(1)?;
        let head = if let Some(before) = before { self.phrase(before, words)? } else { Vec::new() };
        let terminal = if edge.ends_rule() { EMPTY } else { word(Word::Terminal(edge.terminal)) };
        concat(&[&Some(head), &self.operand(operand, words), &terminal])
    }

    /// An operand of this class.
    fn operand(&self, class: ClassId, words: usize) -> Phrase {
        if class == 0 { EMPTY } else { self.up_to(self.automaton.classes[class].origin, words) }
    }

    /// The start of a handle that leads to a state, and then an operand of a class.
    fn up_to(&self, (state, class): (StateId, ClassId), words: usize) -> Phrase {
        let words = words.checked_sub(1)?;
        let mut head = Vec::new();
        if state != 0 {
            let state = &self.automaton.states[state];
            head = self.up_to(state.origin, words)?;
            head.push(Word::Terminal(state.last));
        }
        let words = words.checked_sub(head.len())?;
        concat(&[&Some(head), &self.operand(class, words)])
    }
}
