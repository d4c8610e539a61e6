//! The notation's definitions, followed to the letter: no memo, no rewriting, no analysis.

use std::collections::BTreeSet;

use super::cycles::Call;
use super::{Expr, Grammar, Role};

/// Plain backtracking can be exponential, and an endless loop is not refused here.
const FUEL: usize = 5_000;

#[derive(Debug, PartialEq, Eq)]
pub struct Rejection {
    pub offset: usize,
    pub expected: Vec<String>,
    pub is_message: bool,
}

pub struct Reference<'g> {
    grammar: &'g Grammar,
    /// For each rule, its cycle when it does not skip and when it does.
    cycles: Vec<[Vec<Call>; 2]>,
}

#[derive(Clone, Copy)]
enum Miss<'g> {
    Fail,
    Unwind(usize),
    Message(usize),
    /// What came after a `^` failed.
    Commit {
        expr: &'g Expr,
        at: usize,
        context: Context<'g>,
    },
    OutOfFuel,
}

type Outcome<'g> = Result<usize, Miss<'g>>;

#[derive(Clone, Copy, Default)]
struct Context<'g> {
    skips: bool,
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
    farthest: usize,
    expected: BTreeSet<String>,
}

impl<'g> Reference<'g> {
    pub fn new(grammar: &'g Grammar) -> Option<Self> {
        let cycles = (0..grammar.rules.len())
            .map(|rule| [false, true].map(|skips| grammar.cycle((rule, skips))))
            .collect();
        (!grammar.has_other_left_recursion()).then_some(Self { grammar, cycles })
    }

    /// The length that rule 0 matches, or nothing if that takes too long to find.
    pub fn run(&self, input: &str, is_whole: bool) -> Option<Result<usize, Rejection>> {
        let mut run = Run {
            reference: self,
            grammar: self.grammar,
            input,
            fuel: FUEL,
            farthest: 0,
            expected: BTreeSet::new(),
        };
        let context = Context { skips: true, ..Context::default() };
        let mut outcome = run.expr(&Expr::Call(0), 0, context);
        if is_whole {
            outcome = outcome.and_then(|end| run.expr(&Expr::End, end, context));
        }
        // A stop while skipping is reported as if the failure after its `^` had been all there was.
        if let Err(Miss::Commit { expr, at, context: inner @ Context { is_silent: true, .. } }) =
            outcome
        {
            (run.farthest, run.expected) = (0, BTreeSet::new());
            outcome = run.expr(expr, at, Context { is_silent: false, label: None, ..inner });
        }
        let (offset, is_message) = match outcome {
            Ok(end) => return Some(Ok(end)),
            Err(Miss::OutOfFuel) => return None,
            Err(Miss::Message(at)) => (at, true),
            Err(_) => (run.farthest, false),
        };
        let expected = run.expected.into_iter().filter(|_| offset == run.farthest).collect();
        Some(Err(Rejection { offset, expected, is_message }))
    }
}

