//! What each clause gives. Rust's types are rustc's business; this knows only their outline.

use super::clause::{Clause, ClauseKind, Definition, Grammar, InstanceId, Origin, Repetition};
use crate::base::collections::IntoVec;
use crate::base::diagnostic::{Diagnostics, Loc};
use crate::base::graph::{self, Graph, Worklist};
use crate::syntax::ast::Block;

/// The most clauses that a call of a template with no known type may be replaced by.
const MAX_INLINED: usize = 20_000;

#[derive(Clone)]
pub enum Gives {
    /// It never matches, and so fits any type.
    Never,
    Slice,
    /// The type written on this rule.
    Declared(Definition),
    /// Whatever an action gives.
    Inferred,
    /// A sequence with several typed parts and no action.
    Ambiguous,
    Option(Box<Self>),
    Vec(Box<Self>),
}

impl Gives {
    fn innermost(&self) -> &Self {
        match self {
            Self::Option(inner) | Self::Vec(inner) => inner.innermost(),
            _ => self,
        }
    }

    pub fn is_slice(&self) -> bool {
        matches!(self, Self::Slice | Self::Never)
    }

    pub fn is_typed(&self) -> bool {
        !self.innermost().is_slice()
    }

    pub fn is_inferred(&self) -> bool {
        matches!(self.innermost(), Self::Inferred)
    }

    /// Whether a function's signature can spell it.
    pub fn is_known(&self) -> bool {
        !matches!(self.innermost(), Self::Inferred | Self::Ambiguous)
    }

    /// Alternatives must agree, so the one that says most speaks for them all.
    fn rank(&self) -> u8 {
        match self.innermost() {
            Self::Never => 0,
            Self::Slice => 1 + u8::from(!self.is_slice()),
            Self::Inferred => 3,
            Self::Ambiguous => 5,
            _ => 4,
        }
    }
}

pub struct Values {
    instances: Vec<Gives>,
    /// Whether building an instance runs an action.
    pub has_actions: Vec<bool>,
}

impl Values {
    pub fn new(blocks: &[Block], grammar: &Grammar) -> Self {
        let has_actions =
            grammar.reaching(|_, clause| matches!(clause.kind, ClauseKind::Action { .. }));
        let mut values = Self { instances: Vec::new(), has_actions };
        let mut open = Vec::new();
        for (id, instance) in grammar.instances.iter().enumerate() {
            let rule = &blocks[instance.definition.block].rules[instance.definition.rule];
            values.instances.push(match instance.origin {
                Origin::Rule if rule.gives.is_some() => Gives::Declared(instance.definition),
                Origin::Rule if rule.parameters.is_empty() => Gives::Slice,
                Origin::Skipping => Gives::Slice,
                // A template, or an argument of one, gives what its body gives.
                Origin::Rule | Origin::Argument => {
                    open.push(id);
                    Gives::Never
                }
            });
        }
        let calls = grammar.call_graph();
        let callers = graph::reversed(&calls);
        let is_open = |id: &usize| open.binary_search(id).is_ok();
        let mut worklist = Worklist::new(
            calls.len(),
            graph::postorder(&calls, 0..calls.len()).into_iter().filter(is_open),
        );
        while let Some(id) = worklist.pop() {
            let gives = values.gives(&grammar.instances[id].body);
            if gives.rank() > values.instances[id].rank() {
                values.instances[id] = gives;
                worklist.extend(callers[id].iter().copied().filter(is_open));
            }
        }
        values
    }

    pub fn of_instance(&self, id: InstanceId) -> &Gives {
        &self.instances[id]
    }

