//! Uses the macro without `std`, from a renamed dependency.

#![no_std]

use renamed::tmg;

include!("../../awkward.rs");
include!("../../blocks.rs");
include!("../../checks.rs");

#[test]
fn nesting_has_a_small_limit() {
    assert_eq!(nested::e(&[b'('; 1_000]).unwrap_err().kind(), renamed::ErrorKind::TooDeep);
}
