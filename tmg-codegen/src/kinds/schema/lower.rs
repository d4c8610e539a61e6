//! From a schema to a program of the IR, which tells only whether an input is accepted.
//!
//! The IR knows no endmarker. So the program reads a copy of the input with a zero after it, and a
//! zero counts as the endmarker just where nothing follows it. A subroutine, end or loop failure
//! ends the whole run: it unwinds to [`HALT`], which no rule catches.

use tmg_tables::schema::HALT;

use super::{FAILURE, Form, MARKER, Role, SUCCESS, Schema, VariableId};
use crate::base::collections::Bits;
use crate::base::graph::{self, Graph};
use crate::base::symbols::SymbolSet;
use crate::check::clause::Definition;
use crate::ir::{Entry, Expr, Id, Origin, Program, Rule, RuleId};

/// How deep parts may stand inside one another, before one of them becomes a rule.
const MAX_INLINED: usize = 24;

/// Adds the schema of the block with this index to a `program` that has no entries yet.
pub fn lower(schema: &Schema, block: usize, program: &mut Program) {
    let mut schema = if schema.is_binary() {
        schema.clone()
    } else {
        schema.split(true).expect("its size has been checked")
    };
    schema.compact(&[]);
    program.accounts.clear();
    for (rule, name) in schema.names.iter().enumerate() {
        program.accounts.push((Definition { block, rule }, name.clone()));
    }
    let mut lowerer = SchemaLowering {
        schema: &schema,
        program,
        nullable: schema.nullable(),
        callers: graph::reversed(&schema.call_graph()),
        rules: vec![None; schema.variables.len()],
        pending: Vec::new(),
    };
    for &start in &schema.starts {
        lowerer.add_entry(start);
    }
    // Only a variable on a left cycle can have a loop failure, so only those look out for one.
    let may_loop = Bits::of(&schema.left_cycles().concat());
    while let Some((id, rule)) = lowerer.pending.pop() {
        let body = lowerer.body(id, 0);
        lowerer.program.rules[rule].body =
            if may_loop.contains(id) { lowerer.program.add(Expr::Guard(body)) } else { body };
    }
}

struct SchemaLowering<'l> {
    schema: &'l Schema,
    program: &'l mut Program,
    nullable: Vec<bool>,
    /// The callers of each variable, once for each call.
    callers: Graph,
    /// The rule of each variable that has one.
    rules: Vec<Option<RuleId>>,
    /// The rules that have no body yet, with their variables.
    pending: Vec<(VariableId, RuleId)>,
}

impl SchemaLowering<'_> {
    fn add_entry(&mut self, start: VariableId) {
        let call = self.call(start);
        let end = self.program.add(Expr::End);
        let to_end = self.program.sequence(&[call, end]);
        let account = self.schema.variables[start].rule;
        let prefix = self.program.add_rule(Rule::new(account, Origin::Prefix, call, 0));
        let whole = self.program.add_rule(Rule::new(account, Origin::Whole, to_end, 0));
        self.program.entries.push(Entry { prefix, whole });
    }

    /// A call of the rule of `id`, which is added if it is new.
    fn call(&mut self, id: VariableId) -> Id {
        let variable = &self.schema.variables[id];
        let origin = if variable.is_named() { Origin::Rule } else { Origin::Part };
        let rule = *self.rules[id].get_or_insert_with(|| {
            let rule = self.program.add_rule(Rule::new(variable.rule, origin, Id::FAIL, 0));
            self.pending.push((id, rule));
            rule
        });
        self.program.add(Expr::Call(rule))
    }

    /// If `id` is a part `X = B X / ()` whose `B` always reads, gives `B`. Such a part becomes a
    /// loop, so that its turns do not count as nesting.
    fn turn(&self, id: VariableId) -> Option<VariableId> {
        let variables = &self.schema.variables;
        let variable = &variables[id];
        let Form::Either(body, again, otherwise) = variable.form else { return None };
        let is_loop = again == id && variables[otherwise].form == Form::Outcome(SUCCESS);
        (is_loop && variable.role == Role::Part && !self.nullable[body]).then_some(body)
    }

    /// A use of `id`. A part that makes no call, or is used only here, is written out in place. Any
    /// cycle of calls is entered from outside, at a variable that has two uses, so it keeps a rule.
    fn expr(&mut self, id: VariableId, depth: usize) -> Id {
        let variable = &self.schema.variables[id];
        let is_single = self.callers[id].len() == 1 + usize::from(self.turn(id).is_some());
        let is_inlined = variable.form.callees().is_empty() || (is_single && depth < MAX_INLINED);
        if is_inlined && !variable.is_named() { self.body(id, depth + 1) } else { self.call(id) }
    }

    fn body(&mut self, id: VariableId, depth: usize) -> Id {
        let variable = &self.schema.variables[id];
        if let Some(turn) = self.turn(id) {
            let turn = self.expr(turn, depth);
            return self.program.add(Expr::Star(turn));
        }
        // In this copy of the form, each callee is the index of its expression.
        let body = match variable.form.map(|callee| self.expr(callee, depth).index()) {
            Form::Missing => self.program.add(Expr::Unwind(HALT)),
            Form::Outcome(SUCCESS) => Id::EMPTY,
            Form::Outcome(FAILURE) => Id::FAIL,
            Form::Outcome(raised) => self.program.add(Expr::Unwind(raised)),
            Form::Read(sets, otherwise) => {
                self.read(&self.schema.read_with(&sets, otherwise, SUCCESS))
            }
            Form::Either(first, then, otherwise) => {
                let both = self.program.sequence(&[Id::new(first), Id::new(then)]);
                let mut alternatives = vec![both];
                if Id::new(otherwise) != Id::FAIL {
                    alternatives.push(Id::new(otherwise));
                }
                self.program.choice(&alternatives)
            }
            Form::Branch(first, arms) => {
                self.program.add(Expr::If(Id::new(first), Id::new(arms[0]), Id::new(arms[1])))
            }
        };
        variable.catches.map_or(body, |target| self.program.add(Expr::Catch(target, body)))
    }

    /// Reads one symbol of `set`. Reading past the endmarker is an end failure.
    fn read(&mut self, set: &SymbolSet) -> Id {
        let program = &mut *self.program;
        let symbols = set.without(&SymbolSet::one(MARKER));
        let end = program.add(Expr::End);
        let halt = program.add(Expr::Unwind(HALT));
        let mut alternatives = Vec::new();
        if !symbols.is_empty() {
            let mut parts = Vec::new();
            if symbols.contains(0) {
                // The zero of the class must not be the endmarker.
                parts.push(program.add(Expr::Not(end)));
            }
            parts.insert(0, program.add(Expr::Class(symbols)));
            alternatives.push(program.sequence(&parts));
        }
        if set.contains(MARKER) {
            let zero = program.add(Expr::Class(SymbolSet::one(0)));
            alternatives.push(program.sequence(&[zero, end]));
        }
        alternatives.push(program.sequence(&[end, halt]));
        program.choice(&alternatives)
    }
}
