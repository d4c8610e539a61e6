//! The LL(1) test, on the rules as they are written.
//!
//! Where the next symbol decides every choice and every loop, ordered choice and greedy repetition read
//! the same language, provided that an alternative which can match nothing is tried last.

use super::Conflict;
use crate::check::Nullable;
use crate::check::term::{Grammar, InstanceId, Term, TermKind};
use crate::diagnostic::Loc;
use crate::graph::{self, Graph, Worklist};
use crate::symbols::SymbolSet;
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
        grammar.instances[id].body.walk(&mut |term| are_nullable.push(nullable.term(term)));
    }
    let mut are_nullable = are_nullable.into_iter();
    for &id in live {
        put_empty_last(&mut grammar.instances[id].body, &mut are_nullable);
        grammar.instances[id].is_context_free = false;
    }
    Ok(())
}

/// `are_nullable` answers for the terms in the order of a walk. Gives the answer for this one.
fn put_empty_last(term: &mut Term, are_nullable: &mut impl Iterator<Item = bool>) -> bool {
    let is_nullable = are_nullable.next().unwrap_or(false);
    let empty = term
        .children_mut()
        .into_iter()
        .map(|child| put_empty_last(child, are_nullable))
        .collect::<Vec<bool>>();
    if let (TermKind::Choice(alternatives), Some(index)) =
        (&mut term.kind, empty.iter().position(|&own| own))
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

    /// The parts of `term` that may read its first symbol.
    fn leading<'t>(&self, term: &'t Term) -> Vec<&'t Term> {
        match term.kind {
            TermKind::Choice(_) => term.children(),
            _ => {
                let parts = term.children();
                let reader = parts.iter().position(|part| !self.nullable.term(part));
                parts[..reader.map_or(parts.len(), |index| index + 1)].to_vec()
            }
        }
    }

    fn first(&self, term: &Term) -> SymbolSet {
        match &term.kind {
            TermKind::Terminal(terminal) => terminal.letters.first().cloned().unwrap_or_default(),
            TermKind::Call(callee) => self.firsts[*callee].clone(),
            _ => self
                .leading(term)
                .into_iter()
                .fold(SymbolSet::default(), |set, part| set.union(&self.first(part))),
        }
    }

    /// What may come at the start of `term`.
    fn before(&self, term: &Term, follow: &SymbolSet) -> SymbolSet {
        if self.nullable.term(term) { self.first(term).union(follow) } else { self.first(term) }
    }

    fn find_firsts(&mut self, live: &[InstanceId]) -> Result<(), Conflict> {
        let mut left_calls: Graph = vec![Vec::new(); self.firsts.len()];
        for &id in live {
            let mut open = vec![&self.grammar.instances[id].body];
            while let Some(term) = open.pop() {
                left_calls[id].extend(term.callee());
                open.extend(self.leading(term));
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
        let notes = other.into_iter().map(|loc| (loc, "this is the other".into())).collect();
        Conflict { message: format!("`{}` is not LL(1): {cause}", self.name(id)), loc, notes }
    }

    /// A symbol of both sets, spelled out.
    fn shared(&self, one: &SymbolSet, other: &SymbolSet) -> Option<String> {
        Some(self.block.alphabet.spell(&SymbolSet::one(one.intersection(other).first()?)))
    }

    /// The sets only grow, so a conflict is one as soon as it shows.
    fn visit(&mut self, id: InstanceId, term: &Term, follow: &SymbolSet) -> Result<(), Conflict> {
        match &term.kind {
            &TermKind::Call(callee) if !self.follows[callee].includes(follow) => {
                self.follows[callee] = self.follows[callee].union(follow);
                self.worklist.extend([callee]);
            }
            TermKind::Choice(alternatives) => {
                self.check_choice(id, alternatives, follow)?;
                alternatives.iter().try_for_each(|own| self.visit(id, own, follow))?;
            }
            &TermKind::Repeat { ref body, min, max, .. } => {
                if max != Some(min) {
                    self.check_turn(id, term, &self.first(body), self.nullable.term(body), follow)?;
                }
                let again = if max.is_none_or(|max| max > 1) {
                    self.first(body)
                } else {
                    SymbolSet::default()
                };
                self.visit(id, body, &again.union(follow))?;
            }
            TermKind::List { item, separator } => {
                let (turn, is_nullable) =
                    (self.before(separator, &self.first(item)), self.nullable.term(item));
                self.check_turn(
                    id,
                    term,
                    &turn,
                    is_nullable && self.nullable.term(separator),
                    follow,
                )?;
                self.visit(id, separator, &self.before(item, &turn.union(follow)))?;
                self.visit(id, item, &turn.union(follow))?;
            }
            _ => {
                let mut follow = follow.clone();
                for part in term.children().into_iter().rev() {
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
        alternatives: &[Term],
        follow: &SymbolSet,
    ) -> Result<(), Conflict> {
        let (mut taken, mut empty) = (SymbolSet::default(), None);
        for (index, alternative) in alternatives.iter().enumerate() {
            if self.nullable.term(alternative)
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
                |other: &Term| Some((self.shared(&self.before(other, follow), &own)?, other.loc));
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
        term: &Term,
        first: &SymbolSet,
        is_nullable: bool,
        follow: &SymbolSet,
    ) -> Result<(), Conflict> {
        let cause = match self.shared(first, follow) {
            _ if is_nullable => "a turn of this can match nothing".into(),
            Some(symbol) => format!("{symbol} can both start a turn of this and come after it"),
            None => return Ok(()),
        };
        Err(self.conflict(id, term.loc, cause, None))
    }
}
