//! From a `floyd` block to its automaton: the list of passes.

use super::automaton::Automaton;
use super::lexicon::{Lexicon, TerminalId};
use super::limits::{MAX_CELLS, MAX_NUMBERED, Refusal, check_size};
use super::matrix::PrecedenceMatrix;
use super::network::Network;
use super::operations::Operations;
use super::programs::Programs;
use super::renamings::Renamings;
use super::{ambiguity, conflicts, edges, paths, splitting};
use crate::base::diagnostic::Diagnostics;
use crate::check::Checked;

/// What the passes make of a `floyd` block that has no error.
pub struct Floyd {
    pub lexicon: Lexicon,
    pub network: Network,
    pub matrix: PrecedenceMatrix,
    /// The table that [`splitting::split`] gives.
    pub splits: Vec<TerminalId>,
    pub renamings: Renamings,
    pub automaton: Automaton,
    pub operations: Operations,
    pub programs: Programs,
}

/// Gives `None` if the block with this index has a fault, or has no entry.
pub fn read(checked: &Checked<'_>, block: usize, diagnostics: &mut Diagnostics) -> Option<Floyd> {
    let written = &checked.blocks[block];
    if !written.has_entries() {
        return None;
    }
    let floyd = passes(checked, block, diagnostics);
    if let Err(Refusal::TooLarge) = floyd {
        let message = format!(
            "the tables of `{}` are too large: the limits are {MAX_CELLS} cells, and \
             {MAX_NUMBERED} states or edges",
            written.name.text
        );
        let help = "look for large counts, and for alternatives that stay alike for long; \
                    or use a `grammar`";
        diagnostics.error(written.name.loc, message).help(help);
    }
    floyd.ok()
}

fn passes(
    checked: &Checked<'_>,
    block: usize,
    diagnostics: &mut Diagnostics,
) -> Result<Floyd, Refusal> {
    // After this each rule is a graph of terminals, calls and operations on values.
    let (paths, mut lexicon, operations) = paths::build(checked, block, diagnostics)?;
    // After this a terminal stands between any two calls, and some accepted input uses every edge.
    let mut network = edges::network(checked, &paths, diagnostics)?;
    check_size(lexicon.len() * lexicon.len(), lexicon.len())?;
    let splits = splitting::split(&mut network, &mut lexicon);
    let matrix = PrecedenceMatrix::new(&network, lexicon.len());
    // After this the terminals of an input decide the shape of its tree.
    conflicts::check(checked, &network, &lexicon, &matrix, diagnostics)?;
    let renamings = Renamings::new(&network)?;
    let automaton = Automaton::new(&network, &renamings, lexicon.len())?;
    if network.edges.iter().any(|edge| edge.has_action(&operations)) {
        // After this they also decide the rule of each node, and so which actions run.
        ambiguity::check(checked, &network, &lexicon, &renamings, &automaton, diagnostics)?;
    }
    let programs = Programs::new(&network, &renamings, &automaton, &operations)?;
    Ok(Floyd { lexicon, network, matrix, splits, renamings, automaton, operations, programs })
}
