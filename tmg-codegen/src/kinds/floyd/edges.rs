//! From the paths of the rules to the edges of their network.
//!
//! A *junction* is the start of a rule, or the vertex after a terminal. A *stretch* is a path from
//! a junction to the next terminal, or to the end of the rule. It may hold one call, and it becomes
//! an edge.
//!
//! The automaton takes an edge only when it sees the terminal, and by then it has built the
//! operand. Some operations before the call cannot wait so long, such as taking the text of the
//! token just read. Those *early* operations move to the end of the edge before. So a junction
//! becomes one item for each list of early operations that its stretches have.

use super::lexicon::{END, TerminalId};
use super::limits::{Refusal, check_size};
use super::network::{Edge, Network, PlainRuleId};
use super::operations::{MarkAt, Operation};
use super::paths::{ArcKind, Paths, Vertex};
use crate::base::collections::Map;
use crate::base::diagnostic::{Diagnostics, Lint, Loc};
use crate::check::{Checked, lints};

struct Junction {
    rule: PlainRuleId,
    vertex: Vertex,
    loc: Loc,
    /// Its stretches, grouped by their early operations. Each group becomes an item.
    groups: Vec<(Vec<Operation>, Vec<Stretch>)>,
}

struct Stretch {
    slot: Option<Slot>,
    /// The terminal, its place in the text, and the vertex after it. At the end of a rule, `None`.
    terminal: Option<(TerminalId, Loc, Vertex)>,
    operations: Vec<Operation>,
}

/// The call in a stretch.
#[derive(Clone, Copy)]
struct Slot {
    rule: PlainRuleId,
    loc: Loc,
    /// The vertex after the call.
    vertex: Vertex,
    /// How many operations of the stretch come before the call.
    operations: usize,
}

/// Gives the network of the `paths`, without the edges that no accepted input uses.
pub fn network(
    checked: &Checked<'_>,
    paths: &Paths,
    diagnostics: &mut Diagnostics,
) -> Result<Network, Refusal> {
    let errors = diagnostics.error_count();
    let mut finder = JunctionFinder {
        checked,
        paths,
        junctions: Vec::new(),
        junction_at: vec![None; paths.arcs.len()],
        work: 0,
        diagnostics,
    };
    finder.find_junctions()?;
    if finder.diagnostics.error_count() > errors {
        return Err(Refusal::Reported);
    }
    let mut network = finder.network()?;
    for rule in network.prune() {
        let definition = checked.grammar.instances[paths.rules[rule]].definition;
        let name = &checked.rule(definition).name;
        let level = lints::level(checked.blocks, definition, Lint::UnusedRule);
        let message = format!("the rule `{}` can never end, so it matches no input", name.text);
        let help = "give it an alternative without recursion".into();
        diagnostics.lint(Lint::UnusedRule, level, name.loc, message, help);
    }
    Ok(network)
}

struct JunctionFinder<'f, 'g> {
    checked: &'f Checked<'g>,
    paths: &'f Paths,
    /// Junction `n` is the start of rule `n`.
    junctions: Vec<Junction>,
    /// For each vertex after a terminal, the index of its junction once it has been found.
    junction_at: Vec<Option<usize>>,
    /// The steps taken so far. There can be quadratically many stretches, as in `a? b? c? …`.
    work: usize,
    diagnostics: &'f mut Diagnostics,
}

impl JunctionFinder<'_, '_> {
    fn find_junctions(&mut self) -> Result<(), Refusal> {
        for (rule, &id) in self.paths.rules.iter().enumerate() {
            let loc = self.checked.rule_of(id).name.loc;
            self.junctions.push(Junction { rule, vertex: rule, loc, groups: Vec::new() });
        }
        let mut index = 0;
        while let Some(&Junction { rule, vertex: start, .. }) = self.junctions.get(index) {
            for mut stretch in self.stretches(start)? {
                if let Some((_, loc, vertex)) = stretch.terminal
                    && self.junction_at[vertex].is_none()
                {
                    self.junction_at[vertex] = Some(self.junctions.len());
                    self.junctions.push(Junction { rule, vertex, loc, groups: Vec::new() });
                }
                let early = stretch.take_early(start == rule, self.diagnostics);
                let groups = &mut self.junctions[index].groups;
                match groups.iter_mut().find(|(known, _)| *known == early) {
                    Some((_, group)) => group.push(stretch),
                    None => groups.push((early, vec![stretch])),
                }
            }
            index += 1;
        }
        Ok(())
    }

