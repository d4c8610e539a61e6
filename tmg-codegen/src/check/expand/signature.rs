//! The `term` of a `terms` block as a rule: a constructor, and then so many terms. Trees are built by
//! it, and other blocks call it.
//!
//! The longest constructor is read, and of equally long ones a literal, or else the first written.
//! Guards make an ordered choice do that.

use std::cmp::Reverse;

use super::{Expander, Site, unknown};
use crate::check::term::{Constructor, Repetition, Term, TermKind, Terminal};
use crate::diagnostic::Loc;
use crate::syntax::ast::{Expr, ExprKind, Role};

/// Their number grows with the cube of that of the tokens.
const MAX_GUARDS: usize = 100_000;

/// A constructor as it is written. It has letters unless it is a token.
struct Candidate<'s> {
    expr: &'s Expr,
    arity: u32,
    terminal: Option<Terminal>,
}

impl<'s> Expander<'s, '_> {
    pub(super) fn signature(
        &mut self,
        written: &'s [(Expr, u32)],
        loc: Loc,
        site: &Site<'s>,
    ) -> TermKind {
        let bare = Site { scope: site.scope.clone(), skips: false, ..*site };
        let Some(candidates) = self.candidates(written, loc, &bare) else { return unknown() };
        let mut alternatives = Vec::new();
        for (index, &Candidate { expr, arity, ref terminal }) in candidates.iter().enumerate() {
            let term = |kind: TermKind| Term { kind, loc: expr.loc };
            let mut parts = Vec::new();
            if let Some(guard) = self.guard(&candidates, index, true, &bare) {
                let guard = term(self.after_skipping(guard.kind, expr.loc, site));
                parts.push(term(TermKind::And(Box::new(guard))));
            }
            parts.push(self.term(expr, site));
            let (body, form) = (Box::new(term(TermKind::Call(site.instance))), Repetition::Vec);
            parts.extend(
                (arity > 0)
                    .then(|| term(TermKind::Repeat { body, min: arity, max: Some(arity), form })),
            );
            alternatives.push(if parts.len() == 1 {
                parts.remove(0)
            } else {
                term(TermKind::Sequence(parts))
            });
            if site.skips {
                let (bare_term, guarded) =
                    (self.term(expr, &bare), self.guarded(&candidates, index, &bare));
                let (block, is_token) = (site.definition.block, terminal.is_none());
                self.constructors.push(Constructor {
                    block,
                    arity,
                    is_token,
                    term: bare_term,
                    guarded,
                });
            }
        }
        TermKind::Choice(alternatives)
    }

    /// The tokens as they are written, and then the others from the longest.
    fn candidates(
        &mut self,
        written: &'s [(Expr, u32)],
        loc: Loc,
        bare: &Site<'s>,
    ) -> Option<Vec<Candidate<'s>>> {
        let (mut candidates, errors) =
            (Vec::<Candidate<'s>>::new(), self.diagnostics.error_count());
        for &(ref expr, arity) in written {
            let (terminal, callee) = match self.term(expr, bare).kind {
                TermKind::Terminal(terminal) => (Some(terminal), None),
                kind => (None, Term { kind, loc }.callee()),
            };
            if callee.is_some_and(|callee| self.role(callee) != Role::Token) {
                self.diagnostics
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
                self.diagnostics
                    .error(expr.loc, "this constructor is given twice")
                    .note(first.expr.loc, format!("it has the arity {} here", first.arity))
                    .help("remove one");
            }
            candidates.push(Candidate { expr, arity, terminal });
        }
        if written.iter().all(|&(_, arity)| arity > 0) {
            self.diagnostics
                .error(loc, "this signature has no nullary constructor, so no term can end")
                .help("add `arity 0 = …;`");
        }
        candidates.sort_by_key(|own| {
            own.terminal.as_ref().map(|own| (Reverse(own.letters.len()), !own.is_literal))
        });
        if !has_few_guards(&candidates) {
            self.diagnostics
                .error(
                    loc,
                    format!("telling these constructors apart takes more than {MAX_GUARDS} tests"),
                )
                .help("join the tokens of one arity in one `token` rule");
        }
        (self.diagnostics.error_count() == errors).then_some(candidates)
    }

    /// Matches where the constructor is the one to read, given that none before it is.
    fn guarded(&mut self, candidates: &[Candidate<'s>], index: usize, bare: &Site<'s>) -> Term {
        let (own, guard) =
            (self.term(candidates[index].expr, bare), self.guard(candidates, index, false, bare));
        let Some(guard) = guard else { return own };
        let loc = own.loc;
        Term {
            kind: TermKind::Sequence(vec![Term { kind: TermKind::And(Box::new(guard)), loc }, own]),
            loc,
        }
    }

    /// What must hold before a constructor. A choice that `backtracks` may also come to it after an
    /// earlier one has been read, whose operands have then failed.
    fn guard(
        &mut self,
        candidates: &[Candidate<'s>],
        index: usize,
        backtracks: bool,
        bare: &Site<'s>,
    ) -> Option<Term> {
        let own = &candidates[index];
        let term = |kind: TermKind| Term { kind, loc: own.expr.loc };
        let not = |body: Term| term(TermKind::Not { body: Box::new(body), skip: None });
        let mut tests = Vec::new();
        for earlier in (0..index).filter(|&earlier| backtracks && candidates[earlier].arity > 0) {
            if may_overlap(&candidates[earlier], own) {
                tests.push(not(self.guarded(candidates, earlier, bare)));
            }
        }
        if own.terminal.is_none() {
            let mut others = Vec::new();
            for rival in &candidates[index + 1..] {
                let rival_term = self.term(rival.expr, bare);
                match rival.terminal {
                    None => tests.push(not(term(TermKind::Farther(Box::new([
                        rival_term,
                        self.term(own.expr, bare),
                    ]))))),
                    Some(_) => others.push(rival_term),
                }
            }
            if !others.is_empty() {
                tests.push(term(TermKind::Farther(Box::new([
                    self.term(own.expr, bare),
                    term(TermKind::Choice(others)),
                ]))));
            }
        }
        (!tests.is_empty()).then(|| term(TermKind::Sequence(tests)))
    }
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
