//! Counts one input in chunks, on several threads.
//!
//! A chunk is summed up by what it adds to the rank, and by the lowest point on the way. It guesses
//! the lexer's state at its start by lexing a few symbols before it. The join then goes through the
//! chunks in order, and reads a chunk again only if its guess was wrong, or if the term may end
//! inside it.

use alloc::vec::Vec;

use super::entry::Count;
use super::{Counter, Signature, TermsGoal, TermsLexer};
use crate::machines::schedule::Schedule;
use crate::machines::stream::Reader;

impl<'s> Count<'s> {
    /// Gives the same result as [`Self::by_lexer`] with [`TermsGoal::Term`].
    pub fn in_chunks(
        signature: &'s Signature<'s>,
        input: &[u8],
        schedule: &impl Schedule,
    ) -> Count<'s> {
        let mut counter = Counter::new(signature, TermsGoal::Term);
        let cuts = schedule.cuts(input.len());
        let Some(lexer) = signature.lexer.filter(|_| !cuts.is_empty()) else {
            return Self::by_lexer(signature, input, TermsGoal::Term);
        };
        let settling = schedule.settling();
        let boundary = |at: usize| lexer.classes.boundary(input, at);
        // The chunk in which the term ends has to be read again. So the last few bytes belong to no
        // chunk, and the join reads them itself.
        let last = input.len().saturating_sub(settling);
        let bounds: Vec<usize> =
            [0].into_iter().chain(cuts).chain([last]).map(|at| boundary(at.min(last))).collect();
        let sums = schedule.map(bounds.len() - 1, |index| {
            let start = bounds[index];
            let end = bounds[index + 1];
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
            sums.into_iter().zip(bounds.windows(2)).try_for_each(|(sum, bounds)| match sum {
                Some((row, chunk))
                    if row == counter.row && counter.rank.saturating_add(chunk.lowest) > 0 =>
                {
                    counter.rank = counter.rank.saturating_add(chunk.rank);
                    counter.row = chunk.row;
                    counter.at = chunk.at;
                    counter.token = chunk.token.or(counter.token);
                    Ok(())
                }
                _ => {
                    reread += bounds[1] - bounds[0];
                    counter.advance(lexer, &input[..bounds[1]])
                }
            });
        schedule.joined(reread);
        Count { ended: joined.and_then(|()| counter.read(input, true)), counter, meter: () }
    }

    /// Lexes from `from` to `start` to guess the lexer's state there, and then counts the rest of
    /// `input` from a rank of 0. Gives that state and the counter, or `None` if the chunk has an
    /// unknown symbol.
    #[inline]
    fn sum_up(
        signature: &'s Signature<'s>,
        lexer: &TermsLexer<'_>,
        input: &[u8],
        from: usize,
        start: usize,
    ) -> Option<(u32, Counter<'s>)> {
        let mut chunk = Counter::new(signature, TermsGoal::Rank);
        chunk.start_token(from);
        while chunk.advance(lexer, &input[..start]).is_err() {
            chunk.start_token(lexer.classes.at(input, chunk.token?)?.1);
        }
        let row = chunk.row;
        chunk.rank = 0;
        chunk.lowest = 0;
        chunk.token = None;
        chunk.advance(lexer, input).ok().map(|()| (row, chunk))
    }
}
