//! From paths to edges: each stretch from one terminal to the next becomes one step.

use std::collections::HashMap;

use super::lexicon::{END, TerminalId};
use super::network::{Edge, Network, RuleId};
use super::operations::{Operation, Place};
use super::paths::{Arc, Node, Paths};
use super::{Checks, Refusal, check_size};
use crate::base::collections::IntoVec;
use crate::base::diagnostic::{Diagnostics, Lint, Loc};
use crate::check::{Checked, lints};

/// The start of a rule or the place after a terminal, and all the ways on from there.
struct Stop {
    rule: RuleId,
    node: Node,
    loc: Loc,
    /// By what must run before their operand is read. Each group is an item.
    groups: Vec<(Vec<Operation>, Vec<Stretch>)>,
}

struct Stretch {
    slot: Option<Slot>,
    /// With the node after it.
    terminal: Option<(TerminalId, Loc, Node)>,
    operations: Vec<Operation>,
}

#[derive(Clone, Copy)]
struct Slot {
    rule: RuleId,
    loc: Loc,
    node: Node,
    /// How many operations come before it.
    operations: usize,
}

pub fn network(
    checked: &Checked<'_>,
    paths: &Paths,
    diagnostics: &mut Diagnostics,
) -> Checks<Network> {
    let errors = diagnostics.error_count();
    let name =
        |rule: RuleId| &checked.rule(checked.grammar.instances[paths.rules[rule]].definition).name;
    let start = |rule: RuleId| Stop { rule, node: rule, loc: name(rule).loc, groups: Vec::new() };
    let mut stops: Vec<Stop> = (0..paths.rules.len()).map(start).into_vec();
    let (mut indices, mut work): (HashMap<Node, usize>, usize) = (HashMap::new(), 0);
    for index in 0.. {
        let Some(&Stop { rule, node, .. }) = stops.get(index) else { break };
        let mut on_neighbours = |first: Slot, (second, loc): (RuleId, Loc)| {
            let message = format!(
                "`{}` and `{}` can stand side by side, with no terminal between them",
                name(first.rule).text,
                name(second).text
            );
            diagnostics
                .error(loc, message)
                .note(first.loc, "this comes just before".into())
                .help(APART);
        };
        for mut stretch in stretches(paths, node, &mut work, &mut on_neighbours)? {
            if let Some((_, loc, node)) = stretch.terminal {
                indices.entry(node).or_insert_with(|| {
                    stops.push(Stop { rule, node, loc, groups: Vec::new() });
                    stops.len() - 1
                });
            }
            let early = stretch.split_early(node == rule).unwrap_or_else(|loc| {
                diagnostics.error(loc, TOO_EARLY).help("write the part before it with `?` and no action, or move it into the operand's rule");
                Vec::new()
            });
            let groups = &mut stops[index].groups;
            match groups.iter_mut().find(|(known, _)| *known == early) {
                Some((_, group)) => group.push(stretch),
                None => groups.push((early, vec![stretch])),
            }
        }
    }
    if diagnostics.error_count() > errors {
        return Err(Refusal::Reported);
    }
    let mut network = number(paths, &stops, &indices)?;
    for rule in network.prune() {
        let definition = checked.grammar.instances[paths.rules[rule]].definition;
        let message =
            format!("the rule `{}` can never end, so it matches no input", name(rule).text);
        let level = lints::level(checked.blocks, definition, Lint::UnusedRule);
        diagnostics.lint(
            Lint::UnusedRule,
            level,
            name(rule).loc,
            message,
            "give it an alternative without recursion".into(),
        );
    }
    Ok(network)
}

const APART: &str = "a `floyd` rule needs a literal or a token between any two calls: add a separator, \
    write one of the rules out in place, or use a `grammar`";
const TOO_EARLY: &str = "an action that can match nothing stands before this first operand, which is built before its rule is known";

