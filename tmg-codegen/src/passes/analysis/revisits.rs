//! Chooses what is memoized.
//!
//! Input is read twice only after an *attempt* is given up: an alternative, a turn of a loop, or a
//! lookahead. The attempt *conflicts* if what runs in its place may read its first byte too. In
//! `name "=" value / value` the first alternative conflicts; in `"[" list "]" / number` neither does.
//!
//! What is read outside all conflicting attempts is never read again, and needs no memo. Inside them,
//! every loop, scan and cycle of calls is memoized, so that whatever else reruns has a constant cost.
//! [`super::cost`] keeps that constant small.

use super::{Fact, Facts, Recursion, cost, facts};
use crate::base::collections::Map;
use crate::base::graph::{self, Graph, Worklist};
use crate::base::symbols::Next;
use crate::ir::{Expr, Id, Program, RuleId, Runs};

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

/// What can happen around the calls of a rule, all taken together.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Context {
    /// What may be read right after a call.
    follow: Next,
    reread: Reread,
}

/// What can be memoized: a loop or a scan in a rule, or with `None` the rule itself.
type Site = (RuleId, Option<Id>);

/// Why something is memoized, for `tmg explain`. Each rule here is an index into the program's
/// `accounts`.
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

/// Wraps the sites that need it in [`Expr::Memoized`].
pub fn memoize(
    program: &mut Program,
    recursion: &Recursion,
    memoization: Memoization,
) -> Vec<Memo> {
    let rule_count = program.rules.len();
    let reread = if memoization == Memoization::Analysed { Reread::Never } else { Reread::Always };
    let mut contexts = vec![Context { follow: Next::NONE, reread }; rule_count];
    let mut recognition_roots = Vec::new();
    for entry in &program.entries {
        recognition_roots.push(entry.whole);
    }
    for leaf in &program.leaves {
        let reread = if leaf.is_reread { Reread::Always } else { reread };
        contexts[leaf.rule] = Context { follow: leaf.follow, reread };
        if !leaf.is_only_in_builders {
            recognition_roots.push(leaf.rule);
        }
    }
    let facts = facts(program);
    let always_memoized = if memoization == Memoization::Everything {
        recursion.bottom_up.clone()
    } else {
        cost::costly_before_reading(program, &facts, recursion)
    };
    let mut search = Search {
        calls: program.call_graph(),
        program,
        facts: &facts,
        recursion,
        always_memoized,
        contexts,
        bodies: vec![None; rule_count],
        worklist: Worklist::new(rule_count, Vec::new()),
        sites: Map::new(),
        causes: vec![None; rule_count],
        runs: Runs::All,
        rule: 0,
    };
    // The search starts from what recognizing a whole input runs, and then goes on from prefixes
    // and builders. A context only ever widens, so the sites of the first search stay needed, and
    // those that the second adds are needed only by prefixes and builders.
    search.extend(recognition_roots);
    search.runs = Runs::Rereading;
    search.extend(search.program.roots());
    search.finish()
}

struct Search<'p> {
    program: &'p mut Program,
    facts: &'p Facts,
    recursion: &'p Recursion,
    calls: Graph,
    /// The rules to memoize whatever their context.
    always_memoized: Vec<RuleId>,
    /// By rule.
    contexts: Vec<Context>,
    /// For each rule that has been visited, its body with the memoized loops and scans marked.
    bodies: Vec<Option<Id>>,
    /// The rules whose context has changed since they were visited.
    worklist: Worklist,
    /// Each site so far, with the runs that were being searched when it was found.
    sites: Map<Site, Runs>,
    /// For each rule whose input may be reread, the first rule that was found to give it up.
    causes: Vec<Option<RuleId>>,
    /// The runs being searched.
    runs: Runs,
    /// The rule being visited.
    rule: RuleId,
}

