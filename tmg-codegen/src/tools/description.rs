//! The language of a `pub` rule, in the form that the constructions take.

use super::{EntryId, Grammars};
use crate::constructions::schema::of_program;
use crate::ir::Lowering;
use crate::model::Model;
use crate::schema::Schema;
use crate::symbols::Alphabet;
use crate::syntax::ast::BlockKind;

#[derive(Clone)]
pub enum Description {
    Schema(Schema),
}

impl Grammars {
    pub(crate) fn describe(&self, id: EntryId) -> Result<Description, String> {
        let block = self.block(id.block);
        let name = &block.name.text;
        if block.alphabet == Alphabet::Tokens {
            return Err(format!("`{name}` reads tokens, which only Rust can tell apart"));
        }
        self.with_checked(id.block, |checked, _| match &checked.grammar.models[id.block.block] {
            Model::Schema(schema) => {
                Ok(Description::Schema(Schema { starts: vec![schema.starts[id.entry]], ..schema.clone() }))
            }
            Model::Rules if block.kind == BlockKind::Floyd => {
                Err(format!("`{name}` is a `floyd` block, whose longest-match tokens no other form has"))
            }
            Model::Rules => {
                let mut lowering = Lowering::new(checked, id.block.block);
                lowering.lower_pending();
                of_program(&lowering.program, id.entry).map(Description::Schema).map_err(|hook| {
                    let rule = checked.name_in(id.block.block, checked.grammar.hooks[hook].definition);
                    format!("`{rule}` has a condition, a computed count or a back-reference, and a schema has none")
                })
            }
        })
    }
}
