//! Random schemata of all four kinds, ill-formed ones included.

use std::fmt::{self, Display, Formatter};

use fastrand::Rng;

pub const MARKER: char = '$';

#[derive(Clone)]
pub enum Expr {
    Symbol(char),
    Any,
    Outcome(usize),
    Raise(usize),
    Call(usize),
    Sequence(Box<[Expr; 2]>),
    Choice(Box<[Expr; 2]>),
    If(Box<[Expr; 3]>),
    Repeat(Box<Expr>, usize, Option<usize>),
    Lookahead(Box<Expr>, bool),
    /// The outcomes of `a`, of the endmarker, and of any other symbol.
    Read([usize; 3]),
    Match(Vec<usize>),
}

pub struct Schema {
    pub rules: Vec<Expr>,
    /// ℓ and g, for an (ℓ,m)-TS.
    pub outcomes: Option<(usize, Vec<Vec<usize>>)>,
}

/// What ends a call other than an outcome.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Halt {
    Raised(usize),
    Subroutine,
    PastEnd,
    Loop,
}

/// A rule, and its span.
pub type Node = (String, usize, usize);

impl Schema {
    pub fn random(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let count = rng.usize(2..6);
        if seed % 5 == 4 {
            return Self::with_outcomes(rng, count + 2);
        }
        // The kinds of expression of a TS, of a gTS and of an eTS, and whether a rule may be missing.
        let (kinds, names) =
            ([11, 14, 14, 16][seed as usize % 5], count + usize::from(rng.u8(..5) == 0));
        let mut rules: Vec<Expr> =
            (0..count).map(|_| Self::expr(rng, 3, kinds, [count, names])).collect();
        if rng.u8(..4) > 0 {
            let start = Expr::Choice(Box::new([Expr::Call(1), rules[0].clone()]));
            let start = if rng.bool() { Expr::Repeat(Box::new(start), 0, Some(3)) } else { start };
            rules[0] = Expr::Sequence(Box::new([start, Expr::Symbol(MARKER)]));
        }
        Self { rules, outcomes: None }
    }

    fn expr(rng: &mut Rng, depth: usize, kinds: u8, counts: [usize; 2]) -> Expr {
        let part = |rng: &mut Rng| Self::expr(rng, depth - 1, kinds, counts);
        let letter = |rng: &mut Rng| Expr::Symbol(rng.choice(['a', 'b']).unwrap());
        match if depth == 0 { rng.u8(..5) } else { rng.u8(1..kinds) } {
            0 | 1 => letter(rng),
            2 | 3 => Expr::Call(rng.usize(..counts[1])),
            4 => [Expr::Symbol(MARKER), Expr::Any, Expr::Outcome(0), Expr::Outcome(1)]
                [rng.usize(..4)]
            .clone(),
            5 | 6 => Expr::Sequence(Box::new([letter(rng), part(rng)])),
            7 => Expr::Sequence(Box::new([part(rng), part(rng)])),
            8 | 9 => Expr::Choice(Box::new([part(rng), part(rng)])),
            10 => {
                let (min, max) =
                    rng.choice([(0, None), (1, None), (0, Some(1)), (2, Some(5))]).unwrap();
                Expr::Repeat(Box::new(part(rng)), min, max)
            }
            11 | 12 => Expr::If(Box::new([part(rng), part(rng), part(rng)])),
            13 => Expr::Lookahead(Box::new(part(rng)), rng.bool()),
            _ => Expr::Choice(Box::new([part(rng), Expr::Raise(rng.usize(..counts[0]))])),
        }
    }

    fn with_outcomes(rng: &mut Rng, count: usize) -> Self {
        let outcomes = rng.usize(2..5);
        let entry =
            |rng: &mut Rng, second| if rng.u8(..4) == 0 { rng.usize(..outcomes) } else { second };
        let combine = (0..outcomes)
            .map(|_| (0..outcomes).map(|second| entry(rng, second)).collect())
            .collect();
        let mut rule = |index: usize| match count - index {
            1 => Expr::Read([(); 3].map(|()| rng.usize(..outcomes))),
            2 => Expr::Outcome(0),
            _ if index > 0 && rng.u8(..4) == 0 => Expr::Outcome(rng.usize(..outcomes)),
            _ => {
                let first = if rng.bool() { count - 1 } else { rng.usize(..count) };
                Expr::Match(
                    [first].into_iter().chain((0..outcomes).map(|_| rng.usize(..count))).collect(),
                )
            }
        };
        let rules = (0..count).map(&mut rule).collect();
        Self { rules, outcomes: Some((rng.usize(1..=outcomes), combine)) }
    }

    /// The outcome and the end of a rule, and the nodes of its tree.
    pub fn run(
        &self,
        rule: usize,
        input: &str,
        at: usize,
    ) -> (Result<(usize, usize), Halt>, Vec<Node>) {
        let mut run = Run {
            schema: self,
            input: input.chars().chain([MARKER]).collect(),
            running: Vec::new(),
            nodes: Vec::new(),
        };
        (run.expr(&Expr::Call(rule), at), run.nodes)
    }

    pub fn accepts(&self, input: &str) -> bool {
        self.run(0, input, 0).0 == Ok((0, input.len() + 1))
    }

    pub fn is_success(&self, outcome: usize) -> bool {
        outcome < self.outcomes.as_ref().map_or(1, |outcomes| outcomes.0)
    }
}

struct Run<'s> {
    schema: &'s Schema,
    input: Vec<char>,
    running: Vec<(usize, usize)>,
    nodes: Vec<Node>,
}

