//! The tables of a deterministic pushdown automaton.

use crate::Classes;

/// Stands for a missing move.
pub const NONE: u32 = u32::MAX;

/// A `pushdown` block that has at most one move in each configuration. It starts in state 0, with
/// stack symbol 0 on its stack.
pub struct PushdownAutomaton<'a> {
    /// The classes of input symbols, which are the columns of [`Self::reads`].
    pub classes: Classes<'a>,
    /// The names of the states.
    pub states: &'a [&'a str],
    /// The names of the stack symbols.
    pub symbols: &'a [&'a str],
    /// For each state, one [`Pair`] for each symbol on top of the stack, and a last one for the empty
    /// stack.
    pub pairs: &'a [Pair],
    /// Rows that give, for each class, the index of the move that reads it, or [`NONE`].
    pub reads: &'a [u32],
    /// For each move: the next state, the symbols that replace the top (the new top last), and what
    /// errors call the input that it reads.
    pub moves: &'a [(u32, &'a [u32], &'a str)],
}

/// What the automaton does in one state with one symbol on top of its stack.
///
/// A *spontaneous* move reads no input. The generator joins a series of them that ends by popping
/// the top into one move, and drops a series that never ends. That keeps runs linear.
#[derive(Clone, Copy)]
pub struct Pair {
    /// The index of the spontaneous move, or [`NONE`].
    pub spontaneous: u32,
    /// Without such a move, the index in [`PushdownAutomaton::reads`] where the row starts.
    pub row: u32,
    /// Whether the state accepts, or its spontaneous moves pass through a state that does.
    pub accepts: bool,
}
