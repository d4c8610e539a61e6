//! What the generated functions of a `floyd` block call, where that differs from a `grammar`.

use alloc::vec::Vec;

use super::derivation::Logged;
use super::machine::{FloydMachine, MoveLog};
use super::tree::TreeBuilder;
use super::viable::ViablePrefix;
use super::{END, FloydGoal, Language, Lexeme};
use crate::base::block::BlockTables;
use crate::base::outcome::{Miss, Outcome};
use crate::base::profile::{Meter, Rereading};
use crate::entry::{EntryPoint, Explain, RunHost};
use crate::error::{Error, Found, Locator};
use crate::explain;
use crate::machines::schedule::Schedule;
use crate::run::Run;
use crate::run::hooks::Hooks;
use crate::tree::{Records, Tree};

/// One `pub` rule of a block.
#[derive(Clone, Copy)]
pub struct FloydStart<'s, L> {
    /// The block.
    pub language: L,
    /// The rule.
    pub goal: &'s FloydGoal<'s>,
}

impl<L> FloydStart<'_, L> {
    /// Recognizes the whole input. Generated code wraps this in a recognizer function.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn recognize<M: Meter, H, const SITES: usize, const SCANS: usize>(
        self,
        run: &mut Run<M, H, SITES, SCANS>,
        input: &[u8],
    ) -> Outcome
    where
        L: Language<H, SITES, SCANS>,
    {
        let automaton = self.language.automaton();
        self.moves(run, input, automaton.handle_limit(automaton.depth), ()).map(|()| input.len())
    }

    /// Recognizes the whole input with at most `limit` handles open, and gives back `log` with the
    /// moves in it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn moves<G: MoveLog, M: Meter, H, const SITES: usize, const SCANS: usize>(
        self,
        run: &mut Run<M, H, SITES, SCANS>,
        input: &[u8],
        limit: usize,
        mut log: G,
    ) -> Result<G, Miss>
    where
        L: Language<H, SITES, SCANS>,
    {
        FloydMachine::new(0, limit).run(
            (self.language, self.goal),
            run,
            input,
            (0, usize::MAX),
            &mut log,
        )?;
        Ok(log)
    }
}

impl<L: Language<H, SITES, SCANS>, H: Hooks<SITES, SCANS>, const SITES: usize, const SCANS: usize>
    EntryPoint<'_, (), H, SITES, SCANS, FloydStart<'_, L>>
{
    /// The tree of `source`. `rules` lists the variants of the block's enum.
    #[inline]
    pub fn derive<'i, I: ?Sized, R>(
        &self,
        source: &'i I,
        rules: &'static [R],
    ) -> Result<Tree<'i, R, I>, Error> {
        let automaton = self.explanation.language.automaton();
        let limit = automaton.handle_limit(automaton.depth);
        let records = self.tree_from(|tree| {
            let moves: Vec<Logged> =
                self.grammar.limits.run_machine::<(), _, _, SITES, SCANS>(self.hooks, |run| {
                    self.explanation.moves(run, self.input, limit, Vec::new())
                })?;
            tree.take(&moves)
        });
        match records {
            Ok(records) => Ok(Tree::new(source, rules, records)),
            Err(_) => Err(self.recognize().err().unwrap_or_else(Error::out_of_memory)),
        }
    }

    /// Gives the same verdict as [`Self::recognize`], from chunks. A rejected input is read again
    /// in one piece, to find the error.
    #[inline]
    pub fn recognize_on(&self, schedule: &impl Schedule) -> Result<(), Error>
    where
        L: Sync,
        H: Sync,
    {
        let cuts = schedule.cuts(self.input.len());
        let input = (self.input, self.hooks);
        if !cuts.is_empty()
            && self
                .explanation
                .run_in_chunks::<(), H, SITES, SCANS>(self.grammar, input, schedule, &cuts)
                .is_ok()
        {
            return Ok(());
        }
        self.recognize().map(drop)
    }

    /// Gives the same result as [`Self::derive`], from chunks.
    #[inline]
    pub fn derive_on<'i, I: ?Sized, R>(
        &self,
        source: &'i I,
        rules: &'static [R],
        schedule: &impl Schedule,
    ) -> Result<Tree<'i, R, I>, Error>
    where
        L: Sync,
        H: Sync,
    {
        let cuts = schedule.cuts(self.input.len());
        let input = (self.input, self.hooks);
        let in_chunks = |tree: &mut TreeBuilder<'_>| {
            self.explanation.run_in_chunks(self.grammar, input, schedule, &cuts)?.give_to(tree)
        };
        match (!cuts.is_empty()).then(|| self.tree_from(in_chunks)) {
            Some(Ok(records)) => Ok(Tree::new(source, rules, records)),
            _ => self.derive(source, rules),
        }
    }

    fn tree_from(
        &self,
        give_moves: impl FnOnce(&mut TreeBuilder<'_>) -> Result<(), Miss>,
    ) -> Result<Records, Miss> {
        let mut tree = TreeBuilder::new(
            self.explanation.language.automaton(),
            self.explanation.goal,
            self.input.len(),
        )?;
        give_moves(&mut tree)?;
        tree.finish()
    }
}

