//! What only a `schema` has: names with no rule, and the rules of an (ℓ,m)-TS.

use std::collections::HashSet;

use proc_macro2::{Delimiter, TokenStream};

use crate::base::collections::IntoVec;
use crate::base::diagnostic::Loc;
use crate::syntax::ast::{Attributes, Block, Expr, ExprKind, Name, Rule};
use crate::syntax::dialect::{BlockAttribute, Dialect, SpecialForm};
use crate::syntax::{Parsed, Parser, Reported};

pub const DIALECT: Dialect = Dialect {
    word: "schema",
    block_attributes: &[BlockAttribute { name: "outcomes", parse: outcomes_attribute }],
    remedy: "a schema keeps to the thesis; remove this, or make the block a `grammar`",
    parse_rules: rules,
    ..Dialect::BARE
};

/// `#[outcomes(…)]`, which makes a schema an (ℓ,m)-TS. Outcomes count from 0 here.
pub struct OutcomeTable {
    pub successes: usize,
    pub combine: Vec<Vec<usize>>,
}

/// The right side of a rule of an (ℓ,m)-TS.
pub enum OutcomeForm {
    /// `match subject { … }`, with an arm for each outcome in turn.
    Match { subject: Expr, arms: Vec<Expr> },
    /// `read { … }`: sets of symbols, each with its outcome. With no set, an arm is `_`.
    Read(Vec<(usize, Option<Expr>)>),
    /// `outcome(n)`.
    Outcome(usize),
}

impl SpecialForm for OutcomeForm {
    fn children(&self) -> Vec<&Expr> {
        let mut children = Vec::new();
        match self {
            Self::Match { subject, arms } => {
                children.push(subject);
                children.extend(arms);
            }
            Self::Read(sets) => {
                for (_, set) in sets {
                    children.extend(set);
                }
            }
            Self::Outcome(_) => {}
        }
        children
    }
}

/// The generated code grows with the cube of their number.
const MAX_OUTCOMES: usize = 32;

fn rules(parser: &mut Parser<'_>, block: &Block) -> Vec<Rule> {
    let mut rules = match block.attributes.special::<OutcomeTable>() {
        Some(table) => {
            let rules = parser.rules(&|parser| outcome_form(parser, table.combine.len()));
            for rule in &rules {
                if !rule.parameters.is_empty() {
                    DIALECT.refuse(
                        rule.name.loc,
                        "templates beside `#[outcomes]`",
                        parser.diagnostics,
                    );
                }
            }
            rules
        }
        None => parser.rules(&plain_form),
    };
    add_missing_rules(&mut rules);
    rules
}

/// Gives each name that is called, and has no rule, one that stands for its absence.
fn add_missing_rules(rules: &mut Vec<Rule>) {
    let mut known: HashSet<&str> = rules.iter().map(|rule| rule.name.text.as_str()).collect();
    let mut missing: Vec<Name> = Vec::new();
    for rule in &*rules {
        rule.body.walk(&mut |expr| {
            if let ExprKind::Call { block: None, name, arguments } = &expr.kind
                && arguments.is_empty()
                && rule.parameters.iter().all(|parameter| parameter.text != name.text)
                && known.insert(&name.text)
            {
                missing.push(name.clone());
            }
        });
    }
    let rule = |name: Name| Rule::implied(name, TokenStream::new(), ExprKind::Missing);
    rules.extend(missing.into_iter().map(rule));
}

fn outcomes_attribute(
    parser: &mut Parser<'_>,
    name: &Name,
    attributes: &mut Attributes,
) -> Parsed<()> {
    let table = parser.inside(Delimiter::Parenthesis, outcome_table)?;
    if attributes.special::<OutcomeTable>().is_some() {
        parser.refuse_repeated(name);
    }
    attributes.special.push(Box::new(table));
    Ok(())
}

/// The inside of `#[outcomes(…)]`.
fn outcome_table(parser: &mut Parser<'_>) -> Parsed<OutcomeTable> {
    let (start, mut successes, mut combine) = (parser.loc(), None, None);
    parser.separated(Parser::is_done, |parser| {
        let is_table = combine.is_none() && parser.eat_word("combine");
        if !is_table && (successes.is_some() || !parser.eat_word("successes")) {
            return Err(parser.expected("`successes` and `combine`, once each"));
        }
        parser.expect("=")?;
        let number = |parser: &mut Parser<'_>| Ok((parser.loc(), parser.count()? as usize));
        let row = |parser: &mut Parser<'_>| parser.listed(Delimiter::Bracket, number);
        match is_table {
            true => combine = Some(parser.listed(Delimiter::Bracket, row)?),
            false => successes = Some(number(parser)?),
        }
        Ok(())
    })?;
    let (Some((loc, successes)), Some(combine)) = (successes, combine) else {
        let help = "write it as in `#[outcomes(successes = 1, combine = [[1, 2], [1, 2]])]`";
        return Err(parser.refuse(start, "`#[outcomes]` needs `successes` and `combine`", help));
    };
    let count = combine.len();
    if !(2..=MAX_OUTCOMES).contains(&count) {
        let message = format!("a schema has 2 to {MAX_OUTCOMES} outcomes, and this one {count}");
        return Err(parser.refuse(start, message, "give `combine` a row for each outcome"));
    }
    if let Some(row) = combine.iter().find(|row| row.len() != count) {
        let message = format!("`combine` has {count} rows, and this row {} entries", row.len());
        return Err(parser.refuse(
            row[0].0,
            message,
            "give it a row and a column for each outcome",
        ));
    }
    let mut numbers = combine.iter().flatten().copied().chain([(loc, successes)]);
    if let Some((loc, number)) = numbers.find(|(_, number)| !(1..=count).contains(number)) {
        return Err(no_outcome(parser, loc, number, count));
    }
    let row = |row: &Vec<(_, usize)>| row.iter().map(|(_, number)| number - 1).into_vec();
    Ok(OutcomeTable { successes, combine: combine.iter().map(row).into_vec() })
}

