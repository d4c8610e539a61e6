//! Runs a block from its tables alone, with the results and errors of its generated code.
//!
//! The table of nodes holds each rule twice. The *quiet* copy has nothing that only errors need, and
//! counts nesting: it does the work of generated code. The copy as written then explains a
//! rejection, just as it does for that code.

mod guest;
mod lexer;

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::cell::RefCell;

use guest::Guest;
pub use lexer::FloydWay;
use lexer::Lexer;

use crate::base::grammar::Grammar;
use crate::base::outcome::{OUT_OF_MEMORY, TOO_DEEP};
use crate::base::profile::{Meter, Profile, Tally};
use crate::error::{Error, Locator};
use crate::explain::{self, Quiet, Trace, Work};
use crate::machines::floyd::FloydStart;
use crate::machines::pushdown::PushdownRun;
use crate::machines::{earley, pushdown, schema, terms};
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

/// The way into a rule, by its machine.
pub enum Way<'a> {
    /// Of a `grammar`, or an LL(1) `bnf` block.
    Descent(Descent),
    /// Of a `floyd` block.
    Floyd(FloydWay<'a>),
    /// Of a `schema`, with a name for each of its variables.
    Schema(schema::SchemaStart<'a>, &'a [&'a str]),
    /// Of a `terms` block.
    Terms(TermsWay<'a>),
    /// Of any other context-free grammar, with what spells out a dot.
    Earley(earley::EarleyStart<'a>, &'a dyn Fn(u32) -> String),
    /// Of a deterministic `pushdown` block.
    Pushdown(&'a pushdown::PushdownAutomaton<'a>),
}

/// The nodes of a rule that is recognizer functions.
#[derive(Clone, Copy)]
pub struct Descent {
    /// That of the quiet copy.
    pub quiet: u32,
    /// That of the copy as written.
    pub as_written: u32,
    /// The rule's variant, if the block has any `#[recover]`.
    pub recovers_as: Option<u32>,
}

/// A `terms` block.
#[derive(Clone, Copy)]
pub struct TermsWay<'a> {
    /// Its constructors.
    pub signature: &'a terms::Signature<'a>,
    /// If that has no lexer, the node of the skipping.
    pub skip: u32,
    /// And those of the constructors, with their arities.
    pub constructors: &'a [(u32, u32)],
    /// What makes its trees.
    pub descent: Descent,
}

/// What has become of an input. It is accepted if there is no error.
pub struct Parse<'i, I: ?Sized> {
    /// There is one if it was asked for, the block has trees, and the input is accepted or recovered from.
    pub tree: Option<Tree<'i, &'static str, I>>,
    /// In order.
    pub errors: Vec<Error>,
    /// The tree of another derivation, and where the two part.
    pub ambiguity: Option<(Tree<'i, &'static str, I>, Error)>,
}

impl<I: ?Sized> Parse<'_, I> {
    const EMPTY: Self = Self { tree: None, errors: Vec::new(), ambiguity: None };
}

