//! From Rust tokens to the syntax tree. A fault is reported and stepped over, so there is always a
//! tree.

pub mod ast;
mod attribute;
mod block;
mod class;
pub mod dialect;
mod expr;
mod literal;
mod operators;
mod parser;
mod primary;
#[cfg(feature = "tools")]
pub mod printing;
mod rust;
mod token_value;

use proc_macro2::{Span, TokenStream};

use crate::base::diagnostic::{Diagnostics, Loc};
pub use attribute::{Owner, is_common};
use dialect::Dialect;
pub use parser::{Parsed, Parser, Reported};
pub use rust::RustKind;

/// The deepest that an expression may nest. Later passes recurse on it, and so does rustc.
pub const MAX_NESTING: usize = 64;

/// What differs between the macro and the build script.
pub trait FrontEnd {
    /// The number and the tokens of the file that an `import` at `loc` names, unless it has been
    /// read already. The first file is number 0.
    fn import(&mut self, path: &str, loc: Loc) -> Result<Option<(usize, TokenStream)>, String>;

    /// What is wrong with a piece of the user's Rust, where rustc will not see it in place.
    fn check_rust(&self, _kind: RustKind, _tokens: &TokenStream) -> Option<(Option<Span>, String)> {
        None
    }
}

/// The blocks of a file or macro call, and then those of all that it imports.
pub fn parse(
    tokens: TokenStream,
    dialects: &[&'static Dialect],
    front_end: &mut dyn FrontEnd,
    diagnostics: &mut Diagnostics,
) -> Vec<ast::Block> {
    let (mut blocks, mut files) = (Vec::new(), vec![(0, tokens)]);
    while let Some((file, tokens)) = files.pop() {
        let (own, imports) = Parser::new(file, tokens, dialects, front_end, diagnostics).file();
        blocks.extend(own);
        for (path, loc) in imports {
            match front_end.import(&path, loc) {
                Ok(file) => files.extend(file),
                Err(message) => drop(diagnostics.error(loc, message)),
            }
        }
    }
    blocks
}
