//! What the machine does next, given its top handle, the operand after that, and a token.
//!
//! Finding that out takes up to six lookups. For an automaton that is small enough, generated code
//! has rustc evaluate every case into one table at compile time, so these functions are `const`.

use super::{END, FloydAutomaton, NONE};

/// The kind of an [`Action`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ActionKind {
    /// A flush, after which the same token is looked up again.
    Flush,
    /// A shift that opens a handle.
    Open,
    /// A shift that continues the top handle.
    GoOn,
    /// No move: the token ends the input, or belongs to a handle that began before this chunk.
    Leave,
    /// No move: the token cannot come here.
    Refuse,
}

/// Where one move leads.
#[derive(Clone, Copy)]
pub struct Target {
    /// The state after a shift, or the class after a flush, or [`NONE`].
    pub next: u16,
    /// The program that builds the move's values, if [`FloydAutomaton::is_decided`].
    pub program: u16,
}

/// One move, and the flush that must follow it, if any.
#[derive(Clone, Copy)]
pub struct Action {
    /// Which move it is.
    pub kind: ActionKind,
    /// Where it leads.
    pub target: Target,
    /// If it is a shift after which the handle can read nothing more, the flush of that handle.
    pub close: Target,
}

impl Action {
    const NOWHERE: Target = Target { next: NONE, program: 0 };

    #[inline(always)]
    const fn without_move(kind: ActionKind) -> Self {
        Self { kind, target: Self::NOWHERE, close: Self::NOWHERE }
    }
}

impl FloydAutomaton<'_> {
    /// The length of [`Self::actions`]. It is 0 for a large automaton, whose table would be slow to
    /// compile and would not fit in a cache.
    #[inline]
    #[must_use]
    pub const fn action_count(&self) -> usize {
        let rows = self.lasts.len().saturating_mul(self.tables.classes);
        let count = rows.saturating_mul(self.tokens as usize);
        if count <= 16 << 10 { count } else { 0 }
    }

    /// The contents of [`Self::actions`].
    #[must_use]
    pub const fn all_actions<const COUNT: usize>(&self) -> [Action; COUNT] {
        let mut all = [Action::without_move(ActionKind::Refuse); COUNT];
        let mut index = 0;
        while index < COUNT {
            let row = index / self.tokens as usize;
            let token = index % self.tokens as usize;
            let state = row / self.tables.classes;
            let class = row % self.tables.classes;
            all[index] = self.work_out(state as u16, class as u16, token as u16);
            index += 1;
        }
        all
    }

    /// What `token` does after a handle in `state` and an operand of `class`.
    #[inline(always)]
    #[must_use]
    pub fn action(&self, state: u16, class: u16, token: u16) -> Action {
        if self.actions.is_empty() {
            return self.work_out(state, class, token);
        }
        // The token is added last, so the processor can find the row while the lexer still runs.
        let row = usize::from(state) * self.tables.classes + usize::from(class);
        self.actions[row * usize::from(self.tokens) + usize::from(token)]
    }

    #[inline(always)]
    const fn work_out(&self, state: u16, class: u16, token: u16) -> Action {
        let last = self.last(state);
        let terminal = self.terminal_after(state, class, token);
        let (kind, target) = match self.tables.relation(last, terminal) {
            b'<' => (ActionKind::Open, self.target(0, class, terminal)),
            b'=' | b'>' if !self.is_known(state) => return Action::without_move(ActionKind::Leave),
            b'=' => (ActionKind::GoOn, self.target(state, class, terminal)),
            b'>' => (ActionKind::Flush, self.target(state, class, END)),
            _ if last == END && terminal == END => return Action::without_move(ActionKind::Leave),
            _ => return Action::without_move(ActionKind::Refuse),
        };
        self.action_to(kind, target)
    }

    /// The action of an *atom*: a token, such as a number, that is a whole operand wherever it stands.
    #[inline]
    #[must_use]
    pub const fn atom(&self, token: u16) -> Action {
        self.action_to(ActionKind::Open, self.target(0, 0, token))
    }

    #[inline(always)]
    const fn action_to(&self, kind: ActionKind, target: Target) -> Action {
        if target.next == NONE {
            return Action::without_move(ActionKind::Refuse);
        }
        let closes = !matches!(kind, ActionKind::Flush) && self.are_complete[target.next as usize];
        let close = if closes { self.target(target.next, 0, END) } else { Action::NOWHERE };
        Action { kind, target, close }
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
