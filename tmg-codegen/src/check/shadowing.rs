//! Finds alternatives that can never be chosen, and parts of a sequence that can never match.
//!
//! `a` *shadows* `b` if `a` matches wherever `b` would, as `"<"` does for `"<="`. Then `b` is never
//! chosen in `a / b`. It never matches in `a* b` either, since the loop ends only where `a` fails.
//!
//! The proof walks both clauses from the left. It strikes out first items that read the same, and
//! opens up sequences, literals and calls to find such items. It succeeds once what is left of `a`
//! cannot fail. It gives up where it cannot tell, or when its fuel runs out, so every finding is
//! true.

use super::Checked;
use super::clause::{Clause, ClauseKind, Grammar, InstanceId};
use crate::base::symbols::SymbolSet;

/// The steps of proof allowed for one pair of alternatives, and for all the pairs of one choice.
const FUEL_PER_PAIR: usize = 200;
const FUEL_PER_CHOICE: usize = 200_000;

/// How many parts after a loop are compared with its body.
const MAX_PARTS: usize = 8;
/// How many calls are followed to show that a clause cannot fail.
const MAX_CALLS: usize = 8;

pub struct Shadowing<'g> {
    grammar: &'g Grammar,
    /// For each instance, whether it is left-recursive or a target of `fail(rule)`. Its body alone
    /// then does not tell what it matches, so a proof must not look inside it.
    is_opaque: Vec<bool>,
    /// The steps that the current proof may still take.
    fuel: usize,
}

