//! What the runtime knows about every block, whatever its kind.

use tmg_tables::{Alphabet, GrammarNode, PackedNodes};

/// How deep a grammar may recurse.
#[derive(Clone, Copy)]
pub struct Limits {
    /// The levels of nesting allowed in recognition and in trees.
    pub depth: usize,
    /// The levels of nesting allowed in values.
    pub value_depth: usize,
    /// An upper bound on the stack that one level of the recognizer takes.
    pub level_bytes: usize,
}

/// What errors and profiles need to know about a block.
pub struct BlockTables<'g> {
    /// How deep it may recurse.
    pub limits: Limits,
    /// What it reads.
    pub alphabet: Alphabet,
    /// The names of its rules, indexed by the numbers that generated code gives the meter.
    pub rules: &'g [&'g str],
    /// The grammar as written, before any optimization, for explaining errors. Generated code
    /// leaves this empty, and gives `packed` instead.
    pub nodes: &'g [GrammarNode<'g>],
    /// The same nodes, in a form that rustc compiles quickly.
    pub packed: PackedNodes<'g>,
}

impl BlockTables<'_> {
    /// Calls `work` once, on these tables with `nodes` filled in from `packed` if need be.
    pub(crate) fn unpacked(&self, work: &mut dyn FnMut(&BlockTables<'_>)) {
        if self.nodes.is_empty() {
            self.packed.unpack(&mut |nodes| work(&BlockTables { nodes, ..*self }));
        } else {
            work(self);
        }
    }
}
