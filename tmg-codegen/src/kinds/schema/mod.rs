//! `schema` blocks: Birman's recognition schemata, exactly as his thesis, *The TMG Recognition
//! Schema* (1970), defines them.
//!
//! ```text
//! schema even {
//!     pub S = A $;
//!     A = "aa" A / ();
//! }
//! ```
//!
//! A schema looks like a `grammar`, but nothing is refused for its meaning: a rule may be missing
//! or left recursive, and a run then ends in a *subroutine failure* or a *loop failure*. `$` is a
//! symbol that can be read, the *endmarker*, and reading past it is an *end failure*. There are
//! four sorts of schema, of which the first three are *binary*, with just success and failure:
//!
//! - a TS has rules `A = B C / D`;
//! - a gTS has rules `A = if B then C else D`;
//! - an eTS adds `fail(rule)`, which makes the innermost call of that rule fail;
//! - an (ℓ,m)-TS has m *outcomes* in place of success and failure, of which ℓ count as successes.
//!
//! The files, in the order of the pipeline:
//!
//! | file | job |
//! |---|---|
//! | `syntax` | The dialect, and the notation of an (ℓ,m)-TS. |
//! | `model` | The kind as the driver sees it. |
//! | `block` | Brings a block into `normal_form`, and spells out its `shorthand`. |
//! | `analysis` | Finds what the variables can do, by their form. |
//! | `split` | Turns any schema into a gTS. |
//! | `lower` | Turns a schema into a program of the IR. |
//! | `emit` | Writes the Rust. |
//! | `tools` | Serves the `tmg` command, with `labels` for the variables. |

mod analysis;
mod block;
mod emit;
#[cfg(feature = "tools")]
mod labels;
mod lower;
mod model;
mod normal_form;
mod shorthand;
mod split;
pub mod syntax;
#[cfg(feature = "tools")]
mod tools;

pub use model::KIND;
pub use normal_form::{
    FAILURE, Form, MAX_VARIABLES, Outcome, SUCCESS, Schema, Symbols, TooLarge, Variable, VariableId,
};
pub use shorthand::Shorthand;
pub use tmg_tables::schema::{MARKER, Role};
