//! The tables of a Floyd automaton, which parses an operator precedence grammar.
//!
//! - A *handle* is a match of one rule that is under way, from its first terminal on.
//! - A *shift* reads a token, and either opens a handle or continues the top one.
//! - A *flush* closes the top handle, which becomes the *operand* before the next token.
//! - The *state* of a handle stands for all the rules that fit what it has read so far.
//! - The *class* of an operand stands for all the rules that it may be a match of. Class 0 means
//!   that there is no operand.
//! - A *program* is the numbered list of steps, in generated code, that builds the values of a move.
//! - A *chunk* is a part of the input that a parallel parse reads without what comes before it.
//!
//! With `e = e "+" n | n`, the input `1 + 2` is a shift of `1` and a flush, then a shift of `+` that
//! opens a handle after that operand, a shift of `2` that continues it, and a flush.

mod action;
mod automaton;
mod moves;

pub use action::{Action, ActionKind, Target};
pub use automaton::{Edge, FloydAutomaton, FloydGoal, FloydRule, Rename, Terminal};
pub use moves::MoveTables;

/// Stands for an empty cell, a missing operand, or a match that is not a node of the tree.
pub const NONE: u16 = u16::MAX;

/// The terminal `#`, which stands at both ends of the input. It is never shifted, so its column in
/// a row of moves holds the flush instead.
pub const END: u16 = 0;
