//! One chunk of an input, parsed with no more context than the token before it.
//!
//! A handle that opens and closes inside the chunk does so whatever surrounds it. What belongs to
//! handles that began earlier is left over for the join.

use alloc::vec::Vec;
use core::ops::Range;

use super::derivation::push;
use super::machine::{FloydMachine, Log};
use super::{FloydAutomaton, Language, Lexeme, NONE};
use crate::base::outcome::Miss;
use crate::base::profile::Meter;
use crate::run::Run;

/// The end of a token, and its terminal.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Boundary {
    pub(super) at: usize,
    pub(super) last: u16,
}

/// Counts the work of guessing.
#[derive(Default)]
pub(super) struct Steps(usize);

impl Meter for Steps {
    #[inline(always)]
    fn add(&mut self, _rule: usize, steps: usize, _memo_entries: usize) {
        self.0 = self.0.saturating_add(steps);
    }
}

/// A likely boundary in `range`, which may start inside a string or a comment.
///
/// From the wrong place, tokens soon fail to follow one another, or else fall in with the true
/// ones. So this is where the first run of `settling` tokens ends.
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
            let (last, is_first) = (boundary.last, boundary.last == NONE);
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

pub(super) enum Leftover {
    /// A token for an earlier handle, after an operand of `class`. So many moves were `logged` before.
    Token { class: u16, lexeme: Lexeme, logged: usize },
    /// A run of tokens that all go on with the top handle, as a range of [`Chunk::maps`].
    Map(Range<usize>),
}

pub(super) struct Chunk<G> {
    pub(super) leftovers: Vec<Leftover>,
    /// Each state that a run of tokens can start in, and the state that it then ends in.
    pub(super) maps: Vec<(u16, u16)>,
    /// Holds the handles that are still open at the end, and at the end of the input an operand.
    pub(super) machine: FloydMachine,
    pub(super) end: usize,
    pub(super) log: G,
}

/// A log that a chunk can keep.
pub(super) trait ChunkLog: Log + Default + Send {
    /// How many moves it holds, unless it needs none. Only then can runs of them be folded.
    fn length(&self) -> Option<usize>;
}

impl<G: ChunkLog> Chunk<G> {
    /// Reads from `start`, until a token ends at or past `until`, or none is left.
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
        let (mut leftovers, mut log) = (Leftovers::default(), G::default());
        let (until, mut at) = (until.min(input.len()), start.at);
        // The last token is apart, so that the loop has one test for its end.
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
    /// The latest leftover went on with its handle.
    is_in_run: bool,
}

impl Leftovers {
    /// Gives a token to the `machine`, and keeps it if that cannot shift it.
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

    /// Takes a token that `bottom`, the latest handle from before the chunk, cannot shift by itself.
    /// Gives what is known of the handle that does shift it.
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
        let (last, terminal) =
            (automaton.last(bottom), automaton.terminal_after(bottom, class, lexeme.token));
        let goes_on = automaton.tables.relation(last, terminal) == b'=';
        let is_folded =
            core::mem::replace(&mut self.is_in_run, goes_on) && goes_on && logged.is_none();
        if is_folded {
            return Ok(self
                .fold(automaton, last, class, terminal)?
                .unwrap_or(automaton.unknown(terminal)));
        }
        self.end_map(automaton, bottom);
        push(&mut self.all, Leftover::Token { class, lexeme, logged: logged.unwrap_or(0) })?;
        Ok(automaton.unknown(terminal))
    }

    /// Adds one shift to the latest map. If all its states now lead to one, gives that: from there on
    /// the machine can shift by itself.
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
                .filter(|&(state, &own)| own == last && automaton.is_known(state));
            states.try_for_each(|(state, _)| push(&mut self.maps, (state, state)))?;
            push(&mut self.all, Leftover::Map(start..self.maps.len()))?;
        }
        let Some(Leftover::Map(range)) = self.all.last() else { return Ok(None) };
        let (tables, mut agreed) = (&automaton.tables, None);
        for (_, state) in self.maps[range.clone()].iter_mut().filter(|(_, state)| *state != NONE) {
            *state = tables.next(tables.row(*state, class), terminal);
            if *state != NONE {
                agreed =
                    Some(if agreed.is_none_or(|agreed| agreed == *state) { *state } else { NONE });
            }
        }
        Ok(agreed.filter(|&agreed| agreed != NONE))
    }

    /// If the machine has been shifting on `bottom` by itself, the latest map leads to where it got.
    #[inline]
    fn end_map(&mut self, automaton: &FloydAutomaton<'_>, bottom: u16) {
        if let Some(Leftover::Map(range)) = self.all.last().filter(|_| automaton.is_known(bottom)) {
            let live = self.maps[range.clone()].iter_mut().filter(|(_, state)| *state != NONE);
            live.for_each(|(_, state)| *state = bottom);
        }
    }
}