    pub fn gives(&self, clause: &Clause) -> Gives {
        let repeated = |item: &Clause| {
            Some(self.gives(item))
                .filter(Gives::is_typed)
                .map_or(Gives::Slice, |item| Gives::Vec(Box::new(item)))
        };
        match &clause.kind {
            ClauseKind::Fail | ClauseKind::Stop(_) | ClauseKind::Unwind(_) => Gives::Never,
            ClauseKind::Action { .. } => Gives::Inferred,
            ClauseKind::Call(callee) | ClauseKind::Operand(callee, _) => {
                self.instances[*callee].clone()
            }
            ClauseKind::Bind { body, .. } => self.gives(body),
            ClauseKind::Commit(_) | ClauseKind::Sequence(_) => self.of_sequence(&clause.parts()),
            ClauseKind::Choice(_) | ClauseKind::Table(_) => {
                Self::either(clause.children().into_iter().map(|clause| self.gives(clause)))
            }
            ClauseKind::If(clauses) => Self::either(
                [self.of_sequence(&[&clauses[0], &clauses[1]]), self.gives(&clauses[2])]
                    .into_iter(),
            ),
            ClauseKind::Repeat { body, form: Repetition::Option, .. } => Gives::Option(Box::new(
                Some(self.gives(body)).filter(|body| !body.is_slice()).unwrap_or(Gives::Slice),
            )),
            ClauseKind::Repeat { body, form: Repetition::EmptyList, .. } => self.gives(body),
            ClauseKind::Repeat { body, .. }
            | ClauseKind::Counted { body, .. }
            | ClauseKind::List { item: body, .. } => repeated(body),
            _ => Gives::Slice,
        }
    }

    /// The index of the part whose value a sequence with no action gives, if it has just one.
    pub fn giving_part(&self, parts: &[&Clause]) -> Option<usize> {
        let written: Vec<usize> = (0..parts.len())
            .filter(|&index| !matches!(parts[index].kind, ClauseKind::Skip(_)))
            .into_vec();
        let typed: Vec<usize> = written
            .iter()
            .copied()
            .filter(|&index| written.len() == 1 || self.gives(parts[index]).is_typed())
            .into_vec();
        if let [only] = typed[..] { Some(only) } else { None }
    }

    pub fn of_sequence(&self, parts: &[&Clause]) -> Gives {
        let mut all: Vec<Gives> = parts
            .iter()
            .filter(|part| !matches!(part.kind, ClauseKind::Skip(_)))
            .map(|part| self.gives(part))
            .into_vec();
        if all.iter().any(|part| matches!(part, Gives::Never)) {
            return Gives::Never;
        }
        if all.len() > 1 {
            all.retain(Gives::is_typed);
        }
        if all.len() > 1 { Gives::Ambiguous } else { all.pop().unwrap_or(Gives::Slice) }
    }

    fn either(alternatives: impl DoubleEndedIterator<Item = Gives>) -> Gives {
        let best = alternatives.rev().max_by_key(Gives::rank).unwrap_or(Gives::Never);
        if best.is_typed() || matches!(best, Gives::Never) { best } else { Gives::Slice }
    }
}

/// Reports the values that are needed and cannot be had.
pub fn check(
    blocks: &[Block],
    grammar: &Grammar,
    values: &Values,
    is_left_recursive: impl Fn(InstanceId) -> bool,
    diagnostics: &mut Diagnostics,
) {
    for instance in &grammar.instances {
        let rule = &blocks[instance.definition.block].rules[instance.definition.rule];
        let is_declared = instance.origin == Origin::Rule && rule.gives.is_some();
        let mut needed: Vec<&Clause> = is_declared.then_some(&instance.body).into_iter().into_vec();
        instance.body.walk_built(&mut |clause| match &clause.kind {
            ClauseKind::Bind { binding, body } if grammar.bindings[*binding].value.is_some() => {
                needed.push(body)
            }
            ClauseKind::Call(callee) if values.has_actions[*callee] => check_arguments(
                blocks,
                instance.definition,
                grammar.instances[*callee].definition,
                grammar.instances[*callee].origin,
                clause.loc,
                diagnostics,
            ),
            _ => {}
        });
        for clause in needed {
            if let Some(loc) = ambiguity(grammar, values, clause) {
                let help = "bind the parts and add an action, as in `a:x b:y => { (a, b) }`";
                diagnostics
                    .error(loc, "this sequence has several typed parts, so it has no one value")
                    .help(help);
            }
        }
    }
    check_inlining(blocks, grammar, values, is_left_recursive, diagnostics);
}

