//! A language, in the forms that the constructions take.

use crate::base::symbols::Alphabet;
use crate::kinds::bnf::Cfg;
use crate::kinds::pushdown::{Automaton, MAX_CELLS, Table};
use crate::kinds::schema::{MAX_VARIABLES, Schema, TooLarge};

/// An LL(1) grammar and a signature are rules with ordered choice too, and so bring a schema.
#[derive(Clone)]
pub enum Description {
    Schema(Schema),
    Bnf(Cfg, Option<Schema>),
    Pushdown(Automaton, Option<Schema>),
}

impl From<TooLarge> for String {
    fn from(_: TooLarge) -> Self {
        format!(
            "the result would have more than {MAX_VARIABLES} rules, or {} symbols in its rules or moves, which is the limit",
            crate::kinds::bnf::MAX_SYMBOLS
        )
    }
}

/// `name` is that of its block.
impl Description {
    pub fn alphabet(&self) -> Alphabet {
        match self {
            Self::Schema(Schema { alphabet, .. })
            | Self::Bnf(Cfg { alphabet, .. }, _)
            | Self::Pushdown(Automaton { alphabet, .. }, _) => *alphabet,
        }
    }

    pub fn schema(&self, name: &str) -> Result<Schema, String> {
        match self {
            Self::Schema(schema) | Self::Bnf(_, Some(schema)) | Self::Pushdown(_, Some(schema)) => {
                Ok(schema.clone())
            }
            Self::Bnf(_, None) => Err(format!(
                "this needs a schema, and `{name}` gives none: its block is not LL(1), as `tmg check --explain` shows"
            )),
            Self::Pushdown(automaton, None) => Ok(automaton.to_schema(&table(automaton, name)?)?),
        }
    }

    pub fn cfg(&self, name: &str) -> Result<Cfg, String> {
        match self {
            Self::Bnf(cfg, _) => Ok(cfg.clone()),
            _ => Ok(self.automaton(name)?.to_cfg().ok_or(TooLarge)?),
        }
    }

    pub fn automaton(&self, name: &str) -> Result<Automaton, String> {
        match self {
            Self::Schema(_) => Err(format!(
                "no construction gives `{name}` a context-free form: it has ordered choice, which can describe languages that have none"
            )),
            Self::Bnf(cfg, _) => Ok(cfg.to_automaton()?),
            Self::Pushdown(automaton, _) => Ok(automaton.clone()),
        }
    }

    pub fn print(&self, name: &str) -> String {
        match self {
            Self::Schema(schema) => schema.print(name),
            Self::Bnf(cfg, _) => cfg.print(name),
            Self::Pushdown(automaton, _) => automaton.print(name),
        }
    }
}

/// Of an automaton that must be deterministic.
pub fn table(automaton: &Automaton, name: &str) -> Result<Table, String> {
    if let Some(clash) = automaton.clash() {
        return Err(format!(
            "this needs a deterministic automaton, and in `{name}` {}",
            automaton.describe(&clash)
        ));
    }
    Table::new(automaton)
        .ok_or_else(|| format!("`{name}` needs a table of more than {MAX_CELLS} cells"))
}
