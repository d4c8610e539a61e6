//! One input in chunks. A chunk is summed up by what it adds to the rank, and by its lowest point.
//!
//! It guesses the state of the lexer at its start from the few symbols before it. The join checks that
//! guess, and reads a chunk again if the guess was wrong or the term may end in it.

use alloc::vec::Vec;

use super::entry::Count;
use super::{Counter, Signature, TermsGoal, TermsLexer};
use crate::machines::schedule::Schedule;
use crate::machines::stream::Reader;

impl<'s> Count<'s> {
    /// The same as [`Self::by_lexer`] for a whole term.
    pub fn in_chunks(
        signature: &'s Signature<'s>,
        input: &[u8],
        schedule: &impl Schedule,
    ) -> Count<'s> {
        let (mut counter, cuts) =
            (Counter::new(signature, TermsGoal::Term), schedule.cuts(input.len()));
        let Some(lexer) = signature.lexer.filter(|_| !cuts.is_empty()) else {
            return Self::by_lexer(signature, input, TermsGoal::Term);
        };
        // A term ends in the last bytes, so the join takes those at once.
        let (settling, boundary) =
            (schedule.settling(), |at: usize| lexer.classes.boundary(input, at));
        let last = input.len().saturating_sub(settling);
        let edges: Vec<usize> =
            [0].into_iter().chain(cuts).chain([last]).map(|at| boundary(at.min(last))).collect();
        let sums = schedule.map(edges.len() - 1, |index| {
            let (start, end) = (edges[index], edges[index + 1]);
            Self::sum_up(
                signature,
                lexer,
                &input[..end],
                boundary(start.saturating_sub(settling)),
                start,
            )
        });
        let mut reread = input.len() - last;
        let joined =
            sums.into_iter().zip(edges.windows(2)).try_for_each(|(sum, edges)| match sum {
                Some((row, chunk))
                    if row == counter.row && counter.rank.saturating_add(chunk.lowest) > 0 =>
                {
                    counter.rank = counter.rank.saturating_add(chunk.rank);
                    (counter.row, counter.at, counter.token) =
                        (chunk.row, chunk.at, chunk.token.or(counter.token));
                    Ok(())
                }
                _ => {
                    reread += edges[1] - edges[0];
                    counter.advance(lexer, &input[..edges[1]])
                }
            });
        schedule.joined(reread);
        Count { ended: joined.and_then(|()| counter.read(input, true)), counter, meter: () }
    }

    /// The state that is guessed at `start`, and a run from there with a rank of 0.
    #[inline]
    fn sum_up(
        signature: &'s Signature<'s>,
        lexer: &TermsLexer<'_>,
        input: &[u8],
        from: usize,
        start: usize,
    ) -> Option<(u32, Counter<'s>)> {
        let mut chunk = Counter::new(signature, TermsGoal::Rank);
        chunk.pass(from);
        while chunk.advance(lexer, &input[..start]).is_err() {
            chunk.pass(lexer.classes.at(input, chunk.token?)?.1);
        }
        let row = chunk.row;
        (chunk.rank, chunk.lowest, chunk.token) = (0, 0, None);
        chunk.advance(lexer, input).ok().map(|()| (row, chunk))
    }
}
