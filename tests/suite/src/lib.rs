//! The behaviour of tmg, one file to a feature, in one test binary.

#![cfg(test)]

mod abnf;
mod blocks;
mod bnf;
mod depth;
mod early_bindings;
mod examples;
mod expressions;
mod floyd;
mod grammar_errors;
mod grammar_files;
mod imports;
mod input_errors;
mod interpreter;
mod json;
mod layers;
mod left_recursion;
mod linear_builders;
mod linearity;
mod lints;
mod operators;
mod pushdown;
mod recovery;
mod reports;
mod schemata;
mod sizes;
mod skipping;
mod support;
mod templates;
mod terms;
mod tokens;
mod trees;
mod values;

#[test]
fn the_macro_reports_at_the_offending_token() {
    trybuild::TestCases::new().compile_fail("ui/*.rs");
}
