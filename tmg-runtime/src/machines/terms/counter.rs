//! The machine that counts the rank, and steps the lexer.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::{Arities, Signature, Step, TermsLexer};
use crate::base::outcome::{Miss, TOO_DEEP};
use crate::error::{END_OF_INPUT, Error};
use crate::machines::stream::{Place, Reader};
use crate::scan::{RANK_BLOCK, pass_blocks};
use tmg_tables::Alphabet;

/// What a run is to find out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TermsGoal {
    /// Whether the whole input is a term.
    Term,
    /// Where the term at the start of the input ends.
    Prefix,
    /// The rank of the input, which may be any string of constructors.
    Rank,
}

/// Why a run has stopped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TermsFault {
    /// No constructor matches at the start of the latest token.
    Unknown,
    /// The latest token comes after a whole term.
    Excess,
    /// The input ends before the term does.
    Missing,
    /// The term that [`TermsGoal::Prefix`] looks for has ended. This is a success.
    Complete,
    /// A recursive token has passed a limit. The number is the nesting that is allowed.
    Limit(Miss, usize),
}

/// One run over one input.
#[derive(Clone, Copy)]
pub struct Counter<'s> {
    pub(super) signature: &'s Signature<'s>,
    goal: TermsGoal,
    pub(crate) rank: i64,
    /// A lower bound on the rank before each constructor so far. The join of a parallel run
    /// tells from it whether the term may end inside a chunk.
    pub(super) lowest: i64,
    /// The lexer's state, as the index at which its row starts.
    pub(super) row: u32,
    pub(crate) at: usize,
    /// The start of the latest token, unless that lies before the window.
    pub(super) token: Option<usize>,
}

impl<'s> Counter<'s> {
    /// A counter at the start of an input.
    #[inline]
    #[must_use]
    pub fn new(signature: &'s Signature<'s>, goal: TermsGoal) -> Self {
        Self { signature, goal, rank: 1, lowest: 1, row: 0, at: 0, token: Some(0) }
    }

    /// Counts the latest token, which is a constructor of this `arity` and ends at `end`.
    #[inline(always)]
    pub(super) fn count(&mut self, arity: u32, end: usize) -> Result<(), TermsFault> {
        if self.rank <= 0 && self.goal != TermsGoal::Rank {
            return Err(TermsFault::Excess);
        }
        self.lowest = self.lowest.min(self.rank);
        self.rank = self.rank.saturating_add(i64::from(arity) - 1);
        self.start_token(end);
        if self.rank == 0 && self.goal == TermsGoal::Prefix {
            Err(TermsFault::Complete)
        } else {
            Ok(())
        }
    }

    /// Starts the next token at `at`.
    #[inline(always)]
    pub(super) fn start_token(&mut self, at: usize) {
        self.row = 0;
        self.at = at;
        self.token = Some(at);
    }

    /// The verdict, once all tokens have been read.
    #[inline]
    pub(super) fn end(&self) -> Result<(), TermsFault> {
        if self.rank == 0 || self.goal == TermsGoal::Rank {
            Ok(())
        } else {
            Err(TermsFault::Missing)
        }
    }

    /// Steps the lexer until it reaches the end of `input`, perhaps in the middle of a token.
    #[inline]
    pub(super) fn advance(
        &mut self,
        lexer: &TermsLexer<'_>,
        input: &[u8],
    ) -> Result<(), TermsFault> {
        // The compiler can keep a local copy in registers, but not what lies behind `self`.
        let mut copy = *self;
        let result = match &lexer.bytes {
            Some(arities) => copy.advance_by_blocks(lexer, arities, input),
            None => copy.advance_by_symbols(lexer, input),
        };
        *self = copy;
        result
    }

