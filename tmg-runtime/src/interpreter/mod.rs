//! Runs a block from its tables alone, for the `tmg` command. Results and errors are those of
//! generated code.
//!
//! The table of nodes holds each rule twice. The *quiet* copy leaves out what only errors need, and
//! counts nesting, so it does the work of generated code. The copy as written then explains a
//! rejection, just as it does for generated code.

mod host;
mod lexer;

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::cell::RefCell;

use host::InterpreterHost;
pub use lexer::FloydWay;
use lexer::InterpretedLexer;

use crate::base::block::BlockTables;
use crate::base::outcome::{OUT_OF_MEMORY, TOO_DEEP};
use crate::base::profile::{Meter, Profile, Tally};
use crate::error::{Error, Locator};
use crate::explain::{self, Quiet, Trace, Work};
use crate::machines::floyd::FloydStart;
use crate::machines::pushdown::PushdownRun;
use crate::machines::{earley, pushdown, schema, terms};
use crate::tree::Tree;

/// One `pub` rule, ready to run.
pub struct Interpreter<'a> {
    /// The block that it belongs to.
    pub grammar: BlockTables<'a>,
    /// For each node and each next byte, or 256 for the end, whether the node might do anything but
    /// fail. If this is empty, every node is tried.
    pub viable: &'a [[bool; 257]],
    /// The machine that runs the rule, and where it starts.
    pub way: Way<'a>,
    /// The variants of the block's `Rule` enum, by name.
    pub names: &'static [&'static str],
    /// The numbers of the hooks that are back-references, which run without the user's Rust.
    pub back_references: &'a [usize],
}

