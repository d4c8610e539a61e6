//! Says why an input was rejected, and recovers from its errors.
//!
//! Generated code tracks nothing for messages. When it rejects an input, the [`Explainer`]
//! interprets a table of the grammar as written, and collects what failed. So errors do not depend
//! on any optimization, and cost no generated code beyond that table.
//!
//! A *node* here is an expression in that table, unless it is said to be one of a tree. A node that
//! *fails* lets the next alternative be tried, and one that *stops*, as after `^`, ends the parse.
//!
//! The `tmg` command, which compiles nothing, also uses the explainer in place of generated code.

mod action_errors;
mod assembly;
mod explainer;
mod failures;
mod log;
#[cfg(feature = "interpreter")]
mod quiet;
mod recall;
mod reporting;
mod terminal;
mod trace;

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

use explainer::{Explainer, Verdict};
use failures::FailuresAt;
use log::{Event, EventLog};
#[cfg(feature = "interpreter")]
pub(crate) use quiet::Quiet;
#[cfg(feature = "interpreter")]
pub use trace::MAX_CONFIGURATIONS;
pub use trace::{Trace, Work};

use crate::base::block::BlockTables;
use crate::base::sort::sorted_set;
use crate::error::{ActionError, END_OF_INPUT, Error, Found, Locator};
use crate::run::hooks::Span;
use crate::tree::Records;
use tmg_tables::{Alphabet, GrammarNode};

/// What the explainer needs from its caller, above all a way to run the user's Rust.
pub(crate) trait Host {
    /// Runs the hook with this `number`, and gives the end of its match, or its count. If the
    /// hook does not match, `Err` holds an error if a `#[pure]` action returned one.
    fn hook(
        &mut self,
        number: usize,
        at: usize,
        spans: &[Span],
    ) -> Result<usize, Option<Box<ActionError>>>;

    /// What an error should call the token at `at`.
    fn token(&self, at: usize) -> Option<String>;

    /// Is told of each thing that a traced run does, and of the work so far.
    fn observe(&mut self, _trace: Trace<'_>, _work: Work) {}
}

/// The result of one run of the explainer without recovery.
pub(crate) struct Attempt {
    /// The error for the stop that ended the run, or else for its farthest failure.
    pub(crate) error: Error,
    /// Whether the run ended in a stop, such as a failure after `^`.
    pub(crate) has_stopped: bool,
    /// If the run failed where it started, the longest part of a literal that matched there.
    pub(crate) partial: usize,
    pub(crate) steps: usize,
}

/// Runs the node `start` at the position `at`, and describes how it fails.
pub(crate) fn attempt(
    grammar: &BlockTables<'_>,
    start: u32,
    input: &[u8],
    at: usize,
    host: &mut dyn Host,
) -> Attempt {
    let mut explainer = Explainer::new(grammar, input, host, EventLog::new(false), false);
    let verdict = explainer.run(start, at);
    let steps = explainer.steps;
    let Some(verdict) = verdict else {
        return Attempt { error: Error::out_of_memory(), has_stopped: true, partial: 0, steps };
    };
    let farthest = core::mem::take(&mut explainer.failures.farthest);
    let mut locator = Locator::new(input, grammar.alphabet);
    Attempt {
        error: describe(grammar, &mut explainer, &mut locator, verdict, &farthest),
        has_stopped: matches!(verdict, Verdict::Stop { .. }),
        partial: if farthest.at == at { farthest.partial } else { 0 },
        steps,
    }
}

/// The tree and the errors of an input that the node `start` does not match. If even recovery
/// fails, the tree's root is an error node of the rule numbered `root`. Gives `None` if memory runs
/// out.
///
/// An error that was recovered from may be dropped again, when an alternative around it fails. So
/// one run finds the errors that survive, and another, which goes the same way, collects what
/// was expected at their positions.
pub(crate) fn recovery(
    grammar: &BlockTables<'_>,
    start: u32,
    input: &[u8],
    host: &mut dyn Host,
    root: u32,
) -> Option<(Records, Vec<Error>)> {
    let mut explainer = Explainer::new(grammar, input, host, EventLog::new(true), true);
    let verdict = explainer.run(start, 0)?;
    let has_failed = !matches!(verdict, Verdict::Match(_));
    let events = core::mem::replace(&mut explainer.log, EventLog::new(false)).into_events()?;
    let nodes = assembly::assemble(&events, input.len(), has_failed.then_some(root))?;
    let records = nodes.into_preorder().ok()?;

    // The verdict of each error, in the order of the run, and the position and index of each.
    let mut verdicts = Vec::new();
    let mut positions = Vec::new();
    for event in events {
        if let Event::Error(node, at) = event {
            positions.push((at, verdicts.len()));
            verdicts.push(Verdict::Stop { node, at });
        }
    }
    if has_failed {
        positions
            .push((explainer.place_of(verdict, explainer.failures.farthest.at), verdicts.len()));
        verdicts.push(verdict);
    }
    drop(explainer);
    // Of the errors at one position, the first is the cause of the others.
    let mut positions = sorted_set(positions);
    positions.dedup_by(|later, earlier| later.0 == earlier.0);

    let mut explainer = Explainer::new(grammar, input, host, EventLog::new(false), true);
    for &(at, _) in &positions {
        explainer.failures.watch(at);
    }
    explainer.run(start, 0)?;
    let watched = core::mem::take(&mut explainer.failures.watched);
    let mut locator = Locator::new(input, grammar.alphabet);
    let mut errors = Vec::new();
    for (&(_, index), failures) in positions.iter().zip(&watched) {
        errors.push(describe(grammar, &mut explainer, &mut locator, verdicts[index], failures));
    }
    Some((records, errors))
}

/// The error for `verdict`, given the `failures` that led to it.
fn describe(
    grammar: &BlockTables<'_>,
    explainer: &mut Explainer<'_>,
    locator: &mut Locator<'_>,
    verdict: Verdict,
    failures: &FailuresAt,
) -> Error {
    if let Verdict::Stop { node, at } = verdict {
        if let GrammarNode::Stop(message) = grammar.nodes[node as usize] {
            let expected = if at == failures.at { expected(grammar, failures) } else { Vec::new() };
            return Error::with_message(locator.locate(at), message, sorted_set(expected));
        }
        if let Some(error) = explainer.action_errors.remove(node, at) {
            return Error::action(locator, *error);
        }
    }
    let rest = &explainer.input.bytes[failures.at..];
    let found = match grammar.alphabet {
        Alphabet::Tokens if !rest.is_empty() => Found::token(explainer.host.token(failures.at)),
        alphabet => Found::new(rest, alphabet, failures.refused, failures.partial),
    };
    Error::syntax(locator.locate(failures.at), expected(grammar, failures), &found)
}

/// The names of the nodes that failed, in any order.
fn expected(grammar: &BlockTables<'_>, failures: &FailuresAt) -> Vec<String> {
    let mut names = Vec::new();
    for &node in &failures.nodes {
        if let Some(name) = name_of(grammar.nodes[node as usize]) {
            names.push(name.into());
        }
    }
    names
}

/// What `node` is called in a list of expectations.
fn name_of(node: GrammarNode<'_>) -> Option<&str> {
    match node {
        GrammarNode::End => Some(END_OF_INPUT),
        GrammarNode::Literal(name, _)
        | GrammarNode::Class(name, _)
        | GrammarNode::Word(name, ..)
        | GrammarNode::Take(name, ..)
        | GrammarNode::Hook(name, ..)
        | GrammarNode::Label(name, ..) => Some(name).filter(|name| !name.is_empty()),
        _ => None,
    }
}
