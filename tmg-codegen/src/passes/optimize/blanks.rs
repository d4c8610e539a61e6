//! Skips blanks once, as early as possible.
//!
//! Skipping is written before each token, so every alternative of a choice would start by reading the
//! same blanks again, and the next byte would not tell the alternatives apart.
//!
//! A *blank* `B` is any loop that the grammar uses often, whether it comes from `skip` rules or is
//! written out. Being a loop, it never fails, and `B B` is `B`. So `B a / B b` is `B (a / b)`, and
//! `(B a)* B` is `B (a B)*`. To carry this across calls, a rule gets a *variant* for calls that come
//! right after `B`, or right before it, where that saves something.

use std::cmp::Reverse;

use crate::base::collections::{Map, sort_by_key};
use crate::ir::{Expr, Id, Program, Rule, RuleId, SMALL, Stage};
use crate::passes::analysis::{Facts, Solution, facts, solve};

/// Each blank takes a pass, and may add variants of rules.
const MAX_BLANKS: usize = 2;
const MIN_USES: usize = 2;

pub fn skip_early(program: &mut Program) {
    let facts = facts(program);
    for blank in blanks(program, &facts) {
        let mut mover = Mover {
            blank,
            shapes: &shapes(program, blank, !facts[blank].stops.is_empty()),
            bodies: program.bodies(),
            program,
            variants: Map::new(),
            pending: Vec::new(),
        };
        for root in mover.program.roots() {
            mover.variant(root, Ends::OPEN);
        }
        while let Some((variant, rule, ends)) = mover.pending.pop() {
            mover.program.rules[variant].body = mover.rewrite(mover.bodies[rule], ends);
        }
    }
}

/// The commonest loops that may be copied. One that unwinds could not be moved across a catch.
fn blanks(program: &Program, facts: &Facts) -> Vec<Id> {
    let mut uses = vec![0; program.expr_count()];
    let mut blanks = Vec::new();
    for rule in program.live_rules() {
        program.walk(program.rules[rule].body, &mut |id| {
            let meaning =
                if let Expr::Call(callee) = program[id] { program.rules[callee].body } else { id };
            if matches!(program[meaning], Expr::Star(_))
                && program.size(id) <= SMALL
                && program.slots(id) == 0
                && facts[id].unwinds.is_empty()
            {
                uses[id.index()] += 1;
                if uses[id.index()] == MIN_USES {
                    blanks.push(id);
                }
            }
            !program.is_straight(id)
        });
    }
    sort_by_key(&mut blanks, |blank| (Reverse(uses[blank.index()]), blank.index()));
    blanks.truncate(MAX_BLANKS);
    blanks
}

/// How an expression `e` relates to the blank `B`. The first three fields are proved, and justify
/// rewrites. The last two only tell where a variant is worth making.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Shape {
    /// `e` is `B e`: it starts by skipping.
    opens: bool,
    /// `e B` is `B e B`: it starts by skipping, or else matches the empty string.
    yields: bool,
    /// `e` is `e B`: it ends by skipping.
    closes: bool,
    /// It may try `B` first.
    leads: bool,
    /// It may try `B` last.
    trails: bool,
}

impl Shape {
    const NONE: Self =
        Self { opens: false, yields: false, closes: false, leads: false, trails: false };
    const EMPTY: Self = Self { yields: true, ..Self::NONE };

    fn then(self, next: Self) -> Self {
        Self {
            opens: self.opens || (self.yields && next.opens),
            yields: self.opens || (self.yields && next.yields),
            closes: next.closes,
            leads: self.leads || (self.yields && next.leads),
            trails: next.trails,
        }
    }

    fn or(self, other: Self) -> Self {
        Self {
            opens: self.opens && other.opens,
            yields: self.yields && other.yields,
            closes: self.closes && other.closes,
            leads: self.leads || other.leads,
            trails: self.trails || other.trails,
        }
    }
}

