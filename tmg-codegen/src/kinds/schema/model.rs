//! `schema` blocks as the driver sees them.

use super::syntax::{DIALECT, OutcomeForm};
use super::{Schema, block, emit};
use crate::check::clause::{ClauseKind, Instance};
use crate::check::{Expander, Home, unknown};
use crate::emit::Module;
use crate::kinds::grammar;
use crate::kinds::kind::{Job, Kind, Model};
use crate::syntax::ast::Expr;

pub const KIND: Kind = Kind { dialect: DIALECT, expand_special, model, ..grammar::KIND };

/// The model reads an (ℓ,m)-TS straight from the syntax tree. The clause given here serves only to
/// tell the shared checks which rules a `match` calls.
fn expand_special<'s>(
    expander: &mut Expander<'s, '_>,
    expr: &'s Expr,
    home: &Home<'s>,
) -> ClauseKind {
    let Some(OutcomeForm::Match { .. }) = expr.special() else { return unknown() };
    let mut calls = Vec::new();
    for call in expr.children() {
        calls.push(expander.clause(call, home));
    }
    ClauseKind::Choice(calls)
}

fn model(expander: &mut Expander<'_, '_>, index: usize) -> Option<Box<dyn Model>> {
    Some(Box::new(block::read(expander.blocks, index, &expander.grammar, expander.diagnostics)))
}

impl Model for Schema {
    fn takes_over(&self, _instance: &Instance) -> bool {
        true
    }

    fn extra_size(&self) -> usize {
        2 * self.variables.len()
    }

    fn emit<'j>(&self, job: &Job<'j>) -> Module<'j> {
        emit::module(self, job)
    }
}
