//! What a run has matched, in order, and the results that follow from it.

use std::ops::Range;

#[derive(Clone)]
pub enum Item {
    /// A terminal read this.
    Text(Range<usize>),
    /// Each ends here, and covers the items from this index on.
    Node {
        name: String,
        from: usize,
        is_error: bool,
    },
    Action {
        id: usize,
        from: usize,
    },
    Error {
        at: usize,
        is_message: bool,
    },
    /// A recovery, and whether it still awaits its node.
    Mark(bool),
}

impl Item {
    pub fn take_mark(&mut self) -> bool {
        if let Self::Mark(is_waiting) = self { std::mem::take(is_waiting) } else { false }
    }
}

#[derive(Debug, PartialEq, Eq)]
pub struct Rejection {
    pub offset: usize,
    pub expected: Vec<String>,
    pub is_message: bool,
}

/// An empty span is `0..0`, wherever it stands.
#[derive(Debug, PartialEq, Eq)]
pub struct Node {
    pub name: String,
    pub descendants: usize,
    pub is_error: bool,
    pub span: Range<usize>,
}

pub struct Parse {
    pub end: Option<usize>,
    /// Each before its children.
    pub nodes: Vec<Node>,
    pub actions: Vec<(usize, Range<usize>)>,
    pub errors: Vec<Rejection>,
}

impl Parse {
    pub fn new(
        end: Option<usize>,
        trail: &[Item],
        rejection: impl Fn(usize, bool) -> Rejection,
    ) -> Self {
        let span = |items: &[Item]| {
            let texts = items.iter().filter_map(|item| {
                if let Item::Text(text) = item { Some(text.clone()) } else { None }
            });
            texts.reduce(|first, last| first.start..last.end).unwrap_or(0..0)
        };
        let (mut nodes, mut actions, mut errors) = (Vec::new(), Vec::new(), Vec::new());
        for (index, item) in trail.iter().enumerate() {
            match *item {
                Item::Node { ref name, from, is_error } => {
                    let descendants = trail[from..index]
                        .iter()
                        .filter(|item| matches!(item, Item::Node { .. }))
                        .count();
                    nodes.insert(
                        nodes.len() - descendants,
                        Node {
                            name: name.clone(),
                            descendants,
                            is_error,
                            span: span(&trail[from..index]),
                        },
                    );
                }
                Item::Action { id, from } => actions.push((id, span(&trail[from..index]))),
                Item::Error { at, is_message } => errors.push(rejection(at, is_message)),
                Item::Text(_) | Item::Mark(_) => {}
            }
        }
        errors.sort_by_key(|error| error.offset);
        errors.dedup_by_key(|error| error.offset);
        Self { end, nodes, actions, errors }
    }
}
