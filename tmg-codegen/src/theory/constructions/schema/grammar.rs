//! From the program of a `grammar` to an eTS with the same language.
//!
//! Sequences, choices, loops and lookaheads are shorthand for rules of a schema. What is left are
//! the two ways in which an expression can end other than by matching or failing. Both become a
//! `fail(…)` of the eTS (Definition 7.11), which is an outcome that passes through every call up to
//! one that catches it. An unwind is caught by its `Catch`, and a stop by any lookahead.

use std::collections::HashMap;

use crate::ir::{Expr, Id, Note, Origin, Program, RuleId, Stage};
use crate::kinds::schema::{FAILURE, Outcome, Role, SUCCESS, Schema, Shorthand, VariableId};

/// The outcome of a stop, such as a failure after `^`.
pub const STOP: Outcome = 2;
/// The outcome of `Expr::Unwind(0)`. Those of the other targets follow it.
const FIRST_UNWIND: Outcome = STOP + 1;

/// The eTS of one entry of `program`, which must not have been optimized. The error names what the
/// program has that a schema cannot express.
pub fn of_program(program: &Program, entry: usize) -> Result<Schema, String> {
    let names = program.accounts.iter().map(|(_, name)| name.clone()).collect();
    let out = Shorthand::new(Schema::new(program.alphabet, names));
    let mut translator =
        ProgramTranslator { program, out, variables: HashMap::new(), pending: Vec::new() };

    // The entry ends with a test for the end of the input. A schema must read the endmarker
    // instead.
    let whole = &program.rules[program.entries[entry].whole];
    translator.out.rule = whole.account;
    let mut before_end = program.parts(&whole.body).to_vec();
    before_end.pop();
    let mut parts = translator.exprs(&before_end)?;
    parts.push(translator.out.marker());
    let start = translator.out.sequence(&parts);
    translator.out.schema.starts.push(start);

    while let Some((rule, variable)) = translator.pending.pop() {
        translator.out.rule = program.rules[rule].account;
        let body = translator.expr(program.rules[rule].body)?;
        translator.out.define(variable, body);
    }
    Ok(translator.out.schema)
}

struct ProgramTranslator<'p> {
    program: &'p Program,
    out: Shorthand,
    /// The variable of each rule that has been called so far.
    variables: HashMap<RuleId, VariableId>,
    /// The rules whose bodies are still to be translated.
    pending: Vec<(RuleId, VariableId)>,
}

impl ProgramTranslator<'_> {
    fn inexpressible(&self, what: &str) -> String {
        format!("`{}` has {what}, and a schema has none", self.out.schema.names[self.out.rule])
    }

    fn exprs(&mut self, ids: &[Id]) -> Result<Vec<VariableId>, String> {
        ids.iter().map(|&id| self.expr(id)).collect()
    }

    /// A variable that does what the expression `id` does.
    fn expr(&mut self, id: Id) -> Result<VariableId, String> {
        let expr = &self.program[id];
        match expr {
            // A terminal is translated from its letters, and not from the test that it was lowered
            // to.
            Expr::Noted(Note::Terminal(terminal), _) => return Ok(self.out.terminal(terminal)),
            Expr::Noted(_, body) => return self.expr(*body),
            _ => {}
        }
        let parts = self.exprs(&expr.children())?;
        Ok(match *expr {
            Expr::Farther(..) => {
                return Err(self.inexpressible("tokens that are read by longest match"));
            }
            Expr::Hook(_) | Expr::Counted(..) => {
                return Err(self.inexpressible("a condition, a computed count or a back-reference"));
            }
            Expr::Fail | Expr::Choice(_) => self.out.choice(&parts),
            Expr::Stop => self.out.outcome(STOP),
            Expr::Unwind(target) => self.out.outcome(FIRST_UNWIND + target),
            Expr::Catch(target, _) => self.catching(FIRST_UNWIND + target, parts[0]),
            Expr::End => {
                let marker = self.out.marker();
                self.out.and(marker)
            }
            Expr::Call(rule) => self.call(rule),
            Expr::If(..) => self.out.branch(parts[0], parts[1], parts[2]),
            Expr::Star(_) => self.out.star(parts[0]),
            Expr::Count { turns, is_exact, .. } => {
                self.out.repeat(parts[0], if is_exact { turns } else { 0 }, Some(turns))
            }
            Expr::Grow(ref stages) => self.growth(stages, &parts),
            Expr::And(_) | Expr::Not(_) => {
                let body = self.catching(STOP, parts[0]);
                if let Expr::And(_) = expr { self.out.and(body) } else { self.out.not(body) }
            }
            Expr::Commit(_) => {
                let stop = self.out.outcome(STOP);
                self.out.choice(&[parts[0], stop])
            }
            // The others match their parts in turn.
            _ => self.out.sequence(&parts),
        })
    }

    fn call(&mut self, id: RuleId) -> VariableId {
        let rule = &self.program.rules[id];
        *self.variables.entry(id).or_insert_with(|| {
            let role = if rule.origin == Origin::Rule { Role::Node } else { Role::Part };
            let variable = self.out.declare(role, rule.account);
            self.pending.push((id, variable));
            variable
        })
    }

    /// A variable that does what `body` does, but fails where that has the `outcome`.
    fn catching(&mut self, outcome: Outcome, body: VariableId) -> VariableId {
        let form = self.out.same_as(body);
        let catcher = self.out.part(form);
        self.out.schema.variables[catcher].catches = Some(outcome);
        catcher
    }

    /// Left recursion, with a variable for each stage. `steps` are the variables of the steps of
    /// all the stages, in order.
    ///
    /// A stage goes on by the first of its steps that matches. If that leads to no stage where the
    /// growth may finish, the growth finishes at this stage if it may, and else fails:
    /// `stage = (if step₁ then next₁ else if step₂ then next₂ else fail) / ()`.
    fn growth(&mut self, stages: &[Stage], mut steps: &[VariableId]) -> VariableId {
        let variables: Vec<VariableId> =
            stages.iter().map(|_| self.out.declare(Role::Part, self.out.rule)).collect();
        for (stage, &variable) in stages.iter().zip(&variables) {
            let (stage_steps, later_steps) = steps.split_at(stage.steps.len());
            steps = later_steps;
            let mut body = self.out.outcome(FAILURE);
            for (&step, &(_, next)) in stage_steps.iter().zip(&stage.steps).rev() {
                body = self.out.branch(step, variables[next], body);
            }
            if stage.finish.is_some() {
                let finish = self.out.outcome(SUCCESS);
                body = self.out.choice(&[body, finish]);
            }
            self.out.define(variable, body);
        }
        variables[0]
    }
}
