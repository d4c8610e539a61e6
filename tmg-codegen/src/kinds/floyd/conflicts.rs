//! Reports each pair of terminals that has two relations: which rule asks for each, and on what
//! input.
//!
//! For `e = e "+" e | n`, it shows `1 + ⟨1 + 1⟩` for `"+" < "+"`, and `⟨1 + 1⟩ + 1` for
//! `"+" > "+"`.

use super::examples::{Examples, Phrase, Word, concat, length, word};
use super::lexicon::{Lexicon, TerminalId};
use super::limits::Refusal;
use super::matrix::{MatrixConflict, PrecedenceMatrix, Relation};
use super::network::{Edge, Network};
use crate::base::diagnostic::Diagnostics;
use crate::check::Checked;

/// One missing level of precedence makes a conflict of every pair of its operators, so a few
/// reports are enough.
const MAX_REPORTS: usize = 5;

const LEVELS: &str = "give each level of precedence its own rule, recursive on one side only, as \
    in `sum = sum \"+\" product | product`";
const BRACKETS: &str = "write the inner rule out in the outer one, or give its terminal another \
    spelling, or put brackets around it";
const UNSPLIT: &str = "is both a prefix and an infix, and the token before it does not always \
    tell which, as after the `)` of a cast; spell one of them differently, or use a `grammar`";

pub fn check(
    checked: &Checked<'_>,
    network: &Network,
    lexicon: &Lexicon,
    matrix: &PrecedenceMatrix,
    diagnostics: &mut Diagnostics,
) -> Result<(), Refusal> {
    let conflicts = matrix.conflicts();
    if conflicts.is_empty() {
        return Ok(());
    }
    let examples = Examples::new(checked, network, lexicon);
    let mut reported = Vec::new();
    for conflict in &conflicts[..conflicts.len().min(10 * MAX_REPORTS)] {
        let mut first = Witness::find(&examples, conflict, conflict.relations[0]);
        let mut second = Witness::find(&examples, conflict, conflict.relations[1]);
        // If one rule asks for `=` and also for another relation, the other comes from its operand.
        // Showing the rule of that operand says more.
        if first.edge.rule == second.edge.rule && conflict.relations.contains(&Relation::Equal) {
            first.edge = first.inner;
            second.edge = second.inner;
        }
        // Conflicts between the same rules have the same cure.
        let rules = (first.edge.rule, second.edge.rule);
        if reported.len() < MAX_REPORTS && !reported.contains(&rules) {
            reported.push(rules);
            report(&examples, conflict, &[first, second], diagnostics);
        }
    }
    Err(Refusal::Reported)
}

fn report(
    examples: &Examples<'_, '_>,
    conflict: &MatrixConflict,
    witnesses: &[Witness<'_>; 2],
    diagnostics: &mut Diagnostics,
) {
    let left = examples.lexicon.spelling(conflict.left);
    let right = examples.lexicon.spelling(conflict.right);
    let message = format!("precedence conflict between {left} and a later {right}");
    let error = diagnostics.error(witnesses[0].edge.loc, message);
    for witness in witnesses {
        let rule = examples.rule_name(witness.edge.rule);
        let mut note = match witness.relation {
            Relation::Yields => format!("in `{rule}`, the {right} binds tighter"),
            Relation::Equal => format!("in `{rule}`, they belong together"),
            Relation::Takes => format!("in `{rule}`, the {left} binds tighter"),
        };
        if let Some(input) = examples.show(&witness.input) {
            note = format!("{note}: {input}");
        }
        error.note(witness.edge.loc, note);
    }
    if is_unsplit(examples.network, conflict.left) {
        error.help(format!("{left} {UNSPLIT}"));
    } else if is_unsplit(examples.network, conflict.right) {
        error.help(format!("{right} {UNSPLIT}"));
    } else {
        error.help(if conflict.relations.contains(&Relation::Equal) { BRACKETS } else { LEVELS });
    }
}

/// Whether `token` is the first terminal of one rule after an operand, and of another with none.
fn is_unsplit(network: &Network, token: TerminalId) -> bool {
    let opens = |has_operand: bool| {
        network.edges.iter().any(|edge| {
            edge.terminal == token && edge.starts_rule() && edge.slot.is_some() == has_operand
        })
    };
    opens(true) && opens(false)
}

/// Why the terminals of a conflict have one of their relations.
struct Witness<'e> {
    relation: Relation,
    /// The edge by which the rule that asks for the relation reads its terminal of the pair.
    edge: &'e Edge,
    /// The edge that reads the other terminal, inside the operand. For `=`, the same as `edge`.
    inner: &'e Edge,
    /// An input that needs the relation.
    input: Phrase,
}

