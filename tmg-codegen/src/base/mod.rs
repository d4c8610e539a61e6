//! What every other layer builds on: collections, diagnostics, grammar files, graphs and sets of
//! symbols.

pub mod collections;
pub mod diagnostic;
pub mod files;
pub mod graph;
mod spelling;
pub mod symbols;
