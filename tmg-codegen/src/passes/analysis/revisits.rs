//! Chooses what is memoized.
//!
//! Input is read twice only after an *attempt* is given up: an alternative, a turn of a loop, or a
//! lookahead. The attempt *conflicts* if what runs in its place may read its first byte too. What
//! is read outside all conflicting attempts is never read again, and needs no memo. Inside them,
//! every loop, scan and cycle of calls is memoized, so that whatever else reruns has a constant
//! cost; [`super::cost`] keeps that constant small.

use std::collections::HashMap;

use super::{Fact, Facts, Recursion, cost, facts};
use crate::base::graph::{self, Worklist};
use crate::base::symbols::Next;
use crate::ir::{Expr, Id, Leaf, Program, RuleId, Runs};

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

/// A loop or scan of a rule, or the rule itself.
type Site = (RuleId, Option<Id>);

/// Why something is memoized. Rules go by their accounts.
#[cfg_attr(not(feature = "tools"), allow(dead_code))]
pub struct Memo {
    pub rule: usize,
    /// It is a loop or a scan in the rule, and not the whole.
    pub is_loop: bool,
    pub is_recursive: bool,
    pub runs: Runs,
    /// The rule that may give up what this has read, if that is the reason.
    pub cause: Option<usize>,
}

/// Wraps the sites that need it in [`Expr::Memoized`]. One search finds those that recognizing a
/// whole input needs, and a second adds those of builders and prefixes.
pub fn memoize(
    program: &mut Program,
    recursion: &Recursion,
    memoization: Memoization,
) -> Vec<Memo> {
    let facts = facts(program);
    let least = if memoization == Memoization::Analysed { Reread::Never } else { Reread::Always };
    let (mut sites, mut bodies, mut causes) = (HashMap::new(), Vec::new(), HashMap::new());
    for runs in [Runs::All, Runs::Rereading] {
        let leaves: Vec<Leaf> = program
            .leaves
            .iter()
            .copied()
            .filter(|leaf| runs == Runs::Rereading || !leaf.is_only_in_builders)
            .collect();
        let mut roots: Vec<RuleId> = program
            .entries
            .iter()
            .map(|entry| entry.whole)
            .chain(leaves.iter().map(|leaf| leaf.rule))
            .collect();
        roots.extend(
            program.entries.iter().map(|entry| entry.prefix).filter(|_| runs == Runs::Rereading),
        );
        let mut contexts = vec![(Next::NONE, least); program.rules.len()];
        for leaf in leaves {
            contexts[leaf.rule] =
                (leaf.follow, if leaf.is_reread { Reread::Always } else { least });
        }
        let live = graph::postorder(&program.call_graph(), roots);
        let worklist = Worklist::new(contexts.len(), live.iter().rev().copied());
        let mut search = Search {
            program,
            facts: &facts,
            contexts,
            worklist,
            sites: &mut sites,
            causes: &mut causes,
            runs,
            rule: 0,
        };
        bodies = search.bodies(recursion, &live, memoization);
    }
    for &rule in &recursion.bottom_up {
        program.rules[rule].body = bodies[rule];
    }
    let memo = |((rule, part), runs): (Site, Runs)| Memo {
        rule: program.rules[rule].account,
        is_loop: part.is_some(),
        is_recursive: recursion.is_cut(rule),
        runs,
        cause: causes
            .get(&rule)
            .copied()
            .or(part.map(|_| rule))
            .map(|cause| program.rules[cause].account),
    };
    sites.into_iter().map(memo).collect()
}

struct Search<'p> {
    program: &'p mut Program,
    facts: &'p Facts,
    /// For each rule, its FOLLOW set and the worst that may happen to a call of it.
    contexts: Vec<(Next, Reread)>,
    worklist: Worklist,
    /// Each site so far, with the runs of the search that found it.
    sites: &'p mut HashMap<Site, Runs>,
    /// For each rule whose input may be reread, the first that was found to give up a call of it.
    causes: &'p mut HashMap<RuleId, RuleId>,
    runs: Runs,
    /// The rule being visited.
    rule: RuleId,
}

impl Search<'_> {
    /// The body that each of the `live` rules needs.
    fn bodies(
        &mut self,
        recursion: &Recursion,
        live: &[RuleId],
        memoization: Memoization,
    ) -> Vec<Id> {
        let mut bodies = vec![Id::FAIL; self.contexts.len()];
        while let Some(rule) = self.worklist.pop() {
            let (follow, reread) = self.contexts[rule];
            self.rule = rule;
            bodies[rule] = self.visit(self.program.rules[rule].body, follow, reread);
        }
        let may_rerun: Vec<bool> =
            self.contexts.iter().map(|&(_, reread)| reread != Reread::Never).collect();
        let is_costly = cost::costly_rules(self.program, self.facts, recursion, &may_rerun);
        for &rule in live {
            let is_wanted = is_costly[rule]
                || memoization == Memoization::Everything
                || self.sites.contains_key(&(rule, None));
            if is_wanted
                && self.program.rules[rule].slots == 0
                && !matches!(self.program[bodies[rule]], Expr::Memoized(_, Runs::All))
            {
                bodies[rule] = self.memoized((rule, None), bodies[rule]);
            }
        }
        bodies
    }

    fn memoized(&mut self, site: Site, body: Id) -> Id {
        let runs = *self.sites.entry(site).or_insert(self.runs);
        self.program.add(Expr::Memoized(body, runs))
    }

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
                if reread != Reread::Never {
                    let cause = self.causes.get(&self.rule).copied().unwrap_or(self.rule);
                    self.causes.entry(callee).or_insert(cause);
                }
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
            ref
            expr @ (Expr::Count { body, is_exact: true, .. } | Expr::Counted(_, Some(body))) => {
                expr.clone().map(|_| self.visit(body, facts[body].reads | follow, matched))
            }
            ref expr @ (Expr::Star(body) | Expr::Count { body, .. }) => expr.clone().map(|_| {
                self.visit(
                    body,
                    facts[body].reads | follow,
                    reread.max(attempt(&facts[body], follow)),
                )
            }),
            // Steps past the last stage that counts are given up, though they matched. So are rivals.
            expr @ (Expr::Grow(_) | Expr::Farther(..)) => {
                expr.map(|step| self.visit(step, Next::ALL, Reread::Always))
            }
            ref expr @ (Expr::And(body) | Expr::Not(body)) => {
                let conflicts = facts[body].reads.meets(facts[id].passes & follow);
                expr.clone().map(|_| {
                    self.visit(body, Next::NONE, if conflicts { Reread::Always } else { matched })
                })
            }
            Expr::Catch(target, body) => Expr::Catch(target, self.visit(body, follow, matched)),
            expr => expr.map(|body| self.visit(body, follow, reread)),
        };
        let is_site = reread == Reread::Always
            && matches!(expr, Expr::Star(_) | Expr::Scan(_))
            && self.program.slots(id) == 0;
        let marked = self.program.add(expr);
        if is_site { self.memoized((self.rule, Some(id)), marked) } else { marked }
    }
}

/// For something that is tried, where `instead` may be read if it fails.
fn attempt(fact: &Fact, instead: Next) -> Reread {
    if (fact.reads & fact.fails).meets(instead) { Reread::OnFailure } else { Reread::Never }
}
