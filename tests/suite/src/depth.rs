//! Nesting: never a stack overflow, and an error only past the limit.

use tmg::ErrorKind;

use crate::support::{message, nest, on_small_stack};

tmg::tmg! {
    grammar plain { pub e = "(" e ")" / "x"; }

    grammar layered {
        skip space = ' '+;
        pub sum = product ++ "+";
        product = product "*" atom / atom;
        atom = &"(" "(" sum ")" "!" / "(" sum ")" / "x";
    }

    #[limits(depth = 3)]
    grammar shallow {
        pub e = "(" e ")" / "x";
        pub flat = e ++ ",";
        pub chain = chain "+" e / e;
        pub overlapping = unary ("+" overlapping)?;
        unary = "-" unary / "(" overlapping ")" / "x";
        pub hidden = !e .* / .*;
    }

    #[limits(depth = 1_000_000)]
    grammar deep { pub e = "(" e ")" / "x"; }
}

#[test]
fn deep_input_on_a_small_stack() {
    on_small_stack(|| {
        assert!(plain::e(&nest(90_000)).is_ok());
        assert!(layered::sum(&nest(90_000)).is_ok());
        assert!(deep::e(&nest(1_000_000)).is_ok());
        assert_eq!(plain::e(&nest(10_000_000)).unwrap_err().kind(), ErrorKind::TooDeep);
        assert_eq!(layered::sum(&nest(10_000_000)).unwrap_err().kind(), ErrorKind::TooDeep);
    });
}

#[test]
fn a_deep_rejection_is_described_on_a_small_stack() {
    let error = on_small_stack(|| plain::e(&"(".repeat(90_000))).unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::Syntax, 90_000));
}

#[test]
fn the_limit_is_exact() {
    assert!(plain::e::matches(&nest(100_000)) && !plain::e::matches(&nest(100_001)));
    assert!(shallow::e::matches(&nest(3)) && shallow::e::tree(&nest(3)).is_ok());
    assert!(shallow::overlapping::matches(&nest(3)) && !shallow::overlapping::matches(&nest(4)));
    assert_eq!(message(shallow::e(&nest(4))), "1:5: nesting is deeper than the limit of 3");
}

#[test]
fn turns_and_left_associative_steps_are_not_nesting() {
    assert!(shallow::flat::matches(&vec![nest(3); 1000].join(",")));
    assert!(shallow::chain::matches(&vec![nest(3); 1000].join("+")));
}

#[test]
fn neither_a_lookahead_nor_a_choice_hides_too_deep() {
    assert_eq!(shallow::hidden(&nest(4)).unwrap_err().kind(), ErrorKind::TooDeep);
}
