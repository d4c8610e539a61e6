//! Chooses the calls that count as a level of nesting.
//!
//! Every cycle of calls must hold one, so that the limit on depth bounds the stack. But each costs time,
//! so there should be few. First some *cut* rules are chosen, such that every cycle passes through one.
//! Then each call of a cut rule counts only if leaving it out would leave a cycle uncounted.

use crate::base::collections::sort_by_key;
use crate::base::graph::{self, Graph};
use crate::ir::{Expr, Origin, Program, RuleId};

pub struct Recursion {
    is_cut: Vec<bool>,
    /// For each rule, the callees whose calls from it are a level of nesting.
    nesting: Graph,
    /// The live rules, each after those that it calls without nesting.
    pub bottom_up: Vec<RuleId>,
}

/// How well a function serves as a cut; greater is better. Rules of the source come first, since a
/// limit on depth should count what the user wrote. Then come functions with a loop, since a list
/// is entered less often than its items, and so counting there costs less.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fitness {
    pub is_rule: bool,
    pub has_loop: bool,
}

impl Recursion {
    pub fn new(program: &Program) -> Self {
        Self::of_graph(&program.call_graph(), program.roots(), &|rule| {
            let rule = &program.rules[rule];
            let mut has_loop = false;
            program.walk(rule.body, &mut |id| {
                has_loop |= matches!(program[id], Expr::Star(_) | Expr::Grow(_));
                !has_loop
            });
            Fitness { is_rule: rule.origin == Origin::Rule, has_loop }
        })
    }

    /// The same for any graph of calls, such as that of the builders.
    pub fn of_graph(
        calls: &Graph,
        roots: Vec<RuleId>,
        fitness: &dyn Fn(RuleId) -> Fitness,
    ) -> Self {
        let live = graph::postorder(calls, roots);
        let mut ranks = vec![None; calls.len()];
        for (rank, &rule) in live.iter().enumerate() {
            ranks[rule] = Some(rank);
        }
        let mut is_cut = vec![false; calls.len()];
        let mut in_cycle = vec![false; calls.len()];
        // The calls that do not nest. In the end they form no cycle.
        let mut flat_calls = calls.clone();
        let mut nesting = vec![Vec::new(); calls.len()];
        for members in graph::cycles(calls) {
            if ranks[members[0]].is_none() {
                continue;
            }
            // All members start as cuts. From the least fit on, each ceases to be one if every
            // cycle through it passes through another cut.
            let mut by_fitness = Vec::new();
            for &member in &members {
                is_cut[member] = true;
                in_cycle[member] = true;
                by_fitness.push((fitness(member), member));
            }
            sort_by_key(&mut by_fitness, |&(fitness, _)| fitness);
            for (_, member) in by_fitness {
                is_cut[member] =
                    graph::leads_to(calls, member, member, |rule| in_cycle[rule] && !is_cut[rule]);
            }
            // In the same way, all calls of cuts start as nesting, and are spared one by one.
            let mut cut_calls: Vec<(RuleId, RuleId)> = Vec::new();
            for &caller in &members {
                for callee in std::mem::take(&mut flat_calls[caller]) {
                    if in_cycle[callee] && is_cut[callee] {
                        cut_calls.push((caller, callee));
                    } else {
                        flat_calls[caller].push(callee);
                    }
                }
            }
            // Calls that lead away from the roots are spared first, so those that lead back count.
            sort_by_key(&mut cut_calls, |&(caller, callee)| {
                (ranks[callee] >= ranks[caller], caller, callee)
            });
            cut_calls.dedup();
            for (caller, callee) in cut_calls {
                let closes_cycle = caller == callee
                    || graph::leads_to(&flat_calls, callee, caller, |rule| in_cycle[rule]);
                let kind = if closes_cycle { &mut nesting } else { &mut flat_calls };
                kind[caller].push(callee);
            }
            for member in members {
                in_cycle[member] = false;
            }
        }
        Self { is_cut, nesting, bottom_up: graph::postorder(&flat_calls, live) }
    }

    pub fn is_cut(&self, rule: RuleId) -> bool {
        self.is_cut[rule]
    }

    /// Whether this call counts as a level of nesting.
    pub fn nests(&self, caller: RuleId, callee: RuleId) -> bool {
        self.nesting[caller].contains(&callee)
    }
}
