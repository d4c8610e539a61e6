//! Finds left recursion, and sorts the alternatives of each cycle into seeds, renamings and
//! extensions.
//!
//! What passes these checks ends: every call that a seed or an extension makes into its own cycle
//! comes after something has been read, and every extension reads.

use super::clause::{Clause, ClauseKind, Grammar, InstanceId, Origin, Repetition};
use super::nullable::Nullable;
use crate::base::collections::IntoVec;
use crate::base::diagnostic::{Diagnostics, Loc};
use crate::base::graph::{self, Graph};
use crate::syntax::ast::{Block, Side};

/// Each rule of a cycle gets a state machine over all the others, so the code is quadratic in this.
const MAX_CYCLE: usize = 64;

/// Rules that can each call the others without reading.
pub struct Cycle<'g> {
    /// The alternatives of all the rules, in the order of the source.
    pub branches: Vec<Branch<'g>>,
}

/// An alternative of a rule of a cycle. It is a seed if it has no head, a renaming if it has
/// nothing else, and otherwise an extension.
pub struct Branch<'g> {
    pub owner: InstanceId,
    /// The rule of the cycle that it starts with.
    pub head: Option<InstanceId>,
    pub rest: Vec<&'g Clause>,
    /// Which way it goes at each choice and `?` on the way to its start. A `?` matches at 0.
    pub path: Vec<usize>,
    loc: Loc,
}

impl Cycle<'_> {
    pub fn members(&self) -> Vec<InstanceId> {
        let mut members: Vec<InstanceId> =
            self.branches.iter().map(|branch| branch.owner).into_vec();
        members.dedup();
        members
    }
}

pub fn cycles<'g>(
    grammar: &'g Grammar,
    blocks: &[Block],
    nullable: &Nullable<'_>,
    diagnostics: &mut Diagnostics,
) -> Vec<Cycle<'g>> {
    let left_calls: Graph = (grammar.instances.iter())
        .map(|instance| {
            left_calls(nullable, &[&instance.body])
                .iter()
                .filter_map(|call| call.callee())
                .filter(|_| !instance.is_run_by_machine)
                .into_vec()
        })
        .into_vec();
    (graph::cycles(&left_calls).into_iter())
        .filter_map(|members| {
            Checker { grammar, blocks, nullable, left_calls: &left_calls, members, diagnostics }
                .check()
        })
        .into_vec()
}

