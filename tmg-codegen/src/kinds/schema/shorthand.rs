//! Spells out the operators of the notation as rules in normal form, with a variable for each part.
//!
//! For example, `A = B* C` becomes `A = X C / fail` and `X = B X / ()`.

use super::{
    FAILURE, Form, MARKER, MAX_VARIABLES, Outcome, Role, SUCCESS, Schema, Symbols, TooLarge,
    Variable, VariableId,
};
use crate::base::collections::Map;
use crate::base::symbols::SymbolSet;
use crate::check::clause::{Clause, ClauseKind, InstanceId, Terminal};

/// Adds variables to a schema. Most methods add the variables for one form of expression, and give
/// the one that stands for the whole.
pub struct Shorthand {
    pub schema: Schema,
    /// The rule of the source that new parts belong to.
    pub rule: usize,
    /// The one part for each [`Form::Outcome`].
    constants: Map<Outcome, VariableId>,
}

impl Shorthand {
    pub fn new(schema: Schema) -> Self {
        Self { schema, rule: 0, constants: Map::new() }
    }

    pub fn check_size(&self) -> Result<(), TooLarge> {
        if self.schema.variables.len() > MAX_VARIABLES { Err(TooLarge) } else { Ok(()) }
    }

    /// A new variable, whose form [`Self::define`] gives later.
    pub fn declare(&mut self, role: Role, rule: usize) -> VariableId {
        self.schema.variables.push(Variable { form: Form::Missing, role, rule, catches: None });
        self.schema.variables.len() - 1
    }

    /// Makes `variable` mean `body`.
    pub fn define(&mut self, variable: VariableId, body: VariableId) {
        self.schema.variables[variable].form = match self.plain_form(body) {
            Some(form) => form.clone(),
            None => self.same_as(body),
        };
    }

    /// `A = body () / fail`: the form of a variable that does just what `body` does.
    pub fn same_as(&mut self, body: VariableId) -> Form {
        Form::Either(body, self.outcome(SUCCESS), self.outcome(FAILURE))
    }

    /// The form of `id`, if a copy of that can stand for it: it is a part that has been defined,
    /// and it catches nothing.
    fn plain_form(&self, id: VariableId) -> Option<&Form> {
        let Variable { form, role, catches, .. } = &self.schema.variables[id];
        (*role == Role::Part && catches.is_none() && *form != Form::Missing).then_some(form)
    }

    /// A new part with this form.
    pub fn part(&mut self, form: Form) -> VariableId {
        let id = self.declare(Role::Part, self.rule);
        self.schema.variables[id].form = form;
        id
    }

    /// The part that has this outcome, and reads nothing.
    pub fn outcome(&mut self, outcome: Outcome) -> VariableId {
        if let Some(&id) = self.constants.get(&outcome) {
            return id;
        }
        let id = self.part(Form::Outcome(outcome));
        self.constants.insert(outcome, id);
        id
    }

    /// Whether `id` is what [`Self::outcome`] gives for this outcome.
    pub fn is_constant(&self, id: VariableId, outcome: Outcome) -> bool {
        self.constants.get(&outcome) == Some(&id)
    }

    /// A whole `clause`, in which `callee` gives the variable for each call. Gives `None` if there
    /// is no such variable, or the clause holds something that a schema cannot.
    pub fn clause(
        &mut self,
        clause: &Clause,
        callee: &dyn Fn(InstanceId) -> Option<VariableId>,
    ) -> Option<VariableId> {
        let mut parts = Vec::new();
        for part in clause.children() {
            parts.push(self.clause(part, callee)?);
        }
        Some(match &clause.kind {
            ClauseKind::Empty | ClauseKind::Sequence(_) | ClauseKind::Bind { .. } => {
                self.sequence(&parts)
            }
            ClauseKind::Fail | ClauseKind::Choice(_) => self.choice(&parts),
            ClauseKind::Unwind(target) => self.outcome(2 + target.rule),
            ClauseKind::End => self.marker(),
            ClauseKind::Terminal(terminal) => self.terminal(terminal),
            ClauseKind::Call(id) => callee(*id)?,
            ClauseKind::If(_) => self.branch(parts[0], parts[1], parts[2]),
            &ClauseKind::Repeat { min, max, .. } => self.repeat(parts[0], min, max),
            ClauseKind::List { .. } => {
                let turn = self.sequence(&[parts[1], parts[0]]);
                let more = self.star(turn);
                self.sequence(&[parts[0], more])
            }
            ClauseKind::And(_) => self.and(parts[0]),
            ClauseKind::Not { .. } => self.not(parts[0]),
            _ => return None,
        })
    }