/// The machine that runs a rule, with its tables.
pub enum Way<'a> {
    /// Recursive descent, for a `grammar` or an LL(1) `bnf` block.
    Descent(Descent),
    /// A `floyd` block.
    Floyd(FloydWay<'a>),
    /// A `schema`, with a name for each of its variables.
    Schema(schema::SchemaStart<'a>, &'a [&'a str]),
    /// A `terms` block.
    Terms(TermsWay<'a>),
    /// Any other context-free grammar, with a function that spells out a dot for traces.
    Earley(earley::EarleyStart<'a>, &'a dyn Fn(u32) -> String),
    /// A deterministic `pushdown` block.
    Pushdown(&'a pushdown::PushdownAutomaton<'a>),
}

/// Where a rule that runs by recursive descent starts in the table of nodes.
#[derive(Clone, Copy)]
pub struct Descent {
    /// The node of its quiet copy.
    pub quiet: u32,
    /// The node of its copy as written.
    pub as_written: u32,
    /// If the block has any `#[recover]`, the number of the rule's variant.
    pub recovers_as: Option<u32>,
}

/// The tables of a `terms` block, and the nodes that stand in for its generated code.
#[derive(Clone, Copy)]
pub struct TermsWay<'a> {
    /// Its constructors.
    pub signature: &'a terms::Signature<'a>,
    /// If the signature has no lexer, the quiet node that skips blanks.
    pub skip: u32,
    /// If the signature has no lexer, the quiet node and the arity of each constructor.
    pub constructors: &'a [(u32, u32)],
    /// The rule that builds its trees.
    pub descent: Descent,
}

/// The result for one input, which is accepted if there is no error.
pub struct Parse<'i, I: ?Sized> {
    /// There is one if it was asked for, the block has trees, and the input is accepted or recovered from.
    pub tree: Option<Tree<'i, &'static str, I>>,
    /// The errors, in the order of the input.
    pub errors: Vec<Error>,
    /// If the input has a second derivation, its tree, and an error that says where the two differ.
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

/// The run has reached the hook with this number, which is the user's Rust, so its result is
/// unknown.
#[derive(Clone, Copy, Debug)]
pub struct NeedsRust(pub usize);

impl Interpreter<'_> {
    /// Does what the generated `tree` or `recognize` does. If the block has any `#[recover]`, it
    /// does what `recover` does.
    pub fn parse<'i, I: AsRef<[u8]> + ?Sized>(
        &self,
        source: &'i I,
        wants_tree: bool,
    ) -> Result<Parse<'i, I>, NeedsRust> {
        let grammar = &self.grammar;
        let input = source.as_ref();
        let host = InterpreterHost::new(input, self.back_references, None);
        let parsed = match self.way {
            Way::Descent(descent) => self.descend(descent, &host, source, wants_tree),
            Way::Floyd(way @ FloydWay { goal, .. }) => {
                InterpretedLexer::with(self, way, &host, |lexer| {
                    let entry = grammar.entry(
                        InterpretedLexer::recognize,
                        FloydStart { language: lexer, goal },
                        input,
                        lexer,
                    );
                    match wants_tree {
                        true => entry.derive(source, self.names).map(Parse::from),
                        false => entry.recognize().map(|_| Parse::EMPTY),
                    }
                })
            }
            Way::Schema(start, _) => start.interpret(input).0.and_then(|()| match wants_tree {
                true => start.derive(source, self.names).map(Parse::from),
                false => Ok(Parse::EMPTY),
            }),
            Way::Terms(way) => self.count(way, &host).and_then(|()| match wants_tree {
                true => self.descend(way.descent, &host, source, true),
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
        host.check().map(|()| parsed)
    }

    /// A tree whose only node is a match of the first rule over all of `source`.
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
        host: &InterpreterHost<'_>,
        source: &'i I,
        wants_tree: bool,
    ) -> Result<Parse<'i, I>, Error> {
        let grammar = &self.grammar;
        let input = source.as_ref();
        let host = &mut { host };
        let mut run = Quiet::new(&self.grammar, self.viable, input, host, wants_tree);
        let outcome = run.run(quiet, 0);
        let too_deep_at = run.too_deep_at();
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

    /// Recognizes the input of a `terms` block, by counting operands.
    fn count(
        &self,
        TermsWay { signature, skip, constructors, .. }: TermsWay<'_>,
        host: &InterpreterHost<'_>,
    ) -> Result<(), Error> {
        let input = host.input;
        let host = &mut { host };
        let goal = terms::TermsGoal::Term;
        let mut run = Quiet::new(&self.grammar, self.viable, input, host, false);
        let read = |node, at| run.run(node, at);
        let limits = self.grammar.limits;
        let count: terms::Count<'_> = match signature.lexer {
            Some(_) => terms::Count::by_lexer(signature, input, goal),
            None => terms::Count::by_reading(
                signature,
                limits,
                skip,
                constructors,
                input.len(),
                goal,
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

    /// Traces a machine that runs the table of nodes, and charges each step to the innermost
    /// running rule.
    fn trace_nodes(
        &self,
        input: &[u8],
        observe: &mut dyn FnMut(Trace<'_>),
    ) -> Result<Profile, NeedsRust> {
        let mut tally = Tally::default();
        let mut running = Vec::new();
        let mut before = Work::default();
        let root_account = if let Way::Floyd(way) = self.way { way.goal.account } else { 0 };
        let observer = RefCell::new(|trace: Trace<'_>, work: Option<Work>| {
            // A move of a Floyd automaton comes with no `Work`, and counts as one step.
            let steps = work.map_or(1, |work| work.steps - before.steps);
            let entries = work.map_or(0, |work| work.memo_entries - before.memo_entries);
            tally.add(running.last().copied().unwrap_or(root_account), steps, entries);
            before = work.unwrap_or(before);
            match trace {
                Trace::Enter(rule, _) => running.push(rule as usize),
                Trace::Match(_) | Trace::Fail | Trace::Stop => _ = running.pop(),
                _ => {}
            }
            observe(trace);
        });
        let host = InterpreterHost::new(input, self.back_references, Some(&observer));
        match self.way {
            Way::Descent(Descent { quiet, .. })
            | Way::Terms(TermsWay { descent: Descent { quiet, .. }, .. }) => {
                _ = Quiet::new(&self.grammar, self.viable, input, &mut &host, false).run(quiet, 0)
            }
            Way::Floyd(way @ FloydWay { goal, .. }) => {
                InterpretedLexer::with(self, way, &host, |lexer| {
                    _ = self.grammar.limits.run_machine(lexer, |run| {
                        FloydStart { language: lexer, goal }
                            .trace(run, input, |trace| observer.borrow_mut()(trace, None))
                    });
                })
            }
            _ => {}
        }
        host.check()?;
        Ok(Profile::new(self.grammar.rules, &tally, 0))
    }
}
