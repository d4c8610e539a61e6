//! Parses Rust tokens into the syntax tree of [`ast`], by recursive descent.
//!
//! `parser.rs` has the cursor over the tokens, and the other files add a method to it for each
//! construct. A syntax error is reported and stepped over, so there is always a tree, and one run
//! shows all the errors.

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
mod rule;
mod rust;
mod rust_scan;
mod token_value;

use proc_macro2::{Span, TokenStream};

use crate::base::diagnostic::{Diagnostics, Loc};
pub use attribute::{Owner, is_common};
use dialect::Dialect;
pub use parser::{Parsed, Parser, Reported};
pub use rust::RustKind;

/// The deepest that an expression may nest. The limit protects the stack, since later passes
/// recurse into expressions, and rustc recurses into the code generated for them.
pub const MAX_NESTING: usize = 64;

/// The services that the parser needs from its caller. The macro provides them in one way, and the
/// build script and the command in another.
pub trait FrontEnd {
    /// Reads the file that the `import` at `loc` names, and gives its number and its tokens. Gives
    /// `None` if that file has been read already. The file that parsing started with has number 0.
    fn import(&mut self, path: &str, loc: Loc) -> Result<Option<(usize, TokenStream)>, String>;

    /// Looks for a syntax error in a piece of the user's Rust, and gives its place and message. The
    /// macro leaves this to rustc, which can point into the macro call but not into a grammar file.
    fn check_rust(&self, _kind: RustKind, _tokens: &TokenStream) -> Option<(Option<Span>, String)> {
        None
    }
}

/// Parses a file or macro call, and all the files that it imports. Its own blocks come first.
pub fn parse(
    tokens: TokenStream,
    dialects: &[&'static Dialect],
    front_end: &mut dyn FrontEnd,
    diagnostics: &mut Diagnostics,
) -> Vec<ast::Block> {
    let mut blocks = Vec::new();
    let mut files = vec![(0, tokens)];
    while let Some((file, tokens)) = files.pop() {
        let imports = Parser::new(file, tokens, dialects, front_end, diagnostics).file(&mut blocks);
        for (path, loc) in imports {
            match front_end.import(&path, loc) {
                Ok(Some(file)) => files.push(file),
                Ok(None) => {}
                Err(message) => drop(diagnostics.error(loc, message)),
            }
        }
    }
    blocks
}