    /// Vector code takes the blocks in which nothing special happens. A block with an unknown byte,
    /// or in which the term may end, is read symbol by symbol.
    #[inline(always)]
    fn advance_by_blocks(
        &mut self,
        lexer: &TermsLexer<'_>,
        arities: &Arities,
        input: &[u8],
    ) -> Result<(), TermsFault> {
        let floor = if self.goal == TermsGoal::Rank { i64::MIN } else { 0 };
        while self.at < input.len() {
            let passed =
                pass_blocks(arities, &input[self.at..], &mut self.rank, &mut self.lowest, floor);
            self.start_token(self.at + passed);
            let end = lexer.classes.boundary(input, input.len().min(self.at + RANK_BLOCK));
            self.advance_by_symbols(lexer, &input[..end])?;
        }
        Ok(())
    }

    #[inline(always)]
    fn advance_by_symbols(
        &mut self,
        lexer: &TermsLexer<'_>,
        input: &[u8],
    ) -> Result<(), TermsFault> {
        while let Some((class, end)) = lexer.classes.at(input, self.at) {
            self.step(lexer, class, |back| lexer.classes.before(input, end, back))?;
        }
        Ok(())
    }

    /// Steps the lexer on one symbol of this `class`. `before(n)` is the position that lies `n`
    /// symbols before the end of that symbol.
    #[inline(always)]
    fn step(
        &mut self,
        lexer: &TermsLexer<'_>,
        class: usize,
        before: impl Fn(usize) -> usize,
    ) -> Result<(), TermsFault> {
        match lexer.steps[self.row as usize + class] {
            Step::Go(row) => (self.row, self.at) = (row, before(0)),
            Step::Emit(arity, back) => self.count(arity, before(back.into()))?,
            Step::Skip(back) => self.start_token(before(back.into())),
            Step::Unknown => return Err(TermsFault::Unknown),
        }
        Ok(())
    }
}

impl Reader for Counter<'_> {
    type Fault = TermsFault;

    #[inline]
    fn alphabet(&self) -> Alphabet {
        self.signature.alphabet
    }

    #[inline]
    fn read(&mut self, window: &[u8], is_last: bool) -> Result<(), TermsFault> {
        let lexer = self.signature.lexer.ok_or(TermsFault::Unknown)?;
        self.advance(lexer, window)?;
        // The end of the input is fed to the lexer like a symbol. That may end a token some symbols
        // back, and the lexer then reads those symbols again.
        while is_last && self.token != Some(window.len()) {
            let before =
                |back: usize| lexer.classes.before(window, window.len(), back.saturating_sub(1));
            self.step(lexer, lexer.classes.count, before)?;
            self.advance(lexer, window)?;
        }
        if is_last { self.end() } else { Ok(()) }
    }

    #[inline]
    fn release(&mut self, window: &[u8]) -> (usize, Option<usize>) {
        let length = self
            .signature
            .lexer
            .map_or(0, |lexer| lexer.classes.before(window, self.at, lexer.lookahead));
        let pinned = self.token.filter(|&token| token < length);
        self.at -= length;
        self.token = self.token.and_then(|token| token.checked_sub(length));
        (length, pinned)
    }

    #[inline]
    fn place(&self, _fault: TermsFault) -> Option<usize> {
        self.token
    }

    #[inline]
    fn describe(&self, fault: TermsFault, place: Place<'_>) -> Error {
        let names =
            || self.signature.names.iter().map(|&name| String::from(name)).collect::<Vec<String>>();
        let is_whole = self.rank == 0 && self.goal == TermsGoal::Term;
        let expected = if is_whole { Vec::from([END_OF_INPUT.into()]) } else { names() };
        let lead = match (fault, self.rank) {
            (TermsFault::Limit(TOO_DEEP, levels), _) => {
                return Error::too_deep(place.location, levels);
            }
            (TermsFault::Limit(..), _) => return Error::out_of_memory(),
            (TermsFault::Unknown, _) => "unknown symbol".into(),
            (TermsFault::Excess | TermsFault::Complete, _) => "the term has ended early".into(),
            (TermsFault::Missing, 1) => "1 operand is missing".into(),
            (TermsFault::Missing, rank) => format!("{rank} operands are missing"),
        };
        Error::led_by(place.location, &lead, expected, place.rest)
    }
}
