//! The *size* of a clause: the fewest clauses that a draw from it must visit.
//!
//! A draw that has used up its budget always picks the alternative of the least size. Every part
//! that it then visits is smaller than the whole, so it comes to an end.

use crate::base::symbols::SymbolSet;
use crate::check::clause::{Clause, ClauseKind, Grammar, HookKind};

/// The size of a clause from which nothing can be drawn.
const INFINITE: u64 = u64::MAX;

pub struct Sizes<'g> {
    grammar: &'g Grammar,
    /// The size of the body of each instance.
    instances: Vec<u64>,
}

impl<'g> Sizes<'g> {
    /// All sizes start infinite, and shrink until none changes.
    pub fn new(grammar: &'g Grammar) -> Self {
        let mut sizes = Self { grammar, instances: vec![INFINITE; grammar.instances.len()] };
        grammar.settle(&mut |id| {
            let size = sizes.of(&grammar.instances[id].body);
            std::mem::replace(&mut sizes.instances[id], size) != size
        });
        sizes
    }

    pub fn of(&self, clause: &Clause) -> u64 {
        let sum =
            |parts: &[&Clause]| parts.iter().map(|part| self.of(part)).fold(0, u64::saturating_add);
        let inside = match &clause.kind {
            ClauseKind::Fail | ClauseKind::Stop(_) | ClauseKind::Unwind(_) => INFINITE,
            ClauseKind::Terminal(terminal) if terminal.letters.iter().any(SymbolSet::is_empty) => {
                INFINITE
            }
            // The parser runs no Rust, so it could not judge a draw that needs some.
            ClauseKind::Counted { .. } => INFINITE,
            &ClauseKind::Hook(hook)
                if !matches!(self.grammar.hooks[hook].kind, HookKind::BackReference) =>
            {
                INFINITE
            }
            ClauseKind::Skip(_) | ClauseKind::And(_) | ClauseKind::Not { .. } => 0,
            ClauseKind::Call(callee) | ClauseKind::Operand(callee, _) => self.instances[*callee],
            ClauseKind::Choice(alternatives) => {
                alternatives.iter().map(|clause| self.of(clause)).min().unwrap_or(INFINITE)
            }
            ClauseKind::If(parts) => sum(&[&parts[0], &parts[1]]).min(self.of(&parts[2])),
            ClauseKind::Repeat { body, min, .. } => self.of(body).saturating_mul((*min).into()),
            ClauseKind::List { item, .. } => self.of(item),
            ClauseKind::Table(table) => self.of(&table.atom),
            _ => sum(&clause.children()),
        };
        inside.saturating_add(1)
    }
}
