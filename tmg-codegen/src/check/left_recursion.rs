//! Finds left recursion, and checks that it can be run as a loop.
//!
//! A *left call* is one that a rule may make before it has read anything. A [`Cycle`] is a set of
//! rules that reach one another by left calls. Each of their alternatives is of one of three sorts:
//!
//! ```text
//! e    = call         // a renaming: a rule of the cycle, and nothing else
//!      / name;        // a seed: it makes no left call into the cycle
//! call = e "(" ")";   // an extension: a rule of the cycle, and then more
//! ```
//!
//! The parser matches a seed, and then extensions for as long as one matches (see `stages.rs`).
//! That ends, because the checks here make sure that every extension reads something, and that any
//! other call into the cycle comes after something has been read.

use super::clause::{Clause, ClauseKind, Grammar, InstanceId, Origin, Repetition};
use super::nullable::Nullable;
use crate::base::collections::{IntoVec, sort_by_key};
use crate::base::diagnostic::{Diagnostics, Loc};
use crate::base::graph::{self, Graph};
use crate::syntax::ast::{Block, Operand, Side};

/// The most rules in one cycle. Each gets a state machine over all the others, so the generated
/// code grows with the square of their number.
const MAX_CYCLE: usize = 64;

/// Instances that can each call the others without reading.
pub struct Cycle<'g> {
    /// The alternatives of all the rules, in the order of the source.
    pub branches: Vec<Branch<'g>>,
}

/// An alternative of a rule of a cycle. It is a seed if it has no `head`, a renaming if it has a
/// head and no `rest`, and otherwise an extension.
///
/// A choice or `?` that starts with recursion is multiplied out, so `e = (e "+" / "-") atom` has
/// the two branches `e "+" atom` and `"-" atom`.
pub struct Branch<'g> {
    /// The instance whose alternative it is.
    pub owner: InstanceId,
    /// The rule of the cycle that it starts with.
    pub head: Option<InstanceId>,
    /// What it matches after the head.
    pub rest: Vec<&'g Clause>,
    /// Where the branch is in the owner's body: the alternative taken at each choice that was
    /// multiplied out, outermost first. At a `?`, 0 means present and 1 absent. Builders follow
    /// this path, to run the actions and bindings around the branch.
    pub path: Vec<usize>,
    loc: Loc,
}

impl Cycle<'_> {
    /// The instances of the cycle, in the order of the source.
    pub fn members(&self) -> Vec<InstanceId> {
        let mut members: Vec<InstanceId> =
            self.branches.iter().map(|branch| branch.owner).into_vec();
        members.dedup();
        members
    }
}

/// Finds all cycles of left recursion, and reports those that cannot be run as a loop.
pub fn cycles<'g>(
    grammar: &'g Grammar,
    blocks: &[Block],
    nullable: &Nullable<'_>,
    diagnostics: &mut Diagnostics,
) -> Vec<Cycle<'g>> {
    let mut graph: Graph = vec![Vec::new(); grammar.instances.len()];
    for (id, instance) in grammar.instances.iter().enumerate() {
        if !instance.is_run_by_machine {
            for (_, callee) in left_calls(nullable, &[&instance.body]) {
                graph[id].push(callee);
            }
        }
    }
    let mut cycles = Vec::new();
    for members in graph::cycles(&graph) {
        let checker =
            CycleChecker { grammar, blocks, nullable, left_calls: &graph, members, diagnostics };
        if let Some(cycle) = checker.check() {
            cycles.push(cycle);
        }
    }
    cycles
}

/// A clause that makes a call, and the instance that it calls.
type Call<'g> = (&'g Clause, InstanceId);

