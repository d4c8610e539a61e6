//! Decides whether some input has two derivations.
//!
//! With no conflict, both have the same handles. So they first part, seen from the root, either in
//! the renamings that lead to one handle, or in the edges that it takes.

use std::collections::HashSet;

use super::automaton::{Automaton, ClassId, StateId};
use super::bits::Bits;
use super::examples::{Examples, MAX_WORDS, Phrase, Word, concat};
use super::network::{Edge, EdgeId, Network, RuleId};
use super::renamings::Renamings;
use super::{Checks, Refusal, check_size};
use crate::base::collections::IntoVec;
use crate::base::diagnostic::Diagnostics;

pub(super) fn check<'e, 'g: 'e>(
    network: &Network,
    renamings: &Renamings,
    automaton: &Automaton,
    examples: impl FnOnce() -> Examples<'e, 'g>,
    diagnostics: &mut Diagnostics,
) -> Checks<()> {
    let (wanted, edges, phrase) = match renamings.detour {
        Some((wanted, id)) => (
            wanted,
            [renamings.steps[wanted].get(&network.edges[id].slot).map_or(id, |&first| first), id],
            None,
        ),
        None => match Search::new(network, renamings, automaton).run()? {
            Some((wanted, edges, phrase)) => (wanted, edges, Some(phrase)),
            None => return Ok(()),
        },
    };
    let (examples, [first, second]) = (examples(), edges.map(|id| &network.edges[id]));
    let phrase = phrase.unwrap_or_else(|| examples.operand(second));
    let input =
        examples.show(&examples.in_context(wanted, &phrase)).unwrap_or_else(|| "some input".into());
    let message = format!(
        "`{}` is ambiguous, so it is not clear which actions to run: {input} can be read in two ways",
        examples.rule_name(wanted)
    );
    let error = diagnostics.error(second.loc, message);
    if edges[0] == edges[1] {
        error.note(
            second.loc,
            format!("this leads back to `{}` with nothing read", examples.rule_name(wanted)),
        );
    } else {
        error.note(
            first.loc,
            format!("one way goes through `{}` here", examples.rule_name(first.rule)),
        );
        error.note(
            second.loc,
            format!("the other goes through `{}` here", examples.rule_name(second.rule)),
        );
    }
    error.help("remove or narrow one of them; a block without actions may be ambiguous");
    Err(Refusal::Reported)
}

/// Two edges that one move can take, after the pair at the index `before`.
#[derive(Clone, Copy)]
struct Pair {
    edges: [EdgeId; 2],
    operand: ClassId,
    before: Option<usize>,
    /// The first two on the way here that differ.
    parting: Option<[EdgeId; 2]>,
}

/// Walks two rules at once, breadth first.
struct Search<'s> {
    network: &'s Network,
    renamings: &'s Renamings,
    automaton: &'s Automaton,
    /// For each edge, the classes that fit it.
    classes: Vec<Bits>,
    pairs: Vec<Pair>,
    seen: HashSet<(usize, usize, bool, bool)>,
    work: usize,
}

impl<'s> Search<'s> {
    fn new(network: &'s Network, renamings: &'s Renamings, automaton: &'s Automaton) -> Self {
        let (mut of_rules, mut empty) =
            (vec![Bits::default(); network.rules.len()], Bits::default());
        empty.insert(0);
        for (id, class) in automaton.classes.iter().enumerate() {
            class.rules.iter().for_each(|rule| _ = of_rules[rule].insert(id));
        }
        let classes = network
            .edges
            .iter()
            .map(|edge| edge.slot.map_or(&empty, |slot| &of_rules[slot]).clone())
            .into_vec();
        Self {
            network,
            renamings,
            automaton,
            classes,
            pairs: Vec::new(),
            seen: HashSet::new(),
            work: 0,
        }
    }

