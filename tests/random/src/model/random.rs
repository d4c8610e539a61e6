//! Draws grammars. They lean towards what the optimizer rewrites: repeated parts, loops, blanks.

use fastrand::Rng;

use super::{Expr, Grammar, LETTERS, Role, Rule};

impl Grammar {
    pub fn random(seed: u32) -> Self {
        let mut rng = Rng::with_seed(seed.into());
        let (over_bytes, rule_count) = (rng.u8(..5) == 0, rng.usize(1..=4));
        let mut draw = Draw { rng, over_bytes, rule_count, in_template: true, seen: Vec::new() };
        let template = Expr::Sequence(vec![draw.expr(1), Expr::Parameter, draw.expr(1)]);
        (draw.in_template, draw.seen) = (false, Vec::new());
        let is_left_recursive = draw.one_in(3);
        let mut rules: Vec<Rule> = (0..rule_count).map(|_| draw.rule(is_left_recursive)).collect();
        if draw.one_in(2) {
            let mut alternatives = vec![Expr::Repeat(Box::new(literal(" ")), 1, None)];
            if draw.one_in(3) {
                alternatives.push(Expr::Commit(Box::new([literal("é"), draw.expr(1)])));
            } else if draw.one_in(3) {
                alternatives.push(Expr::Sequence(vec![literal("é"), draw.expr(1)]));
            }
            rules.push(Rule {
                role: Role::Skip,
                is_labelled: false,
                has_actions: false,
                recover: None,
                alternatives,
            });
        }
        Self { over_bytes, rules, template }
    }
}

struct Draw {
    rng: Rng,
    over_bytes: bool,
    rule_count: usize,
    in_template: bool,
    seen: Vec<Expr>,
}

fn literal(text: &'static str) -> Expr {
    Expr::Literal { text, any_case: false, whole_word: false }
}

impl Draw {
    fn one_in(&mut self, times: u8) -> bool {
        self.rng.u8(..times) == 0
    }

    fn call(&mut self) -> Expr {
        Expr::Call(self.rng.usize(..self.rule_count))
    }

    fn rule(&mut self, is_left_recursive: bool) -> Rule {
        let alternatives = (0..self.rng.usize(1..=3))
            .map(|_| match self.rng.u8(..6) {
                0 | 1 if is_left_recursive => {
                    Expr::Sequence(vec![self.call(), self.terminal(), self.expr(1)])
                }
                2 if is_left_recursive => Expr::Sequence(vec![self.call(), self.terminal()]),
                3 if is_left_recursive => self.call(),
                0 => Expr::Sequence(vec![self.terminal(), self.call(), self.expr(1)]),
                _ => self.expr(3),
            })
            .collect();
        Rule {
            role: if self.one_in(5) { Role::Token } else { Role::Plain },
            is_labelled: self.one_in(5),
            has_actions: self.one_in(2),
            recover: self.one_in(2).then(|| self.expr(1)),
            alternatives,
        }
    }

    fn terminal(&mut self) -> Expr {
        const TEXTS: [&str; 12] =
            ["a", "a", "a", "b", "b", " ", "é", "ab", "aa", "ba", "aba", "aé"];
        match self.rng.u8(..12) {
            0 => Expr::Any,
            1..=3 => {
                let letters = &LETTERS[..if self.over_bytes { 3 } else { 4 }];
                let members = (0..self.rng.usize(1..=2))
                    .map(|_| letters[self.rng.usize(..letters.len())])
                    .collect();
                Expr::Class { is_negated: self.one_in(3), members }
            }
            4 => Expr::Literal {
                text: ["A", "É", "aB"][self.rng.usize(..3)],
                any_case: true,
                whole_word: self.one_in(3),
            },
            _ => Expr::Literal {
                text: TEXTS[self.rng.usize(..TEXTS.len())],
                any_case: false,
                whole_word: self.one_in(12),
            },
        }
    }

    fn leaf(&mut self) -> Expr {
        match self.rng.u8(..40) {
            0 => Expr::End,
            1 => Expr::Empty,
            2 => Expr::Fail,
            3 => Expr::FailMessage,
            4 | 5 => Expr::FailRule(self.rng.usize(..self.rule_count)),
            6..=8 => Expr::Repeat(Box::new(literal(" ")), 0, None),
            9..=18 if self.in_template => Expr::Parameter,
            9..=18 => self.call(),
            _ => self.terminal(),
        }
    }

    fn expr(&mut self, depth: usize) -> Expr {
        if !self.seen.is_empty() && self.one_in(8) {
            return self.seen[self.rng.usize(..self.seen.len())].clone();
        }
        if depth == 0 || self.one_in(5) {
            return self.leaf();
        }
        let (kind, count, min) = (self.rng.u8(..30), self.rng.usize(2..=3), self.rng.usize(..3));
        let mut inner = || self.expr(depth - 1);
        let expr = match kind {
            0..=6 => Expr::Sequence((0..count).map(|_| inner()).collect()),
            7..=10 => Expr::Choice((0..count).map(|_| inner()).collect()),
            11..=13 => Expr::Repeat(Box::new(inner()), min, None),
            14 => Expr::Repeat(Box::new(inner()), 0, Some(1)),
            15 => Expr::Repeat(Box::new(inner()), min, Some(min + count % 3)),
            16 => Expr::List {
                item: Box::new(inner()),
                separator: Box::new(inner()),
                may_be_empty: count == 2,
            },
            17 => Expr::And(Box::new(inner())),
            18 => Expr::Not(Box::new(inner())),
            19 => Expr::Sequence(vec![Expr::Not(Box::new(inner())), inner()]),
            20 | 23 | 24 => Expr::Commit(Box::new([inner(), inner()])),
            21 => Expr::If(Box::new([inner(), inner(), inner()])),
            22 => Expr::Repeat(Box::new(Expr::Choice(vec![inner(), self.terminal()])), 0, None),
            25 | 26 => Expr::Action(Box::new(inner()), self.rng.usize(..100)),
            27 if count == 2 => {
                Expr::Even(Box::new(Expr::Sequence(vec![inner(), self.terminal()])))
            }
            27 => {
                let between = inner();
                Expr::Echo(Box::new([self.terminal(), between]))
            }
            _ => match (inner(), self.in_template) {
                (argument, true) => argument,
                (argument, false) => Expr::Template(Box::new(argument)),
            },
        };
        if depth == 1 {
            self.seen.push(expr.clone());
        }
        expr
    }
}
