//! The limit on generated code. A block has its own copy of each rule that it calls in another.

use super::Checked;
use super::clause::{Clause, ClauseKind};
use crate::base::diagnostic::{Diagnostics, Loc};
use crate::base::graph;
use crate::kinds::model::Model;

/// In expressions, where each letter of a literal counts, and each few ranges of a class.
const MAX_SIZE: usize = 100_000;

/// Gives the place of the block with which they become too large, if they do.
pub fn excess(Checked { blocks, grammar, .. }: &Checked<'_>) -> Option<Loc> {
    let weight = |clause: &Clause| match &clause.kind {
        ClauseKind::Terminal(terminal) => {
            terminal.letters.iter().map(|letter| 1 + letter.flips().len() / 16).sum()
        }
        _ => 1,
    };
    let (calls, mut size) = (grammar.call_graph(), 0);
    for (index, block) in blocks.iter().enumerate() {
        let entries = grammar.entries.iter().filter(|entry| entry.definition.block == index);
        for id in graph::postorder(&calls, entries.map(|entry| entry.instance)) {
            grammar.instances[id].walk(&mut |clause| size += weight(clause));
        }
        if let Model::Schema(schema) = &grammar.models[index] {
            size += 2 * schema.variables.len();
        }
        if size > MAX_SIZE {
            return Some(block.name.loc);
        }
    }
    None
}

pub fn report(loc: Loc, diagnostics: &mut Diagnostics) {
    diagnostics
        .error(
            loc,
            format!("with this block, the code would hold more than {MAX_SIZE} expressions"),
        )
        .help("split the grammar among files, or call fewer rules of other blocks");
}
