//! Uses the macro. `check` writes `blocks.rs`: a call of it around the text of `names.tmg`.

use tmg::tmg;

include!("../../awkward.rs");
include!("../../blocks.rs");
include!("../../checks.rs");
