//! The recognition matrix of an input, as `tmg matrix` shows it: what each rule does at each
//! position. It is computed on the block's schema, whose other variables are then left out.

use super::{EntryId, Grammars};
use crate::kinds::schema::Schema;
use crate::kinds::schema::syntax::DIALECT;
use crate::theory::constructions::schema::{CallResult, STOP};

/// The limit on the whole matrix, which is in memory with a row for every variable.
const MAX_CELLS: usize = 20_000_000;

/// What a rule does at a position. Only an (ℓ,m)-TS has an `outcome`, which counts from 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum MatrixCell {
    /// The rule matches up to the position `end`, which counts symbols.
    Success { end: usize, outcome: Option<usize> },
    /// A recognition failure.
    Failure { outcome: Option<usize> },
    /// Any other failure, by its name.
    Other(String),
}

/// The name of each rule, and its cells: one for each symbol, and one for the endmarker.
pub type RecognitionMatrix = Vec<(String, Vec<MatrixCell>)>;

impl Grammars {
    /// The matrix of the input `symbols` for an entry, with the rules in the order of their block.
    pub fn matrix(&self, id: EntryId, symbols: &[u32]) -> Result<RecognitionMatrix, String> {
        let block = self.block(id.block);
        let schema = self.describe(id)?.schema(&block.name.text)?;
        if schema.variables.len().saturating_mul(symbols.len() + 2) > MAX_CELLS {
            return Err(format!(
                "the matrix would have more than {MAX_CELLS} cells; give a shorter input"
            ));
        }
        let mut shown: Vec<usize> = (0..schema.variables.len()).collect();
        shown.retain(|&id| schema.variables[id].is_named());
        shown.sort_by_cached_key(|&id| {
            let name = &schema.names[schema.variables[id].rule];
            // The rules of other blocks come last.
            block.rules.iter().position(|rule| rule.name.text == *name).unwrap_or(usize::MAX)
        });
        let columns = &schema.matrix(symbols)[..=symbols.len()];
        let labels = schema.labels();
        let is_schema_block = block.dialect.word == DIALECT.word;
        let row = |id: usize| {
            let cells = columns.iter().map(|column| cell(&schema, is_schema_block, column[id]));
            (labels[id].clone(), cells.collect())
        };
        Ok(shown.into_iter().map(row).collect())
    }
}

fn cell(schema: &Schema, is_schema_block: bool, result: CallResult) -> MatrixCell {
    let shown = |outcome: usize| (!schema.is_binary()).then_some(outcome + 1);
    let outcomes = schema.combine.len();
    MatrixCell::Other(match result {
        CallResult::Outcome(outcome, end) if schema.is_success(outcome) => {
            return MatrixCell::Success { end, outcome: shown(outcome) };
        }
        CallResult::Outcome(outcome, _) if outcome < outcomes => {
            return MatrixCell::Failure { outcome: shown(outcome) };
        }
        // In a `schema` block, each further outcome is the `fail(rule)` of one rule. In a schema
        // that was made from other rules, they stand for a stop and for unwinding.
        CallResult::Outcome(outcome, _) if is_schema_block => {
            format!("fail({})", schema.names[outcome - outcomes])
        }
        CallResult::Outcome(STOP, _) => "Stop".into(),
        CallResult::Outcome(..) => "fail(…)".into(),
        CallResult::Subroutine => "Subroutine".into(),
        CallResult::PastEnd => "PastEnd".into(),
        CallResult::Loop => "Loop".into(),
    })
}
