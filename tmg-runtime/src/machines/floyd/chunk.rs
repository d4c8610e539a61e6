//! Parses one chunk of an input, with no more context than the terminal before it.
//!
//! A handle that opens and closes inside the chunk does so whatever surrounds it, because
//! precedence is local. A token that belongs to a handle from before the chunk is a *leftover*,
//! which the join shifts later.
//!
//! In a chunk from the middle of a long list, every comma is a leftover, so the join would do a
//! share of all the work. To avoid that, a series of leftovers that continue one handle is *folded*
//! into a map from the state that the handle might have had before to its state afterwards.

use alloc::vec::Vec;
use core::ops::Range;

use super::machine::{FloydMachine, MoveLog};
use super::{FloydAutomaton, Language, Lexeme, NONE};
use crate::base::memory::try_push;
use crate::base::outcome::Miss;
use crate::base::profile::Meter;
use crate::run::Run;

/// A place where a chunk can start: the end of a token, and that token's terminal.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Boundary {
    pub(super) at: usize,
    pub(super) last: u16,
}

/// A meter that counts all steps together, to bound the work of guessing.
#[derive(Default)]
pub(super) struct Steps(usize);

impl Meter for Steps {
    #[inline(always)]
    fn add(&mut self, _rule: usize, steps: usize, _memo_entries: usize) {
        self.0 = self.0.saturating_add(steps);
    }
}

/// Guesses a boundary by lexing from each of the `starts` in turn, which may lie inside a string or
/// a comment. Gives up after `budget` steps.
///
/// From a wrong start, the lexer soon either fails, finds two tokens that cannot follow one
/// another, or falls in step with the true tokens. So the guess is the end of the first series of
/// `settling` tokens with no such fault.
pub(super) fn guess<H, const SITES: usize, const SCANS: usize>(
    language: impl Language<H, SITES, SCANS>,
    run: &mut Run<Steps, H, SITES, SCANS>,
    input: &[u8],
    starts: impl Iterator<Item = usize>,
    (settling, budget): (usize, usize),
) -> Option<Boundary> {
    let automaton = language.automaton();
    for start in starts {
        let mut boundary = Boundary { at: start, last: NONE };
        let settles = (0..settling.max(1)).all(|_| {
            run.meter.add(0, 1, 0);
            let Ok(lexeme) = language.next(run, input, boundary.at) else { return false };
            let last = boundary.last;
            let is_first = boundary.last == NONE;
            let terminal =
                if is_first { lexeme.token } else { automaton.terminal(last, lexeme.token) };
            boundary = Boundary { at: lexeme.end, last: terminal };
            !lexeme.is_end() && (is_first || automaton.tables.relation(last, terminal) != b' ')
        });
        if settles {
            return Some(boundary);
        }
        if run.meter.0 > budget {
            break;
        }
    }
    None
}

/// What a chunk leaves for the join to shift.
pub(super) enum Leftover {
    /// A token for an earlier handle, after an operand of `class`. The chunk had logged `logged`
    /// moves before it.
    Token { class: u16, lexeme: Lexeme, logged: usize },
    /// A folded series of tokens that all continue the top handle, as a range of [`Chunk::maps`].
    Map(Range<usize>),
}

/// The result of parsing one chunk. `G` is its log.
pub(super) struct Chunk<G> {
    pub(super) leftovers: Vec<Leftover>,
    /// For each folded series, each state that the handle may be in before it, with the state after
    /// it, or [`NONE`].
    pub(super) maps: Vec<(u16, u16)>,
    /// Holds the handles that are still open at the end of the chunk, and at the end of the input
    /// the last operand.
    pub(super) machine: FloydMachine,
    pub(super) end: usize,
    pub(super) log: G,
}

/// A log that a chunk can keep.
pub(super) trait ChunkLog: MoveLog + Default + Send {
    /// The number of moves in the log, or `None` if it keeps no moves. Only then can leftovers be
    /// folded, since a tree needs each of them.
    fn length(&self) -> Option<usize>;
}

impl<G: ChunkLog> Chunk<G> {
    /// Reads from `start` until a token ends at or past `until`, or the input ends.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn parse<H, const SITES: usize, const SCANS: usize>(
        language: impl Language<H, SITES, SCANS>,
        run: &mut Run<(), H, SITES, SCANS>,
        input: &[u8],
        (start, until): (Boundary, usize),
    ) -> Result<Self, Miss> {
        let automaton = language.automaton();
        let mut machine = FloydMachine::new(
            automaton.unknown(start.last),
            automaton.handle_limit(automaton.depth),
        );
        let mut leftovers = Leftovers::default();
        let mut log = G::default();
        let until = until.min(input.len());
        let mut at = start.at;
        // The last token is fed after the loop, so that the loop needs only one test for its end.
        let last = loop {
            let lexeme = language.next(run, input, at)?;
            if lexeme.end >= until {
                break lexeme;
            }
            leftovers.feed(language, &mut machine, &mut log, lexeme, true)?;
            at = lexeme.end;
        };
        if !last.is_end() {
            leftovers.feed(language, &mut machine, &mut log, last, false)?;
            at = last.end;
        }
        leftovers.end_map(automaton, machine.handles().next().unwrap_or(machine.top));
        Ok(Self { leftovers: leftovers.all, maps: leftovers.maps, machine, end: at, log })
    }
}