/// `None` for a plain failure, which the caller may recover from.
fn attempt(outcome: Outcome<'_>) -> Result<Option<usize>, Miss<'_>> {
    if let Err(Miss::Fail) = outcome { Ok(None) } else { outcome.map(Some) }
}

/// Inside a lookahead, a stop is a plain failure too.
fn look(outcome: Outcome<'_>) -> Result<bool, Miss<'_>> {
    match outcome {
        Ok(_) => Ok(true),
        Err(Miss::Fail | Miss::Message(_) | Miss::Commit { .. }) => Ok(false),
        Err(miss) => Err(miss),
    }
}

impl<'g> Run<'_, 'g> {
    fn expr(&mut self, expr: &'g Expr, at: usize, context: Context<'g>) -> Outcome<'g> {
        self.fuel = self.fuel.checked_sub(1).ok_or(Miss::OutOfFuel)?;
        match expr {
            Expr::Empty => Ok(at),
            Expr::Call(rule) => self.call(*rule, at, context),
            Expr::Template(argument) => self.expr(
                &self.grammar.template,
                at,
                Context { argument: Some(argument), ..context },
            ),
            Expr::Parameter => self.expr(context.argument.ok_or(Miss::Fail)?, at, context),
            Expr::Repeat(body, min, max) => {
                let (mut end, mut turns) = (at, 0);
                while Some(turns) != *max
                    && let Some(next) = attempt(self.expr(body, end, context))?
                {
                    (end, turns) = (next, turns + 1);
                }
                if turns >= *min { Ok(end) } else { Err(Miss::Fail) }
            }
            Expr::List { item, separator, may_be_empty } => {
                let Some(mut end) = attempt(self.expr(item, at, context))? else {
                    return if *may_be_empty { Ok(at) } else { Err(Miss::Fail) };
                };
                while let Some(next) = attempt(self.sequence([&**separator, item], end, context))? {
                    end = next;
                }
                Ok(end)
            }
            Expr::And(body) => look(self.expr(body, at, context))?.then_some(at).ok_or(Miss::Fail),
            Expr::Not(body) => {
                if !look(self.expr(body, at, Context { is_silent: true, ..context }))? {
                    return Ok(at);
                }
                let start = self.skip(at, context).unwrap_or(at);
                Err(self.fail(start, None, context))
            }
            Expr::Sequence(parts) => self.sequence(parts, at, context),
            Expr::Commit(parts) => {
                let (expr, at) = (&parts[1], self.expr(&parts[0], at, context)?);
                attempt(self.expr(expr, at, context))?.ok_or(Miss::Commit { expr, at, context })
            }
            Expr::If(parts) => match attempt(self.expr(&parts[0], at, context))? {
                Some(end) => self.expr(&parts[1], end, context),
                None => self.expr(&parts[2], at, context),
            },
            Expr::Choice(alternatives) => self.choice(alternatives, at, context),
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
    ) -> Outcome<'g> {
        parts.into_iter().try_fold(at, |at, part| self.expr(part, at, context))
    }

    fn choice(&mut self, alternatives: &'g [Expr], at: usize, context: Context<'g>) -> Outcome<'g> {
        for alternative in alternatives {
            if let Some(end) = attempt(self.expr(alternative, at, context))? {
                return Ok(end);
            }
        }
        Err(Miss::Fail)
    }

    fn skip(&mut self, mut at: usize, context: Context<'g>) -> Outcome<'g> {
        let rule = self.grammar.rules.iter().position(|rule| rule.role == Role::Skip);
        while let Some(rule) = rule.filter(|_| context.skips)
            && let Some(end) =
                attempt(self.call(rule, at, Context { is_silent: true, ..Context::default() }))?
        {
            at = end;
        }
        Ok(at)
    }

    /// The symbol at `at` and its end. Over bytes, each byte stands for the character of its code.
    fn symbol(&self, at: usize) -> Option<(char, usize)> {
        if self.grammar.over_bytes {
            return Some((char::from(*self.input.as_bytes().get(at)?), at + 1));
        }
        self.input[at..].chars().next().map(|c| (c, at + c.len_utf8()))
    }

    fn leaf(&mut self, expr: &Expr, at: usize, context: Context<'g>) -> Outcome<'g> {
        let is_text = !self.grammar.over_bytes;
        let (end, name) = match expr {
            Expr::Literal { text, any_case, whole_word } => {
                let lowered = if is_text { text.to_lowercase() } else { text.to_ascii_lowercase() };
                let wanted = if *any_case { lowered.as_str() } else { text };
                let end = self.input.as_bytes()[at..]
                    .starts_with(wanted.as_bytes())
                    .then_some(at + wanted.len());
                let goes_on = |end: usize| {
                    self.symbol(end)
                        .is_some_and(|(c, _)| c.is_alphabetic() && (is_text || c.is_ascii()))
                };
                (end.filter(|&end| !(*whole_word && goes_on(end))), format!("{text:?}"))
            }
            Expr::Class { is_negated, members } => (
                self.symbol(at)
                    .filter(|(c, _)| members.contains(c) != *is_negated)
                    .map(|(_, end)| end),
                expr.to_string(),
            ),
            Expr::Any => (
                self.symbol(at).map(|(_, end)| end),
                if is_text { "any character" } else { "any byte" }.into(),
            ),
            Expr::End => ((at == self.input.len()).then_some(at), "end of input".into()),
            _ => {
                self.fail(at, None, context);
                return Err(match expr {
                    Expr::FailRule(rule) => Miss::Unwind(*rule),
                    Expr::FailMessage => Miss::Message(at),
                    _ => Miss::Fail,
                });
            }
        };
        end.ok_or_else(|| self.fail(at, Some(name), context))
    }

    fn fail(&mut self, at: usize, name: Option<String>, context: Context<'g>) -> Miss<'g> {
        if !context.is_silent && at >= self.farthest {
            if at > self.farthest {
                (self.farthest, self.expected) = (at, BTreeSet::new());
            }
            let label = context.label.filter(|&(_, start)| start == at);
            self.expected.extend(label.map(|(rule, _)| format!("label {rule}")).or(name));
        }
        Miss::Fail
    }

    /// The context for the inside of `rule`, which starts at `at`.
    fn inside(&mut self, (rule, skips): Call, at: usize, outer: Context<'g>) -> Context<'g> {
        let mut context = Context { skips, ..outer };
        if self.grammar.rules[rule].is_labelled {
            let start = self.skip(at, context).unwrap_or(at);
            context.label = context
                .label
                .filter(|&(_, outer_start)| outer_start == start)
                .or(Some((rule, start)));
        }
        context
    }

    fn call(&mut self, rule: usize, at: usize, outer: Context<'g>) -> Outcome<'g> {
        let at =
            if self.grammar.rules[rule].role == Role::Token { self.skip(at, outer)? } else { at };
        let call = self.grammar.callee(rule, outer.skips);
        let context = self.inside(call, at, outer);
        let cycle = &self.reference.cycles[rule][usize::from(call.1)];
        let outcome = match cycle.is_empty() {
            true => self.choice(&self.grammar.rules[rule].alternatives, at, context),
            false => self.grow(call, cycle, at, context),
        };
        match outcome {
            Err(Miss::Unwind(named))
                if named == rule || cycle.iter().any(|member| member.0 == named) =>
            {
                Err(Miss::Fail)
            }
            _ => outcome,
        }
    }

    fn grow(
        &mut self,
        called: Call,
        cycle: &[Call],
        at: usize,
        context: Context<'g>,
    ) -> Outcome<'g> {
        let grammar = self.grammar;
        let recursive = || {
            let alternatives = cycle.iter().flat_map(|&owner| {
                grammar.rules[owner.0].alternatives.iter().map(move |expr| (owner, expr))
            });
            alternatives.filter_map(|(owner, expr)| Some((owner, grammar.head(expr, owner.1)?)))
        };
        let mut stage = self.seed(called, cycle, &mut vec![called], at, context)?;
        let mut longest = Err(Miss::Fail);
        while let Some((owner, end)) = stage.take() {
            let mut counts_as = vec![owner];
            for _ in cycle {
                let renamings = recursive()
                    .filter(|(_, (head, rest))| rest.is_empty() && counts_as.contains(head));
                counts_as.extend(renamings.map(|(owner, _)| owner).collect::<Vec<Call>>());
            }
            if counts_as.contains(&called) {
                longest = Ok(end);
            }
            for (owner, (_, rest)) in
                recursive().filter(|(_, (head, rest))| !rest.is_empty() && counts_as.contains(head))
            {
                if let Some(end) = attempt(self.sequence(rest, end, context))? {
                    stage = Some((owner, end));
                    break;
                }
            }
        }
        longest
    }

    /// The first alternative that matches and is not left-recursive, depth-first from `owner`.
    fn seed(
        &mut self,
        owner: Call,
        cycle: &[Call],
        seen: &mut Vec<Call>,
        at: usize,
        context: Context<'g>,
    ) -> Result<Option<(Call, usize)>, Miss<'g>> {
        for alternative in &self.grammar.rules[owner.0].alternatives {
            let found = match self
                .grammar
                .head(alternative, owner.1)
                .filter(|(head, _)| cycle.contains(head))
            {
                Some((head, _)) if seen.contains(&head) => None,
                Some((head, _)) => {
                    seen.push(head);
                    self.seed(head, cycle, seen, at, context)?
                }
                None => {
                    let context = self.inside(owner, at, context);
                    attempt(self.expr(alternative, at, context))?.map(|end| (owner, end))
                }
            };
            if found.is_some() {
                return Ok(found);
            }
        }
        Ok(None)
    }
}
