//! Runs a deterministic pushdown automaton from its tables.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::base::profile::{Meter, Profile, Tally};
use crate::error::{END_OF_INPUT, Error};
use crate::machines::stream::{Place, Reader};
use tmg_tables::Alphabet;
pub use tmg_tables::pushdown::{NONE, Pair, PushdownAutomaton};

/// Why a run has rejected its input.
#[derive(Clone, Copy)]
pub enum PushdownFault {
    /// The automaton has no move, or does not accept at the end of the input.
    Stuck,
    /// There is no memory for the stack.
    OutOfMemory,
}

/// One run over one input.
pub struct PushdownRun<'a> {
    automaton: &'a PushdownAutomaton<'a>,
    state: u32,
    stack: Vec<u32>,
    /// Whether the automaton has been in an accepting configuration since it read its latest
    /// symbol.
    has_accepted: bool,
    at: usize,
    /// The number of moves so far, for a profile.
    moves: usize,
}

impl<'a> PushdownRun<'a> {
    /// A run at the start of an input.
    #[inline]
    #[must_use]
    pub fn new(automaton: &'a PushdownAutomaton<'a>) -> Self {
        Self { automaton, state: 0, stack: Vec::from([0]), has_accepted: false, at: 0, moves: 0 }
    }

    /// Whether the automaton accepts `input`.
    #[inline]
    #[must_use]
    pub fn matches(mut self, input: &[u8]) -> bool {
        self.read(input, true).is_ok()
    }

    /// Like [`Self::matches`], with an error that says why not.
    #[inline]
    pub fn recognize(mut self, input: &[u8]) -> Result<(), Error> {
        self.read(input, true).map_err(|fault| self.describe_in(fault, input))
    }

    /// Counts each move as one step.
    #[inline]
    #[must_use]
    pub fn profile(mut self, input: &[u8]) -> Profile {
        _ = self.read(input, true);
        let mut tally = Tally::default();
        tally.add(0, self.moves + 1, 0);
        Profile::new(&["word"], &tally, 0)
    }

    #[inline(always)]
    fn pair(&self) -> Pair {
        let symbols = self.automaton.symbols.len();
        let top = self.stack.last().map_or(symbols, |&top| top as usize);
        self.automaton.pairs[self.state as usize * (symbols + 1) + top]
    }

    /// Makes one move. Gives false if that would need a symbol past the end of `window`.
    #[inline(always)]
    fn step(&mut self, window: &[u8]) -> Result<bool, PushdownFault> {
        let Pair { spontaneous: mut next, row, accepts } = self.pair();
        self.has_accepted |= accepts;
        if next == NONE {
            let Some((class, end)) = self.automaton.classes.at(window, self.at) else {
                return Ok(false);
            };
            next = self.automaton.reads[row as usize + class];
            if next == NONE {
                return Err(PushdownFault::Stuck);
            }
            self.at = end;
            self.has_accepted = false;
        }
        let (state, pushed, _) = self.automaton.moves[next as usize];
        self.stack.pop();
        self.stack.try_reserve(pushed.len()).map_err(|_| PushdownFault::OutOfMemory)?;
        pushed.iter().for_each(|&symbol| self.stack.push(symbol));
        self.state = state;
        self.moves = self.moves.wrapping_add(1);
        Ok(true)
    }
}

impl Reader for PushdownRun<'_> {
    type Fault = PushdownFault;

    #[inline]
    fn alphabet(&self) -> Alphabet {
        self.automaton.classes.alphabet
    }

    #[inline]
    fn read(&mut self, window: &[u8], is_last: bool) -> Result<(), PushdownFault> {
        while self.step(window)? {}
        if is_last && !self.has_accepted { Err(PushdownFault::Stuck) } else { Ok(()) }
    }

    #[inline]
    fn release(&mut self, _window: &[u8]) -> (usize, Option<usize>) {
        (core::mem::take(&mut self.at), None)
    }

    #[inline]
    fn place(&self, _fault: PushdownFault) -> Option<usize> {
        Some(self.at)
    }

    #[inline]
    fn describe(&self, fault: PushdownFault, place: Place<'_>) -> Error {
        let PushdownAutomaton { classes, states, symbols, reads, moves, .. } = self.automaton;
        if let PushdownFault::OutOfMemory = fault {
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
        Error::led_by(place.location, &lead, expected, place.rest)
    }
}

#[cfg(feature = "interpreter")]
impl PushdownRun<'_> {
    /// Passes each configuration to `observe`: the state, the input, and the stack with its top
    /// first.
    pub(crate) fn trace(
        mut self,
        input: &[u8],
        observe: &mut dyn FnMut(crate::explain::Trace<'_>),
    ) {
        const MAX_SHOWN: usize = 20;
        loop {
            let (read, unread) = crate::error::around(input, self.at);
            let shown = self
                .stack
                .iter()
                .rev()
                .take(MAX_SHOWN)
                .map(|&symbol| self.automaton.symbols[symbol as usize]);
            let stack: Vec<&str> =
                shown.chain((self.stack.len() > MAX_SHOWN).then_some("…")).collect();
            let text = format!(
                "({}, {read}↑{unread}, [{}])",
                self.automaton.states[self.state as usize],
                stack.join(" ")
            );
            observe(crate::explain::Trace::Configuration(&text));
            if !self.step(input).is_ok_and(|has_moved| has_moved) {
                return;
            }
        }
    }
}
