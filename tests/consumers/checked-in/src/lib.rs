//! Uses the source that `tmg generate` writes.

include!("names.rs");

include!("../../awkward.rs");
include!("../../checks.rs");
