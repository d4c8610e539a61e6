//! `floyd` blocks, understood as context-free grammars and with no thought of precedence.
//!
//! Every token is one character. Positions and spans count tokens.

pub mod bnf;
pub mod chart;
pub mod derivation;
mod layered;
mod print;
mod random;
mod sentences;
mod shape;
pub mod trees;

use std::collections::BTreeSet;

use fastrand::Rng;

use bnf::Bnf;

/// The rule whose name starts with `_`, so that it makes no node.
const HIDDEN: usize = 2;

/// Rule 0 is the entry.
pub struct Grammar {
    pub terminals: Vec<char>,
    /// The alternatives of each rule.
    pub rules: Vec<Vec<Expr>>,
    /// Whether each [`Expr::Action`] counts, or stands only for its body.
    pub has_actions: bool,
    /// Whether it was built to have one token as both a prefix and an infix operator.
    pub has_two_faced_token: bool,
}

#[derive(Clone)]
pub enum Expr {
    Terminal(char),
    Call(usize),
    Sequence(Vec<Expr>),
    Choice(Vec<Expr>),
    Optional(Box<Expr>),
    /// `*` and `+`, or with a separator `**` and `++`.
    Loop {
        item: Box<Expr>,
        separator: Option<char>,
        may_be_empty: bool,
    },
    /// An action that logs this number and its span.
    Action(Box<Expr>, usize),
}

fn name(rule: usize) -> String {
    format!("{}r{rule}", if rule == HIDDEN { "_" } else { "" })
}

/// A letter is read by the token rule of that name. Any other terminal is a literal.
fn is_token_rule(terminal: char) -> bool {
    terminal.is_alphabetic()
}

/// A terminal, as both grammars and errors write it.
fn spelling(terminal: char) -> String {
    if is_token_rule(terminal) { terminal.to_string() } else { format!("\"{terminal}\"") }
}

impl Grammar {
    /// Whether it has more than a few sentences. Those that do not are the likeliest to be free of
    /// conflicts, and would crowd out the rest.
    pub fn is_worth_testing(&self) -> bool {
        let (bnf, mut rng) = (Bnf::new(self), Rng::with_seed(0));
        let sentences = (0..20).map(|size| bnf.sentence(size, &mut rng));
        !bnf.is_empty() && sentences.collect::<BTreeSet<_>>().len() >= 4
    }

    /// Every string of terminals up to this length, each after its prefixes.
    pub fn strings(&self, longest: usize) -> Vec<Vec<char>> {
        let (mut all, mut pending) = (Vec::new(), vec![Vec::new()]);
        while let Some(stem) = pending.pop() {
            if stem.len() < longest {
                pending.extend(self.terminals.iter().map(|&next| [&stem[..], &[next]].concat()));
            }
            all.push(stem);
        }
        all
    }
}
