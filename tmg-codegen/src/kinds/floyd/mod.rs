//! `floyd` blocks: operator precedence grammars, which run on a Floyd automaton.
//!
//! ```text
//! floyd sums {
//!     token n = ['0'..='9']+;
//!     pub e = e "+" t | t;
//!     t = t "*" n | n;
//! }
//! ```
//!
//! The *plain* rules, `e` and `t` here, are context-free, but no two calls of them may stand side
//! by side. Their *terminals* are the literals and the `token` rules, which are compiled as the
//! rules of any `grammar` are. In such a grammar two neighbouring terminals decide which binds
//! tighter, whatever lies further off. So the automaton never goes back, and it can work on
//! several chunks of the input at once.
//!
//! The automaton keeps a stack of *handles*: the matches of rules that have read a terminal and
//! have not yet ended. A *shift* reads a terminal, and opens a handle or goes on with the top one.
//! A *flush* closes the top handle, which becomes the *operand* before the next terminal.
//!
//! The files, in the order of the pipeline:
//!
//! | file | job |
//! |---|---|
//! | `syntax` | The dialect, and what such a block cannot hold. |
//! | `model` | The kind as the driver sees it. |
//! | `block` | Runs the passes from `paths` to `programs`, within the `limits` on size. |
//! | `paths` | Makes a graph of each rule, over a `lexicon` and `operations` on values. |
//! | `edges` | Turns the graphs into a `network` of finite automata. |
//! | `splitting` | Tells the prefix `-` from the infix `-`. |
//! | `matrix` | Finds the precedence relations. `conflicts` explains a pair that has two. |
//! | `renamings` | Follows the alternatives that have no terminal. |
//! | `automaton` | Builds the shift and flush tables. |
//! | `ambiguity` | Refuses two derivations of one input. It and `conflicts` show `examples`. |
//! | `programs` | Decides what each move builds. |
//! | `plan` | Compiles the tokens, and plans the lexer and the entries. |
//! | `emit` | Writes the Rust. |
//! | `tools` | Serves the `tmg` command. |

mod ambiguity;
mod automaton;
mod block;
mod conflicts;
mod edges;
mod emit;
mod examples;
mod lexicon;
mod limits;
mod matrix;
mod model;
mod network;
mod operations;
mod paths;
mod plan;
mod programs;
mod renamings;
mod splitting;
mod syntax;
#[cfg(feature = "tools")]
pub mod tools;

#[cfg(feature = "tools")]
pub use model::FloydModel;
pub use model::KIND;
