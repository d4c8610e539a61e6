//! Uses a grammar file, with only the runtime as a dependency.

tmg_runtime::include_grammar!("names");

include!("../../awkward.rs");
include!("../../checks.rs");
