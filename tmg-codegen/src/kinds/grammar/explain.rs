//! What `tmg check --explain` says of a block that has recognizer functions.

use std::collections::{BTreeMap, BTreeSet};

use crate::check::Checked;
use crate::ir::{Program, Runs};
use crate::kinds::kind::tools::Row;
use crate::passes::Compiled;
use crate::passes::analysis::Memo;

/// The block's `machine`, its bound, and why each memoized rule is so.
pub fn rows(checked: &Checked<'_>, compiled: &Compiled<'_>, machine: &str) -> Vec<Row> {
    let Compiled { optimized, memos, .. } = compiled;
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
    let mut rows = vec![("machine", machine.into()), ("bound", bound)];
    for (index, line) in lines.into_iter().enumerate() {
        rows.push((if index == 0 { "memoized" } else { "" }, line));
    }
    rows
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
