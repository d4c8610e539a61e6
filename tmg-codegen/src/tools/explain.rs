//! What `tmg check --explain` says of a block.

use std::collections::{BTreeMap, BTreeSet};

use crate::check::Checked;
use crate::emit::Compiled;
use crate::ir::{Program, Runs};
use crate::kinds::model::{Machine, Model};
use crate::kinds::terms::Lexer;
use crate::passes::analysis::Memo;
use crate::syntax::ast::Rule;
use tmg_tables::earley::DEFAULT_WORK;

pub fn explain(
    checked: &Checked<'_>,
    block: usize,
    Compiled { optimized, plan, memos, signature, .. }: &Compiled<'_>,
) -> String {
    let own = &checked.blocks[block];
    let title = format!("{} {}", own.kind.word(), own.name.text);
    if !own.rules.iter().any(Rule::is_entry) {
        return format!("{title}\n  machine   none of its own, since no rule is `pub`");
    }
    let (model, lexer) =
        (&checked.grammar.models[block], signature.as_ref().and_then(|own| own.lexer()));
    if let Some(rows) = on_tables(model, lexer, own.attributes.work.unwrap_or(DEFAULT_WORK)) {
        return rows
            .into_iter()
            .fold(title, |text, (label, row)| format!("{text}\n  {label:9} {row}"));
    }
    let machine = match &plan.floyd {
        Some(plan) => {
            let (terminals, automaton) = (plan.floyd.lexicon.len(), &plan.floyd.automaton);
            let (states, classes) = (automaton.states.len(), automaton.classes.len());
            format!(
                "a Floyd automaton of {terminals} terminals, {states} states and {classes} classes of operands"
            )
        }

        None => String::from(match model {
            Model::Terms => {
                "a rank counter, over recognizer functions for its tokens, which no finite \
                 automaton reads"
            }
            Model::Bnf(..) => "recognizer functions, since it is LL(1)",
            _ => "recognizer functions, memoized where input is read twice",
        }),
    };
    let allows = optimized.accounts.iter().filter(|(definition, _)| {
        checked.rule(*definition).attributes.allows_superlinear
            || checked.blocks[definition.block].attributes.allows_superlinear
    });
    let allows: Vec<&str> = allows.map(|(_, name)| name.as_str()).collect();
    let bound = match allows.is_empty() {
        true => "linear".into(),
        false => format!(
            "linear, except for what `#[allow(superlinear)]` lets through in `{}`",
            allows.join("`, `")
        ),
    };
    let mut by_rule: BTreeMap<&str, Vec<&Memo>> = BTreeMap::new();
    memos
        .iter()
        .for_each(|memo| by_rule.entry(&optimized.accounts[memo.rule].1).or_default().push(memo));
    let (mut lines, mut when_building) = (Vec::new(), Vec::new());
    for (name, mut memos) in by_rule {
        memos.retain(|memo| memo.runs == Runs::All);
        match memos.is_empty() {
            true => when_building.push(name),
            false => lines.push(format!("`{name}` {}", reason(optimized, &memos))),
        }
    }
    lines.extend(
        lines.is_empty().then(|| "nothing in recognition, which reads no input twice".into()),
    );
    if !when_building.is_empty() {
        lines.push(format!(
            "only for trees, values and prefixes, which look before they read: `{}`",
            when_building.join("`, `")
        ));
    }
    format!(
        "{title}\n  machine   {machine}\n  bound     {bound}\n  memoized  {}",
        lines.join("\n            ")
    )
}

/// What there is to say of a block whose memoization is not analysed, as rows with labels.
fn on_tables(
    model: &Model,
    lexer: Option<&Lexer>,
    work: usize,
) -> Option<Vec<(&'static str, String)>> {
    if let Some((cfg, conflict)) = model.earley() {
        return Some(vec![
            (
                "machine",
                format!(
                    "Earley's algorithm with Leo's optimisation, on {} nonterminals",
                    cfg.nonterminals.len()
                ),
            ),
            ("bound", format!("linear to cubic; it gives up at {work} steps a byte")),
            ("because", conflict.message.clone()),
        ]);
    }
    Some(match (model, lexer) {
        (Model::Schema(schema), _) => vec![
            (
                "machine",
                format!(
                    "recognizer functions for {} variables in normal form",
                    schema.variables.len()
                ),
            ),
            ("bound", "linear".into()),
            ("memoized", "every loop and cycle of calls".into()),
        ],
        (Model::Pushdown(automaton, Machine::Table(_)), _) => vec![
            (
                "machine",
                format!(
                    "a deterministic table for {} states and {} stack symbols",
                    automaton.states.len(),
                    automaton.symbols.len()
                ),
            ),
            ("bound", "linear".into()),
        ],
        (_, Some(lexer)) => {
            let reading = match lexer.bytes() {
                Some(_) => "on vectors, since each constructor is a byte".into(),
                None => format!("over a lexer of {} states", lexer.steps.len() / lexer.width()),
            };
            vec![
                ("machine", format!("a rank counter, {reading}")),
                ("bound", "linear, in constant space".into()),
            ]
        }
        _ => return None,
    })
}

/// For the `memos` of one rule.
fn reason(program: &Program, memos: &[&Memo]) -> String {
    let kind = |memo: &&Memo| match (memo.is_loop, memo.is_recursive) {
        (true, _) => "has a loop",
        (_, true) => "is recursive",
        _ => "makes many calls",
    };
    let kinds: BTreeSet<&str> = memos.iter().map(kind).collect();
    let causes: BTreeSet<&str> =
        memos.iter().filter_map(|memo| Some(program.accounts[memo.cause?].1.as_str())).collect();
    let why = match causes.is_empty() {
        true => "they may all start at one place".into(),
        false => format!("`{}` may backtrack over it", Vec::from_iter(causes).join("` or `")),
    };
    format!("{}; {why}", Vec::from_iter(kinds).join(" and "))
}
