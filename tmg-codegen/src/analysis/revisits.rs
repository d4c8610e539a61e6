//! Chooses what is memoized.
//!
//! Input is read twice only after an *attempt* is given up: an alternative, a turn of a loop, or a
//! lookahead. The attempt *conflicts* if what runs in its place may read its first byte too. What
//! is read outside all conflicting attempts is never read again, and needs no memo. Inside them,
//! every loop, scan and cycle of calls is memoized, so that whatever else reruns has a constant
//! cost; [`super::cost`] keeps that constant small.

use super::{Fact, Facts, Recursion, cost, facts};
use crate::graph::{self, Worklist};
use crate::ir::{Expr, Id, Leaf, Program};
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
    let leaves: Vec<Leaf> =
        program.leaves.iter().copied().filter(|leaf| !leaf.is_only_in_builders).collect();
    let in_recognition = memoized_bodies(program, &facts, recursion, memoization, &leaves);
    let leaves = program.leaves.clone();
    let bodies = if leaves.is_empty() {
        in_recognition.clone()
    } else {
        memoized_bodies(program, &facts, recursion, memoization, &leaves)
    };
    for &id in &recursion.bottom_up {
        let mut is_memoized = false;
        program.walk(in_recognition[id], &mut |id| {
            is_memoized |= matches!(program[id], Expr::Memoized(_))
        });
        (program.rules[id].body, program.rules[id].reruns_only_in_builders) =
            (bodies[id], !is_memoized);
    }
}

/// The body that each rule needs, if the entries and these `leaves` are the ways in.
fn memoized_bodies(
    program: &mut Program,
    facts: &Facts,
    recursion: &Recursion,
    memoization: Memoization,
    leaves: &[Leaf],
) -> Vec<Id> {
    let least = if memoization == Memoization::Analysed { Reread::Never } else { Reread::Always };
    let rule_count = program.rules.len();
    let mut contexts = vec![(Next::NONE, least); rule_count];
    for leaf in leaves {
        contexts[leaf.rule] = (leaf.follow, if leaf.is_reread { Reread::Always } else { least });
    }
    let roots = program
        .entries
        .iter()
        .flat_map(|entry| [entry.whole, entry.prefix])
        .chain(leaves.iter().map(|leaf| leaf.rule));
    let live = graph::postorder(&program.call_graph(), roots);
    let mut search = Search {
        facts,
        contexts,
        worklist: Worklist::new(rule_count, live.iter().rev().copied()),
        program,
    };
    let mut bodies = vec![Id::FAIL; rule_count];
    while let Some(rule) = search.worklist.pop() {
        let (follow, reread) = search.contexts[rule];
        bodies[rule] = search.visit(search.program.rules[rule].body, follow, reread);
    }
    let may_rerun: Vec<bool> =
        search.contexts.iter().map(|&(_, reread)| reread != Reread::Never).collect();
    let is_costly = cost::costly_rules(program, facts, recursion, &may_rerun);
    for rule in live {
        let is_wanted = is_costly[rule] || memoization == Memoization::Everything;
        if is_wanted
            && program.rules[rule].slots == 0
            && !matches!(program[bodies[rule]], Expr::Memoized(_))
        {
            bodies[rule] = program.add(Expr::Memoized(bodies[rule]));
        }
    }
    bodies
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
            Expr::Bind(body, rest) => {
                let before_rest = if facts[rest].fails.is_empty() { reread } else { matched };
                Expr::Bind(
                    self.visit(body, facts[rest].reads_before(follow), before_rest),
                    self.visit(rest, follow, reread),
                )
            }
            expr @ (Expr::Count { body, is_exact: true, .. } | Expr::Counted(_, Some(body))) => {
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
        let is_site = reread == Reread::Always
            && matches!(expr, Expr::Star(_) | Expr::Scan(_))
            && self.program.slots(id) == 0;
        let id = self.program.add(expr);
        if is_site { self.program.add(Expr::Memoized(id)) } else { id }
    }
}

/// For something that is tried, where `instead` may be read if it fails.
fn attempt(fact: &Fact, instead: Next) -> Reread {
    if (fact.reads & fact.fails).meets(instead) { Reread::OnFailure } else { Reread::Never }
}
