//! What the machine does next, given its top handle, the operand after that, and a token.
//!
//! That takes up to six looks into the tables. So for an automaton that is small enough, the
//! compiler works it out for every case.

use super::{Automaton, END, NONE};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Flush,
    /// A shift that opens a handle.
    Open,
    /// A shift that goes on with the top one.
    GoOn,
    /// The token is for a handle whose state is not known, or it ends the input.
    Leave,
    Refuse,
}

/// A cell of the tables.
#[derive(Clone, Copy)]
pub(super) struct Target {
    /// The state that a shift leads to, or the class that a flush does, or [`NONE`].
    pub(super) next: u16,
    /// What it builds, if the automaton [`is_decided`](Automaton::is_decided).
    pub(super) program: u16,
}

/// One move, and the flush that it makes certain.
#[derive(Clone, Copy)]
pub struct Action {
    pub(super) kind: Kind,
    pub(super) target: Target,
    /// If a shift leads to a complete state, its flush.
    pub(super) close: Target,
}

impl Action {
    const NOWHERE: Target = Target { next: NONE, program: 0 };

    const fn without_move(kind: Kind) -> Self {
        Self { kind, target: Self::NOWHERE, close: Self::NOWHERE }
    }
}

impl Automaton<'_> {
    /// The length of [`Self::actions`]. Larger tables are slow to compile, and fit no cache.
    #[must_use]
    pub const fn action_count(&self) -> usize {
        let count = self
            .lasts
            .len()
            .saturating_mul(self.tables.classes)
            .saturating_mul(self.tokens as usize);
        if count <= 16 << 10 { count } else { 0 }
    }

    /// The contents of [`Self::actions`].
    #[must_use]
    pub const fn all_actions<const COUNT: usize>(&self) -> [Action; COUNT] {
        let (classes, tokens) = (self.tables.classes, self.tokens as usize);
        let (mut all, mut index) = ([Action::without_move(Kind::Refuse); COUNT], 0);
        while index < COUNT {
            let (state, class, token) =
                (index / tokens / classes, index / tokens % classes, index % tokens);
            all[index] = self.work_out(state as u16, class as u16, token as u16);
            index += 1;
        }
        all
    }

    #[inline(always)]
    pub(super) fn action(&self, state: u16, class: u16, token: u16) -> Action {
        if self.actions.is_empty() {
            return self.work_out(state, class, token);
        }
        // The token is the last to be known, so it is the last to be added.
        let row = usize::from(state) * self.tables.classes + usize::from(class);
        self.actions[row * usize::from(self.tokens) + usize::from(token)]
    }

    #[inline(always)]
    const fn work_out(&self, state: u16, class: u16, token: u16) -> Action {
        let (last, terminal) = (self.last(state), self.terminal_after(state, class, token));
        let (kind, target) = match self.tables.relation(last, terminal) {
            b'<' => (Kind::Open, self.target(0, class, terminal)),
            b'=' | b'>' if !self.is_known(state) => return Action::without_move(Kind::Leave),
            b'=' => (Kind::GoOn, self.target(state, class, terminal)),
            b'>' => (Kind::Flush, self.target(state, class, END)),
            _ if last == END && terminal == END => return Action::without_move(Kind::Leave),
            _ => return Action::without_move(Kind::Refuse),
        };
        self.making(kind, target)
    }

    /// What a token does that is only ever a whole operand, wherever it stands.
    #[must_use]
    pub const fn atom(&self, token: u16) -> Action {
        self.making(Kind::Open, self.target(0, 0, token))
    }

    #[inline(always)]
    const fn making(&self, kind: Kind, target: Target) -> Action {
        if target.next == NONE {
            return Action::without_move(Kind::Refuse);
        }
        let closes = !matches!(kind, Kind::Flush) && self.are_complete[target.next as usize];
        Action {
            kind,
            target,
            close: if closes { self.target(target.next, 0, END) } else { Action::NOWHERE },
        }
    }

    #[inline(always)]
    const fn target(&self, state: u16, class: u16, terminal: u16) -> Target {
        let cell = self.tables.cell(self.tables.row(state, class), terminal);
        Target {
            next: self.tables.moves[cell],
            program: if self.decisions.is_empty() { 0 } else { self.decisions[cell] },
        }
    }
}
