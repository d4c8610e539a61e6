//! Finds alternatives that can never be chosen, and parts of a sequence that can never match.
//!
//! `a` *shadows* `b` if `a` matches wherever `b` would. The proof walks both from the left, through
//! rule names, and gives up where it cannot tell; so every finding is true.

use super::term::{Grammar, Term, TermKind};
use crate::symbols::SymbolSet;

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
    Term(&'g Term),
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
    pub fn find(&mut self, alternatives: &'g [Term]) -> Vec<(&'g Term, usize)> {
        let (mut found, mut budget) = (Vec::new(), FUEL_PER_CHOICE);
        for (index, later) in alternatives.iter().enumerate() {
            let mut shadows = |earlier: &'g Term| {
                let fuel = FUEL_PER_PAIR.min(budget);
                self.fuel = fuel;
                let shadows = self.shadows(vec![Step::Term(earlier)], vec![Step::Term(later)]);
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
    pub fn find_starved(&mut self, parts: &[&'g Term]) -> Vec<&'g Term> {
        let is_starved = |&index: &usize| {
            self.fuel = FUEL_PER_PAIR;
            let rest =
                parts[index..parts.len().min(index + 8)].iter().rev().map(|&part| Step::Term(part));
            self.last_loop(parts[index - 1])
                .is_some_and(|body| self.shadows(vec![Step::Term(body)], rest.collect()))
        };
        (1..parts.len()).filter(is_starved).map(|index| parts[index]).collect()
    }

    /// The body of the loop that `term` ends with, if that has no greatest count.
    fn last_loop(&mut self, mut term: &'g Term) -> Option<&'g Term> {
        while self.burn() {
            term = match &term.kind {
                TermKind::Repeat { body, max: None, .. } => return Some(body),
                TermKind::Sequence(parts) => parts.last()?,
                TermKind::Action { body, .. } | TermKind::Commit(body) => body,
                TermKind::Bind { body, .. } => body,
                &TermKind::Call(callee) if !self.is_opaque[callee] => {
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
            } else if let Step::Term(Term { kind: TermKind::Choice(alternatives), .. }) = second {
                b.pop();
                return alternatives
                    .iter()
                    .all(|term| self.shadows(a.clone(), [&b[..], &[Step::Term(term)]].concat()));
            } else if self.starts_with_sequence(&a) && self.unfold(&mut a)
                || self.unfold(&mut b)
                || self.unfold(&mut a)
            {
            } else if let Step::Term(Term { kind: TermKind::Choice(alternatives), .. }) = first {
                // An earlier alternative may match less, so the rest must be content with any.
                a.pop();
                return self.cannot_fail(&a)
                    && alternatives
                        .iter()
                        .any(|term| self.shadows(vec![Step::Term(term)], b.clone()));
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
            Some(Step::Term(Term {
                kind: TermKind::Sequence(_) | TermKind::Action { .. } | TermKind::Bind { .. },
                ..
            }))
        )
    }

    /// Replaces the first step by its parts, if it has any.
    fn unfold(&self, steps: &mut Steps<'g>) -> bool {
        let Some(&Step::Term(term)) = steps.last() else { return false };
        let parts: Steps<'g> = match &term.kind {
            TermKind::Sequence(parts) => parts.iter().map(Step::Term).collect(),
            TermKind::Action { body, .. } => vec![Step::Term(body)],
            TermKind::Bind { body, .. } => vec![Step::Term(body)],
            TermKind::Terminal(terminal) => terminal
                .letters
                .iter()
                .map(Step::Letter)
                .chain(terminal.not_before.iter().map(Step::NotBefore))
                .collect(),
            TermKind::Call(callee) if !self.is_opaque[*callee] => {
                vec![Step::Term(&self.grammar.instances[*callee].body)]
            }
            TermKind::Repeat { body, min: 1, .. } | TermKind::List { item: body, .. } => {
                vec![Step::Term(body), Step::More]
            }
            _ => return false,
        };
        steps.pop();
        steps.extend(parts.into_iter().rev());
        true
    }

    fn cannot_fail(&mut self, steps: &[Step<'g>]) -> bool {
        steps.iter().rev().all(|step| match step {
            Step::Term(term) => self.term_cannot_fail(term, 8),
            Step::More => true,
            Step::Letter(_) | Step::NotBefore(_) => false,
        })
    }

    fn term_cannot_fail(&mut self, term: &'g Term, calls: usize) -> bool {
        match &term.kind {
            TermKind::Empty
            | TermKind::Skip(_)
            | TermKind::Stop(_)
            | TermKind::Commit(_)
            | TermKind::Repeat { min: 0, .. } => true,
            TermKind::Sequence(parts) => {
                parts.iter().all(|part| self.term_cannot_fail(part, calls))
            }
            TermKind::Choice(alternatives) => {
                alternatives.last().is_some_and(|last| self.term_cannot_fail(last, calls))
            }
            TermKind::Action { body, .. } => self.term_cannot_fail(body, calls),
            TermKind::Bind { body, .. } => self.term_cannot_fail(body, calls),
            TermKind::Call(callee) => {
                calls > 0
                    && !self.is_opaque[*callee]
                    && self.burn()
                    && self.term_cannot_fail(&self.grammar.instances[*callee].body, calls - 1)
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
        (Step::Term(a), Step::Term(b)) => are_equal(a, b),
        _ => false,
    }
}

fn are_equal(a: &Term, b: &Term) -> bool {
    match (&a.kind, &b.kind) {
        (TermKind::Call(a), TermKind::Call(b)) | (TermKind::Skip(a), TermKind::Skip(b)) => a == b,
        (TermKind::End, TermKind::End) => true,
        (TermKind::Terminal(a), TermKind::Terminal(b)) => a == b && !a.name.is_empty(),
        (
            TermKind::Repeat { body: a, min, max, .. },
            TermKind::Repeat { body: b, min: b_min, max: b_max, .. },
        ) => (min, max) == (b_min, b_max) && are_equal(a, b),
        (TermKind::Sequence(a), TermKind::Sequence(b))
        | (TermKind::Choice(a), TermKind::Choice(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| are_equal(a, b))
        }
        _ => false,
    }
}
