//! Rewrites a choice so that common prefixes are read once. That turns a list of keywords into a trie.

use crate::ir::{Expr, Id, Program};

/// The most levels of choice that factoring may add.
const MAX_DEPTH: usize = 16;
/// The most alternatives that one may be moved past. It keeps the work linear.
const MAX_MOVE: usize = 128;

pub fn choice(program: &mut Program, alternatives: &[Id]) -> Id {
    factored(program, alternatives, MAX_DEPTH)
}

/// If `id` is `e e*`, its `e*`.
pub fn loop_of_plus(program: &Program, id: Id) -> Option<Id> {
    let Expr::Sequence(parts) = &program[id] else { return None };
    let (&last, first) = parts.split_last()?;
    matches!(&program[last], Expr::Star(body) if program.parts(body) == first).then_some(last)
}

fn factored(program: &mut Program, nested: &[Id], depth: usize) -> Id {
    let mut alternatives = Vec::new();
    'flatten: for choice in nested {
        for &alternative in program.alternatives(choice) {
            if alternative != Id::FAIL {
                alternatives.push(alternative);
            }
            // Nothing after an alternative that cannot fail is ever tried.
            if let Expr::Empty | Expr::Star(_) | Expr::Commit(_) | Expr::Stop | Expr::Unwind(_) =
                program[alternative]
            {
                break 'flatten;
            }
        }
    }
    if depth > 0 {
        for group in with_equal_heads(program, &std::mem::take(&mut alternatives)) {
            alternatives.push(join(program, &group, depth));
        }
    }
    let alternatives = merge_classes(program, &alternatives);
    // `(e+)?` is `e*`.
    if let [plus, Id::EMPTY] = alternatives[..]
        && let Some(star) = loop_of_plus(program, plus)
    {
        return star;
    }
    program.choice(&alternatives)
}

/// Groups the alternatives that have the same first part, where moving them together changes nothing.
fn with_equal_heads(program: &Program, alternatives: &[Id]) -> Vec<Vec<Id>> {
    let mut groups: Vec<Vec<Id>> = Vec::new();
    let mut heads = Vec::new();
    for &alternative in alternatives {
        let head = head(program, alternative);
        match reachable(program, &heads, head, &|other| other == head) {
            Some(group) => groups[group].push(alternative),
            None => {
                groups.push(vec![alternative]);
                heads.push(head);
            }
        }
    }
    groups
}

/// `p a / p b` is `p (a / b)`, since `p` does the same both times.
fn join(program: &mut Program, group: &[Id], depth: usize) -> Id {
    let mut prefix = program.parts(&group[0]).to_vec();
    let first_length = prefix.len();
    for other in &group[1..] {
        let common = prefix.iter().zip(program.parts(other)).take_while(|(a, b)| a == b).count();
        prefix.truncate(common);
    }
    // The first alternative is a prefix of all the others. It matches wherever they would, so they
    // are never taken.
    if prefix.len() == first_length {
        return group[0];
    }
    let mut tails = Vec::new();
    for alternative in group {
        let tail = program.parts(alternative)[prefix.len()..].to_vec();
        tails.push(program.sequence(&tail));
    }
    prefix.push(factored(program, &tails, depth - 1));
    program.sequence(&prefix)
}

/// Makes one class of alternatives that are one symbol each, where nothing between them could come first.
fn merge_classes(program: &mut Program, alternatives: &[Id]) -> Vec<Id> {
    let mut merged: Vec<Id> = Vec::new();
    for &alternative in alternatives {
        let is_class = |id: Id| matches!(program[id], Expr::Class(_));
        if let Expr::Class(class) = &program[alternative]
            && let Some(index) = reachable(program, &merged, alternative, &is_class)
            && let Expr::Class(earlier) = &program[merged[index]]
        {
            merged[index] = program.add(Expr::Class(earlier.union(class)));
        } else {
            merged.push(alternative);
        }
    }
    merged
}

/// The index of the last of `earlier` that `is_sought`, if an alternative that starts with `first` can be
/// moved back to it. It can pass another alternative if they start with disjoint classes, since then at
/// most one of them gets past its first symbol.
fn reachable(
    program: &Program,
    earlier: &[Id],
    first: Id,
    is_sought: &dyn Fn(Id) -> bool,
) -> Option<usize> {
    for index in (earlier.len().saturating_sub(MAX_MOVE)..earlier.len()).rev() {
        if is_sought(earlier[index]) {
            return Some(index);
        }
        let (Expr::Class(theirs), Expr::Class(ours)) =
            (&program[head(program, earlier[index])], &program[first])
        else {
            return None;
        };
        if ours.ranges().any(|(low, high)| theirs.meets(low, high)) {
            return None;
        }
    }
    None
}

fn head(program: &Program, id: Id) -> Id {
    match &program[id] {
        Expr::Sequence(parts) => parts[0],
        _ => id,
    }
}
