//! Operator tables, by precedence climbing: each open operand is a call of the table's function.
//!
//! The table is kept as Floyd's precedence functions: an operator has a level, and an open operand
//! has a *floor*, the lowest level that it can hold. An operator is found once. Each open operand
//! whose floor is above its level then ends, by returning, and the first that remains *shifts* the
//! operator: it reads it and builds its application. So levels that the input does not use cost
//! nothing.

use super::decision::Way;
use super::planner::{Entered, Goal, Piece, Planner};
use super::step::*;
use crate::base::collections::IntoVec;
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
        let checked = self.checked;
        let lookahead = &self.survey.lookahead;
        let instance = &checked.grammar.instances[id];
        let table = instance.table().expect("only a table climbs");
        let after = lookahead.after_operand(checked, table, lookahead.follow(id));
        let (start, goal) = self.spanned(&instance.body, Goal::new(after, wants_value));
        self.has_loop = true;

        let ways_of = |operators: &[&'g Operator<Clause>]| {
            operators
                .iter()
                .map(|operator| Way { parts: operator.rest(), follow: after })
                .into_vec()
        };
        let prefixes = table.prefixes().into_vec();
        let atom = lookahead.first(checked, id, &table.atom).before(after);
        let operand =
            self.first_of(&ways_of(&prefixes), atom, goal, &|planner, way, goal| match prefixes
                .get(way)
            {
                Some(prefix) => planner.application(id, prefix, goal),
                None => planner.step(&table.atom, goal),
            });

        let suffixes = table.suffixes().into_vec();
        let insteads = self.insteads(&ways_of(&suffixes), lookahead.follow(id));
        let mut operators = Vec::new();
        let mut looks_at_next = false;
        for (index, &operator) in suffixes.iter().enumerate() {
            let mut test = self.test(&operator.rest(), insteads[index]).unwrap_or_default();
            test.moves &= !self.needs_left_end(id, operator);
            looks_at_next |= test.next.is_some();
            let goal = Goal {
                is_skipped: test.moves,
                entered: Some(Entered { path: &[], has_head: true }),
                ..Goal::new(after, wants_value)
            };
            let body = self.application(id, operator, goal);
            operators
                .push((test, Operator { level: operator.level, fixity: operator.fixity, body }));
        }
        let skip = self.skip_if(looks_at_next);
        Step::Climb(Box::new(Climb { start, operand, skip, operators }))
    }

    /// Whether `operator` needs the span of its left operand. That span ends at the cursor, so the
    /// cursor must not move over the skipping before it is taken.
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
        if !self.makes_node(id) {
            return step;
        }
        // The operator's own step does the skipping, so finding its sign must not move the cursor.
        let sign = operator.rest()[0];
        let start = match self.start(sign, Goal { entered: None, ..goal }) {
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
