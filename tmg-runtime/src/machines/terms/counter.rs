//! The machine: a rank, and the state of the lexer.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::{Arities, Signature, Step, TermsLexer};
use crate::base::outcome::{Miss, TOO_DEEP};
use crate::error::{END_OF_INPUT, Error};
use crate::machines::stream::{Place, Reader};
use crate::scan::{RANK_BLOCK, pass_blocks};
use tmg_tables::Alphabet;

/// What a run is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TermsGoal {
    /// The whole input is a term.
    Term,
    /// It starts with one.
    Prefix,
    /// It is any string of constructors.
    Rank,
}

/// Why a run has stopped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fault {
    /// No constructor starts where the latest token does.
    Unknown,
    /// That token comes after a whole term.
    Excess,
    /// The input ends before the term does.
    Missing,
    /// A prefix ends here, which is no error.
    Complete,
    /// A recursive token has passed this limit, given the nesting allowed.
    Limit(Miss, usize),
}

/// One run over one input.
#[derive(Clone, Copy)]
pub struct Counter<'s> {
    pub(super) signature: &'s Signature<'s>,
    goal: TermsGoal,
    pub(crate) rank: i64,
    /// No constructor has been read at a lower rank.
    pub(super) lowest: i64,
    pub(super) row: u32,
    pub(crate) at: usize,
    /// The start of the latest token, unless that lies before the window.
    pub(super) token: Option<usize>,
}

impl<'s> Counter<'s> {
    /// At the start of an input.
    #[inline]
    #[must_use]
    pub fn new(signature: &'s Signature<'s>, goal: TermsGoal) -> Self {
        Self { signature, goal, rank: 1, lowest: 1, row: 0, at: 0, token: Some(0) }
    }

    /// Takes the latest token, which is a constructor and ends at `end`.
    #[inline(always)]
    pub(super) fn emit(&mut self, arity: u32, end: usize) -> Result<(), Fault> {
        if self.rank <= 0 && self.goal != TermsGoal::Rank {
            return Err(Fault::Excess);
        }
        self.lowest = self.lowest.min(self.rank);
        self.rank = self.rank.saturating_add(i64::from(arity) - 1);
        self.pass(end);
        if self.rank == 0 && self.goal == TermsGoal::Prefix { Err(Fault::Complete) } else { Ok(()) }
    }

    /// Starts a token at `at`.
    #[inline(always)]
    pub(super) fn pass(&mut self, at: usize) {
        (self.row, self.at, self.token) = (0, at, Some(at));
    }

    /// Once all tokens have been read.
    #[inline]
    pub(super) fn end(&self) -> Result<(), Fault> {
        if self.rank == 0 || self.goal == TermsGoal::Rank { Ok(()) } else { Err(Fault::Missing) }
    }

    /// Reads until it first comes to the end of `input`.
    #[inline]
    pub(super) fn advance(&mut self, lexer: &TermsLexer<'_>, input: &[u8]) -> Result<(), Fault> {
        // A copy stays in registers.
        let mut own = *self;
        let result = match &lexer.bytes {
            Some(arities) => own.advance_by_blocks(lexer, arities, input),
            None => own.advance_by_symbols(lexer, input),
        };
        *self = own;
        result
    }

    /// The vectors leave alone each block where something happens.
    #[inline(always)]
    fn advance_by_blocks(
        &mut self,
        lexer: &TermsLexer<'_>,
        arities: &Arities,
        input: &[u8],
    ) -> Result<(), Fault> {
        let floor = if self.goal == TermsGoal::Rank { i64::MIN } else { 0 };
        while self.at < input.len() {
            let passed =
                pass_blocks(arities, &input[self.at..], &mut self.rank, &mut self.lowest, floor);
            self.pass(self.at + passed);
            let end = lexer.classes.boundary(input, input.len().min(self.at + RANK_BLOCK));
            self.advance_by_symbols(lexer, &input[..end])?;
        }
        Ok(())
    }

    #[inline(always)]
    fn advance_by_symbols(&mut self, lexer: &TermsLexer<'_>, input: &[u8]) -> Result<(), Fault> {
        while let Some((class, end)) = lexer.classes.at(input, self.at) {
            self.step(lexer, class, |back| lexer.classes.before(input, end, back))?;
        }
        Ok(())
    }

    /// `before` gives the place so many symbols before the end of this one.
    #[inline(always)]
    fn step(
        &mut self,
        lexer: &TermsLexer<'_>,
        class: usize,
        before: impl Fn(usize) -> usize,
    ) -> Result<(), Fault> {
        match lexer.steps[self.row as usize + class] {
            Step::Go(row) => (self.row, self.at) = (row, before(0)),
            Step::Emit(arity, back) => self.emit(arity, before(back.into()))?,
            Step::Skip(back) => self.pass(before(back.into())),
            Step::Unknown => return Err(Fault::Unknown),
        }
        Ok(())
    }
}

impl Reader for Counter<'_> {
    type Fault = Fault;

    #[inline]
    fn alphabet(&self) -> Alphabet {
        self.signature.alphabet
    }

    #[inline]
    fn read(&mut self, window: &[u8], is_last: bool) -> Result<(), Fault> {
        let lexer = self.signature.lexer.ok_or(Fault::Unknown)?;
        self.advance(lexer, window)?;
        // The end is given back like a symbol, and so may be what comes before it.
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
        (self.at, self.token) =
            (self.at - length, self.token.and_then(|token| token.checked_sub(length)));
        (length, pinned)
    }

    #[inline]
    fn place(&self, _fault: Fault) -> Option<usize> {
        self.token
    }

    #[inline]
    fn describe(&self, fault: Fault, place: Place<'_>) -> Error {
        let names =
            || self.signature.names.iter().map(|&name| String::from(name)).collect::<Vec<String>>();
        let is_whole = self.rank == 0 && self.goal == TermsGoal::Term;
        let expected = if is_whole { Vec::from([END_OF_INPUT.into()]) } else { names() };
        let lead = match (fault, self.rank) {
            (Fault::Limit(TOO_DEEP, levels), _) => return Error::too_deep(place.location, levels),
            (Fault::Limit(..), _) => return Error::out_of_memory(),
            (Fault::Unknown, _) => "unknown symbol".into(),
            (Fault::Excess | Fault::Complete, _) => "the term has ended early".into(),
            (Fault::Missing, 1) => "1 operand is missing".into(),
            (Fault::Missing, rank) => format!("{rank} operands are missing"),
        };
        Error::syntax(place.location, expected, &place.found(self.alphabet())).led_by(&lead)
    }
}
