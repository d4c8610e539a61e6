//! The notation of a `schema` block. Only it has names with no rule, and the rules of an (ℓ,m)-TS:
//!
//! ```text
//! #[outcomes(successes = 1, combine = [[1, 2], [1, 2]])]
//! schema ends {
//!     pub S = match A { 1 => S, 2 => End };
//!     A = read { 1 => 'a', 2 => _ };
//!     End = read { 1 => $, 2 => _ };
//! }
//! ```

use proc_macro2::{Delimiter, TokenStream};

use crate::base::collections::{IntoVec, Set};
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

/// The value of `#[outcomes(…)]`, which makes a schema an (ℓ,m)-TS. Outcomes count from 1 in the
/// notation, and from 0 in all types here.
pub struct OutcomeTable {
    /// ℓ.
    pub successes: usize,
    /// The function g, with m rows and m columns.
    pub combine: Vec<Vec<usize>>,
}

/// The value of an `#[outcomes]` whose fault has been reported.
struct FaultyTable;

/// The right side of a rule of an (ℓ,m)-TS.
pub enum OutcomeForm {
    /// `match subject { … }`, with an arm for each outcome in turn.
    Match { subject: Box<Expr>, arms: Vec<Expr> },
    /// `read { … }`: sets of symbols, each with its outcome. `None` stands for `_`.
    Read(Vec<(usize, Option<Expr>)>),
    /// `outcome(n)`.
    Outcome(usize),
}

