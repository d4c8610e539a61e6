//! Explains a pair of terminals that has two relations: which rules ask for each, and on what input.

use std::collections::HashSet;

use super::examples::{Examples, Phrase, Word, concat, shorten};
use super::lexicon::TerminalId;
use super::matrix::{Matrix, Relation, latest_terminals};
use super::network::Edge;
use super::{Checks, Refusal};
use crate::diagnostic::Diagnostics;

/// One missing level of precedence makes a conflict of every pair of its operators.
const MAX_REPORTS: usize = 5;

const LEVELS: &str = "give each level of precedence its own rule, recursive on one side only, as in \
    `sum = sum \"+\" product | product`";
const BRACKETS: &str = "write the inner rule out in the outer one, or give its terminal another spelling, \
    or put brackets around it";

pub(super) fn check<'e, 'g: 'e>(
    matrix: &Matrix,
    examples: impl FnOnce() -> Examples<'e, 'g>,
    diagnostics: &mut Diagnostics,
) -> Checks<()> {
    let conflicts: Vec<(TerminalId, TerminalId, [Relation; 2])> = matrix.conflicts().collect();
    if conflicts.is_empty() {
        return Ok(());
    }
    let (examples, mut reported) = (examples(), HashSet::new());
    for &(left, right, relations) in conflicts.iter().take(10 * MAX_REPORTS) {
        let sides = relations.map(|relation| Side::find(&examples, left, right, relation));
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
                Relation::Takes => format!("in `{rule}`, the {a} before it binds tighter"),
            };
            let example =
                examples.show(&side.input).map_or_else(String::new, |input| format!(": {input}"));
            error.note(side.edge.loc, format!("{demand}{example}"));
        }
        error.help(if relations.contains(&Relation::Equal) { BRACKETS } else { LEVELS });
    }
    Err(Refusal::Reported)
}

/// An edge that asks for a relation, and an input that takes it.
struct Side<'e> {
    edge: &'e Edge,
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
        let side = |edge: &'e Edge| {
            let phrase = match relation {
                Relation::Equal if follows_left(edge) && edge.terminal == right => {
                    bracketed(examples, edge)
                }
                Relation::Yields if follows_left(edge) => {
                    examples.around(edge, inner[edge.slot?].as_ref()?)
                }
                Relation::Takes if edge.terminal == right => {
                    examples.around(edge, inner[edge.slot?].as_ref()?)
                }
                _ => return None,
            };
            // The place to show is that of the rule's own terminal.
            let into =
                network.edges.iter().find(|into| into.to == edge.from && into.terminal == left);
            Some(Self {
                edge: into.filter(|_| relation == Relation::Yields).unwrap_or(edge),
                input: examples.in_context(edge.rule, &phrase),
            })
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

/// For each rule that has one, a match with a handle at one side of it that takes a sought edge.
fn with_handle(
    examples: &Examples<'_, '_>,
    is_at_side: fn(&Edge) -> bool,
    is_sought: impl Fn(&Edge) -> bool,
) -> Vec<Option<Phrase>> {
    let mut phrases: Vec<Option<Phrase>> = vec![None; examples.network.rules.len()];
    examples.network.settle(|edge| {
        let phrase = match edge.slot.and_then(|slot| phrases[slot].as_ref()) {
            _ if !is_at_side(edge) => return false,
            _ if is_sought(edge) => bracketed(examples, edge),
            Some(operand) => examples.around(edge, operand),
            None => return false,
        };
        phrases[edge.rule].is_none() | shorten(phrases[edge.rule].get_or_insert(None), phrase)
    });
    phrases
}