impl Run<'_> {
    fn expr(&mut self, expr: &Expr, at: usize) -> Result<(usize, usize), Halt> {
        let nodes = self.nodes.len();
        let (outcome, end) = self.attempt(expr, at)?;
        if self.schema.is_success(outcome) && !matches!(expr, Expr::Lookahead(..)) {
            return Ok((outcome, end));
        }
        self.nodes.truncate(nodes);
        Ok((outcome, at))
    }

    fn attempt(&mut self, expr: &Expr, at: usize) -> Result<(usize, usize), Halt> {
        let next = self.input.get(at).copied().ok_or(Halt::PastEnd);
        Ok(match expr {
            &Expr::Symbol(symbol) => (usize::from(next? != symbol), at + 1),
            Expr::Any => (usize::from(next? == MARKER), at + 1),
            Expr::Read(outcomes) => (outcomes["a$".find(next?).unwrap_or(2)], at + 1),
            &Expr::Outcome(outcome) => (outcome, at),
            &Expr::Raise(rule) => return Err(Halt::Raised(rule)),
            &Expr::Call(rule) => self.call(rule, at)?,
            Expr::Sequence(parts) => match self.expr(&parts[0], at)? {
                (0, end) => self.expr(&parts[1], end)?,
                failure => failure,
            },
            Expr::Choice(parts) => match self.expr(&parts[0], at)? {
                (1, _) => self.expr(&parts[1], at)?,
                success => success,
            },
            Expr::If(parts) => {
                let (outcome, end) = self.expr(&parts[0], at)?;
                self.expr(&parts[1 + outcome], end)?
            }
            &Expr::Repeat(ref body, min, max) => {
                let mut end = at;
                for turn in 0..max.unwrap_or(usize::MAX) {
                    match self.expr(body, end)? {
                        (1, _) => return Ok((usize::from(turn < min), end)),
                        (_, after) if after == end && max.is_none() => return Err(Halt::Loop),
                        (_, after) => end = after,
                    }
                }
                (0, end)
            }
            Expr::Lookahead(body, is_negated) => {
                (self.expr(body, at)?.0 ^ usize::from(*is_negated), at)
            }
            Expr::Match(calls) => {
                let (first, end) = self.expr(&Expr::Call(calls[0]), at)?;
                let (second, end) = self.expr(&Expr::Call(calls[1 + first]), end)?;
                (self.schema.outcomes.as_ref().unwrap().1[first][second], end)
            }
        })
    }

    fn call(&mut self, rule: usize, at: usize) -> Result<(usize, usize), Halt> {
        let body = self.schema.rules.get(rule).ok_or(Halt::Subroutine)?;
        if self.running.contains(&(rule, at)) {
            return Err(Halt::Loop);
        }
        let (node, length) = (self.nodes.len(), self.input.len() - 1);
        self.running.push((rule, at));
        self.nodes.push((format!("R{rule}"), at.min(length), 0));
        let result = self.expr(body, at);
        self.running.pop();
        let result = if result == Err(Halt::Raised(rule)) { (1, at) } else { result? };
        self.nodes[node].2 = result.1.min(length);
        Ok(result)
    }
}

impl Display for Expr {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Symbol(MARKER) => write!(f, "$"),
            Self::Symbol(symbol) => write!(f, "{symbol:?}"),
            Self::Any => write!(f, "."),
            Self::Outcome(outcome) => f.write_str(["()", "fail"][*outcome]),
            Self::Raise(rule) => write!(f, "fail(R{rule})"),
            Self::Call(rule) => write!(f, "R{rule}"),
            Self::Sequence(parts) => write!(f, "({} {})", grouped(&parts[0]), grouped(&parts[1])),
            Self::Choice(parts) => write!(f, "({} / {})", parts[0], parts[1]),
            Self::If(parts) => write!(f, "(if {} then {} else {})", parts[0], parts[1], parts[2]),
            Self::Repeat(body, min, max) => {
                write!(
                    f,
                    "({body}){{{min},{}}}",
                    max.map(|max| max.to_string()).unwrap_or_default()
                )
            }
            Self::Lookahead(body, is_negated) => {
                write!(f, "({}{body})", if *is_negated { '!' } else { '&' })
            }
            Self::Read([a, end, other]) => {
                write!(f, "read {{ {} => 'a', {} => $, {} => _ }}", a + 1, end + 1, other + 1)
            }
            Self::Match(calls) => {
                let arms: String =
                    (1..calls.len()).map(|arm| format!("{arm} => R{}, ", calls[arm])).collect();
                write!(f, "match R{} {{ {arms}}}", calls[0])
            }
        }
    }
}

/// `fail (…)` would name a rule.
fn grouped(expr: &Expr) -> String {
    if let Expr::Outcome(1) = expr { "(fail)".into() } else { expr.to_string() }
}

impl Display for Schema {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if let Some((successes, combine)) = &self.outcomes {
            let rows: Vec<Vec<usize>> =
                combine.iter().map(|row| row.iter().map(|entry| entry + 1).collect()).collect();
            writeln!(f, "#[outcomes(successes = {successes}, combine = {rows:?})]")?;
        }
        writeln!(f, "#[allow(unused_rule)]\npub schema g {{")?;
        for (index, rule) in self.rules.iter().enumerate() {
            write!(f, "    {}R{index} = ", if index == 0 { "pub " } else { "" })?;
            match rule {
                Expr::Outcome(outcome) if self.outcomes.is_some() => {
                    writeln!(f, "outcome({});", outcome + 1)?
                }
                _ => writeln!(f, "{rule};")?,
            }
        }
        writeln!(f, "}}")
    }
}