impl<L: Language<H, SITES, SCANS>, H: Hooks<SITES, SCANS>, const SITES: usize, const SCANS: usize>
    Explain<H, SITES, SCANS> for FloydStart<'_, L>
{
    fn rejection(
        &self,
        grammar: &BlockTables<'_>,
        run: &mut Run<Rereading, H, SITES, SCANS>,
        input: &[u8],
    ) -> (Error, usize) {
        let language = self.language;
        let automaton = language.automaton();
        let mut prefix = ViablePrefix::new(automaton, self.goal.rule);
        let mut at = 0;
        let locate = |at: usize| Locator::new(input, grammar.alphabet).locate(at);
        // Reads tokens up to the first that cannot come at its place, or up to where none matches.
        let (start, token) = loop {
            let Ok(start) = language.skip(run, input, at) else {
                let attempt = explain::attempt(
                    grammar,
                    automaton.skipping,
                    input,
                    at,
                    &mut RunHost { run, input },
                );
                return (attempt.error, prefix.steps + attempt.steps);
            };
            let Ok(lexeme) = language.token(run, input, start) else { break (start, None) };
            match prefix.extend(lexeme.token) {
                Ok(true) if lexeme.is_end() => {
                    return (Error::inconsistent(locate(0)), prefix.steps);
                }
                Ok(true) => at = lexeme.end,
                Ok(false) => break (start, Some(lexeme)),
                Err(_) => return (Error::out_of_memory(), prefix.steps),
            }
        };
        let viable = prefix.viable();
        let mut partial = 0;
        // If no token matches, the best error may lie inside one, as in a string with a bad escape.
        // A token that stops the parse is preferred, and then the expected token that gets
        // farthest.
        let mut inside: Option<((bool, usize), Error)> = None;
        for token in (END + 1..automaton.tokens).filter(|_| token.is_none()) {
            let node = automaton.terminals[usize::from(token)].node;
            let attempt =
                explain::attempt(grammar, node, input, start, &mut RunHost { run, input });
            let rank = (attempt.has_stopped, attempt.error.offset());
            let is_viable = viable.contains(&token);
            prefix.steps += attempt.steps;
            partial = partial.max(attempt.partial);
            if (is_viable || attempt.has_stopped)
                && rank > inside.as_ref().map_or((false, start), |(best, _)| *best)
            {
                inside = Some((rank, attempt.error));
            }
        }
        let length = token.map_or(0, |Lexeme { end, .. }| end - start);
        let found = Found::new(&input[start..], grammar.alphabet, length, partial);
        let error = inside.map_or_else(
            || Error::syntax(locate(start), prefix.names(&viable), &found),
            |(_, error)| error,
        );
        (error, prefix.steps)
    }
}
