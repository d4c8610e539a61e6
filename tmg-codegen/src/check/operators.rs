//! Operator tables: the order in which operators are tried, and what makes their loop end.

use std::cmp::Reverse;

use super::clause::{Clause, ClauseKind, Grammar, InstanceId, Table};
use super::nullable::Nullable;
use crate::base::collections::IntoVec;
use crate::base::diagnostic::Diagnostics;
use crate::base::symbols::SymbolSet;
use crate::syntax::ast::{Fixity, Operator};

/// How many calls are followed in search of a leading literal.
const MAX_CALLS: usize = 4;

impl Operator<Clause> {
    /// Its body, without the action.
    pub fn sequence(&self) -> &Clause {
        if let ClauseKind::Action { body, .. } = &self.body.kind { body } else { &self.body }
    }

    /// Its parts, less any left operand.
    pub fn rest(&self) -> Vec<&Clause> {
        self.sequence().children().split_off(usize::from(self.fixity != Fixity::Prefix))
    }

    /// The literals or classes that it may start with, seen through the names of rules.
    fn leading<'g>(&'g self, grammar: &'g Grammar) -> Vec<&'g [SymbolSet]> {
        let (mut leading, mut skipping) = (Vec::new(), None);
        self.body.walk(&mut |clause| {
            if let ClauseKind::SignEnd(table) = clause.kind {
                skipping = grammar.instances[table].skipping;
            }
        });
        find_leading((grammar, skipping), self.rest()[0], MAX_CALLS, &mut leading);
        leading
    }

    /// False only if the two cannot match at one place.
    pub fn may_overlap(&self, other: &Self, grammar: &Grammar) -> bool {
        let agree = |a: &[SymbolSet], b: &[SymbolSet]| {
            a.iter().zip(b).all(|(a, b)| !a.intersection(b).is_empty())
        };
        let theirs = other.leading(grammar);
        self.leading(grammar).iter().any(|a| theirs.iter().any(|b| agree(a, b)))
    }

    /// What errors call it.
    pub fn name(&self) -> &str {
        let mut sign = self.rest()[0];
        loop {
            sign = match &sign.kind {
                ClauseKind::Bind { body, .. } => body,
                ClauseKind::Sequence(parts) if sign.is_after_skipping() => &parts[1],
                ClauseKind::Terminal(terminal) if terminal.is_literal => return &terminal.name,
                _ => return "this operator",
            };
        }
    }
}

impl Table {
    pub fn prefixes(&self) -> impl Iterator<Item = &Operator<Clause>> + Clone {
        self.operators.iter().filter(|operator| operator.fixity == Fixity::Prefix)
    }

    /// The infix and postfix operators: those that come after an operand.
    pub fn suffixes(&self) -> impl Iterator<Item = &Operator<Clause>> + Clone {
        self.operators.iter().filter(|operator| operator.fixity != Fixity::Prefix)
    }
}

/// Adds the letters that each way through `clause` starts with. Where that is unknown, there are none.
fn find_leading<'g>(
    site @ (grammar, skipping): (&'g Grammar, Option<InstanceId>),
    clause: &'g Clause,
    calls: usize,
    found: &mut Vec<&'g [SymbolSet]>,
) {
    const MAX_WAYS: usize = 256;
    let first = match &clause.kind {
        _ if found.len() > MAX_WAYS => return found.push(&[]),
        ClauseKind::Terminal(terminal) => return found.push(&terminal.letters),
        ClauseKind::Choice(alternatives) => {
            return alternatives.iter().for_each(|clause| find_leading(site, clause, calls, found));
        }
        // After another skipping than the table's, the letters would stand elsewhere.
        &ClauseKind::Call(callee)
            if calls > 0 && [None, skipping].contains(&grammar.instances[callee].skipping) =>
        {
            return find_leading(site, &grammar.instances[callee].body, calls - 1, found);
        }
        ClauseKind::Sequence(parts) => &parts[usize::from(clause.is_after_skipping())],
        ClauseKind::Action { body, .. } => body,
        ClauseKind::Bind { body, .. } => body,
        _ => return found.push(&[]),
    };
    find_leading(site, first, calls, found);
}

/// Puts the operators with the longest leading literal first. Of a choice, the shortest counts.
pub fn sort(grammar: &mut Grammar) {
    for id in 0..grammar.instances.len() {
        let Some(table) = grammar.instances[id].table() else { continue };
        let length = |operator: &Operator<Clause>| {
            operator.leading(grammar).iter().map(|letters| letters.len()).min()
        };
        let lengths: Vec<Option<usize>> = table.operators.iter().map(length).into_vec();
        if let ClauseKind::Table(table) = &mut grammar.instances[id].body.kind {
            let mut operators: Vec<_> =
                lengths.into_iter().zip(table.operators.drain(..)).into_vec();
            operators.sort_by_key(|&(length, _)| Reverse(length));
            table.operators = operators.into_iter().map(|(_, operator)| operator).into_vec();
        }
    }
}

/// An operand reads, and so does every operator that has just one. So each turn of a table reads.
pub fn check(grammar: &Grammar, nullable: &Nullable<'_>, diagnostics: &mut Diagnostics) {
    for table in grammar.instances.iter().filter_map(|instance| instance.table()) {
        if nullable.clause(&table.atom) {
            let message = "the operand of this table can match nothing";
            diagnostics.error(table.atom.loc, message).help("make it read something");
        }
        for operator in &table.operators {
            let parts = operator.sequence().parts();
            let own = match operator.fixity {
                Fixity::Prefix => &parts[..parts.len() - 1],
                Fixity::Postfix => &parts[1..],
                _ => continue,
            };
            if own.iter().all(|part| nullable.clause(part)) {
                let message = "this operator can match nothing, so it would apply for ever";
                diagnostics
                    .error(operator.body.loc, message)
                    .help("start it with something to read");
            }
        }
    }
    for binding in grammar.bindings.iter().filter(|binding| binding.is_early) {
        if holds_operand(&binding.body) {
            diagnostics
                .error(binding.body.loc, "the binding of an operand cannot be used in recognition")
                .help("use it in an action");
        }
    }
}

fn holds_operand(clause: &Clause) -> bool {
    let mut holds = false;
    clause.walk(&mut |clause| holds |= matches!(clause.kind, ClauseKind::Operand(..)));
    holds
}
