//! Sorts the operators of each table into the order in which they are tried, and checks that the
//! table's loop ends.
//!
//! An operator with a longer leading literal is tried first, whatever its level. So `_ "<=" _` is
//! not hidden by `_ "<" _`.

use std::cmp::Reverse;

use super::clause::{Clause, ClauseKind, Grammar, InstanceId, OperatorTable};
use super::nullable::Nullable;
use crate::base::collections::{IntoVec, sort_by_key};
use crate::base::diagnostic::Diagnostics;
use crate::base::symbols::SymbolSet;
use crate::syntax::ast::{Fixity, Operator};

/// How many calls are followed in search of a leading literal.
const MAX_CALLS: usize = 4;

impl Operator<Clause> {
    /// The operator's body, without its action.
    pub fn sequence(&self) -> &Clause {
        if let ClauseKind::Action { body, .. } = &self.body.kind { body } else { &self.body }
    }

    /// The parts that are left to match when the operator is tried: all but a left operand.
    pub fn rest(&self) -> Vec<&Clause> {
        self.sequence().children().split_off(usize::from(self.fixity != Fixity::Prefix))
    }

    /// The [letters](super::clause::Terminal::letters) of each terminal that the operator may start
    /// with. An empty row stands for a start that is not known.
    fn leading<'g>(&'g self, grammar: &'g Grammar) -> Vec<&'g [SymbolSet]> {
        // An operator does not know its table, but the `SignEnd` in its body names the table's
        // instance.
        let mut skipping = None;
        self.body.walk(&mut |clause| {
            if let ClauseKind::SignEnd(table) = clause.kind {
                skipping = grammar.instances[table].skipping;
            }
        });
        let mut search = Leading { grammar, skipping, found: Vec::new() };
        search.add(self.rest()[0], MAX_CALLS);
        search.found
    }

    /// Whether both operators may match at the same place. A `false` is certain.
    pub fn may_overlap(&self, other: &Self, grammar: &Grammar) -> bool {
        let theirs = other.leading(grammar);
        self.leading(grammar).iter().any(|a| theirs.iter().any(|b| SymbolSet::rows_meet(a, b)))
    }

    /// What errors call the operator: its sign, if that is a literal.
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

impl OperatorTable {
    /// The prefix operators, in the order that they are tried.
    pub fn prefixes(&self) -> impl Iterator<Item = &Operator<Clause>> + Clone {
        self.operators.iter().filter(|operator| operator.fixity == Fixity::Prefix)
    }

    /// The infix and postfix operators: those that come after an operand.
    pub fn suffixes(&self) -> impl Iterator<Item = &Operator<Clause>> + Clone {
        self.operators.iter().filter(|operator| operator.fixity != Fixity::Prefix)
    }
}

/// A search for the terminals that an operator may start with.
struct Leading<'g> {
    grammar: &'g Grammar,
    /// The skipping of the operator's table.
    skipping: Option<InstanceId>,
    found: Vec<&'g [SymbolSet]>,
}

impl<'g> Leading<'g> {
    /// Adds the letters that each way through `clause` starts with, following at most `calls`
    /// calls.
    fn add(&mut self, clause: &'g Clause, calls: usize) {
        const MAX_WAYS: usize = 256;
        let instances = &self.grammar.instances;
        match &clause.kind {
            _ if self.found.len() > MAX_WAYS => self.found.push(&[]),
            ClauseKind::Terminal(terminal) => self.found.push(&terminal.letters),
            ClauseKind::Choice(alternatives) => {
                for alternative in alternatives {
                    self.add(alternative, calls);
                }
            }
            // A callee with a different skipping from the table would start at another place, so
            // its letters say nothing.
            &ClauseKind::Call(callee)
                if calls > 0 && [None, self.skipping].contains(&instances[callee].skipping) =>
            {
                self.add(&instances[callee].body, calls - 1)
            }
            ClauseKind::Sequence(parts) => {
                self.add(&parts[usize::from(clause.is_after_skipping())], calls)
            }
            ClauseKind::Action { body, .. } => self.add(body, calls),
            ClauseKind::Bind { body, .. } => self.add(body, calls),
            _ => self.found.push(&[]),
        }
    }
}

/// Puts the operators with the longest leading literal first, and otherwise keeps their order.
/// Where an operator starts with a choice, the shortest alternative counts.
pub fn sort(grammar: &mut Grammar) {
    for id in 0..grammar.instances.len() {
        let Some(table) = grammar.instances[id].table() else { continue };
        let mut order = Vec::new();
        for operator in &table.operators {
            let mut shortest = usize::MAX;
            for letters in operator.leading(grammar) {
                shortest = shortest.min(letters.len());
            }
            order.push((shortest, operator.clone()));
        }
        sort_by_key(&mut order, |&(shortest, _)| Reverse(shortest));
        if let ClauseKind::Table(table) = &mut grammar.instances[id].body.kind {
            table.operators = order.into_iter().map(|(_, operator)| operator).into_vec();
        }
    }
}

/// Makes sure that every turn of a table's loop reads something. The atom must read, and so every
/// operand does. That settles infix operators, which read their right operand. A prefix or postfix
/// operator must read something besides its operand.
///
/// Also refuses an early binding of an operand: recognition runs a table as one flat loop, which
/// does not know where an operand starts and ends.
pub fn check(grammar: &Grammar, nullable: &Nullable<'_>, diagnostics: &mut Diagnostics) {
    for instance in &grammar.instances {
        let Some(table) = instance.table() else { continue };
        if nullable.clause(&table.atom) {
            let message = "the operand of this table can match nothing";
            diagnostics.error(table.atom.loc, message).help("make it read something");
        }
        for operator in &table.operators {
            let parts = operator.sequence().parts();
            let besides_operand = match operator.fixity {
                Fixity::Prefix => &parts[..parts.len() - 1],
                Fixity::Postfix => &parts[1..],
                _ => continue,
            };
            if besides_operand.iter().all(|part| nullable.clause(part)) {
                let message = "this operator can match nothing, so it would apply for ever";
                let help = "start it with something to read";
                diagnostics.error(operator.body.loc, message).help(help);
            }
        }
    }
    for binding in &grammar.bindings {
        if binding.is_early && binding.body.holds(&|kind| matches!(kind, ClauseKind::Operand(..))) {
            let message = "the binding of an operand cannot be used in recognition";
            diagnostics.error(binding.body.loc, message).help("use it in an action");
        }
    }
}
