//! The LL(1) test, on the rules as they are written.
//!
//! Rules are LL(1) if the next symbol decides every choice, and whether every loop goes on. Then
//! ordered choice and greedy repetition read the same language as unordered ones do, provided that
//! an alternative which can match nothing is tried last.

use super::Conflict;
use crate::base::diagnostic::Loc;
use crate::base::graph::{self, Graph, Worklist};
use crate::base::symbols::SymbolSet;
use crate::check::Nullable;
use crate::check::clause::{Clause, ClauseKind, Grammar, InstanceId};
use crate::syntax::ast::{Block, Name};

/// If the `live` instances of a block are LL(1), makes them rules with ordered choice. Otherwise it
/// changes nothing, and gives the first conflict that it meets.
pub fn order(block: &Block, grammar: &mut Grammar, live: &[InstanceId]) -> Result<(), Conflict> {
    let nullable = Nullable::new(grammar);
    let count = grammar.instances.len();
    let mut test = Ll1Test {
        block,
        grammar,
        nullable: &nullable,
        firsts: vec![SymbolSet::default(); count],
        follows: vec![SymbolSet::default(); count],
        worklist: Worklist::new(count, live.iter().rev().copied()),
        current: 0,
    };
    test.find_firsts(live)?;
    while let Some(id) = test.worklist.pop() {
        test.current = id;
        test.visit(&grammar.instances[id].body, &test.follows[id].clone())?;
    }
    // `nullable` borrows the grammar, so the new order is given to copies of the bodies.
    let mut bodies = Vec::new();
    for &id in live {
        let mut body = grammar.instances[id].body.clone();
        put_empty_last(&mut body, &nullable);
        bodies.push((id, body));
    }
    for (id, body) in bodies {
        grammar.instances[id].body = body;
        grammar.instances[id].is_run_by_machine = false;
    }
    Ok(())
}

/// In each choice of `clause`, moves the alternative that can match nothing to the end.
fn put_empty_last(clause: &mut Clause, nullable: &Nullable<'_>) {
    for child in clause.children_mut() {
        put_empty_last(child, nullable);
    }
    if let ClauseKind::Choice(alternatives) = &mut clause.kind
        && let Some(index) = alternatives.iter().position(|clause| nullable.clause(clause))
    {
        let empty = alternatives.remove(index);
        alternatives.push(empty);
    }
}

struct Ll1Test<'s> {
    block: &'s Block,
    grammar: &'s Grammar,
    nullable: &'s Nullable<'s>,
    /// For each instance, the symbols that it can start with.
    firsts: Vec<SymbolSet>,
    /// For each instance, the symbols that have been found to follow it.
    follows: Vec<SymbolSet>,
    /// The instances to visit, for the first time or because more has been found to follow them.
    worklist: Worklist,
    /// The instance that a conflict is blamed on.
    current: InstanceId,
}

