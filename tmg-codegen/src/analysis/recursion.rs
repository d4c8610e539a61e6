//! Where recursion is counted: a set of *cut* rules, such that every cycle of calls holds one.

use crate::graph::{self, Graph};
use crate::ir::{Expr, Origin, Program, RuleId};

pub struct Recursion {
    is_cut: Vec<bool>,
    /// Rules that can call each other have the same number.
    cycles: Vec<Option<usize>>,
    /// The live rules, each after those that it calls without nesting.
    pub bottom_up: Vec<RuleId>,
}

impl Recursion {
    pub fn new(program: &Program) -> Self {
        let calls = program.call_graph();
        let mut recursion = Self {
            is_cut: vec![false; calls.len()],
            cycles: vec![None; calls.len()],
            bottom_up: Vec::new(),
        };
        for (number, members) in graph::cycles(&calls).into_iter().enumerate() {
            for &member in &members {
                (recursion.is_cut[member], recursion.cycles[member]) = (true, Some(number));
            }
            recursion.spare(program, &calls, members);
        }
        let flat_calls: Graph = (calls.iter().enumerate())
            .map(|(caller, callees)| {
                callees.iter().copied().filter(|&callee| !recursion.nests(caller, callee)).collect()
            })
            .collect();
        recursion.bottom_up =
            graph::postorder(&flat_calls, graph::postorder(&calls, program.roots()));
        recursion
    }

    /// Takes back every cut that is not needed. Parts of rules go first, so that none stays cut.
    /// Rules with loops go last: a list is entered less often than its items.
    fn spare(&mut self, program: &Program, calls: &Graph, mut members: Vec<RuleId>) {
        members.sort_by_cached_key(|&member| {
            let rule = &program.rules[member];
            let mut has_loop = false;
            program.walk(rule.body, &mut |id| has_loop |= matches!(program[id], Expr::Star(_)));
            (rule.origin == Origin::Rule, has_loop)
        });
        for member in members {
            let is_open =
                |rule: RuleId| self.cycles[rule] == self.cycles[member] && !self.is_cut[rule];
            self.is_cut[member] = graph::is_on_cycle(calls, member, is_open);
        }
    }

    pub fn is_cut(&self, rule: RuleId) -> bool {
        self.is_cut[rule]
    }

    /// Whether this call counts as a level of nesting.
    pub fn nests(&self, caller: RuleId, callee: RuleId) -> bool {
        self.is_cut[callee] && self.cycles[caller] == self.cycles[callee]
    }
}
