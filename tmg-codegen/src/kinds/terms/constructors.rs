//! Checks a signature, and makes its rule `term`: a constructor, and then as many terms as its
//! arity.
//!
//! The longest constructor is read. Of equally long ones that is a literal, then a class, and then
//! the first written. But the rule is an ordered choice, which takes the first that matches. So the
//! alternatives are sorted, with literals and classes last and from the longest down, and get
//! *guards*: lookaheads that keep them from matching where another constructor should. A token's
//! guard tests that no later constructor is longer. With the token `name` and the literal `"neg"`,
//! the rule is:
//!
//! ```text
//! term = &(name is longer than "neg") name / "neg" term
//! ```

use super::syntax::WrittenSignature;
use crate::base::collections::sort_by_key;
use crate::base::symbols::SymbolSet;
use crate::check::clause::{Clause, ClauseKind, Repetition, Terminal};
use crate::check::{Expander, Home, unknown};
use crate::syntax::ast::{Expr, ExprKind, Role};

/// The most tests in all the guards. Their number grows with the cube of the number of tokens.
const MAX_GUARDS: usize = 100_000;

pub struct Constructor {
    pub arity: u32,

    /// A terminal or a call of a token, with no skipping before it.
    pub clause: Clause,
    /// The same, but it matches only where no later constructor wins over it.
    pub guarded: Clause,
}

/// A constructor as it is written.
struct Candidate<'s> {
    expr: &'s Expr,
    arity: u32,
    /// Its letters, unless it is a token.
    terminal: Option<Terminal>,
}

/// The body of the rule `term`, at one `home`.
pub fn expand<'s>(
    expander: &mut Expander<'s, '_>,
    signature: &'s Expr,
    home: &Home<'s>,
) -> ClauseKind {
    let bare = Home::bare(home.instance, home.definition);
    let Some(candidates) = Candidates::new(expander, signature, bare) else { return unknown() };
    let mut alternatives = Vec::new();
    for (index, &Candidate { expr, arity, .. }) in candidates.list.iter().enumerate() {
        let clause = |kind: ClauseKind| Clause { kind, loc: expr.loc };
        let mut parts = Vec::new();
        let mut tests = candidates.earlier_tests(expander, index);
        tests.append(&mut candidates.later_tests(expander, index));
        if !tests.is_empty() {
            let guard = expander.after_skipping(ClauseKind::Sequence(tests), expr.loc, home);
            parts.push(clause(ClauseKind::And(Box::new(clause(guard)))));
        }
        parts.push(expander.clause(expr, home));
        if arity > 0 {
            let body = Box::new(clause(ClauseKind::Call(home.instance)));
            let form = Repetition::Vec;
            parts.push(clause(ClauseKind::Repeat { body, min: arity, max: Some(arity), form }));
        }
        let is_single = parts.len() == 1;
        alternatives.push(if is_single {
            parts.remove(0)
        } else {
            clause(ClauseKind::Sequence(parts))
        });
    }
    ClauseKind::Choice(alternatives)
}

/// The constructors of the block with this index, in the order that they are tried. Gives `None` if
/// the signature has a fault.
pub fn read(expander: &mut Expander<'_, '_>, block: usize) -> Option<Vec<Constructor>> {
    let signature = &expander.blocks[block].rules[0].body;
    let entry = expander.grammar.entries_of(block).first()?;
    let bare = Home::bare(entry.instance, entry.definition);
    let candidates = Candidates::new(expander, signature, bare)?;
    let mut constructors = Vec::new();
    for (index, candidate) in candidates.list.iter().enumerate() {
        constructors.push(Constructor {
            arity: candidate.arity,

            clause: expander.clause(candidate.expr, &candidates.bare),
            guarded: candidates.guarded(expander, index),
        });
    }
    Some(constructors)
}

/// The constructors of a sound signature.
struct Candidates<'s> {
    /// The tokens in the order of the text, and then the others from the longest down.
    list: Vec<Candidate<'s>>,
    /// The home at which they are expanded with no skipping.
    bare: Home<'s>,
}