impl Search<'_> {
    /// Finds the sites that these roots need, beyond those found so far.
    fn extend(&mut self, roots: Vec<RuleId>) {
        // Callers come first, so that most rules have their final context at their first visit.
        let mut unvisited = graph::postorder(&self.calls, roots);
        unvisited.retain(|&rule| self.bodies[rule].is_none());
        unvisited.reverse();
        self.worklist.extend(unvisited);
        while let Some(rule) = self.worklist.pop() {
            let Context { follow, reread } = self.contexts[rule];
            self.rule = rule;
            self.bodies[rule] = Some(self.visit(self.program.rules[rule].body, follow, reread));
        }
        let may_rerun = |rule: RuleId| self.contexts[rule].reread != Reread::Never;
        let mut costly = cost::costly_to_rerun(self.program, self.recursion, &may_rerun);
        costly.extend_from_slice(&self.always_memoized);
        for rule in costly {
            // A rule that is just a memoized loop needs nothing more.
            if let Some(body) = self.bodies[rule]
                && self.program.rules[rule].slots == 0
                && !matches!(self.program[body], Expr::Memoized(_, Runs::All))
            {
                self.sites.get_or_insert_with((rule, None), || self.runs);
            }
        }
    }

    /// Puts the marked bodies into the program.
    fn finish(self) -> Vec<Memo> {
        let Self { program, recursion, .. } = self;
        for (rule, body) in self.bodies.into_iter().enumerate() {
            program.rules[rule].body = body.unwrap_or(program.rules[rule].body);
        }
        let mut memos = Vec::new();
        for &((rule, part), runs) in self.sites.items() {
            if part.is_none() {
                program.rules[rule].body =
                    program.add(Expr::Memoized(program.rules[rule].body, runs));
            }
            let cause = self.causes[rule].or(part.map(|_| rule));
            memos.push(Memo {
                rule: program.rules[rule].account,
                is_loop: part.is_some(),
                is_recursive: recursion.is_cut(rule),
                runs,
                cause: cause.map(|cause| program.rules[cause].account),
            });
        }
        memos
    }

    /// Adds a call from the current rule to the context of `callee`.
    fn call(&mut self, callee: RuleId, follow: Next, reread: Reread) {
        if reread != Reread::Never && self.causes[callee].is_none() {
            self.causes[callee] = self.causes[self.rule].or(Some(self.rule));
        }
        let before = self.contexts[callee];
        self.contexts[callee] =
            Context { follow: before.follow | follow, reread: before.reread.max(reread) };
        if self.contexts[callee] != before {
            self.worklist.extend(vec![callee]);
        }
    }

    /// Gives `id` with its memoized loops and scans marked. `follow` is what may be read right after it.
    fn visit(&mut self, id: Id, follow: Next, mut reread: Reread) -> Id {
        if self.program.is_straight(id) {
            return id;
        }
        let facts = self.facts;
        if reread == Reread::OnFailure && facts[id].fails.is_empty() {
            reread = Reread::Never;
        }
        // The `Reread` of a part that may match before the whole fails. Its input is then read
        // again although the part itself did not fail.
        let if_matched = if reread == Reread::Never { reread } else { Reread::Always };
        let expr = match self.program[id].clone() {
            Expr::Call(callee) => {
                self.call(callee, follow, reread);
                return id;
            }
            Expr::Sequence(mut parts) => {
                let mut follow = follow;
                for part in parts.iter_mut().rev() {
                    let fact = &facts[*part];
                    *part = self.visit(*part, follow, reread);
                    follow = fact.reads_before(follow);
                    reread = if fact.fails.is_empty() { reread } else { if_matched };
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
                let given_up = attempt(&facts[condition], facts[otherwise].reads_before(follow));
                Expr::If(
                    self.visit(
                        condition,
                        facts[then].reads_before(follow),
                        if_matched.max(given_up),
                    ),
                    self.visit(then, follow, reread),
                    self.visit(otherwise, follow, reread),
                )
            }
            Expr::Bind(body, rest) => {
                let before_rest = if facts[rest].fails.is_empty() { reread } else { if_matched };
                Expr::Bind(
                    self.visit(body, facts[rest].reads_before(follow), before_rest),
                    self.visit(rest, follow, reread),
                )
            }
            expr @ (Expr::Count { is_exact: true, .. } | Expr::Counted(..)) => {
                expr.map(&mut |body| self.visit(body, facts[body].reads | follow, if_matched))
            }
            expr @ (Expr::Star(_) | Expr::Count { .. }) => expr.map(&mut |body| {
                let given_up = attempt(&facts[body], follow);
                self.visit(body, facts[body].reads | follow, reread.max(given_up))
            }),
            // Left recursion gives up the steps after the last stage that counts, even though they
            // matched. `Farther` gives up both its sides in the same way.
            expr @ (Expr::Grow(_) | Expr::Farther(..)) => {
                expr.map(&mut |step| self.visit(step, Next::ALL, Reread::Always))
            }
            expr @ (Expr::And(_) | Expr::Not(_)) => expr.map(&mut |body| {
                let conflicts = facts[body].reads.meets(facts[id].passes & follow);
                self.visit(body, Next::NONE, if conflicts { Reread::Always } else { if_matched })
            }),
            Expr::Catch(target, body) => Expr::Catch(target, self.visit(body, follow, if_matched)),
            expr => expr.map(&mut |body| self.visit(body, follow, reread)),
        };
        let is_site = reread == Reread::Always
            && matches!(expr, Expr::Star(_) | Expr::Scan(_))
            && self.program.slots(id) == 0;
        let marked = self.program.add(expr);
        if !is_site {
            return marked;
        }
        let runs = *self.sites.get_or_insert_with((self.rule, Some(id)), || self.runs);
        self.program.add(Expr::Memoized(marked, runs))
    }
}

/// Whether an attempt with this `fact` is reread, where `instead` may be read if it fails.
fn attempt(fact: &Fact, instead: Next) -> Reread {
    if (fact.reads & fact.fails).meets(instead) { Reread::OnFailure } else { Reread::Never }
}