/// The calls that the sequence `parts` may make before it has read anything.
fn left_calls<'g>(nullable: &Nullable<'_>, parts: &[&'g Clause]) -> Vec<Call<'g>> {
    let of = |parts: &[&'g Clause]| left_calls(nullable, parts);
    let mut calls = Vec::new();
    for &part in parts {
        match &part.kind {
            ClauseKind::Call(callee) | ClauseKind::Skip(callee) => calls.push((part, *callee)),
            // A right operand comes first only after a prefix operator that can match nothing, and
            // `operators::check` reports that.
            ClauseKind::Operand(_, Operand { side: Side::Right, .. }) => {}
            ClauseKind::Operand(table, _) => calls.push((part, *table)),
            ClauseKind::Table(table) => {
                for prefix in table.prefixes() {
                    calls.append(&mut of(&[&prefix.body]));
                }
                calls.append(&mut of(&[&table.atom]));
            }
            ClauseKind::Choice(alternatives) => {
                for alternative in alternatives {
                    calls.append(&mut of(&[alternative]));
                }
            }
            ClauseKind::If(clauses) => {
                let [condition, then, otherwise] = &**clauses;
                calls.append(&mut of(&[condition, then]));
                calls.append(&mut of(&[otherwise]));
            }
            _ => calls.append(&mut of(&part.children())),
        }
        if !nullable.clause(part) {
            break;
        }
    }
    calls
}

/// Splits one cycle into its branches, and reports what is wrong with them.
struct CycleChecker<'g, 'c> {
    grammar: &'g Grammar,
    blocks: &'c [Block],
    nullable: &'c Nullable<'c>,
    /// For each instance of the grammar, its left calls.
    left_calls: &'c Graph,
    members: Vec<InstanceId>,
    diagnostics: &'c mut Diagnostics,
}

impl<'g> CycleChecker<'g, '_> {
    fn check(mut self) -> Option<Cycle<'g>> {
        let mut owners = self.members.clone();
        sort_by_key(&mut owners, |&owner| {
            let loc = self.grammar.instances[owner].body.loc;
            (loc.file, loc.rank)
        });
        let first = &self.grammar.instances[owners[0]].body;
        if owners.len() > MAX_CYCLE {
            let message = format!("this left recursion runs through more than {MAX_CYCLE} rules");
            self.diagnostics.error(first.loc, message).help("write part of it as a loop");
            return None;
        }
        if let Some(&owner) =
            owners.iter().find(|&&id| self.grammar.instances[id].table().is_some())
        {
            let (call, callee) = self.recursion_in(&[&self.grammar.instances[owner].body])?;
            let help = "make what follows the recursive call a `postfix` operator of the table";
            self.report(call.loc, owner, callee, "runs through an operator table", help);
            return None;
        }
        let mut cycle = Cycle { branches: Vec::new() };
        for &owner in &owners {
            cycle.branches.append(&mut self.branches(owner, &self.grammar.instances[owner].body));
        }
        for branch in &cycle.branches {
            self.check_branch(&cycle, branch);
        }
        if cycle.branches.iter().all(|branch| branch.head.is_some()) {
            let Branch { owner, head, loc, .. } = cycle.branches[0];
            let help = "add an alternative that starts with something else";
            let fault = "has no alternative to start from";
            self.report(loc, owner, head.unwrap_or(owner), fault, help);
        }
        Some(cycle)
    }

    /// The first call into the cycle that the sequence `parts` may make before reading.
    fn recursion_in(&self, parts: &[&'g Clause]) -> Option<Call<'g>> {
        let calls = left_calls(self.nullable, parts);
        calls.iter().find(|(_, callee)| self.members.contains(callee)).copied()
    }

    /// Splits `clause` into branches, by multiplying out the groups that start with recursion.
    /// Where that is not possible, the recursion stays inside a seed, for [`Self::check_branch`] to
    /// report.
    fn branches(&mut self, owner: InstanceId, clause: &'g Clause) -> Vec<Branch<'g>> {
        let branch = |head, rest| Branch { owner, head, rest, path: Vec::new(), loc: clause.loc };
        let via = |way: usize, mut inner: Branch<'g>| {
            inner.path.insert(0, way);
            inner
        };
        if self.recursion_in(&[clause]).is_none() {
            return vec![branch(None, vec![clause])];
        }
        match &clause.kind {
            ClauseKind::Call(head) => vec![branch(Some(*head), Vec::new())],
            ClauseKind::Action { body, .. } => self.branches(owner, body),
            ClauseKind::Bind { binding, body } => {
                if self.grammar.bindings[*binding].is_early {
                    let message =
                        "the binding of a left-recursive call cannot be used in recognition";
                    let help = "use it in an action, or write the recursion as a loop";
                    self.diagnostics.error(clause.loc, message).help(help);
                }
                self.branches(owner, body)
            }
            ClauseKind::Choice(alternatives) => {
                let mut branches = Vec::new();
                for (way, alternative) in alternatives.iter().enumerate() {
                    for inner in self.branches(owner, alternative) {
                        branches.push(via(way, inner));
                    }
                }
                branches
            }
            ClauseKind::Sequence(parts) => {
                let mut branches = self.branches(owner, &parts[0]);
                for branch in &mut branches {
                    branch.rest.append(&mut parts[1..].iter().into_vec());
                    branch.loc = clause.loc;
                }
                branches
            }
            ClauseKind::Repeat { body, form: Repetition::Option, .. } => {
                let mut branches = Vec::new();
                for inner in self.branches(owner, body) {
                    branches.push(via(0, inner));
                }
                branches.push(via(1, branch(None, Vec::new())));
                branches
            }
            _ => vec![branch(None, vec![clause])],
        }
    }

    /// Reports a branch that may call into the cycle again without reading, an extension that may
    /// read nothing, and one like `e "-" e`, which does not say how `a - b - c` groups.
    fn check_branch(&mut self, cycle: &Cycle<'g>, branch: &Branch<'g>) {
        let Branch { owner, head, loc, .. } = *branch;
        if head.is_none_or(|head| self.nullable.instance(head))
            && let Some((call, callee)) = self.recursion_in(&branch.rest)
        {
            let (fault, help) = match (head, &branch.rest[0].kind) {
                (None, ClauseKind::And(_) | ClauseKind::Not { .. } | ClauseKind::If(_)) => {
                    BEHIND_LOOKAHEAD
                }
                (None, ClauseKind::Repeat { .. } | ClauseKind::List { .. })
                    if self.recursion_in(&branch.rest[..1]).is_some() =>
                {
                    IN_LOOP
                }
                _ => HIDDEN,
            };
            return self.report(call.loc, owner, callee, fault, help);
        }
        let (Some(head), Some(last)) = (head, branch.rest.last()) else { return };
        if branch.rest.iter().all(|part| self.nullable.clause(part)) {
            let help = "make what follows the recursive call read something";
            self.report(loc, owner, head, "has an extension that can match nothing", help);
        } else if last_call(last) == Some(head) && cycle.counts_as(owner).contains_key(&head) {
            let help = "end it with a tighter rule, as in `e = e \"-\" atom / atom`, \
                        or use an `operators` table";
            let fault = "starts and ends with its own rule, which leaves its grouping open";
            self.report(loc, owner, head, fault, help);
        }
    }

    /// Reports a fault at a call from `caller` to `callee`. The message names the rules on a
    /// shortest way round the cycle through that call, as in `a -> b -> a`.
    fn report(
        &mut self,
        loc: Loc,
        caller: InstanceId,
        callee: InstanceId,
        fault: &str,
        help: &str,
    ) {
        let mut names = Vec::new();
        for id in graph::path(self.left_calls, callee, caller).unwrap_or_default() {
            let instance = &self.grammar.instances[id];
            if instance.origin == Origin::Rule {
                names.push(instance.definition.rule_in(self.blocks).name.text.as_str());
            }
        }
        if let Some(&last) = names.last() {
            names.insert(0, last);
        }
        let message = format!("the left recursion `{}` {fault}", names.join(" -> "));
        self.diagnostics.error(loc, message).help(help);
    }
}

// The ways in which a left call can stand elsewhere than at the head of a branch: fault and help.
const HIDDEN: (&str, &str) = (
    "is hidden behind something that can match nothing",
    "put the recursive call first in its alternative, or make what precedes it read something",
);
const BEHIND_LOOKAHEAD: (&str, &str) = (
    "is behind a lookahead or a condition",
    "put the recursive call first in an alternative of its own",
);
const IN_LOOP: (&str, &str) = (
    "is inside a repetition",
    "put the recursive call first in its alternative, and repeat only what follows it",
);

/// The instance that `clause` ends by calling, if its last part is a plain call.
fn last_call(clause: &Clause) -> Option<InstanceId> {
    match &clause.kind {
        ClauseKind::Call(callee) => Some(*callee),
        ClauseKind::Sequence(parts) => last_call(parts.last()?),
        ClauseKind::Commit(body) | ClauseKind::Action { body, .. } => last_call(body),
        ClauseKind::Bind { body, .. } => last_call(body),
        _ => None,
    }
}
