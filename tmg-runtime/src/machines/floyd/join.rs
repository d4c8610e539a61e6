//! Runs an input as chunks, and joins what they leave over.
//!
//! A chunk starts from a guess. The join uses it only if the tokens before it really end there, and
//! otherwise reads that stretch itself. So a wrong guess costs one more pass, and never an error.

use alloc::vec::Vec;

use super::chunk::{Boundary, Chunk, ChunkLog, Leftover, guess};
use super::derivation::{Logged, push};
use super::machine::FloydMachine;
use super::tree::TreeBuilder;
use super::{END, FloydStart, Language, NONE};
use crate::base::grammar::Grammar;
use crate::base::outcome::{FAIL, Miss, TOO_DEEP};
use crate::machines::schedule::Schedule;
use tmg_tables::Alphabet;

impl ChunkLog for () {
    #[inline]
    fn length(&self) -> Option<usize> {
        None
    }
}

impl ChunkLog for Vec<Logged> {
    #[inline]
    fn length(&self) -> Option<usize> {
        Some(self.len())
    }
}

/// The moves of all chunks and of the join, and how they interleave.
#[derive(Default)]
pub(super) struct Joined<G> {
    own: G,
    chunks: Vec<G>,
    /// In order. After so many of the join's own moves come those of this chunk, up to this many.
    turns: Vec<(usize, usize, usize)>,
}

impl<L> FloydStart<'_, L> {
    /// Accepts only what one run would. After a miss, one run has to find the reason.
    pub(super) fn run_in_chunks<
        G: ChunkLog,
        H: Copy + Sync,
        const SITES: usize,
        const SCANS: usize,
    >(
        self,
        grammar: &Grammar<'_>,
        (input, hooks): (&[u8], H),
        schedule: &impl Schedule,
        cuts: &[usize],
    ) -> Result<Joined<G>, Miss>
    where
        L: Language<H, SITES, SCANS> + Sync,
    {
        let (language, limits, settling) = (self.language, grammar.limits, schedule.settling());
        let guesses = schedule.map(cuts.len(), |index| {
            let range = cuts[index]..cuts.get(index + 1).map_or(input.len(), |&next| next);
            // A guess that takes long would lose more than the chunk could gain.
            let budget = 4096 + range.len() / 64;
            let starts =
                range.filter(|&at| grammar.alphabet != Alphabet::Text || input[at] & 0xC0 != 0x80);
            limits.run_machine(hooks, |run| {
                Ok(guess(language, run, input, starts.clone(), (settling, budget)))
            })
        });
        let mut starts = alloc::vec![Boundary { at: 0, last: END }];
        for start in guesses.into_iter().flatten().flatten() {
            starts.extend((start.at > starts[starts.len() - 1].at).then_some(start));
        }
        let chunks = schedule.map(starts.len(), |index| {
            let until = starts.get(index + 1).map_or(usize::MAX, |next| next.at);
            limits.run_machine(hooks, |run| {
                Chunk::<G>::parse(language, run, input, (starts[index], until))
            })
        });

        let automaton = language.automaton();
        let limit = automaton.handle_limit(automaton.depth);
        let (mut machine, mut joined) = (FloydMachine::new(0, limit), Joined::<G>::default());
        let (mut at, mut steps) = (0, 0);
        // The join's state would not survive a restart.
        let outcome = crate::run::Run::<(), H, SITES, SCANS>::once(limits, hooks, |run| {
            let mut catch_up =
                |machine: &mut FloydMachine, log: &mut G, from: usize, until: usize| {
                    let end = machine.run((language, self.goal), run, input, (from, until), log)?;
                    Ok((end, end.min(input.len()) - from.min(input.len())))
                };
            for (start, chunk) in starts.iter().zip(chunks) {
                let read;
                (at, read) = catch_up(&mut machine, &mut joined.own, at, start.at)?;
                steps += read;
                if (Boundary { at, last: automaton.last(machine.top) }) == *start {
                    let chunk = chunk?;
                    (at, steps) = (
                        chunk.end,
                        steps + chunk.leftovers.len() + chunk.machine.handles().count(),
                    );
                    joined.add(language, &mut machine, chunk, limit)?;
                }
            }
            steps += catch_up(&mut machine, &mut joined.own, at, usize::MAX)?.1;
            if run.is_exhausted() { Err(FAIL) } else { Ok(()) }
        });
        schedule.joined(steps);
        outcome.unwrap_or(Err(FAIL)).map(|()| joined)
    }
}

impl<G: ChunkLog> Joined<G> {
    fn add<H, const SITES: usize, const SCANS: usize>(
        &mut self,
        language: impl Language<H, SITES, SCANS>,
        machine: &mut FloydMachine,
        chunk: Chunk<G>,
        limit: usize,
    ) -> Result<(), Miss> {
        let automaton = language.automaton();
        for leftover in &chunk.leftovers {
            match *leftover {
                Leftover::Token { class, lexeme, logged } => {
                    self.turn(logged)?;
                    machine.class = class;
                    if !machine.feed(language, lexeme.token, false, |made| {
                        self.own.note(automaton, made, lexeme)
                    })? {
                        return Err(FAIL);
                    }
                }
                Leftover::Map(ref range) => {
                    let mut map = chunk.maps[range.clone()].iter();
                    let found = map.find(|&&(from, to)| from == machine.top && to != NONE);
                    machine.top = found.ok_or(FAIL)?.1;
                }
            }
        }
        // The chunk's handles stood on top of the join's, so together they may have passed the limit.
        if machine.room().saturating_add(chunk.machine.room()) > limit {
            return Err(TOO_DEEP);
        }
        chunk.machine.handles().skip(1).try_for_each(|state| machine.open(state))?;
        machine.class = chunk.machine.class;
        self.turn(chunk.log.length().unwrap_or(0))?;
        push(&mut self.chunks, chunk.log)
    }

    /// Notes that the current chunk's moves come next, up to so many.
    fn turn(&mut self, logged: usize) -> Result<(), Miss> {
        self.own
            .length()
            .map_or(Ok(()), |own| push(&mut self.turns, (own, self.chunks.len(), logged)))
    }
}

impl Joined<Vec<Logged>> {
    #[inline]
    pub(super) fn give_to(&self, tree: &mut TreeBuilder<'_>) -> Result<(), Miss> {
        let mut own = self.own.as_slice();
        for (index, &(before, chunk, end)) in self.turns.iter().enumerate().rev() {
            tree.take(&own[before..])?;
            own = &own[..before];
            let earlier = self.turns[..index].last().filter(|earlier| earlier.1 == chunk);
            tree.take(&self.chunks[chunk][earlier.map_or(0, |earlier| earlier.2)..end])?;
        }
        tree.take(own)
    }
}
