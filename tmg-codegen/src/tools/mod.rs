//! What the `tmg` command needs of the generator. The tests, the benchmarks and the fuzz targets
//! use it too. Apart from [`convert`], it is no part of the API, and changes without notice.
//!
//! Most of it hangs on [`Grammars`], a file that has been read and checked. The passes recurse, and
//! the locations of tokens are valid on one thread only, so make and use a `Grammars` inside a
//! single call of [`on_large_stack`].

pub mod convert;
mod describe;
mod entries;
mod explain;
mod generate;
mod grammars;
mod hazards;
mod import;
mod macro_calls;
mod matrix;
mod parser;
mod sample;
mod trace;

pub use entries::EntryId;
pub use grammars::{BlockId, Grammars};
pub use import::import;
pub use matrix::{MatrixCell, RecognitionMatrix};
pub use parser::{InterpretedParser, interpret};
pub use sample::Sampler;
pub use tmg_runtime::__private::{MAX_CONFIGURATIONS, NeedsRust, Parse, Trace};

pub use crate::base::files::{File, NotText, printable};
pub use crate::base::symbols::Alphabet;
pub use crate::driver::build::on_large_stack;
pub use crate::driver::build::report::Finding;
pub use crate::driver::build::writing::{is_same_file, write_file};
pub use crate::kinds::pushdown::syntax::{WrittenAutomaton, WrittenMove};
pub use crate::kinds::schema::syntax::OutcomeForm;
pub use crate::kinds::terms::syntax::WrittenSignature;
pub use crate::syntax::ast;
