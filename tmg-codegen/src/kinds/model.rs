//! What a block describes, where that is more than rules with ordered choice.

use crate::base::diagnostic::Diagnostics;
use crate::check::clause::Grammar;
use crate::check::unknown;
use crate::kinds::bnf::{self, Cfg, Conflict};
use crate::kinds::pushdown::{self, Automaton};
use crate::kinds::schema::{self, Schema};
use crate::kinds::terms;
use crate::syntax::ast::{Block, BlockKind};

pub enum Model {
    /// Its rules are all there is to it.
    Rules,
    Schema(Schema),
    /// Its constructors are those of the grammar.
    Terms,
    /// With no conflict it is LL(1), and its rules have been put in order.
    Bnf(Cfg, Option<Conflict>),
    Pushdown(Automaton, Machine),
}

/// How a pushdown automaton runs.
pub enum Machine {
    Table(pushdown::Table),
    /// By a grammar of its language.
    Earley(Cfg, Conflict),
}

impl Model {
    /// The grammar that Earley's algorithm runs for it, and why it must.
    pub fn earley(&self) -> Option<(&Cfg, &Conflict)> {
        match self {
            Self::Bnf(cfg, Some(conflict)) | Self::Pushdown(_, Machine::Earley(cfg, conflict)) => {
                Some((cfg, conflict))
            }
            _ => None,
        }
    }
}

/// Gives each block its model. The rules that a model takes over may be anything, left recursion and
/// empty loops included, so their bodies are taken away from the checks that follow. So are those of a
/// block with a fault.
pub fn extract(blocks: &[Block], grammar: &mut Grammar, diagnostics: &mut Diagnostics) {
    for (index, block) in blocks.iter().enumerate() {
        let model = match block.kind {
            BlockKind::Grammar | BlockKind::Floyd => Some(Model::Rules),
            BlockKind::Schema => {
                Some(Model::Schema(schema::of_block(blocks, index, grammar, diagnostics)))
            }
            BlockKind::Terms => terms::check(index, grammar, diagnostics).then_some(Model::Terms),
            BlockKind::Bnf => bnf::of_block(blocks, index, grammar, diagnostics),
            BlockKind::Pushdown => pushdown::of_block(blocks, index, diagnostics),
        };
        let own = grammar.instances.iter_mut().filter(|own| own.definition.block == index);
        for instance in own.filter(|own| match model {
            Some(Model::Rules | Model::Terms) => false,
            Some(Model::Bnf(_, None)) => own.is_context_free,
            _ => true,
        }) {
            (instance.body.kind, instance.is_context_free) = (unknown(), true);
        }
        grammar.models.push(model.unwrap_or(Model::Rules));
    }
}
