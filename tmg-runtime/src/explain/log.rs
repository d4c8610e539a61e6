//! Records what the explainer has matched so far, so that a tree can be made of it.
//!
//! The log is a linked list in a vector: each event points to the one before it. Giving up an
//! attempt just moves the head back. The events of a memoized result are the stretch between two
//! heads, and a memo hit adds one [`Event::Replay`] that stands for the whole stretch, so it takes
//! constant time.

use alloc::vec::Vec;

use crate::base::memory::try_push;

/// One more than the index of the latest event, so that zero is the empty list.
pub(super) type Head = u32;

#[derive(Clone, Copy)]
pub(super) enum Event {
    /// A rule starts at this position. The innermost that has not ended is the *open* rule.
    Open(usize),
    /// What the open rule has matched up to this position is one stage of left recursion, and a
    /// node of the rule with this number.
    Stage(u32, usize),
    /// An operator of this level starts at this position.
    Operator(u32, usize),
    /// The operator's first token ends at this position, and its application is a node of this
    /// rule.
    SignEnd(u32, usize),
    /// A right operand starts at this position. It takes in the operators of this level and tighter
    /// ones.
    Operand(u32, usize),
    /// The open rule has matched. If it `is_hidden`, it gets a node only if it has an error.
    Match { rule: u32, end: usize, is_hidden: bool },
    /// The open rule did not match. Its nodes become its parent's.
    GiveUp,
    /// Blanks were skipped. `start` has 32 bits, as in a tree, to keep an event small.
    Skipped { start: u32, end: usize },
    /// The open rule has recovered from a stop: the node that stopped, and the position of the
    /// error.
    Error(u32, usize),
    /// The events after the first head, up to the second, happen again.
    Replay(Head, Head),
}

pub(super) struct EventLog {
    /// False for a run that needs no tree.
    is_on: bool,
    /// Each event, and the head before it.
    events: Vec<(Event, Head)>,
    head: Head,
    /// The events up to this head may belong to a memoized result, so rewinding keeps their memory.
    pinned: Head,
}

impl EventLog {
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
        if !self.is_on {
            return;
        }
        self.head = match (event, self.events.get((self.head as usize).wrapping_sub(1))) {
            // A hidden rule with no events inside it leaves nothing in the log. Otherwise replays
            // of replays of it could expand to exponentially many events that make no node.
            (Event::Match { is_hidden: true, .. }, Some(&(Event::Open(_), before))) => before,
            _ => {
                self.events.push((event, self.head));
                self.events.len() as Head
            }
        };
    }

    /// Gives up the events after `head`.
    #[inline]
    pub(super) fn rewind(&mut self, head: Head) {
        self.head = head;
        self.events.truncate(head.max(self.pinned) as usize);
    }

    /// Gives the head, and keeps its events valid whatever is given up later.
    pub(super) fn pin(&mut self) -> Head {
        self.pinned = self.pinned.max(self.head);
        self.head
    }

    /// The events in order, with each [`Event::Replay`] expanded. Gives `None` if memory runs out.
    pub(super) fn into_events(self) -> Option<Vec<Event>> {
        let mut events = Vec::new();
        let mut stretches = alloc::vec![(0, self.head)];
        while let Some((from, to)) = stretches.pop() {
            if to > from {
                let (event, before) = self.events[to as usize - 1];
                stretches.try_reserve(2).ok()?;
                stretches.push((from, before));
                match event {
                    Event::Replay(from, to) => stretches.push((from, to)),
                    _ => try_push(&mut events, event).ok()?,
                }
            }
        }
        events.reverse();
        Some(events)
    }
}
