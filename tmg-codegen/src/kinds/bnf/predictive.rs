//! The LL(1) test, on the rules as they are written.
//!
//! Where the next symbol decides every choice and every loop, ordered choice and greedy repetition read
//! the same language, provided that an alternative which can match nothing is tried last.

use super::Conflict;
use crate::base::collections::IntoVec;
use crate::base::diagnostic::Loc;
use crate::base::graph::{self, Graph, Worklist};
use crate::base::symbols::SymbolSet;
use crate::check::Nullable;
use crate::check::clause::{Clause, ClauseKind, Grammar, InstanceId};
use crate::syntax::ast::Block;

/// If the `live` rules of a block are LL(1), it makes them rules with ordered choice.
pub fn order(block: &Block, grammar: &mut Grammar, live: &[InstanceId]) -> Result<(), Conflict> {
    let nullable = Nullable::new(grammar);
    let count = grammar.instances.len();
    let (firsts, follows) = (vec![SymbolSet::default(); count], vec![SymbolSet::default(); count]);
    let mut sets = Sets {
        block,
        grammar,
        nullable: &nullable,
        firsts,
        follows,
        worklist: Worklist::new(count, []),
    };
    sets.find_firsts(live)?;
    sets.worklist.extend(live.iter().rev().copied());
    while let Some(id) = sets.worklist.pop() {
        sets.visit(id, &grammar.instances[id].body, &sets.follows[id].clone())?;
    }
    let mut are_nullable = Vec::new();
    for &id in live {
        grammar.instances[id].body.walk(&mut |clause| are_nullable.push(nullable.clause(clause)));
    }
    let mut are_nullable = are_nullable.into_iter();
    for &id in live {
        put_empty_last(&mut grammar.instances[id].body, &mut are_nullable);
        grammar.instances[id].is_run_by_machine = false;
    }
    Ok(())
}

/// `are_nullable` answers for the clauses in the order of a walk. Gives the answer for this one.
fn put_empty_last(clause: &mut Clause, are_nullable: &mut impl Iterator<Item = bool>) -> bool {
    let is_nullable = are_nullable.next().unwrap_or(false);
    let empty = clause
        .children_mut()
        .into_iter()
        .map(|child| put_empty_last(child, are_nullable))
        .into_vec();
    if let (ClauseKind::Choice(alternatives), Some(index)) =
        (&mut clause.kind, empty.iter().position(|&own| own))
    {
        alternatives[index..].rotate_left(1);
    }
    is_nullable
}

struct Sets<'s> {
    block: &'s Block,
    grammar: &'s Grammar,
    nullable: &'s Nullable<'s>,
    firsts: Vec<SymbolSet>,
    follows: Vec<SymbolSet>,
    worklist: Worklist,
}

