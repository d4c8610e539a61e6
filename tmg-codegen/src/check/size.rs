//! Limits the size of the generated code, so that rustc does not run out of time or memory.
//!
//! The size is counted block by block, since a block has its own copy of each rule that it calls in
//! another.

use super::Checked;
use super::clause::{Clause, ClauseKind};
use crate::base::collections::IntoVec;
use crate::base::diagnostic::Diagnostics;
use crate::base::graph;

/// The limit, in clauses. Each letter of a terminal counts as one, and a class with many ranges as
/// more.
const MAX_SIZE: usize = 100_000;

/// Whether the code of all blocks stays within the limit. If not, reports the block that takes the
/// total over it. `extra_size` tells how much a block generates beside its rules.
pub fn fits(
    Checked { blocks, grammar, .. }: &Checked<'_>,
    extra_size: &dyn Fn(usize) -> usize,
    diagnostics: &mut Diagnostics,
) -> bool {
    let calls = grammar.call_graph();
    let mut size = 0;
    for (index, block) in blocks.iter().enumerate() {
        let entries = grammar.entries_of(index).iter().map(|entry| entry.instance).into_vec();
        for id in graph::postorder(&calls, entries) {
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

fn weight(clause: &Clause) -> usize {
    let ClauseKind::Terminal(terminal) = &clause.kind else { return 1 };
    let mut weight = 0;
    for letter in &terminal.letters {
        weight += 1 + letter.flips().len() / 16;
    }
    weight
}
