//! What only a `schema` has: names with no rule, and the rules of an (ℓ,m)-TS.

use std::collections::HashSet;

use proc_macro2::{Delimiter, TokenStream};

use super::ast::{Block, BlockKind, Expr, ExprKind, Name, Outcomes, Rule};
use super::parser::{Parsed, Parser, Reported};
use crate::base::diagnostic::Loc;

/// The generated code grows with the cube of their number.
const MAX_OUTCOMES: usize = 32;

/// Gives each name that is called, and has no rule, one that stands for its absence.
pub fn add_missing_rules(block: &mut Block) {
    let mut known: HashSet<&str> = block.rules.iter().map(|rule| rule.name.text.as_str()).collect();
    let mut missing: Vec<Name> = Vec::new();
    for rule in &block.rules {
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
    block.rules.extend(missing.into_iter().map(rule));
}

impl Parser<'_> {
    /// The inside of `#[outcomes(…)]`.
    pub fn outcome_table(&mut self) -> Parsed<Outcomes> {
        let (start, mut successes, mut combine) = (self.loc(), None, None);
        self.separated(Self::is_done, |parser| {
            let is_table = combine.is_none() && parser.eat_word("combine");
            if !is_table && (successes.is_some() || !parser.eat_word("successes")) {
                return Err(parser.expected("`successes` and `combine`, once each"));
            }
            parser.expect("=")?;
            let number = |parser: &mut Self| Ok((parser.loc(), parser.count()? as usize));
            let row = |parser: &mut Self| parser.listed(Delimiter::Bracket, number);
            match is_table {
                true => combine = Some(parser.listed(Delimiter::Bracket, row)?),
                false => successes = Some(number(parser)?),
            }
            Ok(())
        })?;
        let (Some((loc, successes)), Some(combine)) = (successes, combine) else {
            let help = "write it as in `#[outcomes(successes = 1, combine = [[1, 2], [1, 2]])]`";
            return Err(self.refuse(start, "`#[outcomes]` needs `successes` and `combine`", help));
        };
        let count = combine.len();
        if !(2..=MAX_OUTCOMES).contains(&count) {
            let message =
                format!("a schema has 2 to {MAX_OUTCOMES} outcomes, and this one {count}");
            return Err(self.refuse(start, message, "give `combine` a row for each outcome"));
        }
        if let Some(row) = combine.iter().find(|row| row.len() != count) {
            let message = format!("`combine` has {count} rows, and this row {} entries", row.len());
            return Err(self.refuse(
                row[0].0,
                message,
                "give it a row and a column for each outcome",
            ));
        }
        let mut numbers = combine.iter().flatten().copied().chain([(loc, successes)]);
        if let Some((loc, number)) = numbers.find(|(_, number)| !(1..=count).contains(number)) {
            return Err(self.no_outcome(loc, number, count));
        }
        let row = |row: &Vec<(_, usize)>| row.iter().map(|(_, number)| number - 1).collect();
        Ok(Outcomes { successes, combine: combine.iter().map(row).collect() })
    }

    fn no_outcome(&mut self, loc: Loc, number: usize, count: usize) -> Reported {
        self.refuse(
            loc,
            format!("there is no outcome {number}"),
            format!("they go from 1 to {count}"),
        )
    }

    fn outcome(&mut self) -> Parsed<usize> {
        let (loc, number, count) = (self.loc(), self.count()? as usize, self.outcomes.unwrap_or(0));
        if (1..=count).contains(&number) {
            Ok(number - 1)
        } else {
            Err(self.no_outcome(loc, number, count))
        }
    }

    fn sees_outcome_form(&self) -> bool {
        (self.sees_word(0, "match") && (2..4).any(|ahead| self.sees_arms(ahead)))
            || (self.sees_word(0, "read") && self.sees_arms(1))
    }

    fn sees_arms(&self, ahead: usize) -> bool {
        self.sees_group(ahead, Delimiter::Brace)
            && self.peek(ahead).is_some_and(|group| group.to_string().contains("=>"))
    }

    /// In a schema that has no `#[outcomes]`.
    pub fn refuse_outcome_form(&mut self) -> Parsed<()> {
        if self.kind != BlockKind::Schema || !self.sees_outcome_form() {
            return Ok(());
        }
        let help = "put `#[outcomes(successes = …, combine = […])]` before the block";
        Err(self.refuse(self.loc(), "only an (ℓ,m)-TS has `match` and `read`", help))
    }

    /// The right side of a rule of an (ℓ,m)-TS.
    pub fn outcome_form(&mut self) -> Parsed<Expr> {
        let start = self.loc();
        let kind = if self.sees_word(0, "outcome") && self.sees_group(1, Delimiter::Parenthesis) {
            self.bump();
            ExprKind::Outcome(self.inside(Delimiter::Parenthesis, Self::outcome)?)
        } else if self.sees_word(0, "read") && self.sees_group(1, Delimiter::Brace) {
            self.bump();
            ExprKind::Read(
                self.listed(Delimiter::Brace, Self::sets)?.into_iter().flatten().collect(),
            )
        } else if self.sees_word(0, "match") && self.sees_name(1) {
            self.bump();
            let subject = Box::new(self.callee()?);
            ExprKind::Match { subject, arms: self.arms()? }
        } else {
            self.expected_with("`match`, `read` or `outcome`").help(
                "the rules of an (ℓ,m)-TS are `match B { 1 => C, … }`, `read { 1 => 'a', … }` and `outcome(1)`",
            );
            return Err(Reported);
        };
        Ok(self.expr(start, kind))
    }

    fn callee(&mut self) -> Parsed<Expr> {
        let (start, is_form) =
            (self.loc(), self.sees_word(0, "outcome") || self.sees_outcome_form());
        if is_form && self.peek(1).is_some() && !self.sees(1, ",") {
            return self.nested(Self::outcome_form);
        }
        let name = self.name("a rule")?;
        Ok(self.expr(start, ExprKind::Call { block: None, name, arguments: Vec::new() }))
    }

    fn arms(&mut self) -> Parsed<Vec<Expr>> {
        let mut arms: Vec<Option<Expr>> = (0..self.outcomes.unwrap_or(0)).map(|_| None).collect();
        self.listed(Delimiter::Brace, |parser| {
            let (loc, outcome) = (parser.loc(), parser.outcome()?);
            parser.expect("=>")?;
            match arms[outcome].replace(parser.callee()?) {
                Some(_) => Err(parser.refuse(loc, "this outcome has two arms", "remove one")),
                None => Ok(()),
            }
        })?;
        if let Some(outcome) = arms.iter().position(Option::is_none) {
            let message = format!("this `match` has no arm for the outcome {}", outcome + 1);
            return Err(self.refuse(self.previous(), message, "give it one for each outcome"));
        }
        Ok(arms.into_iter().flatten().collect())
    }

    /// An arm of `read`.
    fn sets(&mut self) -> Parsed<Vec<(usize, Option<Expr>)>> {
        let (outcome, mut sets) = (self.outcome()?, Vec::new());
        self.expect("=>")?;
        loop {
            sets.push((outcome, if self.eat_word("_") { None } else { Some(self.primary()?) }));
            if !self.eat("|") {
                return Ok(sets);
            }
        }
    }
}
