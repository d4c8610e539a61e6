//! Chooses what is memoized.
//!
//! Input is read twice only after an *attempt* is given up: an alternative, a turn of a loop, or a
//! lookahead. The attempt *conflicts* if what runs in its place may read its first byte too. What
//! is read outside all conflicting attempts is never read again, and needs no memo. Inside them,
//! every loop, scan and cycle of calls is memoized, so that whatever else reruns has a constant
//! cost; [`super::cost`] keeps that constant small.

use super::{Fact, Facts, Recursion, cost, facts};
use crate::graph::Worklist;
use crate::ir::{Expr, Id, Program};
use crate::symbols::Next;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Memoization {
    /// Only where the analysis finds that input may be reread.
    #[default]
    Analysed,
    /// As though all input might be reread.
    Unanalysed,
    /// Every rule, loop and scan.
    Everything,
}

/// Whether what an expression has read may be read again.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reread {
    Never,
    /// Only if the expression fails.
    OnFailure,
    Always,
}

/// Wraps the sites that need it in [`Expr::Memoized`].
pub fn memoize(program: &mut Program, recursion: &Recursion, memoization: Memoization) {
    let facts = facts(program);
    let least = if memoization == Memoization::Analysed { Reread::Never } else { Reread::Always };
    let rule_count = program.rules.len();
    let mut search = Search {
        facts: &facts,
        contexts: vec![(Next::NONE, least); rule_count],
        worklist: Worklist::new(rule_count, recursion.bottom_up.iter().rev().copied()),
        program,
    };
    let mut bodies = vec![Id::FAIL; rule_count];
    while let Some(rule) = search.worklist.pop() {
        let (follow, reread) = search.contexts[rule];
        bodies[rule] = search.visit(search.program.rules[rule].body, follow, reread);
    }
    let may_rerun: Vec<bool> =
        search.contexts.iter().map(|&(_, reread)| reread != Reread::Never).collect();
    let is_costly = cost::costly_rules(program, &facts, recursion, &may_rerun);
    for &rule in &recursion.bottom_up {
        let body = bodies[rule];
        let is_memoized = is_costly[rule] || memoization == Memoization::Everything;
        let is_bare = !matches!(program[body], Expr::Memoized(_));
        program.rules[rule].body =
            if is_memoized && is_bare { program.add(Expr::Memoized(body)) } else { body };
    }
}

struct Search<'p> {
    program: &'p mut Program,
    facts: &'p Facts,
    /// For each rule, its FOLLOW set and the worst that may happen to a call of it.
    contexts: Vec<(Next, Reread)>,
    worklist: Worklist,
}

impl Search<'_> {
    /// `follow` is what may be read right after `id`. Gives `id` with its loops and scans marked.
    fn visit(&mut self, id: Id, follow: Next, mut reread: Reread) -> Id {
        let facts = self.facts;
        if reread == Reread::OnFailure && facts[id].fails.is_empty() {
            reread = Reread::Never;
        }
        // For a part that may have matched by the time that the whole fails.
        let matched = if reread == Reread::Never { reread } else { Reread::Always };
        let expr = match self.program[id].clone() {
            Expr::Call(callee) => {
                let before = self.contexts[callee];
                self.contexts[callee] = (before.0 | follow, before.1.max(reread));
                self.worklist.extend((self.contexts[callee] != before).then_some(callee));
                return id;
            }
            Expr::Sequence(mut parts) => {
                let mut follow = follow;
                for part in parts.iter_mut().rev() {
                    let fact = &facts[*part];
                    *part = self.visit(*part, follow, reread);
                    follow = fact.reads_before(follow);
                    reread = if fact.fails.is_empty() { reread } else { matched };
                }
                Expr::Sequence(parts)
            }
            Expr::Choice(mut alternatives) => {
                let mut instead = Next::NONE;
                for alternative in alternatives.iter_mut().rev() {
                    let fact = &facts[*alternative];
                    *alternative =
                        self.visit(*alternative, follow, reread.max(attempt(fact, instead)));
                    instead = fact.reads_before(follow) | (fact.fails & instead);
                }
                Expr::Choice(alternatives)
            }
            Expr::If(condition, then, otherwise) => {
                let own = attempt(&facts[condition], facts[otherwise].reads_before(follow));
                let condition =
                    self.visit(condition, facts[then].reads_before(follow), matched.max(own));
                Expr::If(
                    condition,
                    self.visit(then, follow, reread),
                    self.visit(otherwise, follow, reread),
                )
            }
            expr @ Expr::Count { body, is_exact: true, .. } => {
                expr.map(|_| self.visit(body, facts[body].reads | follow, matched))
            }
            expr @ (Expr::Star(body) | Expr::Count { body, .. }) => expr.map(|_| {
                self.visit(
                    body,
                    facts[body].reads | follow,
                    reread.max(attempt(&facts[body], follow)),
                )
            }),
            // Steps past the last stage that counts are given up, though they matched.
            expr @ Expr::Grow(_) => expr.map(|step| self.visit(step, Next::ALL, Reread::Always)),
            expr @ (Expr::And(body) | Expr::Not(body)) => {
                let conflicts = facts[body].reads.meets(facts[id].passes & follow);
                expr.map(|_| {
                    self.visit(body, Next::NONE, if conflicts { Reread::Always } else { matched })
                })
            }
            Expr::Catch(target, body) => Expr::Catch(target, self.visit(body, follow, matched)),
            expr => expr.map(|body| self.visit(body, follow, reread)),
        };
        let is_site = reread == Reread::Always && matches!(expr, Expr::Star(_) | Expr::Scan(_));
        let id = self.program.add(expr);
        if is_site { self.program.add(Expr::Memoized(id)) } else { id }
    }
}

/// For something that is tried, where `instead` may be read if it fails.
fn attempt(fact: &Fact, instead: Next) -> Reread {
    if (fact.reads & fact.fails).meets(instead) { Reread::OnFailure } else { Reread::Never }
}