/// The shape of each expression. `may_stop` tells whether the blank can stop the parse.
fn shapes(program: &Program, blank: Id, may_stop: bool) -> Solution<Shape> {
    solve(program, &|id, shapes: &Solution<Shape>| {
        let any_of = |ids: &[Id]| {
            let Some((&first, others)) = ids.split_first() else { return Shape::NONE };
            let mut shape = shapes[first];
            for &other in others {
                shape = shape.or(shapes[other]);
            }
            shape
        };
        let optional =
            |shape: Shape| Shape { trails: shape.leads || shape.trails, ..shape.or(Shape::EMPTY) };
        match program[id] {
            _ if id == blank => {
                Shape { opens: true, yields: true, closes: true, leads: true, trails: true }
            }
            Expr::Empty => Shape::EMPTY,
            Expr::Call(callee) => shapes[program.rules[callee].body],
            Expr::Sequence(ref parts) => {
                let mut shape = Shape::EMPTY;
                for &part in parts {
                    shape = shape.then(shapes[part]);
                }
                shape
            }
            Expr::Choice(ref alternatives) if alternatives.contains(&Id::EMPTY) => {
                optional(any_of(alternatives))
            }
            Expr::Choice(ref alternatives) => any_of(alternatives),
            Expr::If(condition, then, otherwise) => {
                let condition = Shape { yields: shapes[condition].opens, ..shapes[condition] };
                condition.then(shapes[then]).or(shapes[otherwise])
            }
            Expr::Count { body, is_exact: true, .. } => shapes[body].then(optional(shapes[body])),
            Expr::Star(body) | Expr::Count { body, .. } => optional(shapes[body]),
            Expr::Grow(ref stages) => {
                let seeds = any_of(&stages[0].step_ids());
                Shape {
                    opens: seeds.opens,
                    yields: seeds.opens,
                    leads: seeds.leads,
                    trails: any_of(program.children(id)).leads,
                    closes: false,
                }
            }
            // Under `&`, a stop in the blank would be a failure.
            Expr::And(body) if may_stop => Shape { leads: shapes[body].leads, ..Shape::NONE },
            Expr::And(body) | Expr::Not(body) => Shape {
                yields: shapes[body].opens,
                leads: shapes[body].leads,
                trails: shapes[body].leads,
                ..Shape::NONE
            },
            Expr::Commit(body) | Expr::Catch(_, body) => shapes[body],
            _ => Shape::NONE,
        }
    })
}

/// What a rewritten expression may assume, and must do.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Ends {
    /// The blank has just been skipped.
    after_blank: bool,
    /// It must skip the blank at its end.
    then_blank: bool,
}

impl Ends {
    const OPEN: Self = Self { after_blank: false, then_blank: false };
    const SKIPPED: Self = Self { after_blank: true, then_blank: true };
}

struct Mover<'p> {
    program: &'p mut Program,
    blank: Id,
    shapes: &'p Solution<Shape>,
    /// The rules as they were before this pass.
    bodies: Vec<Id>,
    /// The variant of a rule for each `Ends` that it is called with. For `Ends::OPEN`, which
    /// assumes and asks nothing, it is the rule itself.
    variants: Map<(RuleId, Ends), RuleId>,
    /// The variants that have no body yet, each with its rule and its ends.
    pending: Vec<(RuleId, RuleId, Ends)>,
}

