//! Finds the tokens of a `floyd` block without generated code, by running the quiet node of each
//! candidate and taking the longest match.

use alloc::vec::Vec;
use core::cell::RefCell;

use super::Interpreter;
use super::host::InterpreterHost;
use crate::base::outcome::{Miss, Outcome};
use crate::base::profile::Meter;
use crate::explain::Quiet;
use crate::machines::floyd::{FloydAutomaton, FloydGoal, FloydStart, Language, Lexeme};
use crate::run::Run;
use crate::run::hooks::{Hooks, Span};

/// A `floyd` block, and one of its `pub` rules.
#[derive(Clone, Copy)]
pub struct FloydWay<'a> {
    /// The block's tables. The nodes that they name are those of the copy as written.
    pub automaton: &'a FloydAutomaton<'a>,
    /// The rule.
    pub goal: &'a FloydGoal<'a>,
    /// The quiet node of the skipping.
    pub skip: u32,
    /// For each byte, the tokens that may start with it, each with its quiet node. Of two matches
    /// of equal length, the first wins.
    pub tokens: &'a [Vec<(u16, u32)>],
}

/// The lexer of one run. It is passed as the run's hooks too, because a recognizer is a plain
/// function and has no other way to reach it.
#[derive(Clone, Copy)]
pub(super) struct InterpretedLexer<'l, 'm, 'h> {
    way: FloydWay<'l>,
    host: &'l InterpreterHost<'h>,
    quiet: &'l RefCell<Quiet<'m>>,
}

impl<'h> InterpretedLexer<'_, '_, 'h> {
    pub(super) fn with<T>(
        interpreter: &Interpreter<'_>,
        way: FloydWay<'_>,
        host: &InterpreterHost<'h>,
        work: impl FnOnce(InterpretedLexer<'_, '_, 'h>) -> T,
    ) -> T {
        work(InterpretedLexer {
            way,
            host,
            quiet: &RefCell::new(Quiet::new(
                &interpreter.grammar,
                interpreter.viable,
                host.input,
                &mut { host },
                false,
            )),
        })
    }

    pub(super) fn recognize(run: &mut Run<(), Self, 0, 0>, input: &[u8], _at: usize) -> Outcome {
        FloydStart { language: run.hooks, goal: run.hooks.way.goal }.recognize(run, input)
    }

    fn read<M>(self, run: &mut Run<M, Self, 0, 0>, node: u32, at: usize) -> Outcome {
        let mut quiet = self.quiet.borrow_mut();
        quiet.run(node, at).inspect_err(|_| run.status.too_deep_at = quiet.too_deep_at())
    }
}

impl Language<Self, 0, 0> for InterpretedLexer<'_, '_, '_> {
    fn automaton(&self) -> &FloydAutomaton<'_> {
        self.way.automaton
    }

    fn skip<M: Meter>(self, run: &mut Run<M, Self, 0, 0>, _input: &[u8], at: usize) -> Outcome {
        // Each pass over the input starts here.
        if at == 0 {
            self.quiet.borrow_mut().forget();
        }
        self.read(run, self.way.skip, at)
    }

    fn token<M: Meter>(
        self,
        run: &mut Run<M, Self, 0, 0>,
        input: &[u8],
        start: usize,
    ) -> Result<Lexeme, Miss> {
        let Some(&byte) = input.get(start) else { return Ok(Lexeme::new(0, start, start)) };
        let mut lexeme = Lexeme::none(start);
        for &(token, node) in &self.way.tokens[usize::from(byte)] {
            lexeme.offer(token, self.read(run, node, start))?;
        }
        lexeme.longest()
    }
}

impl Hooks<0, 0> for InterpretedLexer<'_, '_, '_> {
    fn hook<M: Meter>(
        self,
        _run: &mut Run<M, Self, 0, 0>,
        _input: &[u8],
        number: usize,
        at: usize,
        spans: &[Span],
    ) -> Outcome {
        self.host.run_hook(number, at, spans)
    }
}
