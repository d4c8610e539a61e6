//! What the interpreter has matched so far, for a tree: a list of events that shares its past.
//!
//! Giving up an attempt moves the head back. A memoized result is a stretch between two heads, and
//! a hit adds one event that stands for the stretch.

use alloc::vec::Vec;

use crate::tree::Nodes;

/// One more than the index of the latest event, so that zero is the empty list.
pub(super) type Head = u32;

#[derive(Clone, Copy)]
pub(super) enum Event {
    /// A rule starts here.
    Open(usize),
    /// What the open rule has matched so far is a stage of left recursion, of this rule.
    Stage(u32, usize),
    /// The open rule ends here, as this rule.
    Match {
        rule: u32,
        end: usize,
        is_hidden: bool,
    },
    /// The open rule did not match. Its nodes become its parent's.
    Miss,
    Skipped {
        start: u32,
        end: usize,
    },
    /// The open rule has recovered from the stop of this node, whose error stands here.
    Error(u32, usize),
    Replay(Head, Head),
}

pub(super) struct Log {
    is_on: bool,
    events: Vec<(Event, Head)>,
    head: Head,
    /// The events up to here may be part of a stored stretch.
    pinned: Head,
}

/// A rule that has started.
struct Opening {
    start: usize,
    first: usize,
    is_error: bool,
}

impl Log {
    pub(super) fn new(is_on: bool) -> Self {
        Self { is_on, events: Vec::new(), head: 0, pinned: 0 }
    }

    #[inline]
    pub(super) fn is_on(&self) -> bool {
        self.is_on
    }

    #[inline]
    pub(super) fn head(&self) -> Head {
        self.head
    }

    /// Makes room for `count` more events.
    #[inline]
    pub(super) fn reserve(&mut self, count: usize) -> Option<()> {
        Head::try_from(self.events.len() + count).ok()?;
        if self.is_on { self.events.try_reserve(count).ok() } else { Some(()) }
    }

    #[inline]
    pub(super) fn push(&mut self, event: Event) {
        if self.is_on {
            self.events.push((event, self.head));
            self.head = self.events.len() as Head;
        }
    }

    #[inline]
    pub(super) fn rewind(&mut self, head: Head) {
        self.head = head;
        self.events.truncate(head.max(self.pinned) as usize);
    }

    /// The head, which stays valid whatever is given up later.
    pub(super) fn pin(&mut self) -> Head {
        self.pinned = self.pinned.max(self.head);
        self.head
    }

    /// The events in order, with no [`Event::Replay`] left.
    pub(super) fn into_events(self) -> Option<Vec<Event>> {
        let (mut events, mut stretches) = (Vec::new(), alloc::vec![(0, self.head)]);
        while let Some((from, to)) = stretches.pop() {
            if to > from {
                let (event, before) = self.events[to as usize - 1];
                stretches.try_reserve(2).ok()?;
                events.try_reserve(1).ok()?;
                stretches.push((from, before));
                match event {
                    Event::Replay(from, to) => stretches.push((from, to)),
                    _ => events.push(event),
                }
            }
        }
        events.reverse();
        Some(events)
    }
}

/// The nodes of `events`. If the parse has failed, `error_root` takes the place of the root.
pub(super) fn nodes(events: &[Event], length: usize, error_root: Option<u32>) -> Option<Nodes> {
    let (mut nodes, mut open): (Nodes, Vec<Opening>) = (Nodes::new(length).ok()?, Vec::new());
    let (mut trailing, mut root_start) = (0..0, 0);
    for &event in events {
        match event {
            Event::Open(start) => {
                open.try_reserve(1).ok()?;
                open.push(Opening { start, first: nodes.first(), is_error: false });
            }
            Event::Skipped { start, end } => {
                let start = start as usize;
                open.iter_mut()
                    .rev()
                    .take_while(|rule| rule.start == start)
                    .for_each(|rule| rule.start = end);
                trailing = if start == trailing.end { trailing.start } else { start }..end;
                root_start = if start == root_start { end } else { root_start };
            }
            Event::Error(..) => open.last_mut()?.is_error = true,
            Event::Match { is_hidden: true, .. } if !open.last()?.is_error => drop(open.pop()),
            Event::Match { .. } if error_root.is_some() && open.len() == 1 => drop(open.pop()),
            Event::Stage(rule, end) | Event::Match { rule, end, .. } => {
                let Opening { start, first, is_error } = open.last_mut()?;
                let end = if end == trailing.end { trailing.start } else { end };
                nodes
                    .close_as(rule, *first, *start..end.max(*start), core::mem::take(is_error))
                    .ok()?;
                open.pop_if(|_| matches!(event, Event::Match { .. }));
            }
            Event::Miss => {
                let is_error = open.pop()?.is_error;
                open.last_mut().into_iter().for_each(|parent| parent.is_error |= is_error);
            }
            Event::Replay(..) => {}
        }
    }
    if let Some(root) = error_root {
        nodes.close_as(root, 0, root_start..length, true).ok()?;
    }
    Some(nodes)
}
