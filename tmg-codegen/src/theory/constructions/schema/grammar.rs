//! From the program of a `grammar` to an eTS with the same language. A stop is a `fail` of no rule,
//! which only a lookahead takes for a failure.

use std::collections::HashMap;

use crate::ir::{Expr, Id, Note, Origin, Program, RuleId, Stage};
use crate::kinds::schema::{FAILURE, Outcome, Role, SUCCESS, Schema, Shorthand, VariableId};

/// The outcome of a stop. `fail(rule)` has those after it.
pub const STOP: Outcome = 2;

/// Why a program has no schema.
type Inexpressible = String;

/// `program` is as it is written.
pub fn of_program(program: &Program, entry: usize) -> Result<Schema, Inexpressible> {
    let names = program.accounts.iter().map(|(_, name)| name.clone()).collect();
    let (out, rules, pending) =
        (Shorthand::new(Schema::new(program.alphabet, names)), HashMap::new(), Vec::new());
    let mut translator = Translator { program, out, rules, pending };
    let whole = &program.rules[program.entries[entry].whole];
    translator.out.rule = whole.account;
    let before_end =
        program.parts(whole.body).split_last().map_or(Vec::new(), |(_, parts)| parts.to_vec());
    let mut parts = translator.each(&before_end)?;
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

struct Translator<'p> {
    program: &'p Program,
    out: Shorthand,
    rules: HashMap<RuleId, VariableId>,
    pending: Vec<(RuleId, VariableId)>,
}

impl Translator<'_> {
    fn inexpressible(&self, what: &str) -> Inexpressible {
        format!("`{}` has {what}, and a schema has none", self.out.schema.names[self.out.rule])
    }

    fn each(&mut self, ids: &[Id]) -> Result<Vec<VariableId>, Inexpressible> {
        ids.iter().map(|&id| self.expr(id)).collect()
    }

    fn expr(&mut self, id: Id) -> Result<VariableId, Inexpressible> {
        let expr = &self.program[id];
        match expr {
            Expr::Noted(Note::Terminal(terminal), _) => return Ok(self.out.terminal(terminal)),
            Expr::Noted(_, body) => return self.expr(*body),
            _ => {}
        }
        let parts = self.each(&expr.children())?;
        Ok(match *expr {
            Expr::Farther(..) => {
                return Err(self.inexpressible("tokens that are read by longest match"));
            }
            Expr::Hook(_) | Expr::Counted(..) => {
                return Err(self.inexpressible("a condition, a computed count or a back-reference"));
            }
            Expr::Fail | Expr::Choice(_) => self.out.choice(&parts),
            Expr::Stop => self.out.outcome(STOP),
            Expr::Unwind(target) => self.out.outcome(STOP + 1 + target),
            Expr::Catch(target, _) => self.catching(STOP + 1 + target, parts[0]),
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
            _ => self.out.sequence(&parts),
        })
    }

    fn call(&mut self, rule: RuleId) -> VariableId {
        let own = &self.program.rules[rule];
        *self.rules.entry(rule).or_insert_with(|| {
            let role = if own.origin == Origin::Rule { Role::Node } else { Role::Part };
            let variable = self.out.declare(role, own.account);
            self.pending.push((rule, variable));
            variable
        })
    }

    fn catching(&mut self, outcome: Outcome, body: VariableId) -> VariableId {
        let (empty, fail) = (self.out.outcome(SUCCESS), self.out.outcome(FAILURE));
        let catcher = self.out.part(crate::kinds::schema::Form::Either(body, empty, fail));
        self.out.schema.variables[catcher].catches = Some(outcome);
        catcher
    }

    /// A stage goes on by its first step that matches. If that leads to no stage that counts, it ends
    /// here, provided that it counts itself.
    fn growth(&mut self, stages: &[Stage], mut steps: &[VariableId]) -> VariableId {
        let variables: Vec<VariableId> =
            stages.iter().map(|_| self.out.declare(Role::Part, self.out.rule)).collect();
        for (stage, &variable) in stages.iter().zip(&variables) {
            let own;
            (own, steps) = steps.split_at(stage.steps.len());
            let fail = self.out.outcome(FAILURE);
            let mut ways =
                vec![own.iter().zip(&stage.steps).rfold(fail, |otherwise, (&step, &(_, next))| {
                    self.out.branch(step, variables[next], otherwise)
                })];
            ways.extend(stage.finish.is_some().then(|| self.out.outcome(SUCCESS)));
            let body = self.out.choice(&ways);
            self.out.define(variable, body);
        }
        variables[0]
    }
}
