//! Spells out the operators of the notation as rules in normal form, with a variable for each part.

use std::collections::HashMap;

use super::{
    FAILURE, Form, MARKER, MAX_VARIABLES, Outcome, Role, SUCCESS, Schema, Symbols, TooLarge,
    Variable, VariableId,
};
use crate::base::collections::IntoVec;
use crate::base::symbols::SymbolSet;
use crate::check::clause::Terminal;

pub struct Shorthand {
    pub schema: Schema,
    /// The rule of the source that new parts belong to.
    pub rule: usize,
    constants: HashMap<Outcome, VariableId>,
}

impl Shorthand {
    pub fn new(schema: Schema) -> Self {
        Self { schema, rule: 0, constants: HashMap::new() }
    }

    pub fn check_size(&self) -> Result<(), TooLarge> {
        if self.schema.variables.len() > MAX_VARIABLES { Err(TooLarge) } else { Ok(()) }
    }

    /// A variable whose form [`Self::define`] gives later.
    pub fn declare(&mut self, role: Role, rule: usize) -> VariableId {
        self.schema.variables.push(Variable { form: Form::Missing, role, rule, catches: None });
        self.schema.variables.len() - 1
    }

    /// Makes `variable` mean `body`.
    pub fn define(&mut self, variable: VariableId, body: VariableId) {
        self.schema.variables[variable].form = match self.open(body) {
            Some(form) => form.clone(),
            None => Form::Either(body, self.outcome(SUCCESS), self.outcome(FAILURE)),
        };
    }

    /// The form of a part that is no more than its form.
    fn open(&self, id: VariableId) -> Option<&Form> {
        let Variable { form, role, catches, .. } = &self.schema.variables[id];
        (*role == Role::Part && catches.is_none() && *form != Form::Missing).then_some(form)
    }

    pub fn part(&mut self, form: Form) -> VariableId {
        let id = self.declare(Role::Part, self.rule);
        self.schema.variables[id].form = form;
        id
    }

    pub fn outcome(&mut self, outcome: Outcome) -> VariableId {
        if let Some(&id) = self.constants.get(&outcome) {
            return id;
        }
        let id = self.part(Form::Outcome(outcome));
        *self.constants.entry(outcome).or_insert(id)
    }

    pub fn is_constant(&self, id: VariableId, outcome: Outcome) -> bool {
        self.constants.get(&outcome) == Some(&id)
    }

    /// One symbol of a set, which may hold the endmarker.
    pub fn read(&mut self, set: &SymbolSet) -> VariableId {
        let symbols = set.without(&SymbolSet::one(MARKER));
        let marker =
            set.contains(MARKER).then(|| self.read_as("end of input", &SymbolSet::one(MARKER)));
        let others = (marker.is_none() || !symbols.is_empty())
            .then(|| self.read_as(&self.schema.alphabet.spell(&symbols), &symbols));
        self.choice(&Vec::from_iter(others.into_iter().chain(marker)))
    }

    pub fn marker(&mut self) -> VariableId {
        self.read(&SymbolSet::one(MARKER))
    }

    fn read_as(&mut self, name: &str, set: &SymbolSet) -> VariableId {
        let symbols = Symbols { name: name.into(), set: set.clone(), outcome: SUCCESS };
        self.part(Form::Read(vec![symbols], FAILURE))
    }

    pub fn terminal(&mut self, terminal: &Terminal) -> VariableId {
        let mut parts: Vec<VariableId> = match &terminal.letters[..] {
            [only] => vec![self.read_as(&terminal.name, only)],
            letters => letters.iter().map(|letter| self.read(letter)).into_vec(),
        };
        if let Some(refused) = &terminal.not_before {
            let refused = self.read(refused);
            parts.push(self.not(refused));
        }
        self.sequence(&parts)
    }

    pub fn sequence(&mut self, parts: &[VariableId]) -> VariableId {
        let Some((&last, others)) = parts.split_last() else { return self.outcome(SUCCESS) };
        others.iter().rfold(last, |rest, &first| {
            let fail = self.outcome(FAILURE);
            self.part(Form::Either(first, rest, fail))
        })
    }

    pub fn choice(&mut self, alternatives: &[VariableId]) -> VariableId {
        let Some((&last, others)) = alternatives.split_last() else { return self.outcome(FAILURE) };
        others.iter().rfold(last, |rest, &first| {
            let (first, then) = match self.open(first) {
                Some(&Form::Either(first, then, fail)) if self.is_constant(fail, FAILURE) => {
                    (first, then)
                }
                _ => (first, self.outcome(SUCCESS)),
            };
            self.part(Form::Either(first, then, rest))
        })
    }

    pub fn branch(
        &mut self,
        first: VariableId,
        then: VariableId,
        otherwise: VariableId,
    ) -> VariableId {
        self.part(Form::Branch(first, vec![then, otherwise]))
    }

    pub fn not(&mut self, body: VariableId) -> VariableId {
        let (fail, empty) = (self.outcome(FAILURE), self.outcome(SUCCESS));
        let id = self.branch(body, fail, empty);
        self.schema.variables[id].role = Role::Negation;
        id
    }

    pub fn and(&mut self, body: VariableId) -> VariableId {
        let not = self.not(body);
        self.not(not)
    }

    /// `X = body X / ()`.
    pub fn star(&mut self, body: VariableId) -> VariableId {
        let (empty, star) = (self.outcome(SUCCESS), self.declare(Role::Part, self.rule));
        self.schema.variables[star].form = Form::Either(body, star, empty);
        star
    }

    pub fn repeat(&mut self, body: VariableId, min: u32, max: Option<u32>) -> VariableId {
        let mut parts = self.powers(body, min);
        match max {
            None => parts.push(self.star(body)),
            Some(max) => {
                // Once a turn has failed, so do all later ones.
                let empty = self.outcome(SUCCESS);
                let optional = self.choice(&[body, empty]);
                parts.extend(self.powers(optional, max - min));
            }
        }
        self.sequence(&parts)
    }

    /// Variables that make so many `turns` of `body` in all, one for each binary digit.
    fn powers(&mut self, mut body: VariableId, mut turns: u32) -> Vec<VariableId> {
        let mut parts = Vec::new();
        while turns > 0 {
            parts.extend((turns % 2 == 1).then_some(body));
            turns /= 2;
            if turns > 0 {
                body = self.sequence(&[body, body]);
            }
        }
        parts
    }
}
