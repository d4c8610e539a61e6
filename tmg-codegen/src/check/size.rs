//! The limit on generated code. A block has its own copy of each rule that it calls in another.

use super::Checked;
use super::clause::{Clause, ClauseKind};
use crate::base::diagnostic::Diagnostics;
use crate::base::graph;

/// In expressions, where each letter of a literal counts, and each few ranges of a class.
const MAX_SIZE: usize = 100_000;

/// Whether the code of all blocks stays within the limit. If not, reports the block that passes it.
/// `extra_size` tells how much a block generates beside its rules.
pub fn fits(
    Checked { blocks, grammar, .. }: &Checked<'_>,
    extra_size: &dyn Fn(usize) -> usize,
    diagnostics: &mut Diagnostics,
) -> bool {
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
        size += extra_size(index);
        if size > MAX_SIZE {
            let message =
                format!("with this block, the code would hold more than {MAX_SIZE} expressions");
            let help = "split the grammar among files, or call fewer rules of other blocks";
            diagnostics.error(block.name.loc, message).help(help);
            return false;
        }
    }
    true
}
