//! What the generated functions of a schema's `pub` rule call.

use alloc::vec::Vec;

use super::Schema;
use super::automaton::TsAutomaton;
use crate::base::block::BlockTables;
use crate::base::profile::{Profile, Rereading, Tally};
use crate::entry::Explain;
use crate::error::{Error, Locator};
use crate::run::{Recognizer, Run};
use crate::tree::Tree;

/// A `pub` rule: its schema, and the index of its variable.
#[derive(Clone, Copy)]
pub struct SchemaStart<'s>(pub &'s Schema<'s>, pub u32);

/// What generated recognizers read: a copy of the input, followed by a zero that stands for the
/// endmarker.
fn marked(input: &[u8]) -> Result<Vec<u8>, Error> {
    let mut marked = Vec::new();
    marked.try_reserve_exact(input.len() + 1).map_err(|_| Error::out_of_memory())?;
    marked.extend_from_slice(input);
    marked.push(0);
    Ok(marked)
}

impl SchemaStart<'_> {
    /// The length that the generated recognizer `rule` matches, without the endmarker.
    pub fn recognize<const SITES: usize, const SCANS: usize>(
        self,
        grammar: &BlockTables<'_>,
        rule: Recognizer<(), (), SITES, SCANS>,
        input: &[u8],
    ) -> Result<usize, Error> {
        Ok(grammar.entry(rule, self, &marked(input)?, ()).recognize()?.min(input.len()))
    }

    /// Whether the generated recognizer `rule` matches.
    pub fn matches<const SITES: usize, const SCANS: usize>(
        grammar: &BlockTables<'_>,
        rule: Recognizer<(), (), SITES, SCANS>,
        input: &[u8],
    ) -> bool {
        marked(input).is_ok_and(|marked| grammar.limits.matches(rule, &marked, ()))
    }

    /// The work done by `counting`, which is `rule` with a meter that counts.
    pub fn profile<const SITES: usize, const SCANS: usize>(
        self,
        grammar: &BlockTables<'_>,
        (rule, counting): (Recognizer<(), (), SITES, SCANS>, Recognizer<Tally, (), SITES, SCANS>),
        input: &[u8],
    ) -> Profile {
        match marked(input) {
            Ok(marked) => grammar.entry(rule, self, &marked, ()).profile(counting),
            Err(_) => Profile::new(&[], &Tally::default(), 0),
        }
    }

    /// The tree of an input that is accepted.
    pub fn derive<'i, I: AsRef<[u8]> + ?Sized, R>(
        self,
        source: &'i I,
        rules: &'static [R],
    ) -> Result<Tree<'i, R, I>, Error> {
        let records = TsAutomaton::new(self.0, source.as_ref(), true).derive(self.1);
        Ok(Tree::new(source, rules, records.ok_or_else(Error::out_of_memory)?))
    }

    /// Runs the TS-automaton, and gives its verdict and its work.
    #[inline]
    pub(crate) fn interpret(self, input: &[u8]) -> (Result<(), Error>, Profile) {
        let mut automaton = TsAutomaton::<Tally>::new(self.0, input, true);
        let ended = automaton.run(self.1, 0);
        (automaton.verdict(self.1, ended), Profile::new(self.0.names, &automaton.meter, 0))
    }
}

impl<const SITES: usize, const SCANS: usize> Explain<(), SITES, SCANS> for SchemaStart<'_> {
    fn rejection(
        &self,
        grammar: &BlockTables<'_>,
        _run: &mut Run<Rereading, (), SITES, SCANS>,
        marked: &[u8],
    ) -> (Error, usize) {
        let (verdict, profile) = self.interpret(&marked[..marked.len() - 1]);
        let start = || Locator::new(&[], grammar.alphabet).locate(0);
        (verdict.err().unwrap_or_else(|| Error::inconsistent(start())), profile.steps())
    }
}