impl Ll1Test<'_> {
    fn current_name(&self) -> &Name {
        &self.block.rules[self.grammar.instances[self.current].definition.rule].name
    }

    /// A conflict at `loc`. If it is between two alternatives, `other` is where the first stands.
    fn conflict(&self, loc: Loc, cause: &str, other: Option<Loc>) -> Result<(), Conflict> {
        let message = format!("`{}` is not LL(1): {cause}", self.current_name().text);
        Err(Conflict { message, loc, other })
    }

    /// The parts of `clause` that may read its first symbol.
    fn leading<'c>(&self, clause: &'c Clause) -> Vec<&'c Clause> {
        let mut parts = clause.children();
        if !matches!(clause.kind, ClauseKind::Choice(_))
            && let Some(reader) = parts.iter().position(|part| !self.nullable.clause(part))
        {
            parts.truncate(reader + 1);
        }
        parts
    }

    /// The symbols that `clause` can start with.
    fn first(&self, clause: &Clause) -> SymbolSet {
        match &clause.kind {
            ClauseKind::Terminal(terminal) => terminal.letters.first().cloned().unwrap_or_default(),
            ClauseKind::Call(callee) => self.firsts[*callee].clone(),
            _ => {
                let mut first = SymbolSet::default();
                for part in self.leading(clause) {
                    first = first.union(&self.first(part));
                }
                first
            }
        }
    }

    /// The symbols that may come next at the start of `clause`, if `follow` may come after it.
    fn before(&self, clause: &Clause, follow: &SymbolSet) -> SymbolSet {
        let first = self.first(clause);
        if self.nullable.clause(clause) { first.union(follow) } else { first }
    }

    /// Left recursion is never LL(1). Without it, one pass from callees to callers finds all FIRST
    /// sets.
    fn find_firsts(&mut self, live: &[InstanceId]) -> Result<(), Conflict> {
        let mut left_calls: Graph = vec![Vec::new(); self.firsts.len()];
        for &id in live {
            let mut open = vec![&self.grammar.instances[id].body];
            while let Some(clause) = open.pop() {
                left_calls[id].extend(clause.callee());
                open.append(&mut self.leading(clause));
            }
        }
        if let Some(&id) = graph::cycles(&left_calls).concat().iter().min() {
            self.current = id;
            return self.conflict(self.current_name().loc, "it can start with itself", None);
        }
        for id in graph::postorder(&left_calls, live.to_vec()) {
            self.firsts[id] = self.first(&self.grammar.instances[id].body);
        }
        Ok(())
    }

    /// A symbol that is in both sets, as it is written.
    fn shared(&self, one: &SymbolSet, other: &SymbolSet) -> Option<String> {
        Some(self.block.alphabet.spell(&SymbolSet::one(one.intersection(other).first()?)))
    }

    /// Checks the choices and loops of a `clause` that `follow` may come after, and passes on to
    /// its callees what may follow them. The sets only grow, so a conflict is real as soon as it
    /// shows.
    fn visit(&mut self, clause: &Clause, follow: &SymbolSet) -> Result<(), Conflict> {
        match &clause.kind {
            &ClauseKind::Call(callee) if !self.follows[callee].includes(follow) => {
                self.follows[callee] = self.follows[callee].union(follow);
                self.worklist.extend([callee]);
            }
            ClauseKind::Choice(alternatives) => {
                self.check_choice(alternatives, follow)?;
                for alternative in alternatives {
                    self.visit(alternative, follow)?;
                }
            }
            &ClauseKind::Repeat { ref body, min, max, .. } => {
                let turn = self.first(body);
                if max != Some(min) {
                    self.check_loop(clause, &turn, self.nullable.clause(body), follow)?;
                }
                let may_repeat = max.is_none_or(|max| max > 1);
                self.visit(body, &if may_repeat { turn.union(follow) } else { follow.clone() })?;
            }
            ClauseKind::List { item, separator } => {
                let turn = self.before(separator, &self.first(item));
                let is_nullable = self.nullable.clause(item) && self.nullable.clause(separator);
                self.check_loop(clause, &turn, is_nullable, follow)?;
                let after_item = turn.union(follow);
                self.visit(separator, &self.before(item, &after_item))?;
                self.visit(item, &after_item)?;
            }
            _ => {
                let mut follow = follow.clone();
                for part in clause.children().iter().rev() {
                    self.visit(part, &follow)?;
                    follow = self.before(part, &follow);
                }
            }
        }
        Ok(())
    }

    fn check_choice(&self, alternatives: &[Clause], follow: &SymbolSet) -> Result<(), Conflict> {
        // The symbols before which an earlier alternative is taken, and the one that can be empty.
        let mut taken = SymbolSet::default();
        let mut empty = None;
        for (index, alternative) in alternatives.iter().enumerate() {
            if self.nullable.clause(alternative)
                && let Some(other) = empty.replace(alternative.loc)
            {
                let cause = "two alternatives can match nothing";
                return self.conflict(alternative.loc, cause, Some(other));
            }
            let next = self.before(alternative, follow);
            if !taken.intersection(&next).is_empty() {
                for other in &alternatives[..index] {
                    if let Some(symbol) = self.shared(&self.before(other, follow), &next) {
                        let cause = format!("two alternatives can be taken before {symbol}");
                        return self.conflict(alternative.loc, &cause, Some(other.loc));
                    }
                }
            }
            taken = taken.union(&next);
        }
        Ok(())
    }

    /// Checks a loop whose turns start with a symbol of `turn`, unless they are empty.
    fn check_loop(
        &self,
        clause: &Clause,
        turn: &SymbolSet,
        is_turn_nullable: bool,
        follow: &SymbolSet,
    ) -> Result<(), Conflict> {
        if is_turn_nullable {
            return self.conflict(clause.loc, "a turn of this can match nothing", None);
        }
        let Some(symbol) = self.shared(turn, follow) else { return Ok(()) };
        let cause = format!("{symbol} can both start a turn of this and come after it");
        self.conflict(clause.loc, &cause, None)
    }
}
