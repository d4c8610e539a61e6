//! Uses the macro. `check` writes `blocks.rs`: a call of it around the text of `names.tmg`.

// To rustc, most of the generated code does not look like a macro's, so lints that users opt into see it.
#![cfg_attr(
    not(test),
    deny(
        elided_lifetimes_in_paths,
        let_underscore_drop,
        trivial_casts,
        trivial_numeric_casts,
        unused_lifetimes,
        unused_qualifications,
        unused_results
    )
)]

use tmg::tmg;

include!("../../awkward.rs");
include!("../../blocks.rs");
include!("../../checks.rs");