#[derive(Default)]
struct Leftovers {
    all: Vec<Leftover>,
    maps: Vec<(u16, u16)>,
    /// Whether the latest leftover continued its handle, and did not open or flush one.
    is_in_series: bool,
}

impl Leftovers {
    /// Gives a token to `machine`, and keeps it as a leftover if the machine cannot shift it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn feed<H, const SITES: usize, const SCANS: usize>(
        &mut self,
        language: impl Language<H, SITES, SCANS>,
        machine: &mut FloydMachine,
        log: &mut impl ChunkLog,
        lexeme: Lexeme,
        may_close: bool,
    ) -> Result<(), Miss> {
        let automaton = language.automaton();
        if !machine
            .feed(language, lexeme.token, may_close, |made| log.note(automaton, made, lexeme))?
        {
            let class = core::mem::take(&mut machine.class);
            machine.top = self.add(automaton, machine.top, (class, lexeme), log)?;
        }
        Ok(())
    }

    /// Keeps a token that the machine cannot shift. `bottom` is the state of the machine's lowest
    /// handle, which stands for one from before the chunk. Gives the state that this handle has
    /// afterwards, as far as that is known.
    #[cold]
    #[inline(never)]
    fn add(
        &mut self,
        automaton: &FloydAutomaton<'_>,
        bottom: u16,
        (class, lexeme): (u16, Lexeme),
        log: &impl ChunkLog,
    ) -> Result<u16, Miss> {
        let logged = log.length();
        let last = automaton.last(bottom);
        let terminal = automaton.terminal_after(bottom, class, lexeme.token);
        let goes_on = automaton.tables.relation(last, terminal) == b'=';
        let is_folded =
            core::mem::replace(&mut self.is_in_series, goes_on) && goes_on && logged.is_none();
        if is_folded {
            return Ok(self
                .fold(automaton, last, class, terminal)?
                .unwrap_or(automaton.unknown(terminal)));
        }
        self.end_map(automaton, bottom);
        try_push(&mut self.all, Leftover::Token { class, lexeme, logged: logged.unwrap_or(0) })?;
        Ok(automaton.unknown(terminal))
    }

    /// Adds one shift to the latest map, or starts a map with it. If all the states that are still
    /// possible now lead to the same state, gives that one: from there on the machine can shift
    /// without leftovers.
    #[inline]
    fn fold(
        &mut self,
        automaton: &FloydAutomaton<'_>,
        last: u16,
        class: u16,
        terminal: u16,
    ) -> Result<Option<u16>, Miss> {
        if !matches!(self.all.last(), Some(Leftover::Map(_))) {
            let start = self.maps.len();
            let mut states = (0..)
                .zip(automaton.lasts)
                .filter(|&(state, &state_last)| state_last == last && automaton.is_known(state));
            states.try_for_each(|(state, _)| try_push(&mut self.maps, (state, state)))?;
            try_push(&mut self.all, Leftover::Map(start..self.maps.len()))?;
        }
        let Some(Leftover::Map(range)) = self.all.last() else { return Ok(None) };
        let tables = &automaton.tables;
        let mut agreed = None;
        for (_, state) in self.maps[range.clone()].iter_mut().filter(|(_, state)| *state != NONE) {
            *state = tables.next(tables.row(*state, class), terminal);
            if *state != NONE {
                agreed =
                    Some(if agreed.is_none_or(|agreed| agreed == *state) { *state } else { NONE });
            }
        }
        Ok(agreed.filter(|&agreed| agreed != NONE))
    }

    /// Ends a folded series. If the machine has gone on shifting by itself and has brought its
    /// lowest handle to the state `bottom`, the latest map must lead to that state.
    #[inline]
    fn end_map(&mut self, automaton: &FloydAutomaton<'_>, bottom: u16) {
        if let Some(Leftover::Map(range)) = self.all.last().filter(|_| automaton.is_known(bottom)) {
            let live = self.maps[range.clone()].iter_mut().filter(|(_, state)| *state != NONE);
            live.for_each(|(_, state)| *state = bottom);
        }
    }
}
