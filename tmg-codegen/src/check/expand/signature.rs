//! The `term` of a `terms` block as a rule: a constructor, and then so many terms. Trees are built by
//! it, and other blocks call it.
//!
//! The longest constructor is read, and of equally long ones a literal, or else the first written.
//! Guards make an ordered choice do that.

use std::cmp::Reverse;

use super::{Expander, Site, unknown};
use crate::base::diagnostic::Loc;
use crate::check::clause::{Clause, ClauseKind, Constructor, Repetition, Terminal};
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
    ) -> ClauseKind {
        let bare = Site { scope: site.scope.clone(), skips: false, ..*site };
        let Some(candidates) = self.candidates(written, loc, &bare) else { return unknown() };
        let mut alternatives = Vec::new();
        for (index, &Candidate { expr, arity, ref terminal }) in candidates.iter().enumerate() {
            let clause = |kind: ClauseKind| Clause { kind, loc: expr.loc };
            let mut parts = Vec::new();
            if let Some(guard) = self.guard(&candidates, index, true, &bare) {
                let guard = clause(self.after_skipping(guard.kind, expr.loc, site));
                parts.push(clause(ClauseKind::And(Box::new(guard))));
            }
            parts.push(self.clause(expr, site));
            let (body, form) = (Box::new(clause(ClauseKind::Call(site.instance))), Repetition::Vec);
            parts.extend(
                (arity > 0).then(|| {
                    clause(ClauseKind::Repeat { body, min: arity, max: Some(arity), form })
                }),
            );
            alternatives.push(if parts.len() == 1 {
                parts.remove(0)
            } else {
                clause(ClauseKind::Sequence(parts))
            });
            if site.skips {
                let (bare_clause, guarded) =
                    (self.clause(expr, &bare), self.guarded(&candidates, index, &bare));
                let (block, is_token) = (site.definition.block, terminal.is_none());
                self.constructors.push(Constructor {
                    block,
                    arity,
                    is_token,
                    clause: bare_clause,
                    guarded,
                });
            }
        }
        ClauseKind::Choice(alternatives)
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
            let (terminal, callee) = match self.clause(expr, bare).kind {
                ClauseKind::Terminal(terminal) => (Some(terminal), None),
                kind => (None, Clause { kind, loc }.callee()),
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
    fn guarded(&mut self, candidates: &[Candidate<'s>], index: usize, bare: &Site<'s>) -> Clause {
        let (own, guard) =
            (self.clause(candidates[index].expr, bare), self.guard(candidates, index, false, bare));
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
    fn guard(
        &mut self,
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
                tests.push(not(self.guarded(candidates, earlier, bare)));
            }
        }
        if own.terminal.is_none() {
            let mut others = Vec::new();
            for rival in &candidates[index + 1..] {
                let rival_clause = self.clause(rival.expr, bare);
                match rival.terminal {
                    None => tests.push(not(clause(ClauseKind::Farther(Box::new([
                        rival_clause,
                        self.clause(own.expr, bare),
                    ]))))),
                    Some(_) => others.push(rival_clause),
                }
            }
            if !others.is_empty() {
                tests.push(clause(ClauseKind::Farther(Box::new([
                    self.clause(own.expr, bare),
                    clause(ClauseKind::Choice(others)),
                ]))));
            }
        }
        (!tests.is_empty()).then(|| clause(ClauseKind::Sequence(tests)))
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
