//! The subcommands. Each has a `run`, which takes its arguments and the [`Output`](crate::terminal::Output).

pub mod check;
pub mod convert;
pub mod diagram;
pub mod generate;
pub mod import;
pub mod matrix;
pub mod parse;
pub mod sample;
