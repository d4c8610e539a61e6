//! What the runtime knows about every block, whatever its kind.

use tmg_tables::{Alphabet, Node, PackedNodes};

/// How deep a grammar may recurse.
#[derive(Clone, Copy)]
pub struct Limits {
    /// The levels of nesting allowed in recognition and in trees.
    pub depth: usize,
    /// The levels allowed in values.
    pub value_depth: usize,
    /// An upper bound on the stack that one level of the recognizer takes.
    pub level_bytes: usize,
}

/// What errors and profiles need to know about a block.
pub struct Grammar<'g> {
    /// How deep it may recurse.
    pub limits: Limits,
    /// What it reads.
    pub alphabet: Alphabet,
    /// The names of its rules, indexed by the numbers that generated code gives the meter.
    pub rules: &'g [&'g str],
    /// The grammar as written, before any optimization, for explaining errors. Generated code
    /// leaves this empty, and gives `packed` instead.
    pub nodes: &'g [Node<'g>],
    /// The same in the form that is quick to compile.
    pub packed: PackedNodes<'g>,
}

impl Grammar<'_> {
    /// Calls `work` once, on the grammar with its `nodes` in place.
    pub(crate) fn unpacked(&self, work: &mut dyn FnMut(&Grammar<'_>)) {
        if self.nodes.is_empty() {
            self.packed.unpack(&mut |nodes| work(&Grammar { nodes, ..*self }));
        } else {
            work(self);
        }
    }
}
