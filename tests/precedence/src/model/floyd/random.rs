//! Draws grammars in operator form. Many have a precedence conflict, which is left to the generator
//! to find.

use std::{iter, mem, slice};

use fastrand::Rng;

use super::{Expr, Grammar};
use crate::model::{one_in, pick};

impl Grammar {
    pub fn random(seed: u32) -> Self {
        let rng = &mut Rng::with_seed(seed.into());
        // Few are drawn in layers, because nearly all of those compile.
        let mut grammar = if one_in(16, rng) { Self::layered(rng) } else { Self::unplanned(rng) };
        grammar.has_actions = rng.bool();
        let mut actions = Actions { nullable: grammar.nullable_rules(), count: 0, rng };
        for alternative in grammar.rules.iter_mut().flatten() {
            actions.scatter(alternative, false);
            actions.attach(alternative);
        }
        grammar
    }

    fn unplanned(rng: &mut Rng) -> Self {
        let mut terminals = vec!['n', ',', '+', pick(&['m', '('], rng), ')'];
        terminals.truncate(rng.usize(3..=5));
        let rule_count = pick(&[1, 2, 2, 3, 3, 3, 4, 4, 5, 5], rng);
        let depth = pick(&[0, 0, 0, 1, 1, 2], rng);
        let mut draw = Draw { terminals: &terminals, rule_count, depth, so_far: Vec::new(), rng };
        let rules = (0..rule_count).map(|_| draw.rule()).collect();
        Self { terminals, rules, has_actions: false, has_two_faced_token: false }
    }
}

struct Draw<'a> {
    terminals: &'a [char],
    rule_count: usize,
    /// How deep groups may nest.
    depth: usize,
    so_far: Vec<Expr>,
    rng: &'a mut Rng,
}

impl Draw<'_> {
    fn rule(&mut self) -> Vec<Expr> {
        (0..pick(&[1, 2, 2, 2, 3, 3], self.rng)).map(|_| self.alternative()).collect()
    }

    fn alternative(&mut self) -> Expr {
        let alternative = match self.rng.usize(..12) {
            0 => Expr::Sequence(Vec::new()),
            1 | 2 => self.call(),
            3 if !self.so_far.is_empty() => {
                self.so_far[self.rng.usize(..self.so_far.len())].clone()
            }
            _ => iter::repeat_with(|| self.sequence(self.depth, 4))
                .find(Expr::is_in_operator_form)
                .expect("the draws never end"),
        };
        self.so_far.push(alternative.clone());
        alternative
    }

    fn sequence(&mut self, depth: usize, longest: usize) -> Expr {
        Expr::Sequence((0..self.rng.usize(1..=longest)).map(|_| self.part(depth)).collect())
    }

    fn part(&mut self, depth: usize) -> Expr {
        match self.rng.usize(..if depth == 0 { 10 } else { 14 }) {
            0..6 => Expr::Terminal(pick(self.terminals, self.rng)),
            6..10 => self.call(),
            10 => Expr::Optional(Box::new(self.group(depth - 1))),
            11 => {
                Expr::Choice((0..self.rng.usize(2..=3)).map(|_| self.branch(depth - 1)).collect())
            }
            _ => Expr::Loop {
                item: Box::new(self.group(depth - 1)),
                separator: self.rng.bool().then(|| pick(self.terminals, self.rng)),
                may_be_empty: self.rng.bool(),
            },
        }
    }

    fn branch(&mut self, depth: usize) -> Expr {
        if one_in(8, self.rng) { Expr::Sequence(Vec::new()) } else { self.group(depth) }
    }

    fn group(&mut self, depth: usize) -> Expr {
        if self.rng.bool() { self.part(depth) } else { self.sequence(depth, 3) }
    }

    fn call(&mut self) -> Expr {
        Expr::Call(self.rng.usize(..self.rule_count))
    }
}

struct Actions<'a> {
    nullable: Vec<bool>,
    count: usize,
    rng: &'a mut Rng,
}

impl Actions<'_> {
    fn attach(&mut self, expr: &mut Expr) {
        let body = mem::replace(expr, Expr::Sequence(Vec::new()));
        *expr = Expr::Action(Box::new(body), self.count);
        self.count += 1;
    }

    /// Gives actions to some of what is inside `expr`. A group that can match nothing may have one
    /// only once its alternative has surely begun.
    fn scatter(&mut self, expr: &mut Expr, mut has_begun: bool) {
        let is_sequence = matches!(expr, Expr::Sequence(_));
        let inner = match expr {
            Expr::Terminal(_) | Expr::Call(_) => return,
            Expr::Sequence(inner) | Expr::Choice(inner) => inner.as_mut_slice(),
            Expr::Optional(body) | Expr::Loop { item: body, .. } | Expr::Action(body, _) => {
                slice::from_mut(&mut **body)
            }
        };
        for each in inner {
            let reads = !each.is_nullable(&self.nullable);
            self.scatter(each, has_begun);
            if (reads || has_begun) && one_in(6, self.rng) {
                self.attach(each);
            }
            has_begun |= is_sequence && reads;
        }
    }
}
