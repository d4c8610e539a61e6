//! What generated code supplies to the machine: the tables, a lexer, and the programs that build
//! values.

use super::{Action, END, FloydAutomaton, NONE, Phase};
use crate::base::outcome::{FAIL, Miss, Outcome};
use crate::base::profile::Meter;
use crate::run::Run;

/// One `floyd` block. Generated code implements this for a unit struct.
pub trait Language<H, const SITES: usize, const SCANS: usize>: Copy {
    /// The block's tables.
    fn automaton(&self) -> &FloydAutomaton<'_>;

    /// The end of the blanks at `at`.
    fn skip<M: Meter>(self, run: &mut Run<M, H, SITES, SCANS>, input: &[u8], at: usize) -> Outcome;

    /// The longest token at `start`. At the end of the input that is [`END`], written `#`.
    fn token<M: Meter>(
        self,
        run: &mut Run<M, H, SITES, SCANS>,
        input: &[u8],
        start: usize,
    ) -> Result<Lexeme, Miss>;

    /// The [`FloydAutomaton::atom`] of `token`, if the token is always a whole operand. The lexer
    /// has just branched on the token, so the compiler can join that branch with these constants,
    /// and the processor has one branch fewer to predict.
    #[inline(always)]
    fn atom(self, _token: u16) -> Option<Action> {
        None
    }

    /// Calls `step` with the number of each step that `program` has in this `phase`.
    #[inline(always)]
    fn perform(
        self,
        _phase: Phase,
        _program: u16,
        _step: impl FnMut(u16) -> Result<(), Miss>,
    ) -> Result<(), Miss> {
        Ok(())
    }

    /// The token after the blanks at `at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next<M: Meter>(
        self,
        run: &mut Run<M, H, SITES, SCANS>,
        input: &[u8],
        at: usize,
    ) -> Result<Lexeme, Miss> {
        let start = self.skip(run, input, at)?;
        self.token(run, input, start)
    }
}

/// One token of the input.
#[derive(Clone, Copy)]
pub struct Lexeme {
    pub(super) token: u16,
    pub(super) start: usize,
    pub(super) end: usize,
}

impl Lexeme {
    /// A match of the token with this number.
    #[inline(always)]
    #[must_use]
    pub fn new(token: u16, start: usize, end: usize) -> Self {
        Self { token, start, end }
    }

    /// The one-byte token at `start`, if there is one. `tokens` gives the token for each byte that
    /// no longer token starts with, and `#` for the others.
    #[inline(always)]
    #[must_use]
    pub fn of_byte(tokens: &[u16; 256], input: &[u8], start: usize) -> Option<Self> {
        let token = tokens[usize::from(*input.get(start)?)];
        (token != END).then(|| Self::new(token, start, start + 1))
    }

    /// Starts the search for the longest of several tokens at `start`.
    #[inline(always)]
    #[must_use]
    pub fn none(start: usize) -> Self {
        Self::new(NONE, start, start)
    }

    /// Takes `token` if its `outcome` is a longer match than any so far. So of two that tie, the
    /// first wins.
    #[inline(always)]
    pub fn offer(&mut self, token: u16, outcome: Outcome) -> Result<(), Miss> {
        match outcome {
            Ok(end) if end > self.end => (self.token, self.end) = (token, end),
            Ok(_) | Err(FAIL) => {}
            Err(miss) => return Err(miss),
        }
        Ok(())
    }

    /// The longest match that was offered, or a failure if there was none.
    #[inline(always)]
    pub fn longest(self) -> Result<Self, Miss> {
        if self.token == NONE { Err(FAIL) } else { Ok(self) }
    }

    #[inline(always)]
    pub(super) fn is_end(self) -> bool {
        self.token == END
    }
}
