//! From a schema to a program of the IR, which tells only whether an input is accepted.
//!
//! The program reads the input with a zero after it, which stands for the endmarker. So the end of
//! what it reads lies past the endmarker. A subroutine, end or loop failure unwinds to no rule.

use std::collections::HashMap;

use tmg_tables::schema::HALT;

use super::{FAILURE, Form, MARKER, Role, SUCCESS, Schema, VariableId};
use crate::base::collections::IntoVec;
use crate::base::graph::{self, Graph, Worklist};
use crate::base::symbols::SymbolSet;
use crate::check::clause::Definition;
use crate::ir::{Entry, Expr, Id, Origin, Program, Rule, RuleId};

/// How deep parts may stand inside one another, before one becomes a rule.
const MAX_INLINED: usize = 24;

/// Adds the entries of the schema of this `block` to a `program` that has none.
pub fn lower(schema: &Schema, block: usize, program: &mut Program) {
    let mut schema = match schema.is_binary() {
        true => schema.clone(),
        false => schema.split(true).expect("its size has been checked"),
    };
    schema.compact(|_| false);
    let account = |(rule, name): (usize, &String)| (Definition { block, rule }, name.clone());
    program.accounts = schema.names.iter().enumerate().map(account).into_vec();
    let nullable = schema.nullable();
    let mut is_guarded = vec![false; nullable.len()];
    schema.left_cycles().into_iter().flatten().for_each(|id| is_guarded[id] = true);
    let uses = graph::reversed(&schema.call_graph());
    let (rules, pending) = Default::default();
    let mut lowerer = Lowerer { schema: &schema, program, nullable, uses, rules, pending };
    for &start in &schema.starts {
        let (call, end) = (lowerer.call(start), lowerer.program.add(Expr::End));
        let bodies =
            [(Origin::Prefix, call), (Origin::Whole, lowerer.program.sequence([call, end]))];
        let account = schema.variables[start].rule;
        let [prefix, whole] = bodies
            .map(|(origin, body)| lowerer.program.add_rule(Rule::new(account, origin, body, 0)));
        lowerer.program.entries.push(Entry { prefix, whole });
    }
    while let Some((id, rule)) = lowerer.pending.pop() {
        let body = lowerer.body(id, 0);
        lowerer.program.rules[rule].body =
            if is_guarded[id] { lowerer.program.add(Expr::Guard(body)) } else { body };
    }
}

impl Schema {
    /// For each variable of a binary schema, whether its form lets it succeed without reading.
    pub fn nullable(&self) -> Vec<bool> {
        let calls = self.call_graph();
        let (callers, mut nullable) = (graph::reversed(&calls), vec![false; calls.len()]);
        let mut worklist = Worklist::new(calls.len(), graph::postorder(&calls, 0..calls.len()));
        while let Some(id) = worklist.pop() {
            let is_nullable = match calls[id][..] {
                [first, then, otherwise] => {
                    (nullable[first] && nullable[then]) || nullable[otherwise]
                }
                _ => self.variables[id].form == Form::Outcome(SUCCESS),
            };
            if is_nullable && !std::mem::replace(&mut nullable[id], true) {
                worklist.extend(callers[id].iter().copied());
            }
        }
        nullable
    }

    /// The sets of its variables that, by their form, may call one another with nothing read.
    pub fn left_cycles(&self) -> Vec<Vec<VariableId>> {
        let (mut calls, nullable) = (self.call_graph(), self.nullable());
        for callees in
            calls.iter_mut().filter(|own| own.first().is_some_and(|&first| !nullable[first]))
        {
            callees.remove(1);
        }
        graph::cycles(&calls)
    }
}

struct Lowerer<'l> {
    schema: &'l Schema,
    program: &'l mut Program,
    nullable: Vec<bool>,
    /// The callers of each variable, once for each call.
    uses: Graph,
    rules: HashMap<VariableId, RuleId>,
    pending: Vec<(VariableId, RuleId)>,
}

impl Lowerer<'_> {
    fn call(&mut self, id: VariableId) -> Id {
        let variable = &self.schema.variables[id];
        let origin = if variable.is_named() { Origin::Rule } else { Origin::Part };
        let rule = *self.rules.entry(id).or_insert_with(|| {
            let rule = self.program.add_rule(Rule::new(variable.rule, origin, Id::FAIL, 0));
            self.pending.push((id, rule));
            rule
        });
        self.program.add(Expr::Call(rule))
    }

    /// The body of a part that is a loop whose turns all read. Its turns are no nesting.
    fn turn(&self, id: VariableId) -> Option<VariableId> {
        let (variables, variable) = (&self.schema.variables, &self.schema.variables[id]);
        let Form::Either(body, again, otherwise) = variable.form else { return None };
        let is_loop = again == id && variables[otherwise].form == Form::Outcome(SUCCESS);
        (is_loop && variable.role == Role::Part && !self.nullable[body]).then_some(body)
    }

    /// A part that is used once stands where it is used. So every cycle keeps a rule.
    fn expr(&mut self, id: VariableId, depth: usize) -> Id {
        let variable = &self.schema.variables[id];
        let is_single = self.uses[id].len() == 1 + usize::from(self.turn(id).is_some());
        let is_inlined = variable.form.callees().is_empty() || (is_single && depth < MAX_INLINED);
        if is_inlined && !variable.is_named() { self.body(id, depth + 1) } else { self.call(id) }
    }

    fn body(&mut self, id: VariableId, depth: usize) -> Id {
        let variable = &self.schema.variables[id];
        if let Some(turn) = self.turn(id) {
            let turn = self.expr(turn, depth);
            return self.program.add(Expr::Star(turn));
        }
        let body = match variable.form.map(|callee| self.expr(callee, depth).index()) {
            Form::Missing => self.program.add(Expr::Unwind(HALT)),
            Form::Outcome(SUCCESS) => Id::EMPTY,
            Form::Outcome(FAILURE) => Id::FAIL,
            Form::Outcome(raised) => self.program.add(Expr::Unwind(raised)),
            Form::Read(sets, otherwise) => {
                self.read(&self.schema.read_with(&sets, otherwise, SUCCESS))
            }
            Form::Either(first, then, otherwise) => {
                let both = self.program.sequence([first, then].map(Id::new));
                let otherwise = Some(Id::new(otherwise)).filter(|&id| id != Id::FAIL);
                self.program.choice([both].into_iter().chain(otherwise))
            }
            Form::Branch(first, arms) => {
                self.program.add(Expr::If(Id::new(first), Id::new(arms[0]), Id::new(arms[1])))
            }
        };
        variable.catches.map_or(body, |target| self.program.add(Expr::Catch(target, body)))
    }

    fn read(&mut self, set: &SymbolSet) -> Id {
        let (program, symbols) = (&mut *self.program, set.without(&SymbolSet::one(MARKER)));
        let [end, halt] = [Expr::End, Expr::Unwind(HALT)].map(|expr| program.add(expr));
        let mut alternatives = Vec::new();
        if !symbols.is_empty() {
            let more = symbols.contains(0).then(|| program.add(Expr::Not(end)));
            let class = program.add(Expr::Class(symbols));
            alternatives.push(program.sequence([class].into_iter().chain(more)));
        }
        if set.contains(MARKER) {
            let zero = program.add(Expr::Class(SymbolSet::one(0)));
            alternatives.push(program.sequence([zero, end]));
        }
        alternatives.push(program.sequence([end, halt]));
        program.choice(alternatives)
    }
}