impl Sets<'_> {
    fn name(&self, id: InstanceId) -> &str {
        &self.block.rules[self.grammar.instances[id].definition.rule].name.text
    }

    /// The parts of `clause` that may read its first symbol.
    fn leading<'t>(&self, clause: &'t Clause) -> Vec<&'t Clause> {
        match clause.kind {
            ClauseKind::Choice(_) => clause.children(),
            _ => {
                let parts = clause.children();
                let reader = parts.iter().position(|part| !self.nullable.clause(part));
                parts[..reader.map_or(parts.len(), |index| index + 1)].to_vec()
            }
        }
    }

    fn first(&self, clause: &Clause) -> SymbolSet {
        match &clause.kind {
            ClauseKind::Terminal(terminal) => terminal.letters.first().cloned().unwrap_or_default(),
            ClauseKind::Call(callee) => self.firsts[*callee].clone(),
            _ => self
                .leading(clause)
                .into_iter()
                .fold(SymbolSet::default(), |set, part| set.union(&self.first(part))),
        }
    }

    /// What may come at the start of `clause`.
    fn before(&self, clause: &Clause, follow: &SymbolSet) -> SymbolSet {
        if self.nullable.clause(clause) {
            self.first(clause).union(follow)
        } else {
            self.first(clause)
        }
    }

    fn find_firsts(&mut self, live: &[InstanceId]) -> Result<(), Conflict> {
        let mut left_calls: Graph = vec![Vec::new(); self.firsts.len()];
        for &id in live {
            let mut open = vec![&self.grammar.instances[id].body];
            while let Some(clause) = open.pop() {
                left_calls[id].extend(clause.callee());
                open.extend(self.leading(clause));
            }
        }
        if let Some(&id) = graph::cycles(&left_calls).iter().flatten().min() {
            let loc = self.block.rules[self.grammar.instances[id].definition.rule].name.loc;
            return Err(self.conflict(id, loc, "it can start with itself".into(), None));
        }
        for id in graph::postorder(&left_calls, live.iter().copied()) {
            self.firsts[id] = self.first(&self.grammar.instances[id].body);
        }
        Ok(())
    }

    fn conflict(&self, id: InstanceId, loc: Loc, cause: String, other: Option<Loc>) -> Conflict {
        let notes = other.into_iter().map(|loc| (loc, "this is the other".into())).into_vec();
        Conflict { message: format!("`{}` is not LL(1): {cause}", self.name(id)), loc, notes }
    }

    /// A symbol of both sets, spelled out.
    fn shared(&self, one: &SymbolSet, other: &SymbolSet) -> Option<String> {
        Some(self.block.alphabet.spell(&SymbolSet::one(one.intersection(other).first()?)))
    }

    /// The sets only grow, so a conflict is one as soon as it shows.
    fn visit(
        &mut self,
        id: InstanceId,
        clause: &Clause,
        follow: &SymbolSet,
    ) -> Result<(), Conflict> {
        match &clause.kind {
            &ClauseKind::Call(callee) if !self.follows[callee].includes(follow) => {
                self.follows[callee] = self.follows[callee].union(follow);
                self.worklist.extend([callee]);
            }
            ClauseKind::Choice(alternatives) => {
                self.check_choice(id, alternatives, follow)?;
                alternatives.iter().try_for_each(|own| self.visit(id, own, follow))?;
            }
            &ClauseKind::Repeat { ref body, min, max, .. } => {
                if max != Some(min) {
                    self.check_turn(
                        id,
                        clause,
                        &self.first(body),
                        self.nullable.clause(body),
                        follow,
                    )?;
                }
                let again = if max.is_none_or(|max| max > 1) {
                    self.first(body)
                } else {
                    SymbolSet::default()
                };
                self.visit(id, body, &again.union(follow))?;
            }
            ClauseKind::List { item, separator } => {
                let (turn, is_nullable) =
                    (self.before(separator, &self.first(item)), self.nullable.clause(item));
                self.check_turn(
                    id,
                    clause,
                    &turn,
                    is_nullable && self.nullable.clause(separator),
                    follow,
                )?;
                self.visit(id, separator, &self.before(item, &turn.union(follow)))?;
                self.visit(id, item, &turn.union(follow))?;
            }
            _ => {
                let mut follow = follow.clone();
                for part in clause.children().into_iter().rev() {
                    self.visit(id, part, &follow)?;
                    follow = self.before(part, &follow);
                }
            }
        }
        Ok(())
    }

    fn check_choice(
        &self,
        id: InstanceId,
        alternatives: &[Clause],
        follow: &SymbolSet,
    ) -> Result<(), Conflict> {
        let (mut taken, mut empty) = (SymbolSet::default(), None);
        for (index, alternative) in alternatives.iter().enumerate() {
            if self.nullable.clause(alternative)
                && let Some(other) = empty.replace(alternative.loc)
            {
                return Err(self.conflict(
                    id,
                    alternative.loc,
                    "two alternatives can match nothing".into(),
                    Some(other),
                ));
            }
            let own = self.before(alternative, follow);
            let clash =
                |other: &Clause| Some((self.shared(&self.before(other, follow), &own)?, other.loc));
            if let Some((symbol, other)) =
                self.shared(&taken, &own).and_then(|_| alternatives[..index].iter().find_map(clash))
            {
                let cause = format!("two alternatives can be taken before {symbol}");
                return Err(self.conflict(id, alternative.loc, cause, Some(other)));
            }
            taken = taken.union(&own);
        }
        Ok(())
    }

    fn check_turn(
        &self,
        id: InstanceId,
        clause: &Clause,
        first: &SymbolSet,
        is_nullable: bool,
        follow: &SymbolSet,
    ) -> Result<(), Conflict> {
        let cause = match self.shared(first, follow) {
            _ if is_nullable => "a turn of this can match nothing".into(),
            Some(symbol) => format!("{symbol} can both start a turn of this and come after it"),
            None => return Ok(()),
        };
        Err(self.conflict(id, clause.loc, cause, None))
    }
}
