//! From any schema to a gTS with the same language (Theorems 7.1, 7.6 and 7.10 of the thesis).
//!
//! For a variable A and an outcome i, the gTS has a *test*: a variable that succeeds just where A
//! has that outcome, and reads what A reads. A test makes the calls that A makes, so it halts and
//! loops where A does. An eTS is the case where each `fail(rule)` is one more outcome.

use super::{FAILURE, Form, Outcome, Role, SUCCESS, Schema, Shorthand, TooLarge, VariableId};
use crate::base::collections::{Bits, Map};

impl Schema {
    /// The same schema, with each `B C / D` written as `if (if B then C else fail) then () else D`
    /// (Theorem 7.1). Its variables keep their numbers.
    pub fn with_branches(&self) -> Self {
        let mut out = Shorthand::new(self.clone());
        let is =
            |id: VariableId, outcome: Outcome| self.variables[id].form == Form::Outcome(outcome);
        for (id, variable) in self.variables.iter().enumerate() {
            let Form::Either(first, then, otherwise) = variable.form else { continue };
            out.rule = variable.rule;
            // One branch is enough if `C` cannot fail, as in `A = B A / ()`, or if `D` always does.
            let cannot_fail = is(then, SUCCESS) || (then == id && is(otherwise, SUCCESS));
            out.schema.variables[id].form = if cannot_fail || is(otherwise, FAILURE) {
                Form::Branch(first, vec![then, otherwise])
            } else {
                let fail = out.outcome(FAILURE);
                let empty = out.outcome(SUCCESS);
                Form::Branch(out.branch(first, then, fail), vec![empty, otherwise])
            };
        }
        out.schema
    }

    /// A gTS with the same language. A schema `may_halt` if it can have a subroutine, end or loop
    /// failure. If it cannot, the calls that cannot change an outcome are left out.
    pub fn split(&self, may_halt: bool) -> Result<Self, TooLarge> {
        let source = self.with_branches();
        let mut splitter = Splitter {
            source: &source,
            possible: source.possible_outcomes(),
            may_halt,
            out: Shorthand::new(Self::new(self.alphabet, self.names.clone())),
            tests: Map::new(),
            pending: Vec::new(),
        };
        for &start in &self.starts {
            let test = splitter.test(start, SUCCESS);
            splitter.out.schema.starts.push(test);
        }
        while let Some((id, outcome, test)) = splitter.pending.pop() {
            splitter.define(id, outcome, test);
            splitter.out.check_size()?;
        }
        Ok(splitter.out.schema)
    }
}

struct Splitter<'s> {
    source: &'s Schema,
    /// The outcomes that each variable of the source may have.
    possible: Vec<Bits>,
    may_halt: bool,
    out: Shorthand,
    /// The test for a variable of the source and an outcome.
    tests: Map<(VariableId, Outcome), VariableId>,
    /// The same for the tests that have no form yet.
    pending: Vec<(VariableId, Outcome, VariableId)>,
}

impl Splitter<'_> {
    /// The test that succeeds where `id` has this outcome. A new one is defined later.
    fn test(&mut self, id: VariableId, outcome: Outcome) -> VariableId {
        let variable = &self.source.variables[id];
        if let Form::Outcome(constant) = variable.form
            && !variable.is_named()
        {
            return self.out.outcome(success_if(variable.caught(constant) == outcome));
        }
        *self.tests.get_or_insert_with((id, outcome), || {
            let is_rule = outcome == SUCCESS && variable.is_named();
            let test =
                self.out.declare(if is_rule { variable.role } else { Role::Part }, variable.rule);
            self.pending.push((id, outcome, test));
            test
        })
    }

    fn define(&mut self, id: VariableId, outcome: Outcome, test: VariableId) {
        let source = self.source;
        let variable = &source.variables[id];
        self.out.rule = variable.rule;
        let body = match &variable.form {
            Form::Missing | Form::Either(..) => return,
            &Form::Outcome(constant) => {
                let result = success_if(variable.caught(constant) == outcome);
                self.out.schema.variables[test].form = Form::Outcome(result);
                return;
            }
            Form::Read(sets, otherwise) => {
                self.out.read(&source.read_with(sets, *otherwise, outcome))
            }
            Form::Branch(subject, arms) => self.branch(id, outcome, *subject, arms),
        };
        // An outcome that is no success gives back what it has read.
        let body = if source.is_success(outcome) { body } else { self.out.and(body) };
        self.out.define(test, body);
    }

    /// The body of the test of a [`Form::Branch`]. It tries each outcome of the `subject` in turn.
    fn branch(
        &mut self,
        id: VariableId,
        outcome: Outcome,
        subject: VariableId,
        arms: &[VariableId],
    ) -> VariableId {
        let mut cases: Vec<(Outcome, VariableId)> = Vec::new();
        for case in self.possible[subject].members() {
            cases.push((case, self.arm(id, outcome, case, arms.get(case).copied())));
        }
        let fail = self.out.outcome(FAILURE);
        // If the last case reads nothing, it holds whenever the others do not, and needs no test.
        let last = cases.pop_if(|&mut (case, _)| !self.source.is_success(case));
        let mut body = last.map_or(fail, |(_, arm)| arm);
        if !self.may_halt && body == fail {
            cases.retain(|&(_, arm)| arm != fail);
        }
        // The subject must run at least once, since it may halt.
        if self.may_halt && cases.is_empty() {
            cases.push((SUCCESS, fail));
        }
        while let Some((case, arm)) = cases.pop() {
            let test = self.test(subject, case);
            body = self.out.branch(test, arm, body);
        }
        body
    }

    /// A variable that succeeds where calling `arm`, after a subject with the outcome `first`,
    /// gives `id` this `outcome`. The outcome of a `fail(rule)` has no arm.
    fn arm(
        &mut self,
        id: VariableId,
        outcome: Outcome,
        first: Outcome,
        arm: Option<VariableId>,
    ) -> VariableId {
        let source = self.source;
        let variable = &source.variables[id];
        let Some(arm) = arm else {
            return self.out.outcome(success_if(variable.caught(first) == outcome));
        };
        let mut tests = Vec::new();
        for second in self.possible[arm].members() {
            if variable.caught(source.combined(first, second)) == outcome {
                tests.push(self.test(arm, second));
            }
        }
        // Even an arm that cannot give the outcome must run, since it may halt.
        let is_constant = matches!(source.variables[arm].form, Form::Outcome(_));
        if tests.is_empty() && self.may_halt && !is_constant {
            let call = self.test(arm, SUCCESS);
            let fail = self.out.outcome(FAILURE);
            return self.out.branch(call, fail, fail);
        }
        self.out.choice(&tests)
    }
}

fn success_if(holds: bool) -> Outcome {
    if holds { SUCCESS } else { FAILURE }
}
