//! `pushdown` blocks: pushdown automata, written move by move.
//!
//! ```text
//! pushdown anbn {
//!     start p, Z;
//!     accept state r;
//!     p, 'a', Z -> p, [A Z];
//!     p, 'a', A -> p, [A A];
//!     p, 'b', A -> q, [];
//!     q, 'b', A -> q, [];
//!     q, (),  Z -> r, [Z];
//! }
//! ```
//!
//! A move applies in one state with one symbol on top of the stack. It reads a symbol, or nothing
//! if it is *spontaneous*, goes to a state, and replaces the top. A deterministic automaton becomes
//! a table. Any other becomes a context-free grammar, and runs as a `bnf` block does.
//!
//! The files, in the order of the pipeline:
//!
//! | file | job |
//! |---|---|
//! | `syntax` | The dialect, and the lines of a block. |
//! | `model` | The kind as the driver sees it. |
//! | `block` | Makes an `automaton` of a block, and chooses its machine. |
//! | `table` | Makes the table of a deterministic automaton. |
//! | `to_cfg` | Makes a grammar of any other. |
//! | `emit` | Writes the Rust. |
//! | `tools` | Serves the `tmg` command. |

mod automaton;
mod block;
mod emit;
mod model;
pub mod syntax;
mod table;
mod to_cfg;
#[cfg(feature = "tools")]
mod tools;

pub use automaton::{Pda, PdaMove};
pub use model::KIND;
#[cfg(feature = "tools")]
pub use model::Pushdown;
#[cfg(feature = "tools")]
pub use table::MAX_CELLS;
pub use table::PdaTable;
