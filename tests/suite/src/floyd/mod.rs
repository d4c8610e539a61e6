//! `floyd` blocks. Random ones are in `tests/precedence`.

mod chunks;
mod grammar_errors;
mod input_errors;
mod language;
mod limits;
mod matrices;
mod values;
