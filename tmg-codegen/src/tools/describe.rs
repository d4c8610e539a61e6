//! From the model of a block to a [`Description`], which is what the constructions work on.

use super::grammars::model_as;
use super::{EntryId, Grammars};
use crate::base::symbols::Alphabet;
use crate::kinds::bnf::Bnf;
use crate::kinds::grammar::OrderedRules;
use crate::kinds::pushdown::Pushdown;
use crate::kinds::schema::Schema;
use crate::kinds::terms::{Lexer, Signature};
use crate::theory::constructions::schema::of_program;
use crate::theory::description::Description;

impl Grammars {
    /// The language of an entry. The error says why no construction can take it.
    pub(super) fn describe(&self, id: EntryId) -> Result<Description, String> {
        let block = self.block(id.block);
        let name = &block.name.text;
        if block.alphabet == Alphabet::Tokens {
            return Err(format!("`{name}` reads tokens, which only Rust can tell apart"));
        }
        self.with_job(id.block, |model, job| {
            // The schema of the block's rules, read with ordered choice.
            let ordered = || {
                let mut lowering = job.lowering(true);
                lowering.lower_pending();
                of_program(&lowering.program, id.index)
            };
            if model_as::<OrderedRules>(model).is_some() {
                Ok(Description::Schema(ordered()?))
            } else if let Some(schema) = model_as::<Schema>(model) {
                let starts = vec![schema.starts[id.index]];
                Ok(Description::Schema(Schema { starts, ..schema.clone() }))
            } else if let Some(Signature { constructors }) = model_as(model) {
                let lexer = Lexer::new(job.checked, job.index, constructors);
                Ok(match lexer.and_then(|lexer| lexer.to_automaton()) {
                    Some(automaton) => Description::Pushdown(automaton, ordered().ok()),
                    None => Description::Schema(ordered()?),
                })
            } else if let Some(Bnf { cfg, conflict }) = model_as(model) {
                let schema = conflict.is_none().then(ordered).transpose()?;
                Ok(Description::Bnf(cfg.of_entry(id.index), schema))
            } else if let Some(Pushdown { automaton, .. }) = model_as(model) {
                Ok(Description::Pushdown(automaton.clone(), None))
            } else {
                let word = block.dialect.word;
                Err(format!(
                    "`{name}` is a `{word}` block, whose longest-match tokens no other form has"
                ))
            }
        })
    }
}
