//! What the generated functions of a `terms` block call.

use super::{Counter, Signature, TermsFault, TermsGoal};
use crate::base::block::Limits;
use crate::base::outcome::{FAIL, Miss, Outcome, TOO_DEEP};
use crate::base::profile::{Meter, Profile, Tally};
use crate::error::Error;
use crate::machines::stream::Reader;
use crate::run::Recognizer;

/// The result of one finished run.
pub struct Count<'s, M = ()> {
    pub(super) counter: Counter<'s>,
    pub(super) ended: Result<(), TermsFault>,
    pub(super) meter: M,
}

impl<'s, M: Meter> Count<'s, M> {
    /// Runs the signature's lexer over `input`.
    #[inline]
    pub fn by_lexer(signature: &'s Signature<'s>, input: &[u8], goal: TermsGoal) -> Self {
        let mut counter = Counter::new(signature, goal);
        if goal == TermsGoal::Rank {
            // The lowest rank is of no interest. With this bound the vector code only adds, and
            // never searches for it.
            counter.lowest = i64::MIN;
        }
        Count { ended: counter.read(input, true), counter, meter: M::default() }
    }

    /// For a signature without a lexer. `constructors` holds a generated recognizer and an arity
    /// for each, and the first that matches is taken.
    pub fn by_recognizers<const SITES: usize, const SCANS: usize>(
        signature: &'s Signature<'s>,
        limits: Limits,
        skip: Recognizer<M, (), SITES, SCANS>,
        constructors: &[(Recognizer<M, (), SITES, SCANS>, u32)],
        input: &[u8],
        goal: TermsGoal,
    ) -> Self {
        let count = limits.run_machine((), |run| {
            let read = |token: Recognizer<M, (), SITES, SCANS>, at| token(run, input, at);
            let mut count =
                Self::by_reading(signature, limits, skip, constructors, input.len(), goal, read);
            count.meter = core::mem::take(&mut run.meter);
            match count.ended {
                Err(TermsFault::Limit(miss, _)) if miss != TOO_DEEP => Err(miss),
                _ => Ok(count),
            }
        });
        count.unwrap_or_else(|miss| Count {
            counter: Counter::new(signature, goal),
            ended: Err(TermsFault::Limit(miss, 0)),
            meter: M::default(),
        })
    }

    /// Counts an input of this `length`. `read` matches `skip`, or one of the `constructors`, at a
    /// position. A `T` is a generated recognizer, or for the interpreter a node.
    pub(crate) fn by_reading<T: Copy>(
        signature: &'s Signature<'s>,
        limits: Limits,
        skip: T,
        constructors: &[(T, u32)],
        length: usize,
        goal: TermsGoal,
        mut read: impl FnMut(T, usize) -> Outcome,
    ) -> Self {
        let mut counter = Counter::new(signature, goal);
        let fault = |miss: Miss| {
            if miss.is_a_limit() {
                TermsFault::Limit(miss, limits.depth)
            } else {
                TermsFault::Unknown
            }
        };
        let mut run = || loop {
            counter.start_token(read(skip, counter.at).map_err(fault)?);
            if counter.at == length {
                return counter.end();
            }
            let mut tried =
                constructors.iter().map(|&(token, arity)| (arity, read(token, counter.at)));
            let (arity, end) =
                tried.find(|(_, end)| *end != Err(FAIL)).ok_or(TermsFault::Unknown)?;
            counter.count(arity, end.map_err(fault)?)?;
        };
        Count { ended: run(), counter, meter: M::default() }
    }
}

impl Count<'_> {
    /// Whether the run has met its goal.
    #[inline]
    #[must_use]
    pub fn is_ok(&self) -> bool {
        matches!(self.ended, Ok(()) | Err(TermsFault::Complete))
    }

    /// The rank and the position at which the run has ended, or the error.
    #[inline]
    pub fn into_result(self, input: &[u8]) -> Result<(i64, usize), Error> {
        match self.ended {
            Err(fault) if !self.is_ok() => Err(self.counter.describe_in(fault, input)),
            _ => Ok((self.counter.rank, self.counter.at)),
        }
    }
}

impl Count<'_, Tally> {
    /// Charges one step for each byte to the rule `term`, which is the first of the `names`.
    #[inline]
    #[must_use]
    pub fn into_profile(mut self, names: &[&str]) -> Profile {
        self.meter.add(0, self.counter.at + 1, 0);
        Profile::new(names, &self.meter, 0)
    }
}
