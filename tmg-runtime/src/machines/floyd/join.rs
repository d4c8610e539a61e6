//! Runs an input as chunks, and joins their leftovers in order.
//!
//! Each chunk starts from a guess. The join uses the chunk only if the tokens before it really end
//! there, and otherwise reads that stretch itself. So a wrong guess costs one more pass over a
//! chunk, and never changes the result.

use alloc::vec::Vec;

use super::chunk::{Boundary, Chunk, ChunkLog, Leftover, guess};
use super::derivation::Logged;
use super::machine::FloydMachine;
use super::tree::TreeBuilder;
use super::{END, FloydStart, Language, NONE};
use crate::base::block::BlockTables;
use crate::base::memory::try_push;
use crate::base::outcome::{FAIL, Miss, TOO_DEEP};
use crate::machines::schedule::Schedule;
use crate::run::Run;
use tmg_tables::{Alphabet, is_continuation};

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

/// The logs of all chunks and of the join, and how their moves interleave.
#[derive(Default)]
pub(super) struct Joined<G> {
    join_log: G,
    chunks: Vec<G>,
    /// In the order of the input.
    segments: Vec<Segment>,
}

/// A stretch of one chunk's moves. It comes after the first `join_moves` moves of the join. In the log
/// of `chunk`, it starts where that chunk's previous segment ended, and ends at `chunk_moves`.
struct Segment {
    join_moves: usize,
    chunk: usize,
    chunk_moves: usize,
}

impl<L> FloydStart<'_, L> {
    /// Accepts only inputs that a sequential run accepts. A miss says nothing about the cause, so
    /// the caller must then run sequentially.
    pub(super) fn run_in_chunks<
        G: ChunkLog,
        H: Copy + Sync,
        const SITES: usize,
        const SCANS: usize,
    >(
        self,
        grammar: &BlockTables<'_>,
        (input, hooks): (&[u8], H),
        schedule: &impl Schedule,
        cuts: &[usize],
    ) -> Result<Joined<G>, Miss>
    where
        L: Language<H, SITES, SCANS> + Sync,
    {
        let language = self.language;
        let limits = grammar.limits;
        let settling = schedule.settling();
        let guesses = schedule.map(cuts.len(), |index| {
            let range = cuts[index]..cuts.get(index + 1).map_or(input.len(), |&next| next);
            // A guess that takes long would cost more than running the chunk in parallel can gain.
            let budget = 4096 + range.len() / 64;
            let starts = range
                .filter(|&at| grammar.alphabet != Alphabet::Text || !is_continuation(input[at]));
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
        let mut machine = FloydMachine::new(0, limit);
        let mut joined = Joined::<G>::default();
        let mut at = 0;
        let mut steps = 0;
        // The join consumes the chunks, so it cannot restart on a larger stack.
        let outcome = Run::<(), H, SITES, SCANS>::once(limits, hooks, |run| {
            // Reads a stretch that no chunk has covered, and gives its end and its length.
            let mut catch_up =
                |machine: &mut FloydMachine, log: &mut G, from: usize, until: usize| {
                    let end = machine.run((language, self.goal), run, input, (from, until), log)?;
                    Ok((end, end.min(input.len()) - from.min(input.len())))
                };
            for (start, chunk) in starts.iter().zip(chunks) {
                let read;
                (at, read) = catch_up(&mut machine, &mut joined.join_log, at, start.at)?;
                steps += read;
                if (Boundary { at, last: automaton.last(machine.top) }) == *start {
                    let chunk = chunk?;
                    at = chunk.end;
                    steps += chunk.leftovers.len() + chunk.machine.handles().count();
                    joined.add(language, &mut machine, chunk, limit)?;
                }
            }
            steps += catch_up(&mut machine, &mut joined.join_log, at, usize::MAX)?.1;
            if run.is_exhausted() { Err(FAIL) } else { Ok(()) }
        });
        schedule.joined(steps);
        outcome.unwrap_or(Err(FAIL)).map(|()| joined)
    }
}

impl<G: ChunkLog> Joined<G> {
    /// Shifts the leftovers of `chunk` on `machine`, and then takes over the handles that the chunk
    /// left open.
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
                    self.end_segment(logged)?;
                    machine.class = class;
                    if !machine.feed(language, lexeme.token, false, |made| {
                        self.join_log.note(automaton, made, lexeme)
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
        // The chunk's handles stood on top of the join's, so together they may have passed the
        // limit. A sequential run then finds out whether they did.
        if machine.room().saturating_add(chunk.machine.room()) > limit {
            return Err(TOO_DEEP);
        }
        chunk.machine.handles().skip(1).try_for_each(|state| machine.open(state))?;
        machine.class = chunk.machine.class;
        self.end_segment(chunk.log.length().unwrap_or(0))?;
        try_push(&mut self.chunks, chunk.log)
    }

    /// Notes that the moves of the current chunk come next, up to its first `chunk_moves`.
    fn end_segment(&mut self, chunk_moves: usize) -> Result<(), Miss> {
        self.join_log.length().map_or(Ok(()), |join_moves| {
            try_push(
                &mut self.segments,
                Segment { join_moves, chunk: self.chunks.len(), chunk_moves },
            )
        })
    }
}

impl Joined<Vec<Logged>> {
    /// Gives all moves to `tree`, from last to first.
    #[inline]
    pub(super) fn give_to(&self, tree: &mut TreeBuilder<'_>) -> Result<(), Miss> {
        let mut join_log = self.join_log.as_slice();
        for (index, &Segment { join_moves, chunk, chunk_moves }) in
            self.segments.iter().enumerate().rev()
        {
            tree.take(&join_log[join_moves..])?;
            join_log = &join_log[..join_moves];
            let earlier = self.segments[..index].last().filter(|earlier| earlier.chunk == chunk);
            tree.take(
                &self.chunks[chunk][earlier.map_or(0, |earlier| earlier.chunk_moves)..chunk_moves],
            )?;
        }
        tree.take(join_log)
    }
}
