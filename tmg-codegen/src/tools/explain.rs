//! Shows the machine that runs a block: in words, or as its tables.

use tmg_runtime::FloydTables;

use super::grammars::model_as;
use super::{BlockId, Grammars};
use crate::kinds::floyd::{self, FloydModel};

impl Grammars {
    /// What `tmg check --explain` says of a block: its machine, its bound on time, and the reason
    /// for each memoized rule.
    pub fn explain(&self, id: BlockId) -> String {
        let rows = if self.block(id).has_entries() {
            self.with_job(id, |model, job| model.explain(job))
        } else {
            vec![("machine", "none of its own, since no rule is `pub`".into())]
        };
        let block = self.block(id);
        let mut text = format!("{} {}", block.dialect.word, block.name.text);
        for (label, row) in rows {
            text += &format!("\n  {label:9} {row}");
        }
        text
    }

    /// Runs `work` on the tables of a `floyd` block, and the names of the rules in each class of
    /// operands. Gives `None` for another kind of block, and for one with no entry.
    pub fn with_tables<T>(
        &self,
        id: BlockId,
        work: impl FnOnce(FloydTables<'_>, &[Vec<&str>]) -> T,
    ) -> Option<T> {
        if !self.block(id).has_entries() {
            return None;
        }
        self.with_job(id, |model, job| {
            Some(floyd::tools::with_tables(model_as::<FloydModel>(model)?.floyd(), job, work))
        })
    }
}
