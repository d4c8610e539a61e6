//! Arithmetic, evaluated as it is parsed: integers, `+ - * /`, negation and parentheses.
//!
//! Every contender converts digits with [`number`], and computes with `f64`.

mod with_lalrpop;
mod with_peg;
mod with_pest;

use std::hint::black_box;

use crate::race::{Contender, Race};

const SAMPLE: &str =
    "12 * (3 + -40) - 7 / (1 + 2 * (30 - 4)) + 100 * 2\n  - (5 + 6) * -(70 / 8) + 9000";
const ASCENT: Contender =
    Contender::peer("lalrpop with logos, `#[recursive_ascent]`", 1.5, |text| {
        black_box(with_lalrpop::by_ascent(text)).is_some()
    });
const TABLES: Contender = Contender::peer("lalrpop with logos, its default tables", 1.5, |text| {
    black_box(with_lalrpop::by_tables(text)).is_some()
});
const PEST: Contender = Contender::peer("pest, `PrattParser`", 8.0, |text| {
    black_box(with_pest::evaluate(text)).is_some()
});

pub const OPERATORS: Race = Race {
    title: "Arithmetic with `operators`",
    extension: "arithmetic",
    sample: SAMPLE,
    contenders: &[
        Contender::ours(|text| black_box(table::expression(text)).is_ok()),
        Contender::peer("rust-peg, `precedence!`", 1.3, |text| {
            black_box(with_peg::evaluate(text)).is_some()
        }),
        ASCENT,
        TABLES,
        PEST,
    ],
};

pub const FLOYD: Race = Race {
    title: "Arithmetic with `floyd`",
    extension: "arithmetic",
    sample: SAMPLE,
    contenders: &[
        Contender::ours(|text| black_box(levels::sum(text)).is_ok()),
        ASCENT,
        TABLES,
        PEST,
    ],
};

tmg::tmg! {
    grammar table {
        skip space = [' ' | '\n']+;
        token integer -> f64 = digits:['0'..='9']+ => { number(digits.as_bytes()) };
        pub expression -> f64 = operators(integer / "(" expression ")") {
            left   { a:_ "+" b:_ => { a + b } / a:_ "-" b:_ => { a - b } }
            left   { a:_ "*" b:_ => { a * b } / a:_ "/" b:_ => { a / b } }
            prefix { "-" a:_ => { -a } }
        };
    }

    floyd levels {
        skip space = [' ' | '\n']+;
        token integer -> f64 = digits:['0'..='9']+ => { number(digits.as_bytes()) };
        pub sum -> f64 = a:sum "+" b:product => { a + b } | a:sum "-" b:product => { a - b } | product;
        product -> f64 = a:product "*" b:factor => { a * b } | a:product "/" b:factor => { a / b } | factor;
        factor -> f64 = integer | "(" sum ")" | "-" a:factor => { -a };
    }
}

#[inline]
fn number(digits: &[u8]) -> f64 {
    f64::from(
        digits.iter().fold(0_u32, |value, digit| {
            value.wrapping_mul(10).wrapping_add(u32::from(digit - b'0'))
        }),
    )
}

#[test]
fn all_compute_the_same() {
    let values = |text| {
        [
            table::expression(text).ok(),
            levels::sum(text).ok(),
            with_peg::evaluate(text),
            with_lalrpop::by_ascent(text),
            with_lalrpop::by_tables(text),
            with_pest::evaluate(text),
        ]
    };
    assert_eq!(values("1 - 2 - 3 * -(4 + 6) / 5"), [Some(5.0); 6]);
    let inputs = crate::inputs::generated("arithmetic");
    for input in &inputs {
        let values = values(&input.text);
        assert!(values[0].is_some_and(f64::is_finite) && values == [values[0]; 6], "{values:?}");
    }
}