/// The sequence that leaves `clause` without a value, if there is one.
fn ambiguity<'g>(grammar: &'g Grammar, values: &Values, mut clause: &'g Clause) -> Option<Loc> {
    let is_ambiguous =
        |clause: &&Clause| matches!(values.gives(clause).innermost(), Gives::Ambiguous);
    let mut fuel = grammar.instances.len();
    is_ambiguous(&clause).then_some(())?;
    loop {
        let inner = match clause.kind {
            ClauseKind::Call(callee) if fuel > 0 => {
                fuel -= 1;
                Some(&grammar.instances[callee].body)
            }
            _ => clause.children().into_iter().find(is_ambiguous),
        };
        let Some(inner) = inner else { return Some(clause.loc) };
        clause = inner;
    }
}

/// The actions of another block run in the caller's functions, and find their arguments by name.
fn check_arguments(
    blocks: &[Block],
    caller: Definition,
    callee: Definition,
    origin: Origin,
    loc: Loc,
    diagnostics: &mut Diagnostics,
) {
    let (ours, theirs) = (&blocks[caller.block], &blocks[callee.block]);
    let has_argument = |name: &str| ours.arguments.iter().any(|(own, _)| own.text == name);
    let arguments = theirs
        .arguments
        .iter()
        .map(|(name, _)| name.text.clone())
        .filter(|name| !has_argument(name));
    let generics = theirs
        .generics
        .iter()
        .filter(|generic| !ours.generics.iter().any(|own| own.name == generic.name));
    if let (Origin::Rule, Some(missing)) =
        (origin, arguments.chain(generics.map(|generic| generic.declaration.to_string())).next())
    {
        let message = format!(
            "the actions of `{}` need `{missing}`, which `{}` does not have",
            theirs.name.text, ours.name.text
        );
        diagnostics
            .error(loc, message)
            .help("declare it on this block too, with the same name and type");
    }
}

/// A template whose type only rustc knows can have no function, so it is written out at each call.
fn check_inlining(
    blocks: &[Block],
    grammar: &Grammar,
    values: &Values,
    is_left_recursive: impl Fn(InstanceId) -> bool,
    diagnostics: &mut Diagnostics,
) {
    let is_inlined = |id: InstanceId| values.instances[id].is_inferred();
    let mut calls: Graph = vec![Vec::new(); grammar.instances.len()];
    let mut sizes = vec![0_usize; calls.len()];
    for (id, instance) in grammar.instances.iter().enumerate().filter(|&(id, _)| is_inlined(id)) {
        instance.body.walk_built(&mut |clause| {
            sizes[id] += 1;
            calls[id].extend(clause.callee().filter(|&callee| is_inlined(callee)));
        });
    }
    let recursive: Vec<InstanceId> = graph::cycles(&calls).concat();
    let mut depths = vec![0_usize; calls.len()];
    for id in graph::postorder(&calls, 0..calls.len()).into_iter().filter(|&id| is_inlined(id)) {
        sizes[id] =
            calls[id].iter().fold(sizes[id], |size, &callee| size.saturating_add(sizes[callee]));
        depths[id] = 1 + calls[id].iter().map(|&callee| depths[callee]).max().unwrap_or(0);
        let fault = if recursive.contains(&id) || is_left_recursive(id) {
            "is recursive"
        } else if sizes[id] > MAX_INLINED || depths[id] > crate::syntax::MAX_NESTING {
            "expands to too much code"
        } else {
            continue;
        };
        (sizes[id], depths[id]) = (0, 0);
        let instance = &grammar.instances[id];
        let name = &blocks[instance.definition.block].rules[instance.definition.rule].name;
        let (loc, what) = if instance.origin == Origin::Rule {
            (name.loc, format!("the template `{}`", name.text))
        } else {
            (instance.body.loc, "this argument".into())
        };
        diagnostics
            .error(loc, format!("{what} {fault}, and its type is not written anywhere"))
            .help("give it a type with `->`, or move its action into a rule that has one");
    }
}
