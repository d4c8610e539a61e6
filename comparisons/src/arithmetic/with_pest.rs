//! pest, with its Pratt parser over a flat list of pairs.

use std::sync::LazyLock;

use pest::Parser;
use pest::iterators::Pairs;
use pest::pratt_parser::{Assoc, Op, PrattParser};

#[derive(pest_derive::Parser)]
#[grammar_inline = r#"
text = _{ SOI ~ ws ~ expression ~ EOI }
ws = _{ (" " | "\n")* }
expression = { operand ~ ((plus | minus | times | over) ~ ws ~ operand)* }
operand = _{ (negate ~ ws)* ~ (integer | "(" ~ ws ~ expression ~ ")") ~ ws }
integer = @{ ASCII_DIGIT+ }
plus = { "+" }
minus = { "-" }
times = { "*" }
over = { "/" }
negate = { "-" }
"#]
struct Arithmetic;

static PRATT: LazyLock<PrattParser<Rule>> = LazyLock::new(|| {
    PrattParser::new()
        .op(Op::infix(Rule::plus, Assoc::Left) | Op::infix(Rule::minus, Assoc::Left))
        .op(Op::infix(Rule::times, Assoc::Left) | Op::infix(Rule::over, Assoc::Left))
        .op(Op::prefix(Rule::negate))
});

pub fn evaluate(text: &str) -> Option<f64> {
    Some(fold(Arithmetic::parse(Rule::text, text).ok()?.next()?.into_inner()))
}

fn fold(pairs: Pairs<'_, Rule>) -> f64 {
    PRATT
        .map_primary(|pair| match pair.as_rule() {
            Rule::integer => super::number(pair.as_str().as_bytes()),
            _ => fold(pair.into_inner()),
        })
        .map_prefix(|_, a| -a)
        .map_infix(|a, operator, b| match operator.as_rule() {
            Rule::plus => a + b,
            Rule::minus => a - b,
            Rule::times => a * b,
            _ => a / b,
        })
        .parse(pairs)
}