    /// Reads one symbol of a set. The endmarker gets a part of its own, since no class can spell
    /// it.
    pub fn read(&mut self, set: &SymbolSet) -> VariableId {
        let marker = SymbolSet::one(MARKER);
        let symbols = set.without(&marker);
        let mut alternatives = Vec::new();
        if set.contains(MARKER) {
            alternatives.push(self.read_as("end of input", &marker));
        }
        if alternatives.is_empty() || !symbols.is_empty() {
            alternatives.insert(0, self.read_as(&self.schema.alphabet.spell(&symbols), &symbols));
        }
        self.choice(&alternatives)
    }

    /// `$`.
    pub fn marker(&mut self) -> VariableId {
        self.read(&SymbolSet::one(MARKER))
    }

    /// Reads one symbol of a set that errors call `name`.
    fn read_as(&mut self, name: &str, set: &SymbolSet) -> VariableId {
        let symbols = Symbols { name: name.into(), set: set.clone(), outcome: SUCCESS };
        self.part(Form::Read(vec![symbols], FAILURE))
    }

    /// A literal or a class.
    pub fn terminal(&mut self, terminal: &Terminal) -> VariableId {
        let mut parts = Vec::new();
        for letter in &terminal.letters {
            let is_whole = terminal.letters.len() == 1;
            parts.push(if is_whole {
                self.read_as(&terminal.name, letter)
            } else {
                self.read(letter)
            });
        }
        if let Some(refused) = &terminal.not_before {
            let refused = self.read(refused);
            parts.push(self.not(refused));
        }
        self.sequence(&parts)
    }

    pub fn sequence(&mut self, parts: &[VariableId]) -> VariableId {
        let Some((&(mut rest), others)) = parts.split_last() else { return self.outcome(SUCCESS) };
        for &first in others.iter().rev() {
            let fail = self.outcome(FAILURE);
            rest = self.part(Form::Either(first, rest, fail));
        }
        rest
    }

    pub fn choice(&mut self, alternatives: &[VariableId]) -> VariableId {
        let Some((&(mut rest), others)) = alternatives.split_last() else {
            return self.outcome(FAILURE);
        };
        for &alternative in others.iter().rev() {
            // An alternative that is a sequence `B C` fits into one rule with the rest.
            let form = match self.plain_form(alternative) {
                Some(&Form::Either(first, then, fail)) if self.is_constant(fail, FAILURE) => {
                    Form::Either(first, then, rest)
                }
                _ => Form::Either(alternative, self.outcome(SUCCESS), rest),
            };
            rest = self.part(form);
        }
        rest
    }

    /// `if first then then else otherwise`.
    pub fn branch(
        &mut self,
        first: VariableId,
        then: VariableId,
        otherwise: VariableId,
    ) -> VariableId {
        self.part(Form::Branch(first, vec![then, otherwise]))
    }

    /// `!body`.
    pub fn not(&mut self, body: VariableId) -> VariableId {
        let fail = self.outcome(FAILURE);
        let empty = self.outcome(SUCCESS);
        let id = self.branch(body, fail, empty);
        self.schema.variables[id].role = Role::Negation;
        id
    }

    /// `&body`.
    pub fn and(&mut self, body: VariableId) -> VariableId {
        let not = self.not(body);
        self.not(not)
    }

    /// `body*`, as `X = body X / ()`.
    pub fn star(&mut self, body: VariableId) -> VariableId {
        let empty = self.outcome(SUCCESS);
        self.part(Form::Either(body, self.schema.variables.len(), empty))
    }

    /// `body{min, max}`.
    pub fn repeat(&mut self, body: VariableId, min: u32, max: Option<u32>) -> VariableId {
        let mut parts = Vec::new();
        self.add_turns(body, min, &mut parts);
        if let Some(max) = max {
            // A row of `body?` will do, since a turn that fails is followed only by turns that do.
            let empty = self.outcome(SUCCESS);
            let optional = self.choice(&[body, empty]);
            self.add_turns(optional, max - min, &mut parts);
        } else {
            parts.push(self.star(body));
        }
        self.sequence(&parts)
    }

    /// Adds `parts` that together repeat `body` `turns` times. There is one for each binary digit
    /// of `turns` that is set, so a large count stays small.
    fn add_turns(&mut self, mut body: VariableId, mut turns: u32, parts: &mut Vec<VariableId>) {
        while turns > 0 {
            if turns % 2 == 1 {
                parts.push(body);
            }
            turns /= 2;
            if turns > 0 {
                body = self.sequence(&[body, body]);
            }
        }
    }
}
