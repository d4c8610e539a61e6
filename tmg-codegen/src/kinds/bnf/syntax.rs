//! The notation of a `bnf` block.

use crate::base::diagnostic::{Diagnostics, Loc};
use crate::syntax::ast::{Block, Expr, ExprKind, Literal};
use crate::syntax::dialect::{Alternatives, BlockAttribute, Dialect};

pub const DIALECT: Dialect = Dialect {
    word: "bnf",
    alternatives: Alternatives::Unordered,
    block_attributes: &[DETERMINISTIC],
    lacks,
    remedy: "its rules are context-free, over characters or bytes; remove this, or make the block \
             a `grammar`",
    ..Dialect::BARE
};

/// The value of `#[deterministic]`.
struct Deterministic;

/// `#[deterministic]`, which a `pushdown` block can have too.
pub const DETERMINISTIC: BlockAttribute = BlockAttribute {
    name: "deterministic",
    parse: |_, _, attributes| {
        attributes.special.push(Box::new(Deterministic));
        Ok(())
    },
};

/// Whether it is an error for the block to need Earley's algorithm.
pub fn is_deterministic(block: &Block) -> bool {
    block.attributes.special::<Deterministic>().is_some()
}

/// Why a block is not deterministic, and so needs Earley's algorithm.
pub struct Conflict {
    pub message: String,
    pub loc: Loc,
    /// If the conflict is between two alternatives or moves, where the earlier one stands.
    pub other: Option<Loc>,
}

impl Conflict {
    /// Reports it as an error, for a block that has `#[deterministic]`.
    pub fn report(&self, help: &str, diagnostics: &mut Diagnostics) {
        let error = diagnostics.error(self.loc, self.message.clone());
        if let Some(other) = self.other {
            error.note(other, "this is the other".into());
        }
        error.help(format!("{help}, or remove `#[deterministic]`"));
    }
}

/// What an error calls `expr`, if that has no meaning in a context-free grammar.
fn lacks(expr: &Expr) -> Option<&'static str> {
    Some(match expr.kind {
        ExprKind::And(_) | ExprKind::Not(_) => "lookaheads",
        ExprKind::Literal(Literal { whole_word: true, .. }) => "suffix `w`, which looks ahead",
        ExprKind::End => "`$`, since a rule matches the whole input anyway",
        ExprKind::If(_) => "`if`",
        ExprKind::Bind { .. } => "bindings",
        ExprKind::FailRule(_) => "`fail(rule)`",
        _ => return None,
    })
}
