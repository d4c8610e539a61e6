//! What a table means: recursive precedence climbing, which tries each operator in full.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use super::{Kind, NAME_ACTION, Operator, Part, Table};
use crate::model::{Node, joined};

#[derive(Clone)]
pub struct Match {
    pub span: Range<usize>,
    pub value: String,
    pub actions: Vec<usize>,
    pub nodes: Vec<Node>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    /// Something else may be tried. The others stop the parse.
    Plain,
    /// A failure after a `^`.
    Committed,
    /// A second operator of a `none` level starts here.
    Chained(usize),
    /// Such an operator also has a stop inside it, and either fault may be reported.
    Twofold,
}

pub type Outcome = Result<Match, Failure>;

impl Table {
    /// What `e` matches at the start of the input.
    pub fn prefix(&self, input: &str) -> Outcome {
        let mut trial_order: Vec<&Operator> = self.operators.iter().collect();
        trial_order.sort_by_key(|operator| Reverse(operator.sign().len()));
        Reference { table: self, trial_order: &trial_order, input, known: BTreeMap::new() }.call(0)
    }

    /// The start of the next token.
    pub fn skip(&self, input: &str, at: usize) -> usize {
        if self.skips_blanks { input.len() - input[at..].trim_start().len() } else { at }
    }
}

impl Match {
    /// The same match, as the only child of a node.
    fn inside(mut self, name: &str, span: Range<usize>) -> Self {
        self.nodes.insert(0, Node::new(name, span.clone(), self.nodes.len()));
        Self { span, ..self }
    }

    fn application(operator: &Operator, span: Range<usize>, inner: &[Self]) -> Self {
        let values = joined(inner.iter().map(|each| &each.value), " ");
        let actions = inner.iter().flat_map(|each| &each.actions).chain([&operator.id]);
        let mut application = Self {
            span: span.clone(),
            value: format!("({} {values})", operator.id),
            actions: actions.copied().collect(),
            nodes: inner.iter().flat_map(|each| &each.nodes).cloned().collect(),
        }
        .inside("e", span);
        application.nodes[0].operator = Some(operator.sign().to_owned());
        application
    }
}

struct Reference<'a> {
    table: &'a Table,
    trial_order: &'a [&'a Operator],
    input: &'a str,
    /// An operand depends only on its lowest level and its start. Without this, the time would be
    /// exponential.
    known: BTreeMap<(usize, usize), Outcome>,
}

impl<'a> Reference<'a> {
    fn call(&mut self, at: usize) -> Outcome {
        let found = self.operand(0, at)?;
        let (is_application, span) = (found.nodes[0].operator.is_some(), found.span.clone());
        Ok(if is_application { found } else { found.inside("e", span) })
    }

    fn operand(&mut self, min: usize, at: usize) -> Outcome {
        if !self.known.contains_key(&(min, at)) {
            let outcome = self.climb(min, at);
            self.known.insert((min, at), outcome);
        }
        self.known[&(min, at)].clone()
    }

    fn climb(&mut self, min: usize, at: usize) -> Outcome {
        let mut left = match self.find(None, at) {
            Some((_, outcome)) => outcome?,
            None => self.atom(at)?,
        };
        let mut unchainable = None;
        while let Some((operator, outcome)) = self.find(Some(&left), left.span.end) {
            // Even a stop in a looser operator is left for a caller to meet.
            if operator.level < min {
                break;
            }
            if unchainable == Some(operator.level) {
                let at = self.skip(left.span.end);
                return Err(if outcome.is_ok() { Failure::Chained(at) } else { Failure::Twofold });
            }
            unchainable = (operator.kind == Kind::None).then_some(operator.level);
            left = outcome?;
        }
        Ok(left)
    }

    /// The first operator of any level that matches or stops: a prefix if there is no `left`.
    fn find(&mut self, left: Option<&Match>, at: usize) -> Option<(&'a Operator, Outcome)> {
        let operators = self.trial_order.iter().copied();
        operators
            .filter(|operator| operator.has_left_operand() == left.is_some())
            .map(|operator| (operator, self.apply(operator, left, at)))
            .find(|(_, outcome)| !matches!(outcome, Err(Failure::Plain)))
    }

    fn apply(&mut self, operator: &Operator, left: Option<&Match>, at: usize) -> Outcome {
        let last = operator.level + usize::from(operator.kind != Kind::Right);
        let (mut inner, end) = self.sequence(&operator.parts, operator.level + 1, last, at)?;
        let start = left.map_or(self.skip(at), |left| left.span.start);
        inner.splice(..0, left.cloned());
        Ok(Match::application(operator, start..end, &inner))
    }

    fn atom(&mut self, at: usize) -> Outcome {
        let start = self.skip(at);
        if self.input[start..].starts_with(['x', 'y', 'z']) {
            let span = start..start + 1;
            let name = Match {
                span: span.clone(),
                value: self.input[span.clone()].to_owned(),
                actions: vec![NAME_ACTION],
                nodes: vec![Node::new("x", span.clone(), 0)],
            };
            return Ok(name.inside("atom", span));
        }
        let mut parts = vec![Part::Literal("("), Part::Call, Part::Literal(")")];
        if self.table.commits_to_parenthesis {
            parts.insert(1, Part::Commit);
        }
        let (mut inner, end) = self.sequence(&parts, 0, 0, at)?;
        Ok(inner.remove(0).inside("atom", start..end))
    }

    /// The matches of the operands and calls, and the end. An operand's lowest level is `last_min`
    /// if it comes last, or else `inner_min`.
    fn sequence(
        &mut self,
        parts: &[Part],
        inner_min: usize,
        last_min: usize,
        mut at: usize,
    ) -> Result<(Vec<Match>, usize), Failure> {
        let (mut matches, mut failure) = (Vec::new(), Failure::Plain);
        for (index, part) in parts.iter().enumerate() {
            let outcome = match part {
                Part::Commit => {
                    failure = Failure::Committed;
                    continue;
                }
                Part::Literal(text) => {
                    let rest = self.input[self.skip(at)..].strip_prefix(text).ok_or(failure)?;
                    at = self.input.len() - rest.len();
                    continue;
                }
                Part::Call => self.call(at),
                Part::Operand if index + 1 == parts.len() => self.operand(last_min, at),
                Part::Operand => self.operand(inner_min, at),
            };
            let found = outcome.map_err(|own| if own == Failure::Plain { failure } else { own })?;
            at = found.span.end;
            matches.push(found);
        }
        Ok((matches, at))
    }

    fn skip(&self, at: usize) -> usize {
        self.table.skip(self.input, at)
    }
}