impl SpecialForm for OutcomeForm {
    fn children(&self) -> Vec<&Expr> {
        let mut children = Vec::new();
        match self {
            Self::Match { subject, arms } => {
                children.push(&**subject);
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

/// The generated code grows with the cube of the number of outcomes.
const MAX_OUTCOMES: usize = 32;

fn rules(parser: &mut Parser<'_>, block: &Block) -> Vec<Rule> {
    let mut rules;
    if let Some(table) = block.attributes.special::<OutcomeTable>() {
        rules = parser.rules(&|parser| outcome_form(parser, table.combine.len()));
        for rule in &rules {
            if !rule.parameters.is_empty() {
                DIALECT.refuse(rule.name.loc, "templates beside `#[outcomes]`", parser.diagnostics);
            }
        }
    } else if block.attributes.special::<FaultyTable>().is_some() {
        // The table tells which rules are right, so without it their bodies are passed over.
        rules = parser.rules(&|_| Err(Reported));
    } else {
        rules = parser.rules(&binary_form);
    }
    for name in missing_names(&rules) {
        rules.push(Rule::implied(name, TokenStream::new(), ExprKind::Missing));
    }
    rules
}

/// The names that are called and have no rule. That is no error in a schema, but a failure at run
/// time, so each gets a rule that stands for its absence.
fn missing_names(rules: &[Rule]) -> Vec<Name> {
    let mut known = Set::new();
    for rule in rules {
        known.insert(rule.name.text.as_str());
    }
    let mut missing = Vec::new();
    for rule in rules {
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
    missing
}

fn outcomes_attribute(
    parser: &mut Parser<'_>,
    name: &Name,
    attributes: &mut Attributes,
) -> Parsed<()> {
    let Ok(table) = parser.inside(Delimiter::Parenthesis, outcome_table) else {
        attributes.special.push(Box::new(FaultyTable));
        return Err(Reported);
    };
    if attributes.special::<OutcomeTable>().is_some() {
        parser.refuse_repeated(name);
    }
    attributes.special.push(Box::new(table));
    Ok(())
}

/// The inside of `#[outcomes(…)]`.
fn outcome_table(parser: &mut Parser<'_>) -> Parsed<OutcomeTable> {
    let start = parser.loc();
    let mut successes = None;
    let mut rows = None;
    let number = |parser: &mut Parser<'_>| Ok((parser.loc(), parser.count()? as usize));
    parser.separated(Parser::is_done, |parser| {
        if rows.is_none() && parser.eat_word("combine") {
            parser.expect("=")?;
            let row = |parser: &mut Parser<'_>| parser.listed(Delimiter::Bracket, number);
            rows = Some(parser.listed(Delimiter::Bracket, row)?);
        } else if successes.is_none() && parser.eat_word("successes") {
            parser.expect("=")?;
            successes = Some(number(parser)?);
        } else {
            return Err(parser.expected("`successes` and `combine`, once each"));
        }
        Ok(())
    })?;
    let (Some((loc, successes)), Some(rows)) = (successes, rows) else {
        let help = "write it as in `#[outcomes(successes = 1, combine = [[1, 2], [1, 2]])]`";
        return Err(parser.refuse(start, "`#[outcomes]` needs `successes` and `combine`", help));
    };
    let count = rows.len();
    if !(2..=MAX_OUTCOMES).contains(&count) {
        let message = format!("a schema has 2 to {MAX_OUTCOMES} outcomes, and this one {count}");
        return Err(parser.refuse(start, message, "give `combine` a row for each outcome"));
    }
    if let Some(row) = rows.iter().find(|row| row.len() != count) {
        let message = format!("`combine` has {count} rows, and this row {} entries", row.len());
        let help = "give it a row and a column for each outcome";
        return Err(parser.refuse(row[0].0, message, help));
    }
    let mut combine = vec![Vec::new(); count];
    for (index, row) in rows.iter().enumerate() {
        for &(loc, number) in row {
            combine[index].push(checked_outcome(parser, loc, number, count)?);
        }
    }
    checked_outcome(parser, loc, successes, count)?;
    Ok(OutcomeTable { successes, combine })
}

/// The outcome that is written as `number`, if it is one of `count`.
fn checked_outcome(
    parser: &mut Parser<'_>,
    loc: Loc,
    number: usize,
    count: usize,
) -> Parsed<usize> {
    if (1..=count).contains(&number) {
        return Ok(number - 1);
    }
    let message = format!("there is no outcome {number}");
    Err(parser.refuse(loc, message, format!("they go from 1 to {count}")))
}

/// Parses the number of an outcome, of which there are `count`.
fn outcome(parser: &mut Parser<'_>, count: usize) -> Parsed<usize> {
    let loc = parser.loc();
    let number = parser.count()? as usize;
    checked_outcome(parser, loc, number, count)
}

/// Whether a `match` or a `read` comes next. These words can also name rules, so the arms decide.
fn sees_outcome_form(parser: &Parser<'_>) -> bool {
    (parser.sees_word(0, "match") && (2..4).any(|ahead| sees_arms(parser, ahead)))
        || (parser.sees_word(0, "read") && sees_arms(parser, 1))
}

fn sees_arms(parser: &Parser<'_>, ahead: usize) -> bool {
    parser.sees_group(ahead, Delimiter::Brace)
        && parser.peek(ahead).is_some_and(|group| group.to_string().contains("=>"))
}

/// The right side of a rule in a schema that has no `#[outcomes]`.
fn binary_form(parser: &mut Parser<'_>) -> Parsed<Expr> {
    if !sees_outcome_form(parser) {
        return parser.rule_body();
    }
    let help = "put `#[outcomes(successes = …, combine = […])]` before the block";
    Err(parser.refuse(parser.loc(), "only an (ℓ,m)-TS has `match` and `read`", help))
}

/// The right side of a rule of an (ℓ,m)-TS that has `count` outcomes.
fn outcome_form(parser: &mut Parser<'_>, count: usize) -> Parsed<Expr> {
    let start = parser.loc();
    let form = if parser.sees_word(0, "outcome") && parser.sees_group(1, Delimiter::Parenthesis) {
        parser.bump();
        let outcome = parser.inside(Delimiter::Parenthesis, |parser| outcome(parser, count))?;
        OutcomeForm::Outcome(outcome)
    } else if parser.sees_word(0, "read") && parser.sees_group(1, Delimiter::Brace) {
        parser.bump();
        OutcomeForm::Read(read_arms(parser, count)?)
    } else if parser.sees_word(0, "match") && parser.sees_name(1) {
        parser.bump();
        let subject = Box::new(callee(parser, count)?);
        OutcomeForm::Match { subject, arms: match_arms(parser, count)? }
    } else {
        let help = "the rules of an (ℓ,m)-TS are `match B { 1 => C, … }`, `read { 1 => 'a', … }` \
                    and `outcome(1)`";
        parser.expected_with("`match`, `read` or `outcome`").help(help);
        return Err(Reported);
    };
    Ok(parser.expr(start, ExprKind::Special(Box::new(form))))
}

/// What a `match` calls: the name of a rule, or a right side that is written out in place.
fn callee(parser: &mut Parser<'_>, count: usize) -> Parsed<Expr> {
    let start = parser.loc();
    let is_form = parser.sees_word(0, "outcome") || sees_outcome_form(parser);
    if is_form && parser.peek(1).is_some() && !parser.sees(1, ",") {
        return parser.nested(|parser| outcome_form(parser, count));
    }
    let name = parser.name("a rule")?;
    Ok(parser.expr(start, ExprKind::Call { block: None, name, arguments: Vec::new() }))
}

/// `{ 1 => B, 2 => C }`, in the order of the outcomes.
fn match_arms(parser: &mut Parser<'_>, count: usize) -> Parsed<Vec<Expr>> {
    let mut written: Vec<Option<Expr>> = (0..count).map(|_| None).into_vec();
    parser.listed(Delimiter::Brace, |parser| {
        let loc = parser.loc();
        let outcome = outcome(parser, count)?;
        parser.expect("=>")?;
        if written[outcome].replace(callee(parser, count)?).is_some() {
            return Err(parser.refuse(loc, "this outcome has two arms", "remove one"));
        }
        Ok(())
    })?;
    let mut arms = Vec::new();
    for arm in written {
        let Some(arm) = arm else {
            let message = format!("this `match` has no arm for the outcome {}", arms.len() + 1);
            return Err(parser.refuse(parser.previous(), message, "give it one for each outcome"));
        };
        arms.push(arm);
    }
    Ok(arms)
}

/// `{ 1 => 'a' | 'b', 2 => _ }`, as each set with its outcome.
fn read_arms(parser: &mut Parser<'_>, count: usize) -> Parsed<Vec<(usize, Option<Expr>)>> {
    let mut sets = Vec::new();
    parser.listed(Delimiter::Brace, |parser| {
        let outcome = outcome(parser, count)?;
        parser.expect("=>")?;
        loop {
            sets.push((outcome, if parser.eat_word("_") { None } else { Some(parser.primary()?) }));
            if !parser.eat("|") {
                return Ok(());
            }
        }
    })?;
    Ok(sets)
}
