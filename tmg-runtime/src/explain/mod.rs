//! The second, cold run, which says why an input was rejected, and recovers from its errors.
//!
//! Generated code tracks nothing for messages. When it rejects, [`machine`] interprets the grammar
//! as written, and collects what failed. So errors do not depend on any optimization, and cost no
//! generated code beyond a table.

mod failures;
mod log;
mod machine;
mod nodes;
#[cfg(feature = "interpreter")]
mod quiet;
mod recall;
mod reporting;
mod terminal;
mod trace;

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

use failures::{Failures, Place};
use log::{Event, Log};
use machine::{Machine, Verdict};
#[cfg(feature = "interpreter")]
pub(crate) use quiet::Quiet;
#[cfg(feature = "interpreter")]
pub use trace::MAX_CONFIGURATIONS;
pub use trace::{Trace, Work};

use crate::base::grammar::Grammar;
use crate::error::{ActionError, END_OF_INPUT, Error, Found, Locator};
use crate::run::hooks::Span;
use crate::tree::Records;
use tmg_tables::Alphabet;
use tmg_tables::Node;

/// Runs the user's Rust for the interpreter.
pub(crate) trait Host {
    /// The end of a hook's match, or its count. A miss has an error if a `#[pure]` action gave one.
    fn hook(
        &mut self,
        number: usize,
        at: usize,
        spans: &[Span],
    ) -> Result<usize, Option<Box<ActionError>>>;

    /// What to call the token at `at`.
    fn token(&self, at: usize) -> Option<String>;

    /// Hears what the run does, and its `Work` so far.
    fn observe(&mut self, _trace: Trace<'_>, _work: Work) {}
}

/// A run of the interpreter that does not recover.
pub(crate) struct Attempt {
    /// For its farthest failure.
    pub(crate) error: Error,
    pub(crate) has_stopped: bool,
    /// The longest part of a literal that did match at its start.
    pub(crate) partial: usize,
    pub(crate) steps: usize,
}

/// Runs the node `start` at `at`.
pub(crate) fn attempt(
    grammar: &Grammar<'_>,
    start: u32,
    input: &[u8],
    at: usize,
    host: &mut dyn Host,
) -> Attempt {
    let failures = Failures::new(grammar.nodes.len(), [].into_iter());
    let mut machine = Machine::new(grammar, input, host, failures, Log::new(false), false);
    let Some(verdict) = machine.run(start, at) else {
        return Attempt {
            error: Error::out_of_memory(),
            has_stopped: true,
            partial: 0,
            steps: machine.steps,
        };
    };
    let place = core::mem::take(&mut machine.failures.farthest);
    let error = describe(
        grammar,
        &mut machine,
        &mut Locator::new(input, grammar.alphabet),
        verdict,
        &place,
    );
    let (has_stopped, partial) =
        (matches!(verdict, Verdict::Stop { .. }), if place.at == at { place.partial } else { 0 });
    Attempt { error, has_stopped, partial, steps: machine.steps }
}

/// The nodes and the errors of an input that `start` does not match. Gives `None` if memory runs
/// out.
///
/// Which errors survive is known only at the end. So one run finds them, and a second, which goes
/// the same way, collects what was expected at their places.
pub(crate) fn recovery(
    grammar: &Grammar<'_>,
    start: u32,
    input: &[u8],
    host: &mut dyn Host,
    root: u32,
) -> Option<(Records, Vec<Error>)> {
    let failures = Failures::new(grammar.nodes.len(), [].into_iter());
    let mut machine = Machine::new(grammar, input, host, failures, Log::new(true), true);
    let verdict = machine.run(start, 0)?;
    let has_failed = !matches!(verdict, Verdict::Match(_));
    let events = core::mem::replace(&mut machine.log, Log::new(false)).into_events()?;
    let nodes =
        nodes::nodes(&events, input.len(), has_failed.then_some(root))?.into_preorder().ok()?;
    let stop = |event| {
        if let Event::Error(node, at) = event {
            Some((at, Verdict::Stop { node, at }))
        } else {
            None
        }
    };
    let mut stops: Vec<(usize, Verdict)> = events.into_iter().filter_map(stop).collect();
    if has_failed {
        stops.push((machine.place_of(verdict, machine.failures.farthest.at), verdict));
    }
    // Of the errors at one place, the first is the cause of the others.
    stops.sort_by_key(|&(at, _)| at);
    stops.dedup_by_key(|&mut (at, _)| at);
    drop(machine);

    let failures = Failures::new(grammar.nodes.len(), stops.iter().map(|&(at, _)| at));
    let mut machine = Machine::new(grammar, input, host, failures, Log::new(false), true);
    machine.run(start, 0)?;
    let (places, mut locator) =
        (core::mem::take(&mut machine.failures.watched), Locator::new(input, grammar.alphabet));
    let errors = stops
        .iter()
        .zip(places.values())
        .map(|(&(_, stop), place)| describe(grammar, &mut machine, &mut locator, stop, place));
    Some((nodes, errors.collect()))
}

/// The error for `verdict`, given the farthest failures that led to it.
fn describe(
    grammar: &Grammar<'_>,
    machine: &mut Machine<'_>,
    locator: &mut Locator<'_>,
    verdict: Verdict,
    place: &Place,
) -> Error {
    if let Verdict::Stop { node, at } = verdict {
        if let Node::Stop(message) = grammar.nodes[node as usize] {
            let expected = if at == place.at { expected(grammar, place) } else { Vec::new() };
            return Error::stopped(locator.locate(at), message, expected);
        }
        if let Some(error) = machine.action_errors.remove(&(node, at)) {
            return Error::action(locator, *error);
        }
    }
    let rest = &machine.input.bytes[place.at..];
    let found = match grammar.alphabet {
        Alphabet::Tokens if !rest.is_empty() => Found::token(machine.host.token(place.at)),
        alphabet => Found::new(rest, alphabet == Alphabet::Text, place.refused, place.partial),
    };
    Error::syntax(locator.locate(place.at), expected(grammar, place), &found)
}

fn expected(grammar: &Grammar<'_>, place: &Place) -> Vec<String> {
    let names = place.nodes.iter().filter_map(|&node| name_of(grammar.nodes[node as usize]));
    let mut names: Vec<String> = names.map(String::from).collect();
    names.sort_unstable();
    names.dedup();
    names
}

/// What `node` is called in a list of expectations.
fn name_of(node: Node<'_>) -> Option<&str> {
    match node {
        Node::End => Some(END_OF_INPUT),
        Node::Literal(name, _)
        | Node::Class(name, _)
        | Node::Word(name, ..)
        | Node::Take(name, ..)
        | Node::Hook(name, ..)
        | Node::Label(name, ..) => Some(name).filter(|name| !name.is_empty()),
        _ => None,
    }
}
