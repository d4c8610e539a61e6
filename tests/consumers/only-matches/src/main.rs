//! Has every kind of block, and calls one `matches`.

use tmg::tmg;

include!("../../blocks.rs");

fn main() {
    assert!(table::Rule_::matches(std::hint::black_box("1+(2)")));
}