/// Something that a sequence still has to match.
#[derive(Clone, Copy)]
enum Item<'g> {
    Clause(&'g Clause),
    /// One symbol of a terminal.
    Letter(&'g SymbolSet),
    /// The test at the end of a whole word: the next symbol is not in this set.
    NotBefore(&'g SymbolSet),
    /// The further turns of a repetition. They may read anything, but do not fail.
    More,
}

impl<'g> Item<'g> {
    /// The form of the clause, if the item is one.
    fn kind(self) -> Option<&'g ClauseKind> {
        if let Self::Clause(clause) = self { Some(&clause.kind) } else { None }
    }
}

/// A sequence, stored backwards, so that its first item is on top.
type Items<'g> = Vec<Item<'g>>;

impl<'g> Shadowing<'g> {
    pub fn new(checked: &Checked<'g>) -> Self {
        let mut is_opaque = Vec::new();
        for (id, instance) in checked.grammar.instances.iter().enumerate() {
            let is_target = checked.targets.contains(&instance.definition);
            is_opaque.push(is_target || checked.cycle_of(id).is_some());
        }
        Self { grammar: checked.grammar, is_opaque, fuel: 0 }
    }

    /// Finds each shadowed alternative, with the index of the first one that shadows it.
    pub fn find(&mut self, alternatives: &'g [Clause]) -> Vec<(&'g Clause, usize)> {
        let mut found = Vec::new();
        let mut budget = FUEL_PER_CHOICE;
        for (index, later) in alternatives.iter().enumerate() {
            for (by, earlier) in alternatives[..index].iter().enumerate() {
                let fuel = FUEL_PER_PAIR.min(budget);
                self.fuel = fuel;
                let shadows = self.shadows(vec![Item::Clause(earlier)], vec![Item::Clause(later)]);
                budget -= fuel - self.fuel;
                if shadows {
                    found.push((later, by));
                    break;
                }
            }
            if budget == 0 {
                break;
            }
        }
        found
    }

    /// Finds each of the `parts` of a sequence that comes right after a loop, where the loop's body
    /// shadows the rest of the sequence.
    pub fn find_starved(&mut self, parts: &[&'g Clause]) -> Vec<&'g Clause> {
        let mut starved = Vec::new();
        for index in 1..parts.len() {
            self.fuel = FUEL_PER_PAIR;
            let Some(body) = self.last_loop(parts[index - 1]) else { continue };
            let mut rest = Vec::new();
            for part in &parts[index..parts.len().min(index + MAX_PARTS)] {
                rest.insert(0, Item::Clause(part));
            }
            if self.shadows(vec![Item::Clause(body)], rest) {
                starved.push(parts[index]);
            }
        }
        starved
    }

    /// The body that can stand for a call of `callee`, unless the callee is opaque.
    fn body_of(&self, callee: InstanceId) -> Option<&'g Clause> {
        if self.is_opaque[callee] { None } else { Some(&self.grammar.instances[callee].body) }
    }

    /// The body of the loop that `clause` ends with, if that has no greatest count.
    fn last_loop(&mut self, mut clause: &'g Clause) -> Option<&'g Clause> {
        while self.burn() {
            clause = match &clause.kind {
                ClauseKind::Repeat { body, max: None, .. } => return Some(body),
                ClauseKind::Sequence(parts) => parts.last()?,
                ClauseKind::Action { body, .. } | ClauseKind::Commit(body) => body,
                ClauseKind::Bind { body, .. } => body,
                &ClauseKind::Call(callee) => self.body_of(callee)?,
                _ => return None,
            };
        }
        None
    }

    /// Uses up one step, and tells whether the proof may go on.
    fn burn(&mut self) -> bool {
        self.fuel = self.fuel.saturating_sub(1);
        self.fuel > 0
    }

    /// Tries to prove that the sequence `a` matches wherever the sequence `b` does.
    fn shadows(&mut self, mut a: Items<'g>, mut b: Items<'g>) -> bool {
        while self.burn() {
            if self.cannot_fail(&a) {
                return true;
            }
            let (Some(&a_first), Some(&b_first)) = (a.last(), b.last()) else { return false };
            if reads_the_same(a_first, b_first) {
                a.pop();
                b.pop();
                continue;
            }
            if let Some(ClauseKind::Choice(alternatives)) = b_first.kind() {
                // `a` must match whichever alternative `b` takes.
                return alternatives.iter().all(|alternative| {
                    let mut narrowed = b.clone();
                    narrowed[b.len() - 1] = Item::Clause(alternative);
                    self.shadows(a.clone(), narrowed)
                });
            }
            // Open a sequence in `a` before a call in `b`. The sequence may start with the same
            // call, and two equal calls are struck out in one step.
            let is_sequence = matches!(
                a_first.kind(),
                Some(ClauseKind::Sequence(_) | ClauseKind::Action { .. } | ClauseKind::Bind { .. })
            );
            if (is_sequence && self.unfold(&mut a)) || self.unfold(&mut b) || self.unfold(&mut a) {
                continue;
            }
            let Some(ClauseKind::Choice(alternatives)) = a_first.kind() else { return false };
            // One alternative that shadows `b` makes the choice match. But an earlier one may be
            // taken and end elsewhere, so the rest of `a` must match anywhere.
            a.pop();
            return self.cannot_fail(&a)
                && alternatives
                    .iter()
                    .any(|clause| self.shadows(vec![Item::Clause(clause)], b.clone()));
        }
        false
    }

    /// Replaces the first item by its parts, and tells whether it has any.
    fn unfold(&self, items: &mut Items<'g>) -> bool {
        let Some(&Item::Clause(clause)) = items.last() else { return false };
        let mut parts = Vec::new();
        match &clause.kind {
            ClauseKind::Sequence(_) | ClauseKind::Action { .. } | ClauseKind::Bind { .. } => {
                for child in clause.children() {
                    parts.push(Item::Clause(child));
                }
            }
            ClauseKind::Terminal(terminal) => {
                for letter in &terminal.letters {
                    parts.push(Item::Letter(letter));
                }
                if let Some(symbols) = &terminal.not_before {
                    parts.push(Item::NotBefore(symbols));
                }
            }
            &ClauseKind::Call(callee) => {
                let Some(body) = self.body_of(callee) else { return false };
                parts.push(Item::Clause(body));
            }
            ClauseKind::Repeat { body, min: 1, .. } | ClauseKind::List { item: body, .. } => {
                parts = vec![Item::Clause(body), Item::More];
            }
            _ => return false,
        }
        items.pop();
        while let Some(part) = parts.pop() {
            items.push(part);
        }
        true
    }

    /// Whether the sequence certainly does not fail. A stop does not count as failing, since no
    /// later alternative is tried after a stop either.
    fn cannot_fail(&mut self, items: &[Item<'g>]) -> bool {
        items.iter().rev().all(|item| match item {
            Item::Clause(clause) => self.clause_cannot_fail(clause, MAX_CALLS),
            Item::More => true,
            Item::Letter(_) | Item::NotBefore(_) => false,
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
            &ClauseKind::Call(callee) if calls > 0 => self
                .body_of(callee)
                .is_some_and(|body| self.burn() && self.clause_cannot_fail(body, calls - 1)),
            _ => false,
        }
    }
}

/// Whether `a` matches wherever `b` does, and to the same end.
fn reads_the_same(a: Item<'_>, b: Item<'_>) -> bool {
    match (a, b) {
        (Item::Letter(a), Item::Letter(b)) => !b.is_empty() && a.includes(b),
        (Item::NotBefore(a), Item::NotBefore(b)) => a == b,
        (Item::Clause(a), Item::Clause(b)) => are_equal(a, b),
        _ => false,
    }
}

/// Whether two clauses are certainly the same. A terminal with no name stands for something
/// unknown, and equals nothing.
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
