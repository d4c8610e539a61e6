//! Operator tables, as a shift/flush automaton whose stack is that of the builder's calls.
//!
//! The table is kept as Floyd's precedence functions: an operator has a level, and an open operand a
//! floor. An operator is found once. Each operand whose floor is above its level then flushes, by
//! returning, and the first that is not shifts it. So levels that the input does not use cost
//! nothing.

use super::planner::{Goal, Piece, Planner};
use super::step::*;
use crate::base::symbols::Next;
use crate::check::clause::{Clause, ClauseKind, InstanceId};
use crate::syntax::ast::{Operand, Operator, Side};

impl<'g> Planner<'_, '_, 'g> {
    pub(super) fn whole_table(&mut self, id: InstanceId, goal: Goal<'_>) -> Step<'g> {
        let function = self.function(id, Piece::Climb);
        let whole = Operand { side: Side::Inner, floor: 1, nests: false };
        self.used_as(goal, function, Step::Operand(function, whole))
    }

    pub(super) fn operand(&mut self, id: InstanceId, operand: Operand, goal: Goal<'_>) -> Step<'g> {
        if operand.side == Side::Left {
            return if goal.wants_value { Step::Previous } else { Step::Nothing };
        }
        let function = self.find_function(id, Piece::Climb);
        self.used_as(goal, function, Step::Operand(function, operand))
    }

    pub(super) fn climb(&mut self, id: InstanceId, wants_value: bool) -> Step<'g> {
        let (checked, lookahead) = (self.checked, &self.survey.lookahead);
        let instance = &checked.grammar.instances[id];
        let table = instance.table().expect("only a table climbs");
        let after = lookahead.after_operand(checked, table, lookahead.follow(id));
        let (start, goal) = self.spanned(&instance.body, Goal::new(after, wants_value));
        self.has_loop = true;

        let prefixes: Vec<&'g Operator<Clause>> = table.prefixes().collect();
        let ways: Vec<(Vec<&'g Clause>, Next)> =
            prefixes.iter().map(|prefix| (prefix.rest(), after)).collect();
        let atom = lookahead.first(checked, id, &table.atom).before(after);
        let operand =
            self.first_of(&ways, atom, goal, |planner, way, goal| match prefixes.get(way) {
                Some(prefix) => planner.application(id, prefix, goal),
                None => planner.step(&table.atom, goal),
            });

        let suffixes: Vec<&'g Operator<Clause>> = table.suffixes().collect();
        let ways: Vec<(Vec<&'g Clause>, Next)> =
            suffixes.iter().map(|suffix| (suffix.rest(), after)).collect();
        let mut operators = Vec::new();
        for (operator, instead) in
            suffixes.into_iter().zip(self.insteads(&ways, lookahead.follow(id)))
        {
            let mut test = self.test(&operator.rest(), instead).unwrap_or_default();
            test.moves &= !self.needs_left_end(id, operator);
            let goal = Goal {
                is_skipped: test.moves,
                way: Some((&[], true)),
                ..Goal::new(after, wants_value)
            };
            let &Operator { level, fixity, .. } = operator;
            operators.push((
                test,
                Operator { level, fixity, body: self.application(id, operator, goal) },
            ));
        }
        let skip = self.skip_for(operators.iter().map(|(test, _)| test), Goal::new(after, false));
        Step::Climb(Box::new(Climb { start, operand, skip, operators }))
    }

    /// Whether the span of the left operand is taken, which must then still end at the cursor.
    fn needs_left_end(&self, id: InstanceId, operator: &Operator<Clause>) -> bool {
        let ClauseKind::Bind { binding, .. } = operator.sequence().children()[0].kind else {
            return false;
        };
        self.checked.grammar.bindings[binding].span.is_some()
            || self.checked.values.of_instance(id).is_slice()
    }

    fn application(
        &mut self,
        id: InstanceId,
        operator: &'g Operator<Clause>,
        goal: Goal<'_>,
    ) -> Step<'g> {
        let step = self.step(&operator.body, goal);
        if !self.node_of(id) {
            return step;
        }
        let sign = operator.rest()[0];
        let start = match self.start(sign, Goal { way: None, ..goal }) {
            Start::Skipped { skip, .. } => Start::Skipped { skip, moves: false },
            start => start,
        };
        Step::Application(
            self.lowering.variant(self.checked.grammar.instances[id].definition),
            start,
            Box::new(step),
        )
    }
}
