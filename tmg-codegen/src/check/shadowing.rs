//! Finds alternatives that can never be chosen, and parts of a sequence that can never match.
//!
//! `a` *shadows* `b` if `a` matches wherever `b` would. The proof walks both from the left, through
//! rule names, and gives up where it cannot tell; so every finding is true.

use super::clause::{Clause, ClauseKind, Grammar};
use crate::base::collections::IntoVec;
use crate::base::symbols::SymbolSet;

/// Steps allowed for one pair of alternatives, and for all the pairs of one choice.
const FUEL_PER_PAIR: usize = 200;
const FUEL_PER_CHOICE: usize = 200_000;

pub struct Shadowing<'g> {
    grammar: &'g Grammar,
    /// The instances whose bodies do not mean what they say: left recursion, and `fail(rule)`.
    is_opaque: Vec<bool>,
    fuel: usize,
}

#[derive(Clone, Copy)]
enum Step<'g> {
    Clause(&'g Clause),
    Letter(&'g SymbolSet),
    NotBefore(&'g SymbolSet),
    /// More of a repetition: it may read anything, but does not fail.
    More,
}

/// A sequence, last step first.
type Steps<'g> = Vec<Step<'g>>;

impl<'g> Shadowing<'g> {
    pub fn new(grammar: &'g Grammar, is_opaque: Vec<bool>) -> Self {
        Self { grammar, is_opaque, fuel: 0 }
    }

    /// Each shadowed alternative, and the index of one that shadows it.
    pub fn find(&mut self, alternatives: &'g [Clause]) -> Vec<(&'g Clause, usize)> {
        let (mut found, mut budget) = (Vec::new(), FUEL_PER_CHOICE);
        for (index, later) in alternatives.iter().enumerate() {
            let mut shadows = |earlier: &'g Clause| {
                let fuel = FUEL_PER_PAIR.min(budget);
                self.fuel = fuel;
                let shadows = self.shadows(vec![Step::Clause(earlier)], vec![Step::Clause(later)]);
                budget -= fuel - self.fuel;
                shadows
            };
            found.extend(
                alternatives[..index].iter().position(&mut shadows).map(|earlier| (later, earlier)),
            );
            if budget == 0 {
                break;
            }
        }
        found
    }

    /// Each of the `parts` that comes after a loop whose body shadows it. That body has just failed.
    pub fn find_starved(&mut self, parts: &[&'g Clause]) -> Vec<&'g Clause> {
        let is_starved = |&index: &usize| {
            self.fuel = FUEL_PER_PAIR;
            let rest = parts[index..parts.len().min(index + 8)]
                .iter()
                .rev()
                .map(|&part| Step::Clause(part));
            self.last_loop(parts[index - 1])
                .is_some_and(|body| self.shadows(vec![Step::Clause(body)], rest.into_vec()))
        };
        (1..parts.len()).filter(is_starved).map(|index| parts[index]).into_vec()
    }

    /// The body of the loop that `clause` ends with, if that has no greatest count.
    fn last_loop(&mut self, mut clause: &'g Clause) -> Option<&'g Clause> {
        while self.burn() {
            clause = match &clause.kind {
                ClauseKind::Repeat { body, max: None, .. } => return Some(body),
                ClauseKind::Sequence(parts) => parts.last()?,
                ClauseKind::Action { body, .. } | ClauseKind::Commit(body) => body,
                ClauseKind::Bind { body, .. } => body,
                &ClauseKind::Call(callee) if !self.is_opaque[callee] => {
                    &self.grammar.instances[callee].body
                }
                _ => return None,
            };
        }
        None
    }

    fn burn(&mut self) -> bool {
        self.fuel = self.fuel.saturating_sub(1);
        self.fuel > 0
    }

    fn shadows(&mut self, mut a: Steps<'g>, mut b: Steps<'g>) -> bool {
        while self.burn() {
            if self.cannot_fail(&a) {
                return true;
            }
            let (Some(&first), Some(&second)) = (a.last(), b.last()) else { return false };
            if reads_the_same(first, second) {
                a.pop();
                b.pop();
            } else if let Step::Clause(Clause { kind: ClauseKind::Choice(alternatives), .. }) =
                second
            {
                b.pop();
                return alternatives.iter().all(|clause| {
                    self.shadows(a.clone(), [&b[..], &[Step::Clause(clause)]].concat())
                });
            } else if self.starts_with_sequence(&a) && self.unfold(&mut a)
                || self.unfold(&mut b)
                || self.unfold(&mut a)
            {
            } else if let Step::Clause(Clause { kind: ClauseKind::Choice(alternatives), .. }) =
                first
            {
                // An earlier alternative may match less, so the rest must be content with any.
                a.pop();
                return self.cannot_fail(&a)
                    && alternatives
                        .iter()
                        .any(|clause| self.shadows(vec![Step::Clause(clause)], b.clone()));
            } else {
                return false;
            }
        }
        false
    }

    /// Sequences are opened before calls, so that two calls of one rule meet unopened.
    fn starts_with_sequence(&self, steps: &Steps<'g>) -> bool {
        matches!(
            steps.last(),
            Some(Step::Clause(Clause {
                kind: ClauseKind::Sequence(_) | ClauseKind::Action { .. } | ClauseKind::Bind { .. },
                ..
            }))
        )
    }

    /// Replaces the first step by its parts, if it has any.
    fn unfold(&self, steps: &mut Steps<'g>) -> bool {
        let Some(&Step::Clause(clause)) = steps.last() else { return false };
        let parts: Steps<'g> = match &clause.kind {
            ClauseKind::Sequence(parts) => parts.iter().map(Step::Clause).into_vec(),
            ClauseKind::Action { body, .. } => vec![Step::Clause(body)],
            ClauseKind::Bind { body, .. } => vec![Step::Clause(body)],
            ClauseKind::Terminal(terminal) => terminal
                .letters
                .iter()
                .map(Step::Letter)
                .chain(terminal.not_before.iter().map(Step::NotBefore))
                .into_vec(),
            ClauseKind::Call(callee) if !self.is_opaque[*callee] => {
                vec![Step::Clause(&self.grammar.instances[*callee].body)]
            }
            ClauseKind::Repeat { body, min: 1, .. } | ClauseKind::List { item: body, .. } => {
                vec![Step::Clause(body), Step::More]
            }
            _ => return false,
        };
        steps.pop();
        steps.extend(parts.into_iter().rev());
        true
    }

    fn cannot_fail(&mut self, steps: &[Step<'g>]) -> bool {
        steps.iter().rev().all(|step| match step {
            Step::Clause(clause) => self.clause_cannot_fail(clause, 8),
            Step::More => true,
            Step::Letter(_) | Step::NotBefore(_) => false,
        })
    }

    fn clause_cannot_fail(&mut self, clause: &'g Clause, calls: usize) -> bool {
        match &clause.kind {
            ClauseKind::Empty
            | ClauseKind::Skip(_)
            | ClauseKind::Stop(_)
            | ClauseKind::Commit(_)
            | ClauseKind::Repeat { min: 0, .. } => true,
            ClauseKind::Sequence(parts) => {
                parts.iter().all(|part| self.clause_cannot_fail(part, calls))
            }
            ClauseKind::Choice(alternatives) => {
                alternatives.last().is_some_and(|last| self.clause_cannot_fail(last, calls))
            }
            ClauseKind::Action { body, .. } => self.clause_cannot_fail(body, calls),
            ClauseKind::Bind { body, .. } => self.clause_cannot_fail(body, calls),
            ClauseKind::Call(callee) => {
                calls > 0
                    && !self.is_opaque[*callee]
                    && self.burn()
                    && self.clause_cannot_fail(&self.grammar.instances[*callee].body, calls - 1)
            }
            _ => false,
        }
    }
}

/// Whether `a` matches wherever `b` does, and to the same end.
fn reads_the_same(a: Step<'_>, b: Step<'_>) -> bool {
    match (a, b) {
        (Step::Letter(a), Step::Letter(b)) => !b.is_empty() && a.includes(b),
        (Step::NotBefore(a), Step::NotBefore(b)) => a == b,
        (Step::Clause(a), Step::Clause(b)) => are_equal(a, b),
        _ => false,
    }
}

fn are_equal(a: &Clause, b: &Clause) -> bool {
    match (&a.kind, &b.kind) {
        (ClauseKind::Call(a), ClauseKind::Call(b)) | (ClauseKind::Skip(a), ClauseKind::Skip(b)) => {
            a == b
        }
        (ClauseKind::End, ClauseKind::End) => true,
        (ClauseKind::Terminal(a), ClauseKind::Terminal(b)) => a == b && !a.name.is_empty(),
        (
            ClauseKind::Repeat { body: a, min, max, .. },
            ClauseKind::Repeat { body: b, min: b_min, max: b_max, .. },
        ) => (min, max) == (b_min, b_max) && are_equal(a, b),
        (ClauseKind::Sequence(a), ClauseKind::Sequence(b))
        | (ClauseKind::Choice(a), ClauseKind::Choice(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| are_equal(a, b))
        }
        _ => false,
    }
}
