//! From the plain rules of a `floyd` block to the tables of an automaton that accepts just their
//! language. Its tokens go the way of any `grammar`'s rules.
//!
//! The block may still be refused here: for its form, a conflict, ambiguity or size.

mod ambiguity;
mod automaton;
mod bits;
mod conflicts;
mod edges;
mod emit;
mod examples;
mod form;
mod lexicon;
mod matrix;
mod model;
mod network;
mod operations;
mod paths;
mod plan;
mod programs;
mod renamings;
mod splitting;
mod tables;
#[cfg(feature = "tools")]
pub mod tools;

pub use automaton::Automaton;
use examples::Examples;
pub use lexicon::{END, Lexicon, TerminalId};
pub use matrix::Matrix;
#[cfg(feature = "tools")]
pub use model::FloydModel;
pub use model::KIND;
pub use network::Network;
pub use operations::{Operation, Operations, Place, StoreId, Type};
pub use programs::Programs;
pub use renamings::Renamings;

use crate::base::diagnostic::Diagnostics;
use crate::check::Checked;
use crate::syntax::ast::Rule;

/// The most cells that the tables may have. rustc takes some seconds for so many.
const MAX_CELLS: usize = 500_000;

/// Whatever a table numbers must fit in 16 bits, beside a number for nothing.
const MAX_NUMBERED: usize = 65_000;

/// A `floyd` block with no error.
pub struct Floyd {
    pub lexicon: Lexicon,
    pub network: Network,
    pub matrix: Matrix,
    /// For each terminal and each token after it, the token's terminal. Empty if none is split.
    pub splits: Vec<TerminalId>,
    pub renamings: Renamings,
    pub automaton: Automaton,
    pub operations: Operations,
    pub programs: Programs,
}

impl Floyd {
    /// The tokens that are only ever a whole operand, whose flush needs no next token.
    pub fn atoms(&self) -> impl Iterator<Item = TerminalId> {
        let mut is_atom = vec![true; self.lexicon.len()];
        for edge in &self.network.edges {
            is_atom[edge.terminal] &= edge.starts_rule() && edge.slot.is_none();
        }
        let Automaton { states, rows, .. } = &self.automaton;
        let opens = rows[states[0].goto[0]].moves.iter();
        let tokens = opens.filter(|&(&terminal, &(_, state))| {
            terminal <= self.lexicon.tokens.len() && states[state].is_complete
        });
        tokens.map(|(&token, _)| token).filter(move |&token| is_atom[token])
    }
}

/// Why a pass gave up.
enum Refusal {
    Reported,
    TooLarge,
}

type Checks<T> = Result<T, Refusal>;

/// Refuses so many `cells` of tables, or so many things that are `numbered`.
fn check_size(cells: usize, numbered: usize) -> Checks<()> {
    if cells > MAX_CELLS || numbered > MAX_NUMBERED { Err(Refusal::TooLarge) } else { Ok(()) }
}

/// Gives nothing if there is an error, or the block has no entry.
fn build(checked: &Checked<'_>, block: usize, diagnostics: &mut Diagnostics) -> Option<Floyd> {
    let written = &checked.blocks[block];
    if !written.rules.iter().any(Rule::is_entry) {
        return None;
    }
    let floyd = passes(checked, block, diagnostics);
    if let Err(Refusal::TooLarge) = floyd {
        let name = &written.name;
        let message = format!(
            "the tables of `{}` are too large: the limits are {MAX_CELLS} cells, and {MAX_NUMBERED} states or edges",
            name.text
        );
        let help = "look for large counts, and for alternatives that stay alike for long; or use a `grammar`";
        diagnostics.error(name.loc, message).help(help);
    }
    floyd.ok()
}

fn passes(checked: &Checked<'_>, block: usize, diagnostics: &mut Diagnostics) -> Checks<Floyd> {
    // After this each rule is a graph of terminals, calls and operations on values.
    let (paths, mut lexicon, operations) = paths::build(checked, block, diagnostics)?;
    // After this a terminal stands between any two calls, and every edge is of some use.
    let mut network = edges::network(checked, &paths, diagnostics)?;
    check_size(lexicon.len() * lexicon.len(), lexicon.len())?;
    let splits = splitting::split(&mut network, &mut lexicon);
    // After this the terminals of an input decide the shape of its tree.
    let matrix = Matrix::new(&network, lexicon.len());
    let examples = || Examples::new(checked, &network, &lexicon);
    conflicts::check(&matrix, examples, diagnostics)?;
    let renamings = Renamings::new(&network)?;
    let automaton = Automaton::new(&network, &renamings, lexicon.len())?;
    if network.edges.iter().any(|edge| edge.has_action(&operations)) {
        // After this they decide its rules too.
        ambiguity::check(&network, &renamings, &automaton, examples, diagnostics)?;
    }
    let programs = Programs::new(&network, &renamings, &automaton, &operations)?;
    Ok(Floyd { lexicon, network, matrix, splits, renamings, automaton, operations, programs })
}
