//! Rewrites of a choice: common prefixes are read once, which turns literals into a trie.

use crate::ir::{Expr, Id, Program};

/// Bounds on the nesting that factoring adds, and on the work for one alternative.
const MAX_DEPTH: usize = 16;
const MAX_MOVE: usize = 128;

pub fn choice(program: &mut Program, alternatives: Vec<Id>) -> Id {
    factored(program, alternatives, MAX_DEPTH)
}

/// If `id` is `e e*`, its `e*`.
pub fn loop_of_plus(program: &Program, id: Id) -> Option<Id> {
    let Expr::Sequence(parts) = &program[id] else { return None };
    let (&last, first) = parts.split_last()?;
    matches!(program[last], Expr::Star(body) if program.parts(body) == first).then_some(last)
}

fn factored(program: &mut Program, alternatives: Vec<Id>, depth: usize) -> Id {
    let mut alternatives: Vec<Id> = alternatives
        .into_iter()
        .flat_map(|id| program.alternatives(id))
        .filter(|&id| id != Id::FAIL)
        .collect();
    // Nothing after an alternative that cannot fail is ever tried.
    let cannot_fail = |&id: &Id| {
        matches!(
            program[id],
            Expr::Empty | Expr::Star(_) | Expr::Commit(_) | Expr::Stop | Expr::Unwind(_)
        )
    };
    alternatives
        .truncate(alternatives.iter().position(cannot_fail).map_or(usize::MAX, |last| last + 1));
    if depth > 0 {
        alternatives = group(program, &alternatives)
            .into_iter()
            .map(|group| join(program, &group, depth))
            .collect();
    }
    let alternatives = merge_classes(program, alternatives);
    // `(e+)?` is `e*`.
    if let [plus, Id::EMPTY] = alternatives[..]
        && let Some(star) = loop_of_plus(program, plus)
    {
        return star;
    }
    program.choice(alternatives)
}

/// Brings together the alternatives with the same first part, each as its list of parts.
fn group(program: &Program, alternatives: &[Id]) -> Vec<Vec<Vec<Id>>> {
    let mut groups: Vec<(Id, Vec<Vec<Id>>)> = Vec::new();
    for &alternative in alternatives {
        let head = head(program, alternative);
        let mut earlier = groups.iter_mut().rev().take(MAX_MOVE);
        match earlier.find(|(other, _)| *other == head || !commute(program, *other, head)) {
            Some((other, members)) if *other == head => members.push(program.parts(alternative)),
            _ => groups.push((head, vec![program.parts(alternative)])),
        }
    }
    groups.into_iter().map(|(_, members)| members).collect()
}

/// `p a / p b` is `p (a / b)`, since `p` does the same both times.
fn join(program: &mut Program, group: &[Vec<Id>], depth: usize) -> Id {
    let first = &group[0];
    let shared_with = |parts: &Vec<Id>| first.iter().zip(parts).take_while(|(a, b)| a == b).count();
    let length = group.iter().map(shared_with).min().unwrap_or(0);
    if length == first.len() {
        return program.sequence(first.iter().copied());
    }
    let tails =
        group.iter().map(|parts| program.sequence(parts[length..].iter().copied())).collect();
    let tail = factored(program, tails, depth - 1);
    program.sequence(first[..length].iter().copied().chain([tail]))
}

/// Two alternatives of one symbol each are one class, if nothing between them could come first.
fn merge_classes(program: &mut Program, alternatives: Vec<Id>) -> Vec<Id> {
    let mut merged: Vec<Id> = Vec::new();
    for alternative in alternatives {
        let is_class = |id: Id| matches!(program[id], Expr::Class(_));
        let mut earlier = merged.iter_mut().rev().take(MAX_MOVE);
        if let Expr::Class(class) = &program[alternative]
            && let Some(other) = earlier.find(|other| {
                is_class(**other) || !commute(program, head(program, **other), alternative)
            })
            && let Expr::Class(others) = &program[*other]
        {
            *other = program.add(Expr::Class(others.union(class)));
        } else {
            merged.push(alternative);
        }
    }
    merged
}

fn head(program: &Program, id: Id) -> Id {
    match &program[id] {
        Expr::Sequence(parts) => parts[0],
        _ => id,
    }
}

/// Alternatives that start with disjoint classes can change places: one of them always fails.
fn commute(program: &Program, a: Id, b: Id) -> bool {
    match (&program[a], &program[b]) {
        (Expr::Class(a), Expr::Class(b)) => !b.ranges().any(|(low, high)| a.meets(low, high)),
        _ => false,
    }
}
