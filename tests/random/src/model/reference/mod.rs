//! The notation's definitions, followed to the letter: no memo, no rewriting, no analysis.

mod rules;
mod terminals;
pub mod trail;

use std::collections::{BTreeMap, BTreeSet};

use trail::{Item, Parse, Rejection};

use super::cycles::Call;
use super::{Expr, Grammar, Role};

/// Plain backtracking can be exponential, and an endless loop is not refused here.
const FUEL: usize = 5_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Prefix,
    Whole,
    Recover,
}

pub struct Reference<'g> {
    grammar: &'g Grammar,
    /// For each rule, its cycle when it does not skip and when it does.
    cycles: Vec<[Vec<Call>; 2]>,
}

#[derive(Clone, Copy)]
enum Miss {
    Fail,
    Unwind(usize),
    /// `fail("…")`, here.
    Message(usize),
    /// What came after a `^` here failed.
    Commit(usize),
    OutOfFuel,
}

type Outcome = Result<usize, Miss>;

#[derive(Clone, Copy, Default)]
struct Context<'g> {
    skips: bool,
    recovers: bool,
    is_silent: bool,
    argument: Option<&'g Expr>,
    /// The rule whose `#[expected]` stands for failures at this position.
    label: Option<(usize, usize)>,
}

struct Run<'r, 'g> {
    reference: &'r Reference<'g>,
    grammar: &'g Grammar,
    input: &'r str,
    fuel: usize,
    /// What has been matched so far.
    trail: Vec<Item>,
    /// What was expected at each position, up to the first recovery there.
    expected: BTreeMap<usize, BTreeSet<String>>,
    recovered: BTreeSet<usize>,
    /// The farthest failure in the innermost rule that recovers.
    reach: usize,
}

impl<'g> Reference<'g> {
    pub fn new(grammar: &'g Grammar) -> Option<Self> {
        let cycles = (0..grammar.rules.len())
            .map(|rule| [false, true].map(|skips| grammar.cycle((rule, skips))))
            .collect();
        (!grammar.has_other_left_recursion()).then_some(Self { grammar, cycles })
    }

    /// What rule 0 makes of `input`, or nothing if that takes too long to find.
    pub fn run(&self, input: &str, mode: Mode) -> Option<Parse> {
        let (trail, expected, recovered) = Default::default();
        let mut run = Run {
            reference: self,
            grammar: self.grammar,
            input,
            fuel: FUEL,
            trail,
            expected,
            recovered,
            reach: 0,
        };
        let context =
            Context { skips: true, recovers: mode == Mode::Recover, ..Context::default() };
        let rule = run.expr(&Expr::Call(0), 0, context);
        let outcome = if mode == Mode::Prefix {
            rule
        } else {
            rule.and_then(|end| run.expr(&Expr::End, end, context))
        };
        if run.fuel == 0 {
            return None;
        }
        if let Err(miss) = outcome {
            // An error node takes the place of the root.
            run.trail.truncate(run.trail.len() - usize::from(rule.is_ok()));
            let farthest = run.expected.keys().next_back().copied().unwrap_or(0);
            run.trail.push(if let Miss::Message(at) = miss {
                Item::Error { at, is_message: true }
            } else {
                Item::Error { at: farthest, is_message: false }
            });
            run.trail.push(Item::Node { name: "r0".into(), from: 0, is_error: true });
        }
        let rejection = |at: usize, is_message: bool| {
            let is_known = !is_message
                || mode == Mode::Recover
                || run.expected.keys().next_back() == Some(&at);
            Rejection {
                offset: at,
                expected: run
                    .expected
                    .get(&at)
                    .filter(|_| is_known)
                    .into_iter()
                    .flatten()
                    .cloned()
                    .collect(),
                is_message,
            }
        };
        Some(Parse::new(outcome.ok(), &run.trail, rejection))
    }
}

