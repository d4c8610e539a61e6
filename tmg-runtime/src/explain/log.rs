//! What the interpreter has matched so far, for a tree: a list of events that shares its past.
//!
//! Giving up an attempt moves the head back. A memoized result is a stretch between two heads, and
//! a hit adds one event that stands for the stretch.

use alloc::vec::Vec;

/// One more than the index of the latest event, so that zero is the empty list.
pub(super) type Head = u32;

#[derive(Clone, Copy)]
pub(super) enum Event {
    /// A rule starts here.
    Open(usize),
    /// What the open rule has matched so far is a stage of left recursion, of this rule.
    Stage(u32, usize),
    /// As the `Node`s of these names, with their positions.
    Operator(u32, usize),
    SignEnd(u32, usize),
    Operand(u32, usize),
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

pub(super) struct EventLog {
    is_on: bool,
    events: Vec<(Event, Head)>,
    head: Head,
    /// The events up to here may be part of a stored stretch.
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
            // A rule that leaves nothing is not logged, or replays of replays of it would multiply.
            (Event::Match { is_hidden: true, .. }, Some(&(Event::Open(_), before))) => before,
            _ => {
                self.events.push((event, self.head));
                self.events.len() as Head
            }
        };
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