impl<'s> Candidates<'s> {
    /// Gives `None` if the signature has a fault.
    fn new(expander: &mut Expander<'s, '_>, signature: &'s Expr, bare: Home<'s>) -> Option<Self> {
        let WrittenSignature(written) = signature.special()?;
        let errors = expander.diagnostics.error_count();
        let mut list: Vec<Candidate<'s>> = Vec::new();
        for &(ref expr, arity) in written {
            let clause = expander.clause(expr, &bare);
            if clause.callee().is_some_and(|callee| expander.role(callee) != Role::Token) {
                let error =
                    expander.diagnostics.error(expr.loc, "this constructor is no `token` rule");
                error.help("put `token` before its rule");
            }
            let terminal = match clause.kind {
                ClauseKind::Terminal(terminal) => Some(terminal),
                _ => None,
            };
            let candidate = Candidate { expr, arity, terminal };
            if let Some(first) = list.iter().find(|other| other.is_same_as(&candidate)) {
                let error = expander.diagnostics.error(expr.loc, "this constructor is given twice");
                error.note(first.expr.loc, format!("it has the arity {} here", first.arity));
                error.help("remove one");
            }
            list.push(candidate);
        }
        if written.iter().all(|&(_, arity)| arity > 0) {
            let message = "this signature has no nullary constructor, so no term can end";
            expander.diagnostics.error(signature.loc, message).help("add `arity 0 = …;`");
        }
        sort_by_key(&mut list, |candidate| {
            let terminal = candidate.terminal.as_ref()?;
            Some((usize::MAX - terminal.letters.len(), usize::from(!terminal.is_literal)))
        });
        let candidates = Self { list, bare };
        if !candidates.has_few_tests() {
            let message =
                format!("telling these constructors apart takes more than {MAX_GUARDS} tests");
            let help = "join the tokens of one arity in one `token` rule";
            expander.diagnostics.error(signature.loc, message).help(help);
        }
        (expander.diagnostics.error_count() == errors).then_some(candidates)
    }

    /// Matches where the constructor with this index is the one to read, given that none before it
    /// is.
    fn guarded(&self, expander: &mut Expander<'s, '_>, index: usize) -> Clause {
        let constructor = expander.clause(self.list[index].expr, &self.bare);
        let tests = self.later_tests(expander, index);
        if tests.is_empty() {
            return constructor;
        }
        let loc = constructor.loc;
        let guard = Clause { kind: ClauseKind::Sequence(tests), loc: self.list[index].expr.loc };
        let guard = Clause { kind: ClauseKind::And(Box::new(guard)), loc };
        Clause { kind: ClauseKind::Sequence(vec![guard, constructor]), loc }
    }

    /// The tests that no earlier constructor is the one to read. The rule `term` needs them because
    /// it also comes to an alternative after an earlier one was right, but its operands have
    /// failed.
    fn earlier_tests(&self, expander: &mut Expander<'s, '_>, index: usize) -> Vec<Clause> {
        let mut tests = Vec::new();
        for earlier in 0..index {
            if self.may_fall_through(earlier, index) {
                let body = Box::new(self.guarded(expander, earlier));
                let loc = self.list[index].expr.loc;
                tests.push(Clause { kind: ClauseKind::Not { body, skip: None }, loc });
            }
        }
        tests
    }

    /// The tests that no later constructor wins. A later token wins if it is longer, and a literal
    /// or a class if it is as long. Those need no tests themselves, since their order decides.
    fn later_tests(&self, expander: &mut Expander<'s, '_>, index: usize) -> Vec<Clause> {
        let Candidate { expr, terminal: None, .. } = self.list[index] else { return Vec::new() };
        let clause = |kind: ClauseKind| Clause { kind, loc: expr.loc };
        let farther = |first, second| clause(ClauseKind::Farther(Box::new([first, second])));
        let mut tests = Vec::new();
        let mut terminals = Vec::new();
        for later in &self.list[index + 1..] {
            let rival = expander.clause(later.expr, &self.bare);
            if later.terminal.is_some() {
                terminals.push(rival);
            } else {
                let body = Box::new(farther(rival, expander.clause(expr, &self.bare)));
                tests.push(clause(ClauseKind::Not { body, skip: None }));
            }
        }
        if !terminals.is_empty() {
            let terminals = clause(ClauseKind::Choice(terminals));
            tests.push(farther(expander.clause(expr, &self.bare), terminals));
        }
        tests
    }

    /// Whether the `later` constructor may match where the operands of the `earlier` have failed.
    fn may_fall_through(&self, earlier: usize, later: usize) -> bool {
        if self.list[earlier].arity == 0 {
            return false;
        }
        let (Some(first), Some(second)) =
            (&self.list[earlier].terminal, &self.list[later].terminal)
        else {
            return true;
        };
        SymbolSet::rows_meet(&first.letters, &second.letters)
    }

    /// Whether the guards stay within [`MAX_GUARDS`]. It counts their tests without making them.
    fn has_few_tests(&self) -> bool {
        let later_tests = |index: usize| {
            if self.list[index].terminal.is_none() { self.list.len() - index } else { 0 }
        };
        let mut count = 0;
        for index in 0..self.list.len() {
            count += later_tests(index);
            for earlier in 0..index {
                if self.may_fall_through(earlier, index) {
                    count += 1 + later_tests(earlier);
                }
            }
            if count > MAX_GUARDS {
                return false;
            }
        }
        true
    }
}

impl Candidate<'_> {
    fn is_same_as(&self, other: &Self) -> bool {
        if let ExprKind::Call { name, arguments, .. } = &self.expr.kind
            && let ExprKind::Call { name: other_name, .. } = &other.expr.kind
        {
            return name.text == other_name.text && arguments.is_empty();
        }
        let (Some(first), Some(second)) = (&self.terminal, &other.terminal) else { return false };
        // A terminal with no name stands in for one whose fault has been reported.
        !first.name.is_empty()
            && first.letters == second.letters
            && first.not_before == second.not_before
    }
}
