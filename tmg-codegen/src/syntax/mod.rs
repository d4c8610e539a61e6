//! From Rust tokens to the syntax tree. A fault is reported and stepped over, so there is always a
//! tree.

pub mod ast;
mod attribute;
mod block;
mod class;
mod expr;
mod literal;
mod parser;
mod primary;

use proc_macro2::TokenStream;

use crate::diagnostic::Diagnostics;
use parser::Parser;

/// The deepest that an expression may nest. Later passes recurse on it, and so does rustc.
pub const MAX_NESTING: usize = 64;

pub fn parse(tokens: TokenStream, diagnostics: &mut Diagnostics) -> Vec<ast::Block> {
    Parser::new(tokens, diagnostics).blocks()
}