    /// A rule, two edges, and a match of the rule that may take either.
    fn run(mut self) -> Checks<Option<(RuleId, [EdgeId; 2], Phrase)>> {
        let network = self.network;
        let opens =
            |&id: &EdgeId| network.edges[id].starts_rule() && !network.edges[id].ends_rule();
        let starts: Vec<EdgeId> = (0..network.edges.len()).filter(opens).into_vec();
        self.extend(&starts, starts.clone(), None)?;
        for index in 0.. {
            let Some(&Pair { edges, parting, .. }) = self.pairs.get(index) else { break };
            let [first, second] = edges.map(|id| &network.edges[id]);
            if !first.ends_rule() {
                let firsts: Vec<EdgeId> = network.edges_from(first.to).into_vec();
                self.extend(&firsts, network.edges_from(second.to).into_vec(), Some(index))?;
            } else if let (Some(parting), Some(wanted)) = (parting, self.wanting(first, second)) {
                return Ok(Some((wanted, parting, self.phrase(index, MAX_WORDS))));
            }
        }
        Ok(None)
    }

    /// A rule that the rules of both edges count as, the nearest if it is one of them.
    fn wanting(&self, first: &Edge, second: &Edge) -> Option<RuleId> {
        let [a, b] = [first, second].map(|edge| &self.renamings.above[edge.rule]);
        [first.rule, second.rule]
            .into_iter()
            .find(|&rule| a.contains(rule) && b.contains(rule))
            .or_else(|| a.first_common(b))
    }

    fn extend(
        &mut self,
        firsts: &[EdgeId],
        mut seconds: Vec<EdgeId>,
        before: Option<usize>,
    ) -> Checks<()> {
        let edges = &self.network.edges;
        seconds.sort_by_key(|&id| edges[id].terminal);
        for &a in firsts {
            let from = seconds.partition_point(|&b| edges[b].terminal < edges[a].terminal);
            for &b in
                seconds[from..].iter().take_while(|&&b| edges[b].terminal == edges[a].terminal)
            {
                self.work += 1;
                let parting = before
                    .and_then(|before| self.pairs[before].parting)
                    .or((a != b).then_some([a, b]));
                if let Some(operand) = self.classes[a].first_common(&self.classes[b])
                    && self.wanting(&edges[a], &edges[b]).is_some()
                    && self.seen.insert((
                        edges[a].to,
                        edges[b].to,
                        edges[a].ends_rule(),
                        parting.is_some(),
                    ))
                {
                    self.pairs.push(Pair { edges: [a, b], operand, before, parting });
                }
            }
            check_size(self.work / 8, 0)?;
        }
        Ok(())
    }

    /// What the pairs up to this one read. Each step takes one of the `words` that may be left.
    fn phrase(&self, index: usize, words: usize) -> Phrase {
        let Pair { edges, operand, before, .. } = self.pairs[index];
        let (edge, words) = (&self.network.edges[edges[0]], words.checked_sub(1)?);
        let head = before.map_or(Some(Vec::new()), |before| self.phrase(before, words))?;
        let terminal = (!edge.ends_rule()).then_some(Word::Terminal(edge.terminal));
        concat([&Some(head), &self.operand(operand, words), &Some(terminal.into_iter().into_vec())])
    }

    fn operand(&self, class: ClassId, words: usize) -> Phrase {
        if class == 0 {
            Some(Vec::new())
        } else {
            self.up_to(self.automaton.classes[class].origin, words)
        }
    }

    /// What leads to a state, and then an operand of a class.
    fn up_to(&self, (state, class): (StateId, ClassId), words: usize) -> Phrase {
        let (words, mut head) = (words.checked_sub(1)?, Vec::new());
        if state != 0 {
            let state = &self.automaton.states[state];
            head = self.up_to(state.origin, words)?;
            head.push(Word::Terminal(state.last));
        }
        let words = words.checked_sub(head.len())?;
        concat([&Some(head), &self.operand(class, words)])
    }
}
