//! The three ways in which the constructions describe a language, and how to get from one to
//! another.
//!
//! A context-free grammar and a pushdown automaton always convert into each other. Either gives a
//! schema only if it is deterministic. A schema gives neither, since it can describe aⁿbⁿcⁿ.

use crate::base::symbols::Alphabet;
use crate::kinds::bnf::{Cfg, MAX_SYMBOLS};
use crate::kinds::pushdown::{MAX_CELLS, Pda, PdaTable};
use crate::kinds::schema::{MAX_VARIABLES, Schema, TooLarge};

/// The language of one `pub` rule.
///
/// The rules of an LL(1) grammar, and those of a signature, mean the same under ordered choice.
/// Such a block therefore brings a schema along, which keeps its rules as they were written.
///
/// The methods take the `name` of the block that the rule comes from, for their messages.
#[derive(Clone)]
pub enum Description {
    Schema(Schema),
    Bnf(Cfg, Option<Schema>),
    Pushdown(Pda, Option<Schema>),
}

impl From<TooLarge> for String {
    fn from(_: TooLarge) -> Self {
        format!(
            "the result would have more than {MAX_VARIABLES} rules, or {MAX_SYMBOLS} symbols in \
             its rules or moves, which is the limit"
        )
    }
}

impl Description {
    pub fn alphabet(&self) -> Alphabet {
        match self {
            Self::Schema(Schema { alphabet, .. })
            | Self::Bnf(Cfg { alphabet, .. }, _)
            | Self::Pushdown(Pda { alphabet, .. }, _) => *alphabet,
        }
    }

    pub fn schema(&self, name: &str) -> Result<Schema, String> {
        match self {
            Self::Schema(schema) | Self::Bnf(_, Some(schema)) | Self::Pushdown(_, Some(schema)) => {
                Ok(schema.clone())
            }
            Self::Bnf(_, None) => Err(format!(
                "this needs a schema, and `{name}` gives none: its block is not LL(1), as \
                 `tmg check --explain` shows"
            )),
            Self::Pushdown(automaton, None) => {
                Ok(automaton.to_schema(&deterministic_table(automaton, name)?)?)
            }
        }
    }

    pub fn cfg(&self, name: &str) -> Result<Cfg, String> {
        match self {
            Self::Bnf(cfg, _) => Ok(cfg.clone()),
            _ => Ok(self.automaton(name)?.to_cfg().ok_or(TooLarge)?),
        }
    }

    pub fn automaton(&self, name: &str) -> Result<Pda, String> {
        match self {
            Self::Schema(_) => Err(format!(
                "no construction gives `{name}` a context-free form: it has ordered choice, which \
                 can describe languages that have none"
            )),
            Self::Bnf(cfg, _) => Ok(cfg.to_automaton()?),
            Self::Pushdown(automaton, _) => Ok(automaton.clone()),
        }
    }

    /// Writes the description as a block of the notation, called `name`.
    pub fn print(&self, name: &str) -> String {
        match self {
            Self::Schema(schema) => schema.print(name),
            Self::Bnf(cfg, _) => cfg.print(name),
            Self::Pushdown(automaton, _) => automaton.print(name),
        }
    }
}

/// The table of the automaton of the block `name`, for a construction that needs determinism.
pub fn deterministic_table(automaton: &Pda, name: &str) -> Result<PdaTable, String> {
    if let Some(clash) = automaton.clash() {
        let clash = automaton.describe(&clash);
        return Err(format!("this needs a deterministic automaton, and in `{name}` {clash}"));
    }
    PdaTable::new(automaton)
        .ok_or_else(|| format!("`{name}` needs a table of more than {MAX_CELLS} cells"))
}
