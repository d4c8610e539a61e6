//! The `term` of a `terms` block as a rule: a constructor, and then so many terms. Trees are built by
//! it, and other blocks call it.
//!
//! The longest constructor is read, and of equally long ones a literal, or else the first written.
//! Guards make an ordered choice do that.

use std::cmp::Reverse;

use super::syntax::WrittenSignature;
use crate::check::clause::{Clause, ClauseKind, Repetition, Terminal};
use crate::check::{Expander, Site, unknown};
use crate::syntax::ast::{Expr, ExprKind, Role};

/// Their number grows with the cube of that of the tokens.
const MAX_GUARDS: usize = 100_000;

pub struct Constructor {
    pub arity: u32,
    pub is_token: bool,
    /// A terminal or a call, with no skipping.
    pub clause: Clause,
    /// The same, only where no later one is longer.
    pub guarded: Clause,
}

/// A constructor as it is written. It has letters unless it is a token.
struct Candidate<'s> {
    expr: &'s Expr,
    arity: u32,
    terminal: Option<Terminal>,
}

/// The body of the rule `term`, at one `site`.
pub fn expand<'s>(
    expander: &mut Expander<'s, '_>,
    signature: &'s Expr,
    site: &Site<'s>,
) -> ClauseKind {
    let bare = Site::bare(site.instance, site.definition);
    let Some(candidates) = candidates(expander, signature, &bare) else { return unknown() };
    let mut alternatives = Vec::new();
    for (index, &Candidate { expr, arity, .. }) in candidates.iter().enumerate() {
        let clause = |kind: ClauseKind| Clause { kind, loc: expr.loc };
        let mut parts = Vec::new();
        if let Some(guard) = guard(expander, &candidates, index, true, &bare) {
            let guard = clause(expander.after_skipping(guard.kind, expr.loc, site));
            parts.push(clause(ClauseKind::And(Box::new(guard))));
        }
        parts.push(expander.clause(expr, site));
        let (body, form) = (Box::new(clause(ClauseKind::Call(site.instance))), Repetition::Vec);
        parts.extend(
            (arity > 0)
                .then(|| clause(ClauseKind::Repeat { body, min: arity, max: Some(arity), form })),
        );
        alternatives.push(if parts.len() == 1 {
            parts.remove(0)
        } else {
            clause(ClauseKind::Sequence(parts))
        });
    }
    ClauseKind::Choice(alternatives)
}

/// The constructors of the block with this index, in the order that they are tried. Gives `None` if the
/// signature has a fault.
pub fn of_block(expander: &mut Expander<'_, '_>, block: usize) -> Option<Vec<Constructor>> {
    let signature = &expander.blocks[block].rules[0].body;
    let entry = expander.grammar.entries_of(block).first()?;
    let bare = Site::bare(entry.instance, entry.definition);
    let candidates = candidates(expander, signature, &bare)?;
    let mut constructors = Vec::new();
    for (index, candidate) in candidates.iter().enumerate() {
        constructors.push(Constructor {
            arity: candidate.arity,
            is_token: candidate.terminal.is_none(),
            clause: expander.clause(candidate.expr, &bare),
            guarded: guarded(expander, &candidates, index, &bare),
        });
    }
    Some(constructors)
}

