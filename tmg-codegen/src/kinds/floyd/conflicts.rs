//! Explains a pair of terminals that has two relations: which rules ask for each, and on what input.

use std::collections::HashSet;

use super::examples::{Examples, Phrase, Word, concat, shorten};
use super::lexicon::TerminalId;
use super::matrix::{Matrix, Relation, latest_terminals};
use super::network::{Edge, Network};
use super::{Checks, Refusal};
use crate::base::collections::IntoVec;
use crate::base::diagnostic::Diagnostics;

/// One missing level of precedence makes a conflict of every pair of its operators.
const MAX_REPORTS: usize = 5;

const LEVELS: &str = "give each level of precedence its own rule, recursive on one side only, as in \
    `sum = sum \"+\" product | product`";
const BRACKETS: &str = "write the inner rule out in the outer one, or give its terminal another spelling, \
    or put brackets around it";

const TWO_FACED: &str = "is both a prefix and an infix, and the token before it does not always tell which, \
    as after the `)` of a cast; spell one of them differently, or use a `grammar`";

/// Whether a token starts one rule before an operand, and another after one.
fn is_unsplit(network: &Network, token: TerminalId) -> bool {
    let mut starts =
        network.edges.iter().filter(|edge| edge.terminal == token && edge.starts_rule());
    starts.clone().any(|edge| edge.slot.is_some()) && starts.any(|edge| edge.slot.is_none())
}

pub(super) fn check<'e, 'g: 'e>(
    matrix: &Matrix,
    examples: impl FnOnce() -> Examples<'e, 'g>,
    diagnostics: &mut Diagnostics,
) -> Checks<()> {
    let conflicts: Vec<(TerminalId, TerminalId, [Relation; 2])> = matrix.conflicts().into_vec();
    if conflicts.is_empty() {
        return Ok(());
    }
    let (examples, mut reported) = (examples(), HashSet::new());
    for &(left, right, relations) in conflicts.iter().take(10 * MAX_REPORTS) {
        let mut sides = relations.map(|relation| Side::find(&examples, left, right, relation));
        // One rule asks for both only through its operand, so show the other rule there.
        if sides[0].edge.rule == sides[1].edge.rule {
            sides
                .iter_mut()
                .filter(|_| relations.contains(&Relation::Equal))
                .for_each(|side| side.edge = side.inner);
        }
        // Conflicts between the same rules have the same cure.
        if reported.len() == MAX_REPORTS
            || !reported.insert(sides.each_ref().map(|side| side.edge.rule))
        {
            continue;
        }
        let (a, b) = (examples.lexicon.spelling(left), examples.lexicon.spelling(right));
        let error = diagnostics
            .error(sides[0].edge.loc, format!("precedence conflict between {a} and a later {b}"));
        for (side, relation) in sides.iter().zip(relations) {
            let rule = examples.rule_name(side.edge.rule);
            let demand = match relation {
                Relation::Yields => format!("in `{rule}`, the {b} binds tighter"),
                Relation::Equal => format!("in `{rule}`, they belong together"),
                Relation::Takes => format!("in `{rule}`, the {a} binds tighter"),
            };
            let example =
                examples.show(&side.input).map_or_else(String::new, |input| format!(": {input}"));
            error.note(side.edge.loc, format!("{demand}{example}"));
        }
        match [left, right].into_iter().find(|&terminal| is_unsplit(examples.network, terminal)) {
            Some(token) => error.help(format!("{} {TWO_FACED}", examples.lexicon.spelling(token))),
            None => {
                error.help(if relations.contains(&Relation::Equal) { BRACKETS } else { LEVELS })
            }
        }
    }
    Err(Refusal::Reported)
}

/// An edge that asks for a relation, and an input that takes it.
struct Side<'e> {
    edge: &'e Edge,
    /// That of the terminal inside its operand, or else the same.
    inner: &'e Edge,
    input: Phrase,
}

impl<'e> Side<'e> {
    fn find(
        examples: &Examples<'e, '_>,
        left: TerminalId,
        right: TerminalId,
        relation: Relation,
    ) -> Self {
        let (network, latest) = (examples.network, latest_terminals(examples.network));
        let follows_left = |edge: &Edge| latest[edge.from].contains(left);
        let inner = match relation {
            Relation::Takes => with_handle(examples, Edge::ends_rule, follows_left),
            _ => with_handle(examples, Edge::starts_rule, |edge| edge.terminal == right),
        };
        let into = |edge: &Edge| {
            network.edges.iter().find(|into| into.to == edge.from && into.terminal == left)
        };
        let side = |edge: &'e Edge| {
            let around = || {
                inner[edge.slot?]
                    .as_ref()
                    .map(|(phrase, sought)| (examples.around(edge, phrase), *sought))
            };
            // Each place to show is that of a rule's own terminal.
            let (phrase, own, inner) = match relation {
                Relation::Equal if follows_left(edge) && edge.terminal == right => {
                    (bracketed(examples, edge), edge, edge)
                }
                Relation::Yields if follows_left(edge) => {
                    let (phrase, sought) = around()?;
                    (phrase, into(edge)?, sought)
                }
                Relation::Takes if edge.terminal == right => {
                    let (phrase, sought) = around()?;
                    (phrase, edge, into(sought)?)
                }
                _ => return None,
            };
            Some(Self { edge: own, inner, input: examples.in_context(edge.rule, &phrase) })
        };
        let sides = network.edges.iter().filter_map(side);
        sides
            .min_by_key(|side| side.input.as_ref().map_or(usize::MAX, Vec::len))
            .expect("each relation comes from an edge")
    }
}

fn bracketed(examples: &Examples<'_, '_>, edge: &Edge) -> Phrase {
    concat([
        &Some(vec![Word::Open]),
        &examples.around(edge, &examples.operand(edge)),
        &Some(vec![Word::Close]),
    ])
}

/// For each rule that has one, a match with a handle at one side of it, and the sought edge that
/// the handle takes.
fn with_handle<'e>(
    examples: &Examples<'e, '_>,
    is_at_side: fn(&Edge) -> bool,
    is_sought: impl Fn(&Edge) -> bool,
) -> Vec<Option<(Phrase, &'e Edge)>> {
    let mut found: Vec<Option<(Phrase, &Edge)>> = vec![None; examples.network.rules.len()];
    examples.network.settle(|edge| {
        let (phrase, sought) = match edge.slot.and_then(|slot| found[slot].as_ref()) {
            _ if !is_at_side(edge) => return false,
            _ if is_sought(edge) => (bracketed(examples, edge), edge),
            Some((operand, sought)) => (examples.around(edge, operand), *sought),
            None => return false,
        };
        let is_new = found[edge.rule].is_none();
        let known = found[edge.rule].get_or_insert((None, sought));
        let is_shorter = shorten(&mut known.0, phrase);
        if is_shorter {
            known.1 = sought;
        }
        is_new || is_shorter
    });
    found
}