/// The calls that the sequence `parts` may make before it has read anything.
fn left_calls<'g>(nullable: &Nullable<'_>, parts: &[&'g Clause]) -> Vec<&'g Clause> {
    let mut calls = Vec::new();
    for &part in parts {
        calls.extend(match &part.kind {
            ClauseKind::Call(_) | ClauseKind::Skip(_) | ClauseKind::Operand(..) => vec![part],
            ClauseKind::Table(table) => {
                let starts = table.prefixes().map(|operator| &operator.body).chain([&table.atom]);
                // A prefix that can match nothing has its own error.
                let is_last = |call: &&Clause| {
                    matches!(call.kind, ClauseKind::Operand(_, operand) if operand.side == Side::Right)
                };
                starts.flat_map(|clause| left_calls(nullable, &[clause])).filter(|call| !is_last(call)).into_vec()
            }
            ClauseKind::Choice(alternatives) => {
                alternatives.iter().flat_map(|clause| left_calls(nullable, &[clause])).into_vec()
            }
            ClauseKind::If(clauses) => {
                [left_calls(nullable, &[&clauses[0], &clauses[1]]), left_calls(nullable, &[&clauses[2]])]
                    .concat()
            }
            _ => left_calls(nullable, &part.children()),
        });
        if !nullable.clause(part) {
            break;
        }
    }
    calls
}

struct Checker<'g, 'c> {
    grammar: &'g Grammar,
    blocks: &'c [Block],
    nullable: &'c Nullable<'c>,
    left_calls: &'c Graph,
    members: Vec<InstanceId>,
    diagnostics: &'c mut Diagnostics,
}

impl<'g> Checker<'g, '_> {
    fn check(mut self) -> Option<Cycle<'g>> {
        let mut owners = self.members.clone();
        owners.sort_by_key(|&owner| {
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
            cycle.branches.extend(self.branches(owner, &self.grammar.instances[owner].body));
        }
        for branch in &cycle.branches {
            self.check_branch(&cycle, branch);
        }
        if cycle.branches.iter().all(|branch| branch.head.is_some()) {
            let Branch { owner, head, loc, .. } = cycle.branches[0];
            let help = "add an alternative that starts with something else";
            self.report(
                loc,
                owner,
                head.unwrap_or(owner),
                "has no alternative to start from",
                help,
            );
        }
        Some(cycle)
    }

    /// The first call into the cycle that `parts` may make before reading.
    fn recursion_in(&self, parts: &[&'g Clause]) -> Option<(&'g Clause, InstanceId)> {
        let calls = left_calls(self.nullable, parts).into_iter();
        calls
            .filter_map(|call| Some((call, call.callee()?)))
            .find(|(_, callee)| self.members.contains(callee))
    }

    /// Multiplies out the groups that start with recursion. Where that fails, the recursion stays
    /// in a seed, for [`Self::check_branch`] to report.
    fn branches(&mut self, owner: InstanceId, clause: &'g Clause) -> Vec<Branch<'g>> {
        let branch = |head, rest| Branch { owner, head, rest, path: Vec::new(), loc: clause.loc };
        let via = |way: usize, inner: Branch<'g>| Branch {
            path: [&[way], &inner.path[..]].concat(),
            ..inner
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
                    self.diagnostics
                        .error(clause.loc, message)
                        .help("use it in an action, or write the recursion as a loop");
                }
                self.branches(owner, body)
            }
            ClauseKind::Choice(alternatives) => (alternatives.iter().enumerate())
                .flat_map(|(way, clause)| {
                    self.branches(owner, clause).into_iter().map(move |inner| via(way, inner))
                })
                .into_vec(),
            ClauseKind::Sequence(parts) => (self.branches(owner, &parts[0]).into_iter())
                .map(|first| Branch {
                    rest: first.rest.into_iter().chain(&parts[1..]).into_vec(),
                    loc: clause.loc,
                    ..first
                })
                .into_vec(),
            ClauseKind::Repeat { body, form: Repetition::Option, .. } => {
                let present = self.branches(owner, body).into_iter().map(|inner| via(0, inner));
                present.chain([via(1, branch(None, Vec::new()))]).into_vec()
            }
            _ => vec![branch(None, vec![clause])],
        }
    }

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
        } else if last_call(last) == Some(head)
            && cycle.counts_as(owner).iter().any(|(rule, _)| *rule == head)
        {
            let help = "end it with a tighter rule, as in `e = e \"-\" atom / atom`, \
                        or use an `operators` table";
            self.report(
                loc,
                owner,
                head,
                "starts and ends with its own rule, which leaves its grouping open",
                help,
            );
        }
    }

    fn report(
        &mut self,
        loc: Loc,
        caller: InstanceId,
        callee: InstanceId,
        fault: &str,
        help: &str,
    ) {
        let back = graph::path(self.left_calls, callee, caller).unwrap_or_default();
        let mut names: Vec<&str> = (back.iter().map(|&id| &self.grammar.instances[id]))
            .filter(|instance| instance.origin == Origin::Rule)
            .map(|instance| {
                self.blocks[instance.definition.block].rules[instance.definition.rule]
                    .name
                    .text
                    .as_str()
            })
            .into_vec();
        if let Some(&last) = names.last() {
            names.insert(0, last);
        }
        self.diagnostics
            .error(loc, format!("the left recursion `{}` {fault}", names.join(" -> ")))
            .help(help);
    }
}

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

fn last_call(clause: &Clause) -> Option<InstanceId> {
    match &clause.kind {
        ClauseKind::Call(callee) => Some(*callee),
        ClauseKind::Sequence(parts) => last_call(parts.last()?),
        ClauseKind::Commit(body) | ClauseKind::Action { body, .. } => last_call(body),
        ClauseKind::Bind { body, .. } => last_call(body),
        _ => None,
    }
}
