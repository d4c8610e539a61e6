//! Deterministic pushdown automata, on their tables.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::base::classes::Classes;
use crate::base::grammar::Alphabet;
use crate::base::profile::{Meter, Profile, Tally};
use crate::error::{END_OF_INPUT, Error};
use crate::machines::stream::{Place, Reader};

/// Stands for no move.
pub const NONE: u32 = u32::MAX;

/// A `pushdown` block with at most one move in each configuration. State 0 and symbol 0 are its start.
pub struct Automaton<'a> {
    /// The columns of its reading moves.
    pub classes: Classes<'a>,
    /// The names of the states.
    pub states: &'a [&'a str],
    /// Those of the stack symbols.
    pub symbols: &'a [&'a str],
    /// For each state, a pair for each symbol on top, and a last one for the empty stack.
    pub pairs: &'a [Pair],
    /// Rows of moves, by class.
    pub reads: &'a [u32],
    /// The state that each goes to, what replaces the top (new top last), and what errors call its input.
    pub moves: &'a [(u32, &'a [u32], &'a str)],
}

/// What a state and a top do. Spontaneous moves that end by popping that top are one move here, and
/// those that never end are none.
#[derive(Clone, Copy)]
pub struct Pair {
    /// Its spontaneous move.
    pub spontaneous: u32,
    /// Or else where its row starts.
    pub row: u32,
    /// It accepts, or its spontaneous moves come to a state that does.
    pub accepts: bool,
}

/// Why a run has stopped.
#[derive(Clone, Copy)]
pub enum Fault {
    /// It has no move, or it does not accept at the end.
    Stuck,
    /// There is no memory for the stack.
    OutOfMemory,
}

/// One run over one input.
pub struct Run<'a> {
    automaton: &'a Automaton<'a>,
    state: u32,
    stack: Vec<u32>,
    /// It has accepted since the latest symbol.
    has_accepted: bool,
    at: usize,
    moves: usize,
}

impl<'a> Automaton<'a> {
    /// At the start of an input.
    #[must_use]
    pub fn start(&'a self) -> Run<'a> {
        Run {
            automaton: self,
            state: 0,
            stack: Vec::from([0]),
            has_accepted: false,
            at: 0,
            moves: 0,
        }
    }

    /// Whether it accepts.
    #[must_use]
    pub fn matches(&self, input: &[u8]) -> bool {
        self.start().read(input, true).is_ok()
    }

    /// The same, with an error if not.
    pub fn recognize(&self, input: &[u8]) -> Result<(), Error> {
        let mut run = self.start();
        run.read(input, true).map_err(|fault| run.describe_in(fault, input))
    }

    /// Each move is a step.
    #[must_use]
    pub fn profile(&self, input: &[u8]) -> Profile {
        let (mut run, mut tally) = (self.start(), Tally::default());
        _ = run.read(input, true);
        tally.add(0, run.moves + 1, 0);
        Profile::new(&["word"], &tally, 0)
    }
}

impl Run<'_> {
    #[inline(always)]
    fn pair(&self) -> Pair {
        let symbols = self.automaton.symbols.len();
        let top = self.stack.last().map_or(symbols, |&top| top as usize);
        self.automaton.pairs[self.state as usize * (symbols + 1) + top]
    }

    /// Makes a move, unless that would have to read past the `window`.
    #[inline(always)]
    fn step(&mut self, window: &[u8]) -> Result<bool, Fault> {
        let Pair { spontaneous: mut next, row, accepts } = self.pair();
        self.has_accepted |= accepts;
        if next == NONE {
            let Some((class, end)) = self.automaton.classes.at(window, self.at) else {
                return Ok(false);
            };
            next = self.automaton.reads[row as usize + class];
            if next == NONE {
                return Err(Fault::Stuck);
            }
            (self.at, self.has_accepted) = (end, false);
        }
        let (state, pushed, _) = self.automaton.moves[next as usize];
        self.stack.pop();
        self.stack.try_reserve(pushed.len()).map_err(|_| Fault::OutOfMemory)?;
        pushed.iter().for_each(|&symbol| self.stack.push(symbol));
        (self.state, self.moves) = (state, self.moves.wrapping_add(1));
        Ok(true)
    }
}

impl Reader for Run<'_> {
    type Fault = Fault;

    fn alphabet(&self) -> Alphabet {
        self.automaton.classes.alphabet
    }

    fn read(&mut self, window: &[u8], is_last: bool) -> Result<(), Fault> {
        while self.step(window)? {}
        if is_last && !self.has_accepted { Err(Fault::Stuck) } else { Ok(()) }
    }

    fn release(&mut self, _window: &[u8]) -> (usize, Option<usize>) {
        (core::mem::take(&mut self.at), None)
    }

    fn place(&self, _fault: Fault) -> Option<usize> {
        Some(self.at)
    }

    fn describe(&self, fault: Fault, place: Place<'_>) -> Error {
        let Automaton { classes, states, symbols, reads, moves, .. } = self.automaton;
        if let Fault::OutOfMemory = fault {
            return Error::out_of_memory();
        }
        let row = &reads[self.pair().row as usize..][..classes.count];
        let names = row.iter().filter_map(|&next| Some(moves.get(next as usize)?.2));
        let expected =
            names.chain(self.has_accepted.then_some(END_OF_INPUT)).map(String::from).collect();
        let top = self
            .stack
            .last()
            .map_or("an empty stack".into(), |&top| format!("`{}` on top", symbols[top as usize]));
        let lead = format!("in state `{}` with {top}", states[self.state as usize]);
        Error::syntax(place.location, expected, &place.found(self.alphabet())).led_by(&lead)
    }
}

#[cfg(feature = "interpreter")]
impl Automaton<'_> {
    /// Tells of each configuration: the state, the input, and the stack with its top first.
    pub(crate) fn trace(&self, input: &[u8], observe: &mut dyn FnMut(crate::explain::Trace<'_>)) {
        const MAX_SHOWN: usize = 20;
        let mut run = self.start();
        loop {
            let (read, unread) = crate::error::around(input, run.at);
            let shown =
                run.stack.iter().rev().take(MAX_SHOWN).map(|&symbol| self.symbols[symbol as usize]);
            let stack: Vec<&str> =
                shown.chain((run.stack.len() > MAX_SHOWN).then_some("…")).collect();
            let text = format!(
                "({}, {read}↑{unread}, [{}])",
                self.states[run.state as usize],
                stack.join(" ")
            );
            observe(crate::explain::Trace::Configuration(&text));
            if !run.step(input).is_ok_and(|has_moved| has_moved) {
                return;
            }
        }
    }
}