/// The tokens as they are written, and then the others from the longest.
fn candidates<'s>(
    expander: &mut Expander<'s, '_>,
    signature: &'s Expr,
    bare: &Site<'s>,
) -> Option<Vec<Candidate<'s>>> {
    let WrittenSignature(written) = signature.special()?;
    let loc = signature.loc;
    let (mut candidates, errors) =
        (Vec::<Candidate<'s>>::new(), expander.diagnostics.error_count());
    for &(ref expr, arity) in written {
        let (terminal, callee) = match expander.clause(expr, bare).kind {
            ClauseKind::Terminal(terminal) => (Some(terminal), None),
            kind => (None, Clause { kind, loc }.callee()),
        };
        if callee.is_some_and(|callee| expander.role(callee) != Role::Token) {
            expander
                .diagnostics
                .error(expr.loc, "this constructor is no `token` rule")
                .help("put `token` before its rule");
        }
        let is_same = |other: &&Candidate<'s>| match (
            &other.expr.kind,
            &expr.kind,
            &other.terminal,
            &terminal,
        ) {
            (ExprKind::Call { name: a, arguments, .. }, ExprKind::Call { name: b, .. }, ..) => {
                a.text == b.text && arguments.is_empty()
            }
            (.., Some(a), Some(b)) => {
                !a.name.is_empty() && (&a.letters, &a.not_before) == (&b.letters, &b.not_before)
            }
            _ => false,
        };
        if let Some(first) = candidates.iter().find(is_same) {
            expander
                .diagnostics
                .error(expr.loc, "this constructor is given twice")
                .note(first.expr.loc, format!("it has the arity {} here", first.arity))
                .help("remove one");
        }
        candidates.push(Candidate { expr, arity, terminal });
    }
    if written.iter().all(|&(_, arity)| arity > 0) {
        expander
            .diagnostics
            .error(loc, "this signature has no nullary constructor, so no term can end")
            .help("add `arity 0 = …;`");
    }
    candidates.sort_by_key(|own| {
        own.terminal.as_ref().map(|own| (Reverse(own.letters.len()), !own.is_literal))
    });
    if !has_few_guards(&candidates) {
        expander
            .diagnostics
            .error(
                loc,
                format!("telling these constructors apart takes more than {MAX_GUARDS} tests"),
            )
            .help("join the tokens of one arity in one `token` rule");
    }
    (expander.diagnostics.error_count() == errors).then_some(candidates)
}

/// Matches where the constructor is the one to read, given that none before it is.
fn guarded<'s>(
    expander: &mut Expander<'s, '_>,
    candidates: &[Candidate<'s>],
    index: usize,
    bare: &Site<'s>,
) -> Clause {
    let (own, guard) = (
        expander.clause(candidates[index].expr, bare),
        guard(expander, candidates, index, false, bare),
    );
    let Some(guard) = guard else { return own };
    let loc = own.loc;
    Clause {
        kind: ClauseKind::Sequence(vec![
            Clause { kind: ClauseKind::And(Box::new(guard)), loc },
            own,
        ]),
        loc,
    }
}

/// What must hold before a constructor. A choice that `backtracks` may also come to it after an
/// earlier one has been read, whose operands have then failed.
fn guard<'s>(
    expander: &mut Expander<'s, '_>,
    candidates: &[Candidate<'s>],
    index: usize,
    backtracks: bool,
    bare: &Site<'s>,
) -> Option<Clause> {
    let own = &candidates[index];
    let clause = |kind: ClauseKind| Clause { kind, loc: own.expr.loc };
    let not = |body: Clause| clause(ClauseKind::Not { body: Box::new(body), skip: None });
    let mut tests = Vec::new();
    for earlier in (0..index).filter(|&earlier| backtracks && candidates[earlier].arity > 0) {
        if may_overlap(&candidates[earlier], own) {
            tests.push(not(guarded(expander, candidates, earlier, bare)));
        }
    }
    if own.terminal.is_none() {
        let mut others = Vec::new();
        for rival in &candidates[index + 1..] {
            let rival_clause = expander.clause(rival.expr, bare);
            match rival.terminal {
                None => tests.push(not(clause(ClauseKind::Farther(Box::new([
                    rival_clause,
                    expander.clause(own.expr, bare),
                ]))))),
                Some(_) => others.push(rival_clause),
            }
        }
        if !others.is_empty() {
            tests.push(clause(ClauseKind::Farther(Box::new([
                expander.clause(own.expr, bare),
                clause(ClauseKind::Choice(others)),
            ]))));
        }
    }
    (!tests.is_empty()).then(|| clause(ClauseKind::Sequence(tests)))
}

fn may_overlap(first: &Candidate<'_>, second: &Candidate<'_>) -> bool {
    let (Some(first), Some(second)) = (&first.terminal, &second.terminal) else { return true };
    first.letters.iter().zip(&second.letters).all(|(a, b)| !a.intersection(b).is_empty())
}

fn has_few_guards(candidates: &[Candidate<'_>]) -> bool {
    let rivals = |index: usize| {
        if candidates[index].terminal.is_none() { candidates.len() - index } else { 0 }
    };
    let mut count = 0;
    candidates.iter().enumerate().all(|(index, own)| {
        let earlier = (0..index).filter(|&earlier| {
            candidates[earlier].arity > 0 && may_overlap(&candidates[earlier], own)
        });
        count += rivals(index) + earlier.map(|earlier| 1 + rivals(earlier)).sum::<usize>();
        count <= MAX_GUARDS
    })
}
