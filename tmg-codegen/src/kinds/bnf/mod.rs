//! `bnf` blocks: any context-free grammar.
//!
//! ```text
//! bnf sums {
//!     pub sum = sum "+" sum | ['0'..='9']+;
//! }
//! ```
//!
//! Alternatives have no order, and repetition gives back what it has read. Rules may be empty,
//! recursive on any side, and ambiguous. A block that is LL(1) means the same with ordered choice,
//! so it is compiled as a `grammar` is. Any other becomes tables for Earley's algorithm.
//!
//! The files, in the order of the pipeline:
//!
//! | file | job |
//! |---|---|
//! | `syntax` | The dialect, and `#[deterministic]`. |
//! | `model` | The kind as the driver sees it. |
//! | `block` | Spells out a block as a `cfg`, a grammar in plain BNF. |
//! | `predictive` | Tests whether the rules are LL(1), and if so gives them an order. |
//! | `earley` | Makes the tables of Earley's algorithm. |
//! | `emit` | Writes the Rust. |
//! | `tools` | Serves the `tmg` command, with `labels` for the nonterminals. |

mod block;
mod cfg;
mod earley;
mod emit;
#[cfg(feature = "tools")]
mod labels;
mod model;
mod predictive;
mod syntax;
#[cfg(feature = "tools")]
mod tools;

pub use cfg::{Cfg, CfgSymbol, Letter, MAX_SYMBOLS, Nonterminal};
pub use earley::check_size;
pub use model::{Bnf, KIND};
pub use syntax::{Conflict, DETERMINISTIC, is_deterministic};