impl Mover<'_> {
    fn variant(&mut self, rule: RuleId, ends: Ends) -> RuleId {
        *self.variants.get_or_insert_with((rule, ends), || {
            let copy = Rule { body: Id::FAIL, ..self.program.rules[rule] };
            let variant = if ends == Ends::OPEN { rule } else { self.program.add_rule(copy) };
            self.pending.push((variant, rule, ends));
            variant
        })
    }

    /// Whether `id` certainly starts by skipping the blank. If `then_blank`, the question is about
    /// `id` with the blank after it.
    fn wants_blank(&self, id: Id, then_blank: bool) -> bool {
        self.shapes[id].opens || (then_blank && self.shapes[id].yields)
    }

    /// An expression that does what `id` does, and then skips the blank if `ends` asks for that.
    fn rewrite(&mut self, id: Id, ends: Ends) -> Id {
        let Ends { after_blank, then_blank } = ends;
        if !then_blank && self.program.is_straight(id) {
            return id;
        }
        if !after_blank && self.wants_blank(id, then_blank) {
            let rest = self.rewrite(id, Ends { after_blank: true, then_blank });
            return self.program.sequence(&[self.blank, rest]);
        }
        if id == self.blank {
            return Id::EMPTY;
        }
        let shape = self.shapes[id];
        // The expression, and whether it does what `then_blank` asks.
        let (expr, is_done) = match self.program[id].clone() {
            Expr::Sequence(parts) => return self.sequence(&parts, ends),
            Expr::Call(callee) => {
                let inner = Ends {
                    after_blank: after_blank && shape.leads,
                    then_blank: shape.closes || (then_blank && shape.trails),
                };
                (Expr::Call(self.variant(callee, inner)), inner.then_blank)
            }
            expr @ Expr::Choice(_) => {
                let inner = Ends { after_blank, then_blank: then_blank && shape.trails };
                (expr.map(&mut |alternative| self.rewrite(alternative, inner)), inner.then_blank)
            }
            Expr::If(condition, then, otherwise) => {
                let between = self.shapes[condition].closes || self.wants_blank(then, then_blank);
                let condition = self.rewrite(condition, Ends { after_blank, then_blank: between });
                let then = self.rewrite(then, Ends { after_blank: between, then_blank });
                (Expr::If(condition, then, self.rewrite(otherwise, ends)), true)
            }
            ref expr @ (Expr::Star(body) | Expr::Count { body, .. }) => {
                let is_skipped = after_blank && self.keeps_skipped(body, then_blank);
                let inner = if is_skipped { Ends::SKIPPED } else { Ends::OPEN };
                (expr.clone().map(&mut |_| self.rewrite(body, inner)), is_skipped)
            }
            Expr::Grow(stages) => self.growth(stages, ends),
            expr @ (Expr::And(_) | Expr::Not(_)) => (
                expr.map(&mut |body| self.rewrite(body, Ends { after_blank, then_blank: false })),
                after_blank,
            ),
            expr @ (Expr::Commit(_) | Expr::Catch(..)) => {
                (expr.map(&mut |body| self.rewrite(body, ends)), true)
            }
            expr @ (Expr::Empty | Expr::End) => (expr, after_blank),
            expr => (expr.map(&mut |child| self.rewrite(child, Ends::OPEN)), false),
        };
        let id = self.program.add(expr);
        if then_blank && !is_done { self.program.sequence(&[id, self.blank]) } else { id }
    }

    /// Whether a loop over `body` may skip the blank after each turn.
    fn keeps_skipped(&self, body: Id, then_blank: bool) -> bool {
        self.shapes[body].closes || (then_blank && self.shapes[body].yields)
    }

    fn sequence(&mut self, parts: &[Id], ends: Ends) -> Id {
        // For each gap around the parts, whether the blank has been skipped there. A part that wants it
        // passes that duty to the part before, so this goes from right to left.
        let mut skipped = vec![ends.then_blank; parts.len() + 1];
        for index in (1..parts.len()).rev() {
            skipped[index] = self.shapes[parts[index - 1]].closes
                || self.wants_blank(parts[index], skipped[index + 1]);
        }
        skipped[0] = ends.after_blank;
        let mut rewritten = Vec::new();
        for (index, &part) in parts.iter().enumerate() {
            let ends = Ends { after_blank: skipped[index], then_blank: skipped[index + 1] };
            rewritten.push(self.rewrite(part, ends));
        }
        self.program.sequence(&rewritten)
    }

    /// Left recursion, and whether it skips the blank at its end. It can skip after each step if every
    /// extension would start by skipping anyway.
    fn growth(&mut self, mut stages: Vec<Stage>, ends: Ends) -> (Expr, bool) {
        let opens = |stage: &Stage| stage.steps.iter().all(|&(step, _)| self.shapes[step].opens);
        let is_skipped = ends.then_blank && stages[1..].iter().all(opens);
        for (index, stage) in stages.iter_mut().enumerate() {
            let after_blank = if index == 0 { ends.after_blank } else { is_skipped };
            for (step, _) in &mut stage.steps {
                *step = self.rewrite(*step, Ends { after_blank, then_blank: is_skipped });
            }
        }
        (Expr::Grow(stages), is_skipped)
    }
}
