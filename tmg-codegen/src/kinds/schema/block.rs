//! From a `schema` block to its normal form.

use super::syntax::{OutcomeForm, OutcomeTable};
use super::{Form, MARKER, MAX_VARIABLES, Role, Schema, Shorthand, Symbols, VariableId};
use crate::base::collections::{IntoVec, Map, sort_by_key};
use crate::base::diagnostic::{Diagnostics, Loc};
use crate::base::symbols::SymbolSet;
use crate::check::Terminals;
use crate::check::clause::{ClauseKind, Grammar, Origin};
use crate::syntax::ast::{Block, Expr, ExprKind, Rule};

/// The schema of the block with this index. It has a variable for every rule, used or not.
pub fn read(
    blocks: &[Block],
    index: usize,
    grammar: &Grammar,
    diagnostics: &mut Diagnostics,
) -> Schema {
    let block = &blocks[index];
    let names = block.rules.iter().map(|rule| rule.name.text.clone()).into_vec();
    let mut out = Shorthand::new(Schema::new(block.alphabet, names));
    match block.attributes.special::<OutcomeTable>() {
        Some(table) => read_with_outcomes(&mut out, block, table, diagnostics),
        None => read_binary(&mut out, block, index, grammar),
    }
    let mut schema = out.schema;
    let is_named = |&id: &VariableId| schema.variables[id].is_named();
    schema.compact(&(0..schema.variables.len()).filter(is_named).into_vec());
    // The generated code of an (ℓ,m)-TS is that of a gTS, which can be much larger.
    if !schema.is_binary() && !diagnostics.has_errors() && schema.split(true).is_err() {
        let message = format!("this schema needs more than {MAX_VARIABLES} functions");
        diagnostics.error(block.name.loc, message).help("give it fewer outcomes or fewer rules");
    }
    schema
}

fn role(rule: &Rule) -> Role {
    if rule.name.text.starts_with('_') { Role::Hidden } else { Role::Node }
}

/// Reads a TS, a gTS or an eTS from the clauses of its instances.
fn read_binary(out: &mut Shorthand, block: &Block, index: usize, grammar: &Grammar) {
    let instances = &grammar.instances;
    let mut ids = (0..instances.len()).into_vec();
    ids.retain(|&id| instances[id].definition.block == index);
    sort_by_key(&mut ids, |&id| instances[id].definition.rule);
    let mut variables = Map::new();
    for &id in &ids {
        let rule = instances[id].definition.rule;
        let is_rule = instances[id].origin == Origin::Rule;
        let role = if is_rule { role(&block.rules[rule]) } else { Role::Part };
        variables.insert(id, out.declare(role, rule));
    }
    // For each rule, whether some `fail(rule)` names it.
    let mut is_target = vec![false; block.rules.len()];
    for &id in &ids {
        let instance = &instances[id];
        out.rule = instance.definition.rule;
        // There is no body if the rule holds what a schema cannot, and that has been reported.
        if !block.rules[out.rule].is_missing()
            && let Some(body) =
                out.clause(&instance.body, &|callee| variables.get(&callee).copied())
        {
            out.define(variables[&id], body);
        }
        instance.body.walk(&mut |clause| {
            if let ClauseKind::Unwind(target) = clause.kind {
                is_target[target.rule] = true;
            }
        });
    }
    for variable in &mut out.schema.variables {
        if variable.is_named() && is_target[variable.rule] {
            variable.catches = Some(2 + variable.rule);
        }
    }
    for entry in grammar.entries_of(index) {
        out.schema.starts.push(variables[&entry.instance]);
    }
}

/// Reads an (ℓ,m)-TS from the syntax tree. It has no templates, so variable `n` is rule `n`.
fn read_with_outcomes(
    out: &mut Shorthand,
    block: &Block,
    table: &OutcomeTable,
    diagnostics: &mut Diagnostics,
) {
    out.schema.successes = table.successes;
    out.schema.combine = table.combine.clone();
    let mut variables = Map::new();
    for (index, rule) in block.rules.iter().enumerate() {
        variables.insert(rule.name.text.as_str(), out.declare(role(rule), index));
        if rule.is_entry() {
            out.schema.starts.push(index);
        }
    }
    let mut reader = FormReader { out, variables, terminals: Terminals::default(), diagnostics };
    for (index, rule) in block.rules.iter().enumerate() {
        reader.out.rule = index;
        reader.out.schema.variables[index].form = reader.form(&rule.body);
    }
}

/// Reads the rules of an (ℓ,m)-TS.
struct FormReader<'r> {
    out: &'r mut Shorthand,
    /// The variable of each rule, by its name.
    variables: Map<&'r str, VariableId>,
    terminals: Terminals,
    diagnostics: &'r mut Diagnostics,
}

impl FormReader<'_> {
    fn form(&mut self, expr: &Expr) -> Form {
        match expr.special::<OutcomeForm>() {
            Some(OutcomeForm::Outcome(outcome)) => Form::Outcome(*outcome),
            Some(OutcomeForm::Read(sets)) => self.read(sets, expr.loc).unwrap_or(Form::Missing),
            Some(OutcomeForm::Match { subject, arms }) => Form::Branch(
                self.callee(subject),
                arms.iter().map(|arm| self.callee(arm)).into_vec(),
            ),
            None => Form::Missing,
        }
    }

    /// The variable of a rule that `expr` names, or of a form that it writes out in place.
    fn callee(&mut self, expr: &Expr) -> VariableId {
        if let ExprKind::Call { name, .. } = &expr.kind {
            return self.variables[&name.text.as_str()];
        }
        let form = self.form(expr);
        self.out.part(form)
    }

    /// The form of a `read`. Gives `None`, after an error, unless each symbol has exactly one
    /// outcome.
    fn read(&mut self, written: &[(usize, Option<Expr>)], loc: Loc) -> Option<Form> {
        let mut sets = Vec::new();
        // The symbols that no set holds so far, and the outcome of each `_`.
        let mut rest = self.out.schema.symbols();
        let mut wildcards = Vec::new();
        for (outcome, expr) in written {
            let Some(expr) = expr else {
                wildcards.push(*outcome);
                continue;
            };
            let (name, set) = self.set(expr)?;
            if !rest.includes(&set) {
                let help = "give each symbol one outcome, and write `_` for all that are left";
                self.diagnostics
                    .error(expr.loc, "an earlier set holds some of these symbols")
                    .help(help);
                return None;
            }
            rest = rest.without(&set);
            sets.push(Symbols { name, set, outcome: *outcome });
        }
        let (message, help) = match (&wildcards[..], rest.first()) {
            (&[otherwise], _) => return Some(Form::Read(sets, otherwise)),
            ([], None) => return Some(Form::Read(sets, written[0].0)),
            ([], Some(MARKER)) => {
                ("this `read` has no outcome for `$`", "add `$` or `_` to an arm")
            }
            ([], _) => ("this `read` has no outcome for some symbols", "add `_` to an arm"),
            _ => ("this `read` has more than one `_`", "keep one"),
        };
        self.diagnostics.error(loc, message).help(help);
        None
    }

    /// The symbols that `expr` stands for, and what errors call them.
    fn set(&mut self, expr: &Expr) -> Option<(String, SymbolSet)> {
        if let ExprKind::End = expr.kind {
            return Some(("end of input".into(), SymbolSet::one(MARKER)));
        }
        let terminal = self.terminals.symbol(expr, self.out.schema.alphabet, self.diagnostics)?;
        Some((terminal.name, terminal.letters[0].clone()))
    }
}
