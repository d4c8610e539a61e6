//! From a `schema` block to its normal form.

use std::collections::HashMap;

use super::syntax::{OutcomeForm, OutcomeTable};
use super::{Form, MARKER, MAX_VARIABLES, Role, Schema, Shorthand, Symbols, VariableId};
use crate::base::collections::IntoVec;
use crate::base::diagnostic::{Diagnostics, Loc};
use crate::base::symbols::SymbolSet;
use crate::check::Terminals;
use crate::check::clause::{Clause, ClauseKind, Grammar, InstanceId, Origin};
use crate::syntax::ast::{Block, Expr, ExprKind, Rule};

pub fn of_block(
    blocks: &[Block],
    index: usize,
    grammar: &Grammar,
    diagnostics: &mut Diagnostics,
) -> Schema {
    let block = &blocks[index];
    let names = block.rules.iter().map(|rule| rule.name.text.clone()).into_vec();
    let mut out = Shorthand::new(Schema::new(block.alphabet, names));
    match block.attributes.special::<OutcomeTable>() {
        Some(outcomes) => with_outcomes(&mut out, block, outcomes, diagnostics),
        None => with_shorthand(&mut out, block, index, grammar),
    }
    out.schema.compact(|variable| variable.is_named());
    if !out.schema.is_binary() && !diagnostics.has_errors() && out.schema.split(true).is_err() {
        let message = format!("this schema needs more than {MAX_VARIABLES} functions");
        diagnostics.error(block.name.loc, message).help("give it fewer outcomes or fewer rules");
    }
    out.schema
}

fn role(rule: &Rule) -> Role {
    if rule.name.text.starts_with('_') { Role::Hidden } else { Role::Node }
}

fn with_shorthand(out: &mut Shorthand, block: &Block, index: usize, grammar: &Grammar) {
    let mut own: Vec<InstanceId> = (0..grammar.instances.len()).into_vec();
    own.retain(|&id| grammar.instances[id].definition.block == index);
    own.sort_by_key(|&id| grammar.instances[id].definition.rule);
    let mut variables = HashMap::new();
    for &id in &own {
        let (instance, rule) = (&grammar.instances[id], grammar.instances[id].definition.rule);
        let is_rule = instance.origin == Origin::Rule;
        let variable =
            out.declare(if is_rule { role(&block.rules[rule]) } else { Role::Part }, rule);
        variables.insert(id, variable);
    }
    let mut is_target = vec![false; block.rules.len()];
    for instance in own.iter().map(|&id| (&grammar.instances[id], variables[&id])) {
        let (instance, variable) = instance;
        out.rule = instance.definition.rule;
        if !block.rules[out.rule].is_missing() {
            let body = out.clause(&instance.body, &|callee| variables.get(&callee).copied());
            // Whatever a schema cannot hold has been reported.
            body.into_iter().for_each(|body| out.define(variable, body));
        }
        instance.body.walk(&mut |clause| {
            if let ClauseKind::Unwind(target) = clause.kind {
                is_target[target.rule] = true;
            }
        });
    }
    for variable in out.schema.variables.iter_mut().filter(|own| own.is_named()) {
        variable.catches = is_target[variable.rule].then_some(2 + variable.rule);
    }
    let entries = grammar.entries.iter().filter(|entry| entry.definition.block == index);
    out.schema.starts = entries.map(|entry| variables[&entry.instance]).into_vec();
}

impl Shorthand {
    /// Gives `None` for what no schema holds, and for a call that `callee` has no variable for.
    pub fn clause(
        &mut self,
        clause: &Clause,
        callee: &dyn Fn(InstanceId) -> Option<VariableId>,
    ) -> Option<VariableId> {
        let parts = clause.children().into_iter().map(|part| self.clause(part, callee));
        let parts: Vec<VariableId> = parts.collect::<Option<Vec<VariableId>>>()?;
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
}

fn with_outcomes(
    out: &mut Shorthand,
    block: &Block,
    outcomes: &OutcomeTable,
    diagnostics: &mut Diagnostics,
) {
    (out.schema.successes, out.schema.combine) = (outcomes.successes, outcomes.combine.clone());
    let mut variables = HashMap::new();
    for (index, rule) in block.rules.iter().enumerate() {
        variables.insert(rule.name.text.as_str(), out.declare(role(rule), index));
        out.schema.starts.extend(rule.is_entry().then_some(index));
    }
    let mut reader = Reader { out, variables, terminals: Terminals::default(), diagnostics };
    for (index, rule) in block.rules.iter().enumerate() {
        reader.out.rule = index;
        reader.out.schema.variables[index].form = reader.form(&rule.body);
    }
}

/// Reads the rules of an (ℓ,m)-TS.
struct Reader<'r> {
    out: &'r mut Shorthand,
    variables: HashMap<&'r str, VariableId>,
    terminals: Terminals,
    diagnostics: &'r mut Diagnostics,
}

impl Reader<'_> {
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

    fn callee(&mut self, expr: &Expr) -> VariableId {
        if let ExprKind::Call { name, .. } = &expr.kind {
            return self.variables[name.text.as_str()];
        }
        let form = self.form(expr);
        self.out.part(form)
    }

    /// Each symbol must have exactly one outcome.
    fn read(&mut self, written: &[(usize, Option<Expr>)], loc: Loc) -> Option<Form> {
        let (mut sets, mut rest, mut others) = (Vec::new(), self.out.schema.symbols(), Vec::new());
        for (outcome, expr) in written {
            let Some(expr) = expr else {
                others.push(*outcome);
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
        let (message, help) = match (&others[..], rest.first()) {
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

    fn set(&mut self, expr: &Expr) -> Option<(String, SymbolSet)> {
        if let ExprKind::End = expr.kind {
            return Some(("end of input".into(), SymbolSet::one(MARKER)));
        }
        let terminal = self.terminals.symbol(expr, self.out.schema.alphabet, self.diagnostics)?;
        Some((terminal.name, terminal.letters[0].clone()))
    }
}
