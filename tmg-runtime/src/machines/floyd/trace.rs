//! Reports the moves of a Floyd automaton one by one, for the `tmg` command.

use alloc::vec::Vec;

use super::machine::{Move, MoveLog, Phase};
use super::{END, FloydAutomaton, FloydStart, Language, Lexeme};
use crate::base::outcome::Miss;
use crate::explain::Trace;
use crate::run::Run;

struct Tracer<F>(F);

impl<F: FnMut(Trace<'_>)> MoveLog for Tracer<F> {
    fn note(
        &mut self,
        automaton: &FloydAutomaton<'_>,
        made: Move,
        lexeme: Lexeme,
    ) -> Result<(), Miss> {
        if made.phase.is_flush() {
            let choices =
                automaton.choices[usize::from(automaton.tables.row(made.state, made.class))];
            let flushes = choices.iter().filter(|&&(terminal, ..)| terminal == END);
            let mut rules: Vec<u16> = flushes.map(|&(.., edge)| automaton.edge(edge).to).collect();
            rules.sort_unstable();
            rules.dedup();
            self.0(Trace::Flush(&rules));
        } else {
            let terminal = automaton.terminal_after(made.state, made.class, lexeme.token);
            let name = automaton.tables.names[usize::from(terminal)];
            self.0(Trace::Shift(name, lexeme.start..lexeme.end, made.phase == Phase::Open));
        }
        Ok(())
    }
}

impl<L> FloydStart<'_, L> {
    /// Recognizes the input, and passes each move to `observe`.
    pub(crate) fn trace<H>(
        self,
        run: &mut Run<(), H, 0, 0>,
        input: &[u8],
        observe: impl FnMut(Trace<'_>),
    ) -> Result<(), Miss>
    where
        L: Language<H, 0, 0>,
    {
        let automaton = self.language.automaton();
        self.moves(run, input, automaton.handle_limit(automaton.depth), Tracer(observe)).map(drop)
    }
}
