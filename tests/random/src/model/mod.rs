//! Grammars as plain data. Nothing here shares code with the generator.

mod cycles;
mod print;
mod random;
pub mod reference;

/// Every input is made of these. `é` has two bytes, and `É` is its other case.
pub const LETTERS: [char; 4] = ['a', 'b', ' ', 'é'];

/// Rule 0 is the entry.
pub struct Grammar {
    pub over_bytes: bool,
    pub rules: Vec<Rule>,
    /// The body of the template `t<p>`.
    pub template: Expr,
}

pub struct Rule {
    pub role: Role,
    pub is_labelled: bool,
    /// Each alternative ends in an action.
    pub has_actions: bool,
    pub recover: Option<Expr>,
    pub alternatives: Vec<Expr>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Plain,
    Token,
    Skip,
}

#[derive(Clone)]
pub enum Expr {
    Literal {
        text: &'static str,
        any_case: bool,
        whole_word: bool,
    },
    Class {
        is_negated: bool,
        members: Vec<char>,
    },
    Any,
    End,
    Empty,
    Fail,
    FailRule(usize),
    FailMessage,
    Call(usize),
    Template(Box<Expr>),
    Parameter,
    Repeat(Box<Expr>, usize, Option<usize>),
    List {
        item: Box<Expr>,
        separator: Box<Expr>,
        may_be_empty: bool,
    },
    And(Box<Expr>),
    Not(Box<Expr>),
    Sequence(Vec<Expr>),
    /// `a ^ b`.
    Commit(Box<[Expr; 2]>),
    If(Box<[Expr; 3]>),
    Choice(Vec<Expr>),
    /// An action that logs this number and its span.
    Action(Box<Expr>, usize),
    /// `v:a b =v`.
    Echo(Box<[Expr; 2]>),
    /// `v:e`, on the condition that it is an even number of bytes long.
    Even(Box<Expr>),
}

/// The name of rule 2 starts with `_`, so it makes no node.
pub fn name(rule: usize) -> String {
    format!("{}r{rule}", if rule == 2 { "_" } else { "" })
}

/// What the action of an alternative logs.
pub fn action_id(rule: usize, alternative: usize) -> usize {
    1_000 + 10 * rule + alternative
}

/// Every string of [`LETTERS`] up to this length.
pub fn strings(longest: usize) -> Vec<String> {
    let mut all = vec![String::new()];
    let mut next = 0;
    while all[next].chars().count() < longest {
        let stem = all[next].clone();
        all.extend(LETTERS.map(|letter| format!("{stem}{letter}")));
        next += 1;
    }
    all
}

impl Grammar {
    /// Whether the reference can run the grammar, and finds it neither too strict nor too lax.
    pub fn is_worth_testing(&self) -> bool {
        let Some(reference) = reference::Reference::new(self) else { return false };
        let lengths: Option<Vec<Option<usize>>> = strings(3)
            .iter()
            .map(|input| Some(reference.run(input, reference::Mode::Prefix)?.end))
            .collect();
        lengths.is_some_and(|mut lengths| {
            lengths.sort_unstable();
            lengths.dedup();
            lengths.len() >= 4
        })
    }
}
