//! Calls of rules: labels, recovery and left recursion.

use super::trail::Item;
use super::{Context, Miss, Outcome, Run};
use crate::model::cycles::Call;
use crate::model::{Expr, Role, action_id, name};

/// An alternative of a rule of a cycle, by its number there, that starts with a rule of the cycle.
struct Recursive<'g> {
    owner: Call,
    index: usize,
    head: Call,
    rest: &'g [Expr],
}

impl<'g> Run<'_, 'g> {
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

    pub(super) fn call(&mut self, rule: usize, at: usize, outer: Context<'g>) -> Outcome {
        let at =
            if self.grammar.rules[rule].role == Role::Token { self.skip(at, outer)? } else { at };
        let (call, from) = (self.grammar.callee(rule, outer.skips), self.trail.len());
        let end = match self.grammar.rules[rule].recover.as_ref().filter(|_| outer.recovers) {
            Some(instead) => self.recover(call, instead, at, Context { skips: call.1, ..outer })?,
            None => self.body(call, at, outer)?,
        };
        // A recovery marks the nearest node around it.
        let is_error = outer.skips
            && self.trail[from..].iter_mut().fold(false, |found, item| item.take_mark() | found);
        self.node(name(rule), from, is_error, outer);
        Ok(end)
    }

    fn recover(
        &mut self,
        call: Call,
        instead: &'g Expr,
        at: usize,
        context: Context<'g>,
    ) -> Outcome {
        let start = self.skip(at, context).unwrap_or(at);
        let outer_reach = std::mem::take(&mut self.reach);
        let outcome = self.body(call, at, context);
        let (place, is_message) = match outcome {
            Err(Miss::Message(at)) => (Some(at), true),
            Err(Miss::Commit(at)) => (Some(at.max(self.reach)), false),
            _ => (None, false),
        };
        self.reach = self.reach.max(outer_reach);
        let Some(place) = place else { return outcome };
        match self.aside(|run| {
            run.expr(instead, place, Context { is_silent: true, recovers: false, ..context })
        }) {
            Ok(end) if end > start => {
                self.recovered.insert(place);
                self.trail.extend([Item::Error { at: place, is_message }, Item::Mark(true)]);
                Ok(end)
            }
            _ => outcome,
        }
    }

    fn body(&mut self, call: Call, at: usize, outer: Context<'g>) -> Outcome {
        let (context, rule) = (self.inside(call, at, outer), call.0);
        let (cycle, from) = (&self.reference.cycles[rule][usize::from(call.1)], self.trail.len());
        let alternative = |run: &mut Self, index: usize| {
            run.expr(&run.grammar.rules[rule].alternatives[index], at, context)
                .inspect(|_| run.complete(rule, index, from))
        };
        let outcome = match self.grammar.rules[rule].alternatives.len() {
            _ if !cycle.is_empty() => self.grow(call, cycle, at, context),
            1 => alternative(self, 0),
            count => (0..count)
                .find_map(|index| self.attempt(|run| alternative(run, index)).transpose())
                .unwrap_or(Err(Miss::Fail)),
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

    /// Runs the action of an alternative, if it has one.
    fn complete(&mut self, rule: usize, index: usize, from: usize) {
        self.trail.extend(
            self.grammar.rules[rule]
                .has_actions
                .then_some(Item::Action { id: action_id(rule, index), from }),
        );
    }

    fn grow(&mut self, called: Call, cycle: &[Call], at: usize, context: Context<'g>) -> Outcome {
        let (grammar, from) = (self.grammar, self.trail.len());
        let recursive: Vec<Recursive<'g>> = (cycle.iter())
            .flat_map(|&owner| {
                grammar.rules[owner.0]
                    .alternatives
                    .iter()
                    .enumerate()
                    .map(move |(index, expr)| (owner, index, expr))
            })
            .filter_map(|(owner, index, expr)| {
                grammar.head(expr, owner.1).map(|(head, rest)| Recursive {
                    owner,
                    index,
                    head,
                    rest,
                })
            })
            .collect();
        // Applies alternatives in turn. The stage so far becomes a node of the head of each.
        let apply = |run: &mut Self, alternatives: &[&Recursive<'g>], at: usize| {
            alternatives.iter().try_fold(at, |at, alternative| {
                let is_error = context.skips
                    && !name(alternative.head.0).starts_with('_')
                    && run.trail[from..]
                        .iter_mut()
                        .fold(false, |found, item| item.take_mark() | found);
                run.node(name(alternative.head.0), from, is_error, context);
                run.sequence(alternative.rest, at, context)
                    .inspect(|_| run.complete(alternative.owner.0, alternative.index, from))
            })
        };
        let mut stage = self.seed(called, cycle, &mut vec![called], at, context)?;
        let mut longest = None;
        while let Some((owner, end)) = stage.take() {
            let mut counts_as: Vec<(Call, Vec<&Recursive<'g>>)> = vec![(owner, Vec::new())];
            let mut next = 0;
            while let Some((rule, way)) = counts_as.get(next).cloned() {
                for renaming in recursive
                    .iter()
                    .filter(|alternative| alternative.rest.is_empty() && alternative.head == rule)
                {
                    if counts_as.iter().all(|(known, _)| *known != renaming.owner) {
                        counts_as.push((renaming.owner, [&way[..], &[renaming]].concat()));
                    }
                }
                next += 1;
            }
            let way_to = |rule: Call| {
                counts_as.iter().find(|(known, _)| *known == rule).map(|(_, way)| way.clone())
            };
            let before = self.trail.clone();
            longest = way_to(called).map(|way| (before.clone(), way, end)).or(longest);
            for extension in recursive.iter().filter(|alternative| !alternative.rest.is_empty()) {
                let Some(way) = way_to(extension.head) else { continue };
                stage = self
                    .attempt(|run| apply(run, &[&way[..], &[extension]].concat(), end))?
                    .map(|end| (extension.owner, end));
                if stage.is_some() {
                    break;
                }
                self.trail.clone_from(&before);
            }
        }
        let (trail, way, end) = longest.ok_or(Miss::Fail)?;
        self.trail = trail;
        apply(self, &way, end)
    }

    /// The first alternative that matches and is not left-recursive, depth-first from `owner`.
    fn seed(
        &mut self,
        owner: Call,
        cycle: &[Call],
        seen: &mut Vec<Call>,
        at: usize,
        context: Context<'g>,
    ) -> Result<Option<(Call, usize)>, Miss> {
        let from = self.trail.len();
        for (index, alternative) in self.grammar.rules[owner.0].alternatives.iter().enumerate() {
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
                    self.attempt(|run| {
                        run.expr(alternative, at, context)
                            .inspect(|_| run.complete(owner.0, index, from))
                    })?
                    .map(|end| (owner, end))
                }
            };
            if found.is_some() {
                return Ok(found);
            }
        }
        Ok(None)
    }
}
