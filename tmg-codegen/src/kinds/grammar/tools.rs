//! What the `tmg` command needs of a block that has recognizer functions.

use std::collections::{BTreeMap, BTreeSet};

use tmg_runtime::__private::Way;

use super::{OrderedRules, compile};
use crate::check::Checked;
use crate::ir::{Program, Runs};
use crate::kinds::kind::Job;
use crate::kinds::kind::tools::{Inspect, Interpreted, Request, Row};
use crate::passes::Compiled;
use crate::passes::analysis::Memo;

impl Inspect for OrderedRules {
    fn explain(&self, job: &Job<'_>) -> Vec<Row> {
        let machine = "recognizer functions, memoized where input is read twice";
        rows(job.checked, &compile(job), machine)
    }

    fn interpret(&self, job: &Job<'_>, request: &mut Request<'_>) {
        Interpreted::with(job, &compile(job), request.is_traced, |tables| {
            (request.work)(tables.interpretation(Way::Descent(tables.descent(request.entry))));
        });
    }
}

/// The block's `machine`, its bound on time, and why each memoized rule is so.
pub fn rows(checked: &Checked<'_>, compiled: &Compiled<'_>, machine: &str) -> Vec<Row> {
    let mut rows =
        vec![("machine", machine.into()), ("bound", bound(checked, &compiled.optimized))];
    for (index, line) in memoized(compiled).into_iter().enumerate() {
        rows.push((if index == 0 { "memoized" } else { "" }, line));
    }
    rows
}

fn bound(checked: &Checked<'_>, program: &Program) -> String {
    let mut exempt: Vec<&str> = Vec::new();
    for (definition, name) in &program.accounts {
        if checked.allows_superlinear(*definition) {
            exempt.push(name);
        }
    }
    if exempt.is_empty() {
        return "linear".into();
    }
    format!(
        "linear, except for what `#[allow(superlinear)]` lets through in `{}`",
        exempt.join("`, `")
    )
}

/// A line for each rule that recognition memoizes, and one for all that only builders do.
fn memoized(Compiled { optimized, memos, .. }: &Compiled<'_>) -> Vec<String> {
    let mut by_rule: BTreeMap<&str, Vec<&Memo>> = BTreeMap::new();
    for memo in memos {
        by_rule.entry(&optimized.accounts[memo.rule].1).or_default().push(memo);
    }
    let mut lines = Vec::new();
    let mut only_in_builders = Vec::new();
    for (name, mut memos) in by_rule {
        memos.retain(|memo| memo.runs == Runs::All);
        if memos.is_empty() {
            only_in_builders.push(name);
        } else {
            lines.push(format!("`{name}` {}", reason(optimized, &memos)));
        }
    }
    if lines.is_empty() {
        lines.push("nothing in recognition, which reads no input twice".into());
    }
    if !only_in_builders.is_empty() {
        lines.push(format!(
            "only for trees, values and prefixes, which look before they read: `{}`",
            only_in_builders.join("`, `")
        ));
    }
    lines
}

/// Why one rule has these `memos`: what makes it costly to run again, and what may make it do so.
fn reason(program: &Program, memos: &[&Memo]) -> String {
    let kind = |memo: &&Memo| match (memo.is_loop, memo.is_recursive) {
        (true, _) => "has a loop",
        (_, true) => "is recursive",
        _ => "makes many calls",
    };
    let kinds: BTreeSet<&str> = memos.iter().map(kind).collect();
    let causes: BTreeSet<&str> =
        memos.iter().filter_map(|memo| Some(program.accounts[memo.cause?].1.as_str())).collect();
    let why = if causes.is_empty() {
        "they may all start at one place".into()
    } else {
        format!("`{}` may backtrack over it", Vec::from_iter(causes).join("` or `"))
    };
    format!("{}; {why}", Vec::from_iter(kinds).join(" and "))
}
