//! One file to a subcommand.

pub mod check;
pub mod convert;
pub mod diagram;
pub mod generate;
pub mod import;
pub mod matrix;
pub mod parse;
pub mod sample;