fn no_outcome(parser: &mut Parser<'_>, loc: Loc, number: usize, count: usize) -> Reported {
    parser.refuse(
        loc,
        format!("there is no outcome {number}"),
        format!("they go from 1 to {count}"),
    )
}

fn outcome(parser: &mut Parser<'_>, count: usize) -> Parsed<usize> {
    let loc = parser.loc();
    let number = parser.count()? as usize;
    if (1..=count).contains(&number) {
        Ok(number - 1)
    } else {
        Err(no_outcome(parser, loc, number, count))
    }
}

fn sees_outcome_form(parser: &Parser<'_>) -> bool {
    (parser.sees_word(0, "match") && (2..4).any(|ahead| sees_arms(parser, ahead)))
        || (parser.sees_word(0, "read") && sees_arms(parser, 1))
}

fn sees_arms(parser: &Parser<'_>, ahead: usize) -> bool {
    parser.sees_group(ahead, Delimiter::Brace)
        && parser.peek(ahead).is_some_and(|group| group.to_string().contains("=>"))
}

/// The right side of a rule in a schema that has no `#[outcomes]`.
fn plain_form(parser: &mut Parser<'_>) -> Parsed<Expr> {
    if !sees_outcome_form(parser) {
        return parser.rule_body();
    }
    let help = "put `#[outcomes(successes = …, combine = […])]` before the block";
    Err(parser.refuse(parser.loc(), "only an (ℓ,m)-TS has `match` and `read`", help))
}

/// The right side of a rule of an (ℓ,m)-TS.
fn outcome_form(parser: &mut Parser<'_>, count: usize) -> Parsed<Expr> {
    let start = parser.loc();
    let form = if parser.sees_word(0, "outcome") && parser.sees_group(1, Delimiter::Parenthesis) {
        parser.bump();
        OutcomeForm::Outcome(
            parser.inside(Delimiter::Parenthesis, |parser| outcome(parser, count))?,
        )
    } else if parser.sees_word(0, "read") && parser.sees_group(1, Delimiter::Brace) {
        parser.bump();
        OutcomeForm::Read(
            parser
                .listed(Delimiter::Brace, |parser| sets(parser, count))?
                .into_iter()
                .flatten()
                .into_vec(),
        )
    } else if parser.sees_word(0, "match") && parser.sees_name(1) {
        parser.bump();
        let subject = callee(parser, count)?;
        OutcomeForm::Match { subject, arms: arms(parser, count)? }
    } else {
        parser.expected_with("`match`, `read` or `outcome`").help(
                "the rules of an (ℓ,m)-TS are `match B { 1 => C, … }`, `read { 1 => 'a', … }` and `outcome(1)`",
            );
        return Err(Reported);
    };
    Ok(parser.expr(start, ExprKind::Special(Box::new(form))))
}

fn callee(parser: &mut Parser<'_>, count: usize) -> Parsed<Expr> {
    let (start, is_form) =
        (parser.loc(), parser.sees_word(0, "outcome") || sees_outcome_form(parser));
    if is_form && parser.peek(1).is_some() && !parser.sees(1, ",") {
        return parser.nested(|parser| outcome_form(parser, count));
    }
    let name = parser.name("a rule")?;
    Ok(parser.expr(start, ExprKind::Call { block: None, name, arguments: Vec::new() }))
}

fn arms(parser: &mut Parser<'_>, count: usize) -> Parsed<Vec<Expr>> {
    let mut arms: Vec<Option<Expr>> = (0..count).map(|_| None).into_vec();
    parser.listed(Delimiter::Brace, |parser| {
        let (loc, outcome) = (parser.loc(), outcome(parser, count)?);
        parser.expect("=>")?;
        match arms[outcome].replace(callee(parser, count)?) {
            Some(_) => Err(parser.refuse(loc, "this outcome has two arms", "remove one")),
            None => Ok(()),
        }
    })?;
    if let Some(outcome) = arms.iter().position(Option::is_none) {
        let message = format!("this `match` has no arm for the outcome {}", outcome + 1);
        return Err(parser.refuse(parser.previous(), message, "give it one for each outcome"));
    }
    Ok(arms.into_iter().flatten().into_vec())
}

/// An arm of `read`.
fn sets(parser: &mut Parser<'_>, count: usize) -> Parsed<Vec<(usize, Option<Expr>)>> {
    let outcome = outcome(parser, count)?;
    let mut sets = Vec::new();
    parser.expect("=>")?;
    loop {
        sets.push((outcome, if parser.eat_word("_") { None } else { Some(parser.primary()?) }));
        if !parser.eat("|") {
            return Ok(sets);
        }
    }
}
