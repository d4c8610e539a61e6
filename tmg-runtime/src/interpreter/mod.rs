//! Runs a block from its tables alone, with the results and errors of its generated code.
//!
//! The table of nodes holds each rule twice. The *quiet* copy has nothing that only errors need, and
//! counts nesting: it does the work of generated code. The copy as written then explains a
//! rejection, just as it does for that code.

mod guest;
mod lexer;

use alloc::vec;
use alloc::vec::Vec;
use core::cell::RefCell;

use guest::Guest;
pub use lexer::FloydWay;
use lexer::Lexer;

use crate::entry::Grammar;
use crate::error::{Error, Locator};
use crate::explain::{self, Quiet, Trace, Work};
use crate::floyd::Start;
use crate::outcome::{OUT_OF_MEMORY, TOO_DEEP};
use crate::profile::{Meter, Profile, Tally};
use crate::schema;
use crate::tree::Tree;

/// One `pub` rule.
pub struct Interpreter<'a> {
    /// Its block.
    pub grammar: Grammar<'a>,
    /// For each node, false on the bytes, or at the end, where it just fails; or empty, to try every node.
    pub viable: &'a [[bool; 257]],
    /// Where to start.
    pub way: Way<'a>,
    /// The variants of the block's `Rule` enum, by name.
    pub names: &'static [&'static str],
    /// The hooks that need no Rust.
    pub back_references: &'a [usize],
}

/// The way into a rule, by the kind of block.
pub enum Way<'a> {
    /// Of a `grammar`.
    Descent {
        /// The node of the quiet copy.
        quiet: u32,
        /// That of the copy as written.
        as_written: u32,
        /// The rule's variant, if the block has any `#[recover]`.
        recovers_as: Option<u32>,
    },
    /// Of a `floyd` block.
    Floyd(FloydWay<'a>),
    /// Of a `schema`, with a name for each of its variables.
    Schema(schema::Start<'a>, &'a [&'a str]),
}

/// What has become of an input. It is accepted if there is no error.
pub struct Parse<'i, I: ?Sized> {
    /// There is one if it was asked for, and the input is accepted or recovered from.
    pub tree: Option<Tree<'i, &'static str, I>>,
    /// In order.
    pub errors: Vec<Error>,
}

/// The run has come to the hook of this number, so its result is not known.
#[derive(Clone, Copy, Debug)]
pub struct NeedsRust(pub usize);

impl Interpreter<'_> {
    /// What `tree` or `recognize` gives; or `recover`, if the block has any `#[recover]`.
    pub fn parse<'i, I: AsRef<[u8]> + ?Sized>(
        &self,
        source: &'i I,
        wants_tree: bool,
    ) -> Result<Parse<'i, I>, NeedsRust> {
        let (grammar, input) = (&self.grammar, source.as_ref());
        let guest = Guest::new(input, self.back_references, None);
        let tree = |records| wants_tree.then(|| Tree::new(source, self.names, records));
        let parsed = match self.way {
            Way::Descent { quiet, as_written, recovers_as } => {
                let host = &mut &guest;
                let mut run = Quiet::new(self, input, host, wants_tree);
                let (outcome, too_deep_at) = (run.run(quiet, 0), run.too_deep_at());
                match (outcome.and_then(|_| run.into_records()), recovers_as) {
                    (Ok(records), _) => Ok((tree(records), Vec::new())),
                    (Err(TOO_DEEP), _) => Err(Error::too_deep(
                        Locator::new(input, grammar.alphabet).locate(too_deep_at),
                        grammar.limits.depth,
                    )),
                    (Err(OUT_OF_MEMORY), _) => Err(Error::out_of_memory()),
                    (Err(_), None) => {
                        Err(explain::attempt(grammar, as_written, input, 0, &mut &guest).error)
                    }
                    (Err(_), Some(root)) => {
                        explain::recovery(grammar, as_written, input, &mut &guest, root)
                            .map(|(records, errors)| (tree(records), errors))
                            .ok_or_else(Error::out_of_memory)
                    }
                }
            }
            Way::Floyd(way @ FloydWay { goal, .. }) => Lexer::with(self, way, &guest, |lexer| {
                let entry =
                    grammar.entry(Lexer::recognize, Start { language: lexer, goal }, input, lexer);
                let tree = if wants_tree {
                    Some(entry.derive(source, self.names)?)
                } else {
                    entry.recognize().map(|_| None)?
                };
                Ok((tree, Vec::new()))
            }),
            Way::Schema(start, _) => start.interpret(input).0.and_then(|()| {
                Ok((wants_tree.then(|| start.derive(source, self.names)).transpose()?, Vec::new()))
            }),
        };
        let (tree, errors) = parsed.unwrap_or_else(|error| (None, vec![error]));
        guest.check().map(|()| Parse { tree, errors })
    }

    /// Recognizes the input, passes each thing that it does to `observe`, and counts the work. Only
    /// the rules that the table marks as traced are seen.
    pub fn trace(
        &self,
        input: &[u8],
        observe: &mut dyn FnMut(Trace<'_>),
    ) -> Result<Profile, NeedsRust> {
        if let Way::Schema(start, labels) = self.way {
            start.trace(labels, input, observe);
            return Ok(start.interpret(input).1);
        }
        let (mut tally, mut running, mut before) = (Tally::default(), Vec::new(), Work::default());
        let own = if let Way::Floyd(way) = self.way { way.goal.account } else { 0 };
        let observer = RefCell::new(|trace: Trace<'_>, work: Option<Work>| {
            // A move of an automaton is one step.
            let steps = work.map_or(1, |work| work.steps - before.steps);
            let entries = work.map_or(0, |work| work.memo_entries - before.memo_entries);
            tally.add(running.last().copied().unwrap_or(own), steps, entries);
            before = work.unwrap_or(before);
            match trace {
                Trace::Enter(rule, _) => running.push(rule as usize),
                Trace::Match(_) | Trace::Fail | Trace::Stop => _ = running.pop(),
                _ => {}
            }
            observe(trace);
        });
        let guest = Guest::new(input, self.back_references, Some(&observer));
        match self.way {
            Way::Descent { quiet, .. } => {
                _ = Quiet::new(self, input, &mut &guest, false).run(quiet, 0)
            }
            Way::Floyd(way @ FloydWay { goal, .. }) => Lexer::with(self, way, &guest, |lexer| {
                _ = self.grammar.limits.attempt(lexer, |run| {
                    Start { language: lexer, goal }
                        .trace(run, input, |trace| observer.borrow_mut()(trace, None))
                });
            }),
            Way::Schema(..) => {}
        }
        guest.check()?;
        Ok(Profile::new(self.grammar.rules, &tally, 0))
    }
}
