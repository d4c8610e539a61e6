//! What can be told of a grammar from its form.

use super::{Expr, Grammar};

/// How the strings of symbols that an expression stands for can begin and end.
#[derive(Clone, Copy)]
struct Edges {
    can_vanish: bool,
    starts_with_call: bool,
    ends_with_call: bool,
}

impl Edges {
    const NOTHING: Self = Self { can_vanish: true, starts_with_call: false, ends_with_call: false };
    const TERMINAL: Self = Self { can_vanish: false, ..Self::NOTHING };
    const CALL: Self = Self { can_vanish: false, starts_with_call: true, ends_with_call: true };

    /// `None` if two calls can meet.
    fn then(self, next: Self) -> Option<Self> {
        (!(self.ends_with_call && next.starts_with_call)).then_some(Self {
            can_vanish: self.can_vanish && next.can_vanish,
            starts_with_call: self.starts_with_call || self.can_vanish && next.starts_with_call,
            ends_with_call: next.ends_with_call || next.can_vanish && self.ends_with_call,
        })
    }

    fn or(self, other: Self) -> Self {
        Self {
            can_vanish: self.can_vanish || other.can_vanish,
            starts_with_call: self.starts_with_call || other.starts_with_call,
            ends_with_call: self.ends_with_call || other.ends_with_call,
        }
    }
}

impl Expr {
    /// Whether no two calls can stand side by side, and each turn of a loop reads a terminal.
    pub(super) fn is_in_operator_form(&self) -> bool {
        self.edges().is_some()
    }

    fn edges(&self) -> Option<Edges> {
        match self {
            Self::Terminal(_) => Some(Edges::TERMINAL),
            Self::Call(_) => Some(Edges::CALL),
            Self::Sequence(parts) => {
                parts.iter().try_fold(Edges::NOTHING, |edges, part| edges.then(part.edges()?))
            }
            Self::Choice(alternatives) => {
                alternatives.iter().try_fold(Edges::TERMINAL, |edges, alternative| {
                    Some(edges.or(alternative.edges()?))
                })
            }
            Self::Optional(body) => Some(body.edges()?.or(Edges::NOTHING)),
            Self::Loop { item, separator, may_be_empty } => {
                let item = item.edges()?;
                let turn = if separator.is_some() { Edges::TERMINAL.then(item)? } else { item };
                let edges = item.or(item.then(turn).filter(|_| !turn.can_vanish)?);
                Some(if *may_be_empty { edges.or(Edges::NOTHING) } else { edges })
            }
            Self::Action(body, _) => body.edges(),
        }
    }

    /// Whether it can match nothing, given the rules that can.
    pub(super) fn is_nullable(&self, rules: &[bool]) -> bool {
        match self {
            Self::Terminal(_) => false,
            Self::Call(rule) => rules[*rule],
            Self::Sequence(parts) => parts.iter().all(|part| part.is_nullable(rules)),
            Self::Choice(alternatives) => alternatives.iter().any(|each| each.is_nullable(rules)),
            Self::Optional(_) => true,
            Self::Loop { item, may_be_empty, .. } => *may_be_empty || item.is_nullable(rules),
            Self::Action(body, _) => body.is_nullable(rules),
        }
    }

    /// Its terminals and calls, unless it has a choice, an optional or a loop.
    fn symbols(&self) -> Option<Vec<&Self>> {
        match self {
            Self::Terminal(_) | Self::Call(_) => Some(vec![self]),
            Self::Sequence(parts) => {
                Some(parts.iter().map(Self::symbols).collect::<Option<Vec<_>>>()?.concat())
            }
            Self::Action(body, _) => body.symbols(),
            Self::Choice(_) | Self::Optional(_) | Self::Loop { .. } => None,
        }
    }
}

impl Grammar {
    pub(super) fn nullable_rules(&self) -> Vec<bool> {
        self.rules_where(|alternatives, known| alternatives.iter().any(|it| it.is_nullable(known)))
    }

    /// Whether "the first alternative written, from the top down" picks out one derivation: every
    /// alternative is a plain string of symbols, and the renamings have no cycle.
    pub fn is_plain(&self) -> bool {
        let is_settled = |alternative: &Expr, known: &[bool]| match alternative.symbols().as_deref()
        {
            Some([Expr::Call(rule)]) => known[*rule],
            symbols => symbols.is_some(),
        };
        let settled = self
            .rules_where(|alternatives, known| alternatives.iter().all(|it| is_settled(it, known)));
        !settled.contains(&false)
    }

    /// The least set of rules that is closed under `holds`. A round adds a rule until all are in.
    fn rules_where(&self, holds: impl Fn(&[Expr], &[bool]) -> bool) -> Vec<bool> {
        self.rules.iter().fold(vec![false; self.rules.len()], |known, _| {
            self.rules.iter().map(|alternatives| holds(alternatives, &known)).collect()
        })
    }
}
