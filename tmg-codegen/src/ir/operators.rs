//! An operator table, for recognition: one flat loop, however many levels there are.
//!
//! Which operator comes next does not depend on the levels, and nor does whether an operand follows
//! it. So a table matches what `operand (infix operand / postfix)*` does, which has one result for
//! each position and can be memoized.
//!
//! Precedence levels matter in two places only. An inner operand, one that stands between two
//! tokens of its operator, ends before a looser operator. So does the right operand of a `none`
//! (non-associative) operator, since the next operator must then not be of the same level. Each of
//! those gets a loop of its own, over the operators from some level up. That level is the loop's
//! *floor*.

use super::lower::Lowering;
use super::{Expr, Id, Note};
use crate::check::clause::{Clause, ClauseKind, InstanceId, OperatorTable};
use crate::syntax::ast::{Fixity, Operand, Operator, Side};

/// A rule that a table is made of.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Piece {
    /// An atom, after any prefix operators.
    Operand,
    /// A prefix operator and its operand.
    Prefixed,
    /// The loop over the operators from this level on.
    Tail(usize),
}

impl<'g> Lowering<'_, 'g> {
    fn table(&self, id: InstanceId) -> &'g OperatorTable {
        self.checked.grammar.instances[id].table().expect("an operand stands in a table")
    }

    /// `body`, with a `note` if the table `id` makes tree nodes here. `note` is given the table's
    /// variant of the `Rule` enum.
    pub(super) fn noted(&mut self, id: InstanceId, note: &dyn Fn(usize) -> Note, body: Id) -> Id {
        let Some(variant) = self.node_of(id) else { return body };
        self.program.add(Expr::Noted(note(variant), body))
    }

    /// An operand, and all the operators from `floor` on that follow it.
    pub(super) fn climb(&mut self, id: InstanceId, floor: usize) -> Id {
        let parts = [self.piece(id, Piece::Operand), self.piece(id, Piece::Tail(floor))];
        let body = self.program.sequence(&parts);
        self.noted(id, &|variant| Note::Node { variant, is_hidden: true }, body)
    }

    pub(super) fn operand(&mut self, id: InstanceId, Operand { side, floor, .. }: Operand) -> Id {
        match side {
            Side::Left => Id::EMPTY,
            Side::Inner => self.climb(id, floor),
            Side::Right => {
                let parts = [
                    self.noted(id, &|_| Note::Operand(floor), Id::EMPTY),
                    self.piece(id, Piece::Operand),
                ];
                self.program.sequence(&parts)
            }
        }
    }

    pub(super) fn piece_body(&mut self, id: InstanceId, piece: Piece) -> Id {
        let table = self.table(id);
        match piece {
            Piece::Operand => {
                let has_prefixes = table.prefixes().next().is_some();
                let prefixed = has_prefixes.then(|| self.piece(id, Piece::Prefixed));
                let mut operand = self.clause(&table.atom);
                if let Some(prefixed) = prefixed {
                    operand = self.program.choice(&[prefixed, operand]);
                }
                // Any operand starts as the whole rule does, so the rule's label describes it too.
                self.labelled(id, operand)
            }
            Piece::Prefixed => {
                let highest = highest_floor(table);
                let mut alternatives = Vec::new();
                for operator in table.prefixes() {
                    // The operand holds the tighter operators after it. The enclosing loop would
                    // read them just as well, unless its floor can be higher than theirs.
                    let floor = operator.level + 1;
                    let tail = if floor < highest {
                        self.piece(id, Piece::Tail(floor))
                    } else {
                        Id::EMPTY
                    };
                    let application = self.application(id, operator);
                    alternatives.push(self.program.sequence(&[application, tail]));
                }
                self.program.choice(&alternatives)
            }
            Piece::Tail(floor) => {
                let mut turns = Vec::new();
                for operator in table.suffixes() {
                    if operator.level >= floor {
                        turns.push(self.turn(id, operator, floor));
                    }
                }
                if turns.is_empty() {
                    return Id::EMPTY;
                }
                let turn = self.program.choice(&turns);
                self.program.add(Expr::Star(turn))
            }
        }
    }

    /// An operator, with the start of any right operand.
    fn application(&mut self, id: InstanceId, operator: &Operator<Clause>) -> Id {
        let level = Some(operator.level).filter(|_| operator.fixity != Fixity::Prefix);
        let parts = [
            self.noted(id, &|_| Note::Operator(level), Id::EMPTY),
            self.sequence(&operator.rest()),
        ];
        self.program.sequence(&parts)
    }

    /// The turn for `operator` in the loop from `floor` on.
    fn turn(&mut self, id: InstanceId, operator: &Operator<Clause>, floor: usize) -> Id {
        let mut parts = self.unless_beaten(id, operator, floor);
        parts.push(self.application(id, operator));
        if operator.fixity == Fixity::None {
            parts.push(self.piece(id, Piece::Tail(operator.level + 1)));
            parts.push(self.no_chain(id, operator.level));
        }
        self.program.sequence(&parts)
    }

    /// Lookaheads that fail where a *rival* matches or stops: an operator below `floor` that is tried
    /// before `operator`, and can match at the same place. A loop that leaves `<<` to its caller must
    /// not take the start of it for `<`.
    fn unless_beaten(
        &mut self,
        id: InstanceId,
        operator: &Operator<Clause>,
        floor: usize,
    ) -> Vec<Id> {
        let grammar = self.checked.grammar;
        let mut lookaheads = Vec::new();
        for rival in self.table(id).suffixes() {
            if std::ptr::eq(rival, operator) {
                break;
            }
            if rival.level < floor && rival.may_overlap(operator, grammar) {
                let rival = self.application(id, rival);
                let rival = self.shared(rival);
                // A plain `!rival` would pass where the rival stops, since it takes that for a failure.
                let fails = self.program.add(Expr::If(rival, Id::FAIL, Id::EMPTY));
                let is_found = self.not(fails, None);
                lookaheads.push(self.not(is_found, grammar.instances[id].skipping));
            }
        }
        lookaheads
    }

    /// Stops the parse if the next operator is of this `none` level.
    fn no_chain(&mut self, id: InstanceId, level: usize) -> Id {
        let skipping = self.checked.grammar.instances[id].skipping;
        let mut refusals = Vec::new();
        for operator in self.table(id).suffixes() {
            if operator.level != level {
                continue;
            }
            let mut parts = self.unless_beaten(id, operator, usize::MAX);
            parts.push(self.application(id, operator));
            let next = self.program.sequence(&parts);
            let message = format!("{} cannot be chained; add parentheses", operator.name());
            let parts =
                [self.program.add(Expr::And(next)), self.skip(skipping), self.stop(message)];
            refusals.push(self.program.sequence(&parts));
        }
        refusals.push(Id::EMPTY);
        let refusals = self.program.choice(&refusals);
        self.shared(refusals)
    }
}

/// The highest floor of any loop of the table.
fn highest_floor(table: &OperatorTable) -> usize {
    let mut highest = 1;
    for operator in &table.operators {
        let mut has_loop = operator.fixity == Fixity::None;
        operator.body.walk(&mut |clause| {
            has_loop |=
                matches!(clause.kind, ClauseKind::Operand(_, Operand { side: Side::Inner, .. }));
        });
        if has_loop {
            highest = highest.max(operator.level + 1);
        }
    }
    highest
}