/// The ways from `start` to a terminal or the rule's end, as written. Two that are alike show that
/// the rule is ambiguous, and more would show nothing new.
fn stretches(
    paths: &Paths,
    start: Node,
    work: &mut usize,
    on_neighbours: &mut impl FnMut(Slot, (RuleId, Loc)),
) -> Checks<Vec<Stretch>> {
    let (mut found, mut operations) = (Vec::new(), Vec::new());
    let mut visits: HashMap<(Node, Option<Node>), u8> = HashMap::new();
    let mut open: Vec<(Arc, Node, Option<Slot>, usize)> = vec![(Arc::Pass, start, None, 0)];
    while let Some((arc, node, mut slot, length)) = open.pop() {
        operations.truncate(length);
        match (arc, slot) {
            (Arc::Pass, _) => {}
            (Arc::Run(operation), _) => operations.push(operation),
            (Arc::Call(rule, loc), None) => {
                slot = Some(Slot { rule, loc, node, operations: length })
            }
            (Arc::Call(rule, loc), Some(first)) => {
                on_neighbours(first, (rule, loc));
                continue;
            }
            (Arc::Read(terminal, loc), _) => {
                *work += length;
                found.push(Stretch {
                    slot,
                    terminal: Some((terminal, loc, node)),
                    operations: operations.clone(),
                });
                continue;
            }
        }
        *work += 1;
        check_size(*work / 4, found.len())?;
        let visits = visits.entry((node, slot.map(|slot| slot.node))).or_default();
        if *visits == 2 {
            continue;
        }
        *visits += 1;
        if paths.arcs[node].is_empty() {
            found.push(Stretch { slot, terminal: None, operations: operations.clone() });
        }
        open.extend(
            paths.arcs[node].iter().rev().map(|&(arc, next)| (arc, next, slot, operations.len())),
        );
    }
    Ok(found)
}

impl Stretch {
    /// An edge runs once its operand has been built. This takes out what cannot wait so long, for
    /// the shift before it to run. At the start of a rule there is no such shift.
    fn split_early(&mut self, starts_rule: bool) -> Result<Vec<Operation>, Loc> {
        let Some(slot) = self.slot else { return Ok(Vec::new()) };
        let before = &mut self.operations[..slot.operations];
        let last_timely = before.iter().rposition(|operation| operation.is_timely());
        let early = last_timely.filter(|_| !starts_rule).map_or(0, |last| last + 1);
        for (index, operation) in before.iter_mut().enumerate() {
            match operation {
                Operation::Mark(place) => {
                    *place = if index < early { Place::AfterBlanks } else { Place::Operand }
                }
                Operation::Slice { is_empty, .. } | Operation::Span { is_empty, .. } => {
                    *is_empty = starts_rule
                }
                Operation::Action(_) if starts_rule => return Err(slot.loc),
                _ => {}
            }
        }
        Ok(self.operations.drain(..early).into_vec())
    }
}

/// A start has one group, so item `n` starts rule `n`.
fn number(paths: &Paths, stops: &[Stop], indices: &HashMap<Node, usize>) -> Checks<Network> {
    let (mut firsts, mut items) = (Vec::new(), 0);
    for stop in stops {
        firsts.push(items);
        items += stop.groups.len();
    }
    let mut edges: Vec<Edge> = Vec::new();
    for (&Stop { rule, node, loc, ref groups }, first) in stops.iter().zip(&firsts) {
        for (from, (_, stretches)) in (*first..).zip(groups) {
            let mut rank = node;
            for Stretch { slot, terminal, operations } in stretches {
                let loc = slot.map_or(loc, |slot| slot.loc);
                if node == rule {
                    rank = terminal
                        .map(|(.., node)| node)
                        .or(slot.map(|slot| slot.node))
                        .unwrap_or(rank);
                }
                let (slot, before) = (slot.map(|slot| slot.rule), operations.clone());
                let end = Edge {
                    rule,
                    from,
                    slot,
                    terminal: END,
                    to: rule,
                    loc,
                    rank,
                    before,
                    after: Vec::new(),
                };
                let Some((terminal, loc, node)) = *terminal else {
                    edges.push(end);
                    continue;
                };
                let targets = (firsts[indices[&node]]..).zip(&stops[indices[&node]].groups);
                edges.extend(targets.map(|(to, (early, _))| Edge {
                    terminal,
                    to,
                    loc,
                    after: early.clone(),
                    ..end.clone()
                }));
                check_size(0, items.max(edges.len()))?;
            }
        }
    }
    check_size(0, items.max(edges.len()))?;
    Ok(Network { rules: paths.rules.clone(), goals: paths.goals.clone(), items, edges })
}