impl<'e> Witness<'e> {
    /// The witness with the shortest input.
    fn find(examples: &Examples<'e, '_>, conflict: &MatrixConflict, relation: Relation) -> Self {
        let network = examples.network;
        let latest = network.latest_terminals();
        let follows_left = |edge: &Edge| latest[edge.from].contains(conflict.left);
        let reads_right = |edge: &Edge| edge.terminal == conflict.right;
        let left_before = |edge: &Edge| {
            let leads_there =
                |other: &&Edge| other.to == edge.from && other.terminal == conflict.left;
            network.edges.iter().find(leads_there).expect("the edge follows the left terminal")
        };
        let operands = match relation {
            Relation::Takes => with_handle(examples, Edge::ends_rule, &follows_left),
            _ => with_handle(examples, Edge::starts_rule, &reads_right),
        };
        let mut best: Option<Self> = None;
        for edge in &network.edges {
            let operand = edge.slot.and_then(|slot| operands[slot].as_ref());
            let (phrase, outer, inner) = match (relation, operand) {
                (Relation::Equal, _) if follows_left(edge) && reads_right(edge) => {
                    (bracketed(examples, edge), edge, edge)
                }
                (Relation::Yields, Some((operand, sought))) if follows_left(edge) => {
                    (examples.around(edge, operand), left_before(edge), *sought)
                }
                (Relation::Takes, Some((operand, sought))) if reads_right(edge) => {
                    (examples.around(edge, operand), edge, left_before(sought))
                }
                _ => continue,
            };
            let input = examples.in_context(edge.rule, &phrase);
            if best.as_ref().is_none_or(|best| length(&input) < length(&best.input)) {
                best = Some(Self { relation, edge: outer, inner, input });
            }
        }
        best.expect("each relation comes from an edge")
    }
}

/// The shortest handle that takes `edge`, in brackets.
fn bracketed(examples: &Examples<'_, '_>, edge: &Edge) -> Phrase {
    let handle = examples.around(edge, &examples.operand(edge));
    concat(&[&word(Word::Open), &handle, &word(Word::Close)])
}

/// For each rule, the shortest match that has a sought edge in a handle at one side of its tree,
/// and that edge. `is_at_side` tells which edges lie at that side: the first or the last of a rule.
fn with_handle<'e>(
    examples: &Examples<'e, '_>,
    is_at_side: fn(&Edge) -> bool,
    is_sought: &dyn Fn(&Edge) -> bool,
) -> Vec<Option<(Phrase, &'e Edge)>> {
    let mut found: Vec<Option<(Phrase, &Edge)>> = vec![None; examples.network.rules.len()];
    examples.network.settle(&mut |edge| {
        let (phrase, sought) = match edge.slot.and_then(|slot| found[slot].as_ref()) {
            _ if !is_at_side(edge) => return false,
            _ if is_sought(edge) => (bracketed(examples, edge), edge),
            Some((operand, sought)) => (examples.around(edge, operand), *sought),
            None => return false,
        };
        let known = &mut found[edge.rule];
        let is_better = known.as_ref().is_none_or(|(known, _)| length(&phrase) < length(known));
        if is_better {
            *known = Some((phrase, sought));
        }
        is_better
    });
    found
}
