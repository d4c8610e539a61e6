//! Left recursion, in the one form that the reference knows: a call that starts an alternative.

use std::collections::BTreeSet;

use super::{Expr, Grammar, Role};

/// A rule, and whether it skips.
pub type Call = (usize, bool);

impl Grammar {
    pub fn callee(&self, rule: usize, caller_skips: bool) -> Call {
        (rule, caller_skips && self.rules[rule].role == Role::Plain)
    }

    /// The call that an alternative starts with, and the rest.
    pub fn head<'e>(&self, alternative: &'e Expr, skips: bool) -> Option<(Call, &'e [Expr])> {
        let parts = if let Expr::Sequence(parts) = alternative {
            parts
        } else {
            std::slice::from_ref(alternative)
        };
        let Expr::Call(rule) = parts[0] else { return None };
        Some((self.callee(rule, skips), &parts[1..]))
    }

    fn heads_reached(&self, from: Call) -> BTreeSet<Call> {
        let (mut reached, mut open) = (BTreeSet::new(), vec![from]);
        while let Some((rule, skips)) = open.pop() {
            let heads = self.rules[rule]
                .alternatives
                .iter()
                .filter_map(|alternative| self.head(alternative, skips));
            open.extend(heads.map(|(head, _)| head).filter(|&head| reached.insert(head)));
        }
        reached
    }

    /// The calls on a cycle with `call`, in the order of the rules.
    pub fn cycle(&self, call: Call) -> Vec<Call> {
        self.heads_reached(call)
            .into_iter()
            .filter(|&other| self.heads_reached(other).contains(&call))
            .collect()
    }

    /// Whether a rule may call itself before reading, in some other form.
    pub fn has_other_left_recursion(&self) -> bool {
        let mut nullable = vec![false; self.rules.len()];
        for _ in 0..self.rules.len() {
            for (index, rule) in self.rules.iter().enumerate() {
                nullable[index] = rule
                    .alternatives
                    .iter()
                    .any(|expr| self.left_calls(expr, None, &nullable, &mut Vec::new()));
            }
        }
        // Each call that may come before reading, and whether it is the head of its alternative.
        let mut edges: Vec<(usize, usize, bool)> = Vec::new();
        for (caller, rule) in self.rules.iter().enumerate() {
            for alternative in &rule.alternatives {
                let mut calls = Vec::new();
                self.left_calls(alternative, None, &nullable, &mut calls);
                let has_head = self.head(alternative, false).is_some();
                edges.extend(
                    calls
                        .iter()
                        .enumerate()
                        .map(|(place, &callee)| (caller, callee, has_head && place == 0)),
                );
            }
        }
        edges.iter().filter(|edge| !edge.2).any(|&(caller, callee, _)| {
            let mut reached = BTreeSet::from([callee]);
            for _ in 0..self.rules.len() {
                reached.extend(
                    edges
                        .iter()
                        .filter(|edge| reached.contains(&edge.0))
                        .map(|edge| edge.1)
                        .collect::<Vec<usize>>(),
                );
            }
            reached.contains(&caller)
        })
    }

    /// Adds the calls that `expr` may make before reading, and tells whether it may read nothing.
    fn left_calls(
        &self,
        expr: &Expr,
        argument: Option<&Expr>,
        nullable: &[bool],
        calls: &mut Vec<usize>,
    ) -> bool {
        let mut visit = |expr| self.left_calls(expr, argument, nullable, calls);
        match expr {
            Expr::Literal { .. }
            | Expr::Class { .. }
            | Expr::Any
            | Expr::Fail
            | Expr::FailRule(_)
            | Expr::FailMessage => false,
            Expr::End | Expr::Empty => true,
            Expr::Call(rule) => {
                calls.push(*rule);
                nullable[*rule]
            }
            Expr::Template(argument) => {
                self.left_calls(&self.template, Some(argument), nullable, calls)
            }
            Expr::Parameter => {
                argument.is_some_and(|argument| self.left_calls(argument, None, nullable, calls))
            }
            Expr::Repeat(body, min, _) => visit(body) || *min == 0,
            Expr::List { item, separator, may_be_empty } => {
                (visit(item) && (visit(separator) | true)) || *may_be_empty
            }
            Expr::And(body) | Expr::Not(body) => visit(body) | true,
            Expr::Sequence(parts) => parts.iter().all(visit),
            Expr::Action(body, _) | Expr::Even(body) => visit(body),
            Expr::Commit(parts) | Expr::Echo(parts) => parts.iter().all(visit),
            Expr::If(parts) => (visit(&parts[0]) && visit(&parts[1])) | visit(&parts[2]),
            Expr::Choice(alternatives) => {
                alternatives.iter().fold(false, |any, alternative| any | visit(alternative))
            }
        }
    }
}
