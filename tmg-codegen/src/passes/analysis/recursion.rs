//! Where recursion is counted: some *cut* rules, such that every cycle of calls holds one, and of
//! the calls to them as few as still leave no cycle out.

use std::collections::HashSet;

use crate::base::graph::{self, Graph};
use crate::ir::{Expr, Origin, Program, RuleId};

pub struct Recursion {
    is_cut: Vec<bool>,
    /// The calls that are a level of nesting, as caller and callee.
    nesting: HashSet<(RuleId, RuleId)>,
    /// The live rules, each after those that it calls without nesting.
    pub bottom_up: Vec<RuleId>,
}

impl Recursion {
    pub fn new(program: &Program) -> Self {
        Self::of_graph(&program.call_graph(), program.roots(), |id| {
            let (rule, mut has_loop) = (&program.rules[id], false);
            program.walk(rule.body, &mut |id| {
                has_loop |= matches!(program[id], Expr::Star(_) | Expr::Grow(_))
            });
            (rule.origin == Origin::Rule, has_loop)
        })
    }

    /// `kind` tells whether a vertex is a whole rule, and whether it has a loop. A part of a rule
    /// is never cut. A rule with a loop is cut most readily: a list is entered less often than its
    /// items.
    pub fn of_graph(
        calls: &Graph,
        roots: impl Iterator<Item = RuleId>,
        kind: impl Fn(RuleId) -> (bool, bool),
    ) -> Self {
        let live = graph::postorder(calls, roots);
        let mut ranks = vec![None; calls.len()];
        live.iter().enumerate().for_each(|(rank, &rule)| ranks[rule] = Some(rank));
        let (mut is_cut, mut in_cycle) = (vec![false; calls.len()], vec![false; calls.len()]);
        let (mut flat_calls, mut nesting) = (calls.clone(), HashSet::new());
        for mut members in
            graph::cycles(calls).into_iter().filter(|members| ranks[members[0]].is_some())
        {
            members.iter().for_each(|&member| (is_cut[member], in_cycle[member]) = (true, true));
            members.sort_by_cached_key(|&member| kind(member));
            for &member in &members {
                is_cut[member] =
                    graph::leads_to(calls, member, member, |rule| in_cycle[rule] && !is_cut[rule]);
            }
            let mut cut_calls: Vec<(RuleId, RuleId)> = Vec::new();
            for &caller in &members {
                cut_calls.extend(
                    flat_calls[caller]
                        .extract_if(.., |callee| in_cycle[*callee] && is_cut[*callee])
                        .map(|callee| (caller, callee)),
                );
            }
            // Calls that lead away from the entries are spared first, so those that lead back
            // count.
            cut_calls
                .sort_by_key(|&(caller, callee)| (ranks[callee] >= ranks[caller], caller, callee));
            cut_calls.dedup();
            for (caller, callee) in cut_calls {
                if caller == callee
                    || graph::leads_to(&flat_calls, callee, caller, |rule| in_cycle[rule])
                {
                    nesting.insert((caller, callee));
                } else {
                    flat_calls[caller].push(callee);
                }
            }
            members.iter().for_each(|&member| in_cycle[member] = false);
        }
        Self { is_cut, nesting, bottom_up: graph::postorder(&flat_calls, live) }
    }

    pub fn is_cut(&self, rule: RuleId) -> bool {
        self.is_cut[rule]
    }

    /// Whether this call counts as a level of nesting.
    pub fn nests(&self, caller: RuleId, callee: RuleId) -> bool {
        self.nesting.contains(&(caller, callee))
    }
}
