//! An operator table, for recognition: one flat loop, however many levels there are.
//!
//! Which operator comes next does not depend on the levels, and nor does whether an operand follows
//! it. So a table matches what `operand (infix operand / postfix)*` does, which has one result for
//! each position and can be memoized. Levels matter in two places only: an inner `_` ends before a
//! looser operator, and so does the right operand of a `none`, after which a chain is refused.
//! Those get a loop of their own, over the operators from their floor on.

use super::lower::Lowering;
use super::{Expr, Id, Note};
use crate::check::clause::{Clause, ClauseKind, InstanceId, OperatorTable};
use crate::syntax::ast::{Fixity, Operand, Operator, Side};

/// A rule that a table is made of.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Piece {
    /// An atom, after any prefix operators.
    Operand,
    Prefixed,
    /// The loop over the operators from this level on.
    Tail(usize),
}

impl<'g> Lowering<'_, 'g> {
    fn table(&self, id: InstanceId) -> &'g OperatorTable {
        self.checked.grammar.instances[id].table().expect("an operand stands in a table")
    }

    /// `body`, with a `note` of the table's variant if its applications are nodes.
    pub(super) fn noted(
        &mut self,
        id: InstanceId,
        note: impl FnOnce(usize) -> Note,
        body: Id,
    ) -> Id {
        self.node_of(id).map_or(body, |variant| self.program.add(Expr::Noted(note(variant), body)))
    }

    /// An operand, and all the operators from `floor` on that follow it.
    pub(super) fn climb(&mut self, id: InstanceId, floor: usize) -> Id {
        let parts = [self.piece(id, Piece::Operand), self.piece(id, Piece::Tail(floor))];
        let body = self.program.sequence(parts);
        self.noted(id, |variant| Note::Node { variant, is_hidden: true }, body)
    }

    pub(super) fn operand(&mut self, id: InstanceId, Operand { side, floor, .. }: Operand) -> Id {
        match side {
            Side::Left => Id::EMPTY,
            Side::Inner => self.climb(id, floor),
            Side::Right => {
                let parts = [
                    self.noted(id, |_| Note::Operand(floor), Id::EMPTY),
                    self.piece(id, Piece::Operand),
                ];
                self.program.sequence(parts)
            }
        }
    }

    pub(super) fn piece_body(&mut self, id: InstanceId, piece: Piece) -> Id {
        let table = self.table(id);
        match piece {
            Piece::Operand => {
                let prefixed = table.prefixes().next().map(|_| self.piece(id, Piece::Prefixed));
                let atom = self.clause(&table.atom);
                let operand = self.program.choice(prefixed.into_iter().chain([atom]));
                // Whatever starts the rule can start an operand, so its label speaks for each.
                self.labelled(id, operand)
            }
            Piece::Prefixed => {
                let highest = highest_floor(table);
                let turn = |operator: &Operator<Clause>| {
                    // Its operand holds what the loop around it might leave.
                    let floor = operator.level + 1;
                    let tail = (floor < highest).then(|| self.piece(id, Piece::Tail(floor)));
                    let application = self.application(id, operator);
                    self.program.sequence([application].into_iter().chain(tail))
                };
                let turns: Vec<Id> = table.prefixes().map(turn).collect();
                self.program.choice(turns)
            }
            Piece::Tail(floor) => {
                let operators = table.suffixes().filter(|operator| operator.level >= floor);
                let turns: Vec<Id> =
                    operators.map(|operator| self.turn(id, operator, floor)).collect();
                if turns.is_empty() {
                    return Id::EMPTY;
                }
                let turn = self.program.choice(turns);
                self.program.add(Expr::Star(turn))
            }
        }
    }

    /// An operator, with the start of any right operand.
    fn application(&mut self, id: InstanceId, operator: &Operator<Clause>) -> Id {
        let level = Some(operator.level).filter(|_| operator.fixity != Fixity::Prefix);
        let parts =
            [self.noted(id, |_| Note::Operator(level), Id::EMPTY), self.sequence(&operator.rest())];
        self.program.sequence(parts)
    }

    fn turn(&mut self, id: InstanceId, operator: &Operator<Clause>, floor: usize) -> Id {
        let mut parts = self.unless_beaten(id, operator, |rival| rival.level < floor);
        parts.push(self.application(id, operator));
        if operator.fixity == Fixity::None {
            parts.extend([
                self.piece(id, Piece::Tail(operator.level + 1)),
                self.no_chain(id, operator.level),
            ]);
        }
        self.program.sequence(parts)
    }

    /// Lookaheads that fail where a rival, which is tried before `operator`, matches or stops.
    fn unless_beaten(
        &mut self,
        id: InstanceId,
        operator: &Operator<Clause>,
        is_rival: impl Fn(&Operator<Clause>) -> bool,
    ) -> Vec<Id> {
        let grammar = self.checked.grammar;
        let earlier = self.table(id).suffixes().take_while(|&other| !std::ptr::eq(other, operator));
        let refuse = |rival: &Operator<Clause>| {
            let rival = self.application(id, rival);
            let rival = self.shared(rival);
            // One `!` alone would take a stop for a failure.
            let fails = self.program.add(Expr::If(rival, Id::FAIL, Id::EMPTY));
            let is_found = self.not(fails, None);
            self.not(is_found, grammar.instances[id].skipping)
        };
        earlier
            .filter(|rival| is_rival(rival) && rival.may_overlap(operator, grammar))
            .map(refuse)
            .collect()
    }

    /// Stops the parse if the next operator is of this `none` level.
    fn no_chain(&mut self, id: InstanceId, level: usize) -> Id {
        let operators = self.table(id).suffixes().filter(|operator| operator.level == level);
        let refuse = |operator: &Operator<Clause>| {
            let mut parts = self.unless_beaten(id, operator, |_| true);
            parts.push(self.application(id, operator));
            let next = self.program.sequence(parts);
            let message = format!("{} cannot be chained; add parentheses", operator.name());
            let skipping = self.checked.grammar.instances[id].skipping;
            let parts =
                [self.program.add(Expr::And(next)), self.skip(skipping), self.stop(message)];
            self.program.sequence(parts)
        };

        let refusals: Vec<Id> = operators.map(refuse).chain([Id::EMPTY]).collect();
        let refusals = self.program.choice(refusals);
        self.shared(refusals)
    }
}

/// The highest floor at which some loop of the table leaves the looser operators unread.
fn highest_floor(table: &OperatorTable) -> usize {
    let has_own_loop = |operator: &&Operator<Clause>| {
        let mut has_inner = false;
        operator.body.walk(&mut |clause| {
            has_inner |=
                matches!(clause.kind, ClauseKind::Operand(_, Operand { side: Side::Inner, .. }));
        });
        has_inner || operator.fixity == Fixity::None
    };
    table
        .operators
        .iter()
        .filter(has_own_loop)
        .map(|operator| operator.level + 1)
        .max()
        .unwrap_or(1)
}
