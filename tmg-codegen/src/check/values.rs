//! Works out what value each clause gives.
//!
//! Types are rustc's business, and this knows only their outline. That is enough to tell which part
//! of a sequence holds its value, and to write the signatures of generated functions. With
//! `number -> i32 = …`:
//!
//! | clause | gives |
//! |---|---|
//! | `"a" "b"*` | `Slice` |
//! | `"(" number ")"` | `Declared(number)` |
//! | `number ** ","` | `Vec(Declared(number))` |
//! | `("a" => { 1 })?` | `Option(Inferred)` |
//! | `number number` | `Ambiguous` |

use super::clause::{Clause, ClauseKind, Definition, Grammar, InstanceId, Origin, Repetition};

use crate::base::collections::IntoVec;
use crate::syntax::ast::Block;

/// The outline of the type of a clause's value.
#[derive(Clone)]
pub enum Gives {
    /// The clause never matches, as `fail` does, and so fits any type.
    Never,
    /// The input that the clause matched.
    Slice,
    /// The type written on this rule.
    Declared(Definition),
    /// Whatever an action gives, which only rustc knows.
    Inferred,
    /// A sequence with several typed parts and no action.
    Ambiguous,
    Option(Box<Self>),
    Vec(Box<Self>),
}

impl Gives {
    /// What is left when all `Option`s and `Vec`s are taken off.
    pub(super) fn innermost(&self) -> &Self {
        match self {
            Self::Option(inner) | Self::Vec(inner) => inner.innermost(),
            _ => self,
        }
    }

    /// Whether the matched input serves as the value, so that nothing has to be built.
    pub fn is_slice(&self) -> bool {
        matches!(self, Self::Slice | Self::Never)
    }

    /// Whether the value comes from an action or a rule with a type. `"a"?` gives an `Option` of a
    /// slice, which is neither a slice nor typed.
    pub fn is_typed(&self) -> bool {
        !self.innermost().is_slice()
    }

    pub fn is_inferred(&self) -> bool {
        matches!(self.innermost(), Self::Inferred)
    }

    /// Whether the type can be written in a function's signature.
    pub fn is_known(&self) -> bool {
        !matches!(self.innermost(), Self::Inferred | Self::Ambiguous)
    }

    /// How much this says about the type. All alternatives of a choice must have the same type, so
    /// the one with the highest precision speaks for them all. `Ambiguous` counts as the highest,
    /// so that it is reported.
    fn precision(&self) -> u8 {
        match self.innermost() {
            Self::Never => 0,
            Self::Slice => 1 + u8::from(!self.is_slice()),
            Self::Inferred => 3,
            Self::Ambiguous => 5,
            _ => 4,
        }
    }

    /// What a choice gives: the same as its first alternative of the highest precision if that is
    /// typed, and otherwise the slice.
    fn either(alternatives: Vec<Self>) -> Self {
        let mut best = Self::Never;
        for alternative in alternatives {
            if alternative.precision() > best.precision() {
                best = alternative;
            }
        }
        if best.is_typed() || matches!(best, Self::Never) { best } else { Self::Slice }
    }
}

/// Knows what each instance gives, and from that what any clause gives.
pub struct Values {
    instances: Vec<Gives>,
    /// For each instance, whether building its value may run an action, directly or through calls.
    pub has_actions: Vec<bool>,
}

impl Values {
    pub fn new(blocks: &[Block], grammar: &Grammar) -> Self {
        let has_actions =
            grammar.reaching(&|_, clause| matches!(clause.kind, ClauseKind::Action { .. }));
        let mut values = Self { instances: Vec::new(), has_actions };
        let mut follows_body = Vec::new();
        for instance in &grammar.instances {
            let rule = instance.definition.rule_in(blocks);
            let gives = match instance.origin {
                Origin::Rule if rule.gives.is_some() => Gives::Declared(instance.definition),
                Origin::Rule if rule.parameters.is_empty() => Gives::Slice,
                Origin::Skipping => Gives::Slice,
                // A template, or an argument of one, gives what its body gives. That starts as
                // `Never` and only gains in precision, so it settles even if the template is
                // recursive.
                Origin::Rule | Origin::Argument => Gives::Never,
            };
            follows_body.push(matches!(gives, Gives::Never));
            values.instances.push(gives);
        }
        grammar.settle(&mut |id| {
            if !follows_body[id] {
                return false;
            }
            let gives = values.gives(&grammar.instances[id].body);
            let rises = gives.precision() > values.instances[id].precision();
            if rises {
                values.instances[id] = gives;
            }
            rises
        });
        values
    }

    pub fn of_instance(&self, id: InstanceId) -> &Gives {
        &self.instances[id]
    }

    pub fn gives(&self, clause: &Clause) -> Gives {
        match &clause.kind {
            ClauseKind::Fail | ClauseKind::Stop(_) | ClauseKind::Unwind(_) => Gives::Never,
            ClauseKind::Action { .. } => Gives::Inferred,
            ClauseKind::Call(callee) | ClauseKind::Operand(callee, _) => {
                self.instances[*callee].clone()
            }
            ClauseKind::Bind { body, .. } => self.gives(body),
            ClauseKind::Commit(_) | ClauseKind::Sequence(_) => self.of_sequence(&clause.parts()),
            ClauseKind::Choice(_) | ClauseKind::Table(_) => {
                Gives::either(clause.children().iter().map(|clause| self.gives(clause)).into_vec())
            }
            ClauseKind::If(clauses) => {
                let [condition, then, otherwise] = &**clauses;
                Gives::either(vec![self.of_sequence(&[condition, then]), self.gives(otherwise)])
            }
            ClauseKind::Repeat { body, form: Repetition::Option, .. } => {
                let inner = self.gives(body);
                Gives::Option(Box::new(if inner.is_slice() { Gives::Slice } else { inner }))
            }
            ClauseKind::Repeat { body, form: Repetition::EmptyList, .. } => self.gives(body),
            ClauseKind::Repeat { body, .. }
            | ClauseKind::Counted { body, .. }
            | ClauseKind::List { item: body, .. } => {
                let item = self.gives(body);
                if item.is_typed() { Gives::Vec(Box::new(item)) } else { Gives::Slice }
            }
            _ => Gives::Slice,
        }
    }

    /// The index of the part whose value a sequence with no action gives: its only part apart from
    /// skipping, or else its only typed part.
    pub fn giving_part(&self, parts: &[&Clause]) -> Option<usize> {
        let mut candidates = (0..parts.len()).into_vec();
        candidates.retain(|&index| !matches!(parts[index].kind, ClauseKind::Skip(_)));
        if candidates.len() > 1 {
            candidates.retain(|&index| self.gives(parts[index]).is_typed());
        }
        if let [only] = candidates[..] { Some(only) } else { None }
    }

    /// What a sequence with no action gives.
    pub fn of_sequence(&self, parts: &[&Clause]) -> Gives {
        let mut all = Vec::new();
        for part in parts {
            match self.gives(part) {
                Gives::Never => return Gives::Never,
                _ if matches!(part.kind, ClauseKind::Skip(_)) => {}
                gives => all.push(gives),
            }
        }
        if all.len() > 1 {
            all.retain(Gives::is_typed);
        }
        if all.len() > 1 { Gives::Ambiguous } else { all.pop().unwrap_or(Gives::Slice) }
    }
}