    /// The stretches from `start`, in the order of the text.
    fn stretches(&mut self, start: Vertex) -> Result<Vec<Stretch>, Refusal> {
        let mut found = Vec::new();
        let mut operations = Vec::new();
        // Two ways to one vertex with the same call show that the rule is ambiguous, and a third
        // would show nothing new. Counting them also ends the search in a loop that reads nothing.
        let mut visits: Map<(Vertex, Option<Vertex>), u8> = Map::new();
        // The arcs still to follow, each with the call and the number of operations before it.
        let mut open = vec![(ArcKind::Pass, start, None::<Slot>, 0)];
        while let Some((kind, vertex, mut slot, length)) = open.pop() {
            operations.truncate(length);
            match kind {
                ArcKind::Pass => {}
                ArcKind::Run(operation) => operations.push(operation),
                ArcKind::Call(rule, loc) => {
                    let second = Slot { rule, loc, vertex, operations: length };
                    if let Some(first) = slot.replace(second) {
                        self.refuse_neighbours(first, second);
                        continue;
                    }
                }
                ArcKind::Read(terminal, loc) => {
                    self.work += length;
                    let terminal = Some((terminal, loc, vertex));
                    found.push(Stretch { slot, terminal, operations: operations.clone() });
                    continue;
                }
            }
            self.work += 1;
            check_size(self.work / 4, found.len())?;
            let visits = visits.get_or_insert_with((vertex, slot.map(|slot| slot.vertex)), || 0);
            if *visits == 2 {
                continue;
            }
            *visits += 1;
            if self.paths.arcs[vertex].is_empty() {
                found.push(Stretch { slot, terminal: None, operations: operations.clone() });
            }
            for &(kind, next) in self.paths.arcs[vertex].iter().rev() {
                open.push((kind, next, slot, operations.len()));
            }
        }
        Ok(found)
    }

    fn refuse_neighbours(&mut self, first: Slot, second: Slot) {
        let message = format!(
            "`{}` and `{}` can stand side by side, with no terminal between them",
            self.checked.rule_of(self.paths.rules[first.rule]).name.text,
            self.checked.rule_of(self.paths.rules[second.rule]).name.text
        );
        let help = "a `floyd` rule needs a literal or a token between any two calls: add a \
                    separator, write one of the rules out in place, or use a `grammar`";
        let error = self.diagnostics.error(second.loc, message);
        error.note(first.loc, "this comes just before".into()).help(help);
    }

    /// Numbers the items, and makes the edges. The start of a rule has no early operations, and so
    /// just one group. That is why item `n` is the start of rule `n`.
    fn network(&self) -> Result<Network, Refusal> {
        let mut first_items = Vec::new();
        let mut items = 0;
        for junction in &self.junctions {
            first_items.push(items);
            items += junction.groups.len();
        }
        let mut edges = Vec::new();
        for (index, junction) in self.junctions.iter().enumerate() {
            for (group, (_, stretches)) in junction.groups.iter().enumerate() {
                let mut rank = junction.vertex;
                for Stretch { slot, terminal, operations } in stretches {
                    // At the start of a rule, an empty stretch keeps the rank of the one before it.
                    if junction.vertex == junction.rule
                        && let (&Some((_, _, vertex)), _) | (None, &Some(Slot { vertex, .. })) =
                            (terminal, slot)
                    {
                        rank = vertex;
                    }
                    let ending = Edge {
                        rule: junction.rule,
                        from: first_items[index] + group,
                        slot: slot.map(|slot| slot.rule),
                        terminal: END,
                        to: junction.rule,
                        loc: slot.map_or(junction.loc, |slot| slot.loc),
                        rank,
                        before: operations.clone(),
                        after: Vec::new(),
                    };
                    let Some((terminal, loc, vertex)) = *terminal else {
                        edges.push(ending);
                        continue;
                    };
                    let next = self.junction_at[vertex].expect("each terminal leads to a junction");
                    for (group, (early, _)) in self.junctions[next].groups.iter().enumerate() {
                        let to = first_items[next] + group;
                        edges.push(Edge {
                            terminal,
                            to,
                            loc,
                            after: early.clone(),
                            ..ending.clone()
                        });
                    }
                    check_size(0, items.max(edges.len()))?;
                }
            }
        }
        check_size(0, items.max(edges.len()))?;
        let Paths { rules, goals, .. } = self.paths;
        Ok(Network { rules: rules.clone(), goals: goals.clone(), items, edges })
    }
}

impl Stretch {
    /// Takes out the early operations: all up to the last urgent one before the call. The others
    /// before the call will run after the operand has been read, and are adjusted to that.
    ///
    /// At the start of a rule there is no edge before, so nothing can run early. Whatever stands
    /// before the call has matched nothing, so a slice is empty. An action there is refused.
    fn take_early(&mut self, starts_rule: bool, diagnostics: &mut Diagnostics) -> Vec<Operation> {
        let Some(slot) = self.slot else { return Vec::new() };
        let before_call = &mut self.operations[..slot.operations];
        let early = match before_call.iter().rposition(|operation| operation.is_urgent()) {
            Some(last) if !starts_rule => last + 1,
            _ => 0,
        };
        for (index, operation) in before_call.iter_mut().enumerate() {
            match operation {
                Operation::Mark(at) => {
                    *at = if index < early { MarkAt::AfterBlanks } else { MarkAt::Operand };
                }
                Operation::Slice { is_empty, .. } | Operation::Span { is_empty, .. } => {
                    *is_empty = starts_rule;
                }
                Operation::Action(_) if starts_rule => {
                    let message = "an action that can match nothing stands before this first \
                                   operand, which is built before its rule is known";
                    let help = "write the part before it with `?` and no action, or move it into \
                                the operand's rule";
                    diagnostics.error(slot.loc, message).help(help);
                    break;
                }
                _ => {}
            }
        }
        let late = self.operations.split_off(early);
        std::mem::replace(&mut self.operations, late)
    }
}
