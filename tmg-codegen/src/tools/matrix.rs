//! The recognition matrix of an input, for `tmg matrix`.

use super::{EntryId, Grammars};
use crate::kinds::schema::Schema;
use crate::kinds::schema::syntax::DIALECT;
use crate::theory::constructions::schema::{Cell, STOP};

/// Each cell is kept in memory, for the parts of rules too.
const MAX_CELLS: usize = 20_000_000;

/// What a rule does at a position. Outcomes count from 1, and only an (ℓ,m)-TS names them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum MatrixCell {
    /// It succeeds, and so many symbols lie before the head then.
    Success { end: usize, outcome: Option<usize> },
    /// A recognition failure.
    Failure { outcome: Option<usize> },
    /// The name of another failure.
    Other(String),
}

/// For each rule, an entry for each symbol and for the endmarker.
pub type RecognitionMatrix = Vec<(String, Vec<MatrixCell>)>;

impl Grammars {
    pub fn matrix(&self, id: EntryId, symbols: &[u32]) -> Result<RecognitionMatrix, String> {
        let schema = self.describe(id)?.schema(&self.block(id.block).name.text)?;
        if schema.variables.len().saturating_mul(symbols.len() + 2) > MAX_CELLS {
            return Err(format!(
                "the matrix would have more than {MAX_CELLS} cells; give a shorter input"
            ));
        }
        let (columns, block) = (schema.matrix(symbols), self.block(id.block));
        let mut rows: Vec<usize> = (0..schema.variables.len()).collect();
        rows.retain(|&row| schema.variables[row].is_named());
        let place = |name: &str| block.rules.iter().position(|rule| rule.name.text == name);
        rows.sort_by_cached_key(|&row| {
            place(&schema.names[schema.variables[row].rule]).unwrap_or(usize::MAX)
        });
        let labels = schema.labels();
        let is_schema = block.dialect.word == DIALECT.word;
        let row = |row: usize| {
            let cells = columns[..=symbols.len()]
                .iter()
                .map(|column| entry(&schema, is_schema, column[row]));
            (labels[row].clone(), cells.collect())
        };
        Ok(rows.into_iter().map(row).collect())
    }
}

fn entry(schema: &Schema, is_schema: bool, cell: Cell) -> MatrixCell {
    let named = |outcome: usize| (!schema.is_binary()).then_some(outcome + 1);
    MatrixCell::Other(match cell {
        Cell::Outcome(outcome, end) if schema.is_success(outcome) => {
            return MatrixCell::Success { end, outcome: named(outcome) };
        }
        Cell::Outcome(outcome, _) if outcome < schema.combine.len() => {
            return MatrixCell::Failure { outcome: named(outcome) };
        }
        Cell::Outcome(raised, _) if is_schema => {
            format!("fail({})", schema.names[raised - 2])
        }
        Cell::Outcome(STOP, _) => "Stop".into(),
        Cell::Outcome(..) => "fail(…)".into(),
        Cell::Subroutine => "Subroutine".into(),
        Cell::PastEnd => "PastEnd".into(),
        Cell::Loop => "Loop".into(),
    })
}