impl<'g> Run<'_, 'g> {
    /// `None` for a plain failure, which leaves no trail.
    fn attempt(&mut self, work: impl FnOnce(&mut Self) -> Outcome) -> Result<Option<usize>, Miss> {
        let length = self.trail.len();
        match work(self) {
            Err(Miss::Fail) => {
                self.trail.truncate(length);
                Ok(None)
            }
            outcome => outcome.map(Some),
        }
    }

    /// Runs `work` for its outcome alone.
    fn aside(&mut self, work: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        let length = self.trail.len();
        let outcome = work(self);
        self.trail.truncate(length);
        outcome
    }

    /// Inside a lookahead, a stop is a plain failure.
    fn look(&mut self, body: &'g Expr, at: usize, context: Context<'g>) -> Result<bool, Miss> {
        match self.aside(|run| run.expr(body, at, Context { recovers: false, ..context })) {
            Ok(_) => Ok(true),
            Err(Miss::Fail | Miss::Message(_) | Miss::Commit(_)) => Ok(false),
            Err(miss) => Err(miss),
        }
    }

    fn expr(&mut self, expr: &'g Expr, at: usize, context: Context<'g>) -> Outcome {
        self.fuel = self.fuel.checked_sub(1).ok_or(Miss::OutOfFuel)?;
        let from = self.trail.len();
        match expr {
            Expr::Empty => Ok(at),
            Expr::Call(rule) => self.call(*rule, at, context),
            Expr::Template(argument) => {
                let end = self.expr(
                    &self.grammar.template,
                    at,
                    Context { argument: Some(argument), ..context },
                )?;
                self.node("t".into(), from, false, context);
                Ok(end)
            }
            Expr::Parameter => self.expr(context.argument.ok_or(Miss::Fail)?, at, context),
            Expr::Action(body, id) => self
                .expr(body, at, context)
                .inspect(|_| self.trail.push(Item::Action { id: *id, from })),
            Expr::Repeat(body, min, max) => {
                let (mut end, mut turns) = (self.sequence(vec![&**body; *min], at, context)?, *min);
                while Some(turns) != *max
                    && let Some(next) = self.attempt(|run| run.expr(body, end, context))?
                {
                    (end, turns) = (next, turns + 1);
                }
                Ok(end)
            }
            Expr::List { item, separator, may_be_empty } => {
                let list = |run: &mut Self| {
                    let mut end = run.expr(item, at, context)?;
                    while let Some(next) =
                        run.attempt(|run| run.sequence([&**separator, item], end, context))?
                    {
                        end = next;
                    }
                    Ok(end)
                };
                if *may_be_empty { Ok(self.attempt(list)?.unwrap_or(at)) } else { list(self) }
            }
            Expr::And(body) => self.look(body, at, context)?.then_some(at).ok_or(Miss::Fail),
            Expr::Not(body) => {
                let start = self.skip(at, context).unwrap_or(at);
                if self.look(body, at, Context { is_silent: true, ..context })? {
                    Err(self.fail(start, None, context))
                } else {
                    Ok(at)
                }
            }
            Expr::Sequence(parts) => self.sequence(parts, at, context),
            Expr::Commit(parts) => {
                let at = self.expr(&parts[0], at, context)?;
                self.expr(&parts[1], at, context)
                    .map_err(|miss| if let Miss::Fail = miss { Miss::Commit(at) } else { miss })
            }
            Expr::If(parts) => match self.attempt(|run| run.expr(&parts[0], at, context))? {
                Some(end) => self.expr(&parts[1], end, context),
                None => self.expr(&parts[2], at, context),
            },
            Expr::Choice(alternatives) => {
                for alternative in alternatives {
                    if let Some(end) = self.attempt(|run| run.expr(alternative, at, context))? {
                        return Ok(end);
                    }
                }
                Err(Miss::Fail)
            }
            Expr::Echo(parts) => {
                let start = self.skip(at, context)?;
                let end = self.expr(&parts[0], start, context)?;
                let at = self.expr(&parts[1], end, context)?;
                let at = self.skip(at, context)?;
                let is_same =
                    self.input.as_bytes()[at..].starts_with(&self.input.as_bytes()[start..end]);
                self.terminal(
                    at,
                    is_same.then_some(at + end - start),
                    "the same as `v`".into(),
                    context,
                )
            }
            Expr::Even(body) => {
                let start = self.skip(at, context)?;
                let end = self.expr(body, start, context)?;
                if (end - start) % 2 == 0 { Ok(end) } else { Err(self.fail(end, None, context)) }
            }
            _ => {
                let at = self.skip(at, context)?;
                self.leaf(expr, at, context)
            }
        }
    }

    fn sequence(
        &mut self,
        parts: impl IntoIterator<Item = &'g Expr>,
        at: usize,
        context: Context<'g>,
    ) -> Outcome {
        parts.into_iter().try_fold(at, |at, part| self.expr(part, at, context))
    }

    /// Skipping is silent, unless it stops the parse.
    fn skip(&mut self, at: usize, context: Context<'g>) -> Outcome {
        let Some(rule) = self
            .grammar
            .rules
            .iter()
            .position(|rule| rule.role == Role::Skip)
            .filter(|_| context.skips)
        else {
            return Ok(at);
        };
        let mut skip = |is_silent: bool| {
            let (mut end, context) =
                (at, Context { is_silent, label: context.label, ..Context::default() });
            self.aside(|run| {
                while let Some(next) = run.attempt(|run| run.call(rule, end, context))? {
                    end = next;
                }
                Ok(end)
            })
        };
        match skip(true) {
            Err(Miss::Message(_) | Miss::Commit(_)) => skip(context.is_silent),
            outcome => outcome,
        }
    }

    fn node(&mut self, name: String, from: usize, is_error: bool, caller: Context<'g>) {
        let is_shown = caller.skips && (is_error || !name.starts_with('_'));
        self.trail.extend(is_shown.then_some(Item::Node { name, from, is_error }));
    }
}
