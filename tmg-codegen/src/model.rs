//! What a block describes, where that is more than rules with ordered choice.

use crate::check::term::Grammar;
use crate::check::unknown;
use crate::diagnostic::Diagnostics;
use crate::schema::{self, Schema};
use crate::syntax::ast::{Block, BlockKind};

pub enum Model {
    /// Its rules are all there is to it.
    Rules,
    Schema(Schema),
}

/// Gives each block its model. The rules that a model takes over may be anything, left recursion and
/// empty loops included, so their bodies are taken away from the checks that follow.
pub fn extract(blocks: &[Block], grammar: &mut Grammar, diagnostics: &mut Diagnostics) {
    for (index, block) in blocks.iter().enumerate() {
        let model = match block.kind {
            BlockKind::Grammar | BlockKind::Floyd => Model::Rules,
            BlockKind::Schema => {
                Model::Schema(schema::of_block(blocks, index, grammar, diagnostics))
            }
        };
        if !matches!(model, Model::Rules) {
            for instance in grammar.instances.iter_mut().filter(|own| own.definition.block == index)
            {
                (instance.body.kind, instance.is_context_free) = (unknown(), true);
            }
        }
        grammar.models.push(model);
    }
}
