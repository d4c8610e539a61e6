//! What `tmg check --explain` says of a block.

use std::collections::{BTreeMap, BTreeSet};

use crate::analysis::Memo;
use crate::check::Checked;
use crate::emit::Compiled;
use crate::ir::{Program, Runs};
use crate::model::Model;
use crate::syntax::ast::Rule;

pub fn explain(
    checked: &Checked<'_>,
    block: usize,
    Compiled { optimized, plan, memos, .. }: &Compiled<'_>,
) -> String {
    let own = &checked.blocks[block];
    let title = format!("{} {}", own.kind.word(), own.name.text);
    if !own.rules.iter().any(Rule::is_entry) {
        return format!("{title}\n  machine   none of its own, since no rule is `pub`");
    }
    if let Model::Schema(schema) = &checked.grammar.models[block] {
        let variables = schema.variables.len();
        return format!(
            "{title}\n  machine   recognizer functions for {variables} variables in normal form\n  bound     linear\n  memoized  every loop and cycle of calls"
        );
    }
    let machine = match &plan.floyd {
        Some(plan) => {
            let (terminals, automaton) = (plan.floyd.lexicon.len(), &plan.floyd.automaton);
            let (states, classes) = (automaton.states.len(), automaton.classes.len());
            format!(
                "a Floyd automaton of {terminals} terminals, {states} states and {classes} classes of operands"
            )
        }

        None => "recognizer functions, memoized where input is read twice".into(),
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