impl<'i, I: ?Sized> From<Tree<'i, &'static str, I>> for Parse<'i, I> {
    fn from(tree: Tree<'i, &'static str, I>) -> Self {
        Self { tree: Some(tree), ..Self::EMPTY }
    }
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
        let parsed = match self.way {
            Way::Descent(descent) => self.descend(descent, &guest, source, wants_tree),
            Way::Floyd(way @ FloydWay { goal, .. }) => Lexer::with(self, way, &guest, |lexer| {
                let entry = grammar.entry(
                    Lexer::recognize,
                    FloydStart { language: lexer, goal },
                    input,
                    lexer,
                );
                match wants_tree {
                    true => entry.derive(source, self.names).map(Parse::from),
                    false => entry.recognize().map(|_| Parse::EMPTY),
                }
            }),
            Way::Schema(start, _) => start.interpret(input).0.and_then(|()| match wants_tree {
                true => start.derive(source, self.names).map(Parse::from),
                false => Ok(Parse::EMPTY),
            }),
            Way::Terms(way) => self.count(way, &guest).and_then(|()| match wants_tree {
                true => self.descend(way.descent, &guest, source, true),
                false => Ok(Parse::EMPTY),
            }),
            Way::Earley(start, _) if wants_tree => start
                .trees(source, self.names)
                .map(|(tree, ambiguity)| Parse { ambiguity, ..tree.into() }),
            Way::Earley(start, _) => start.recognize(input).map(|()| Parse::EMPTY),
            Way::Pushdown(automaton) => {
                PushdownRun::new(automaton).recognize(input).map(|()| Parse::EMPTY)
            }
        };
        let parsed = parsed.unwrap_or_else(|error| Parse { errors: vec![error], ..Parse::EMPTY });
        guest.check().map(|()| parsed)
    }

    /// A tree of one node, of the first rule.
    pub fn lone_node<'i, I: AsRef<[u8]> + ?Sized>(
        &self,
        source: &'i I,
    ) -> Option<Tree<'i, &'static str, I>> {
        let mut nodes = crate::tree::Nodes::new(source.as_ref().len()).ok()?;
        nodes.close(0, 0, 0..source.as_ref().len()).ok()?;
        Some(Tree::new(source, self.names, nodes.into_reversed()))
    }

    fn descend<'i, I: AsRef<[u8]> + ?Sized>(
        &self,
        Descent { quiet, as_written, recovers_as }: Descent,
        guest: &Guest<'_>,
        source: &'i I,
        wants_tree: bool,
    ) -> Result<Parse<'i, I>, Error> {
        let (grammar, input, host) = (&self.grammar, source.as_ref(), &mut { guest });
        let mut run = Quiet::new(&self.grammar, self.viable, input, host, wants_tree);
        let (outcome, too_deep_at) = (run.run(quiet, 0), run.too_deep_at());
        let (records, errors) = match (outcome.and_then(|_| run.into_records()), recovers_as) {
            (Ok(records), _) => (records, Vec::new()),
            (Err(TOO_DEEP), _) => {
                let location = Locator::new(input, grammar.alphabet).locate(too_deep_at);
                return Err(Error::too_deep(location, grammar.limits.depth));
            }
            (Err(OUT_OF_MEMORY), _) => return Err(Error::out_of_memory()),
            (Err(_), None) => {
                return Err(explain::attempt(grammar, as_written, input, 0, host).error);
            }
            (Err(_), Some(root)) => explain::recovery(grammar, as_written, input, host, root)
                .ok_or_else(Error::out_of_memory)?,
        };
        Ok(Parse {
            tree: wants_tree.then(|| Tree::new(source, self.names, records)),
            errors,
            ambiguity: None,
        })
    }

    fn count(
        &self,
        TermsWay { signature, skip, constructors, .. }: TermsWay<'_>,
        guest: &Guest<'_>,
    ) -> Result<(), Error> {
        let (input, host, goal) = (guest.input, &mut { guest }, terms::TermsGoal::Term);
        let mut run = Quiet::new(&self.grammar, self.viable, input, host, false);
        let arity = |index: usize| constructors.get(index).map(|&(_, arity)| arity);
        let read = |index: Option<usize>, at: usize| {
            run.run(index.map_or(skip, |index| constructors[index].0), at)
        };
        let count: terms::Count<'_> = match signature.lexer {
            Some(_) => terms::Count::by_lexer(signature, input, goal),
            None => terms::Count::by_reading(
                signature,
                self.grammar.limits,
                input.len(),
                goal,
                arity,
                read,
            ),
        };
        count.into_result(input).map(|_| ())
    }

    /// Recognizes the input, passes each thing that it does to `observe`, and counts the work. Only
    /// the rules that the table marks as traced are seen.
    pub fn trace(
        &self,
        input: &[u8],
        observe: &mut dyn FnMut(Trace<'_>),
    ) -> Result<Profile, NeedsRust> {
        Ok(match self.way {
            Way::Schema(start, labels) => {
                start.trace(labels, input, observe);
                start.interpret(input).1
            }
            Way::Earley(start, label) => {
                start.trace(label, input, observe);
                start.profile(input)
            }
            Way::Pushdown(automaton) => {
                PushdownRun::new(automaton).trace(input, observe);
                PushdownRun::new(automaton).profile(input)
            }
            Way::Descent(_) | Way::Floyd(_) | Way::Terms(_) => self.trace_nodes(input, observe)?,
        })
    }

    fn trace_nodes(
        &self,
        input: &[u8],
        observe: &mut dyn FnMut(Trace<'_>),
    ) -> Result<Profile, NeedsRust> {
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
            Way::Descent(Descent { quiet, .. })
            | Way::Terms(TermsWay { descent: Descent { quiet, .. }, .. }) => {
                _ = Quiet::new(&self.grammar, self.viable, input, &mut &guest, false).run(quiet, 0)
            }
            Way::Floyd(way @ FloydWay { goal, .. }) => Lexer::with(self, way, &guest, |lexer| {
                _ = self.grammar.limits.run_machine(lexer, |run| {
                    FloydStart { language: lexer, goal }
                        .trace(run, input, |trace| observer.borrow_mut()(trace, None))
                });
            }),
            _ => {}
        }
        guest.check()?;
        Ok(Profile::new(self.grammar.rules, &tally, 0))
    }
}
