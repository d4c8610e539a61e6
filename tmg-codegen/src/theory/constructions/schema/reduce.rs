//! A gTS with recognition failures only (Theorems 4.2 and 7.7 to 7.9).
//!
//! It goes by way of a (3,5)-TS, whose outcomes tell how far a call has read, and whether the run
//! would have halted. A variable of it also knows which others are running at its position, so a
//! loop shows before it starts. Past the endmarker, every call has one result, and is not made.

use super::{Cell, Unfolding};
use crate::base::symbols::SymbolSet;
use crate::kinds::schema::{Form, MARKER, Outcome, SUCCESS, Schema, Symbols, TooLarge, VariableId};

/// Ordered so that two calls in turn have the least of their successes.
const READ_MARKER: Outcome = 0;
const READ_SYMBOLS: Outcome = 1;
const READ_NOTHING: Outcome = 2;
const FAILED: Outcome = 3;
const HALTED: Outcome = 4;

impl Schema {
    /// None of its variables calls itself with nothing read, even by its form alone.
    pub fn reduced(&self) -> Result<Self, TooLarge> {
        let gts = self.to_gts()?;
        let (cycles, hazards) = (gts.left_cycles(), gts.hazards());
        if cycles.is_empty()
            && hazards.is_some_and(|own| own.found.is_empty() && !own.may_be_partial)
        {
            return Ok(gts);
        }
        Ok(gts.with_failures_as_outcomes(&cycles)?.split(false)?.with_branches().tidied())
    }

    fn with_failures_as_outcomes(&self, cycles: &[Vec<VariableId>]) -> Result<Self, TooLarge> {
        let mut cycle_of = vec![None; self.variables.len()];
        for (index, cycle) in cycles.iter().enumerate() {
            cycle.iter().for_each(|&id| cycle_of[id] = Some(index));
        }
        let past = self.matrix(&[]).swap_remove(1);
        let combine = |first: Outcome, second: Outcome| match (first, second) {
            (HALTED, _) => HALTED,
            (_, FAILED | HALTED) => second,
            _ => first.min(second),
        };
        let combine =
            (0..=HALTED).map(|first| (0..=HALTED).map(|second| combine(first, second)).collect());
        let shape = Self {
            successes: FAILED,
            combine: combine.collect(),
            ..Self::new(self.alphabet, self.names.clone())
        };
        let mut unfolding = Unfolding::new(shape);
        // Only those of its own cycle can come back.
        let call = |unfolding: &mut Unfolding<_>, id: VariableId, running: &[VariableId]| {
            let mut running = running.to_vec();
            running.retain(|&other| cycle_of[id].is_some() && cycle_of[other] == cycle_of[id]);
            running.sort_unstable();
            match running.contains(&id) {
                true => unfolding.out.outcome(HALTED),
                false => unfolding.variable((id, running), self.variables[id].rule),
            }
        };
        let start = call(&mut unfolding, self.start(), &[]);
        unfolding.out.schema.starts.push(start);
        unfolding.finish(|unfolding, (id, mut running)| match &self.variables[id].form {
            Form::Missing | Form::Either(..) => Form::Outcome(HALTED),
            Form::Outcome(SUCCESS) => Form::Outcome(READ_NOTHING),
            Form::Outcome(_) => Form::Outcome(FAILED),
            Form::Read(sets, otherwise) => {
                let (set, marker) =
                    (self.read_with(sets, *otherwise, SUCCESS), SymbolSet::one(MARKER));
                let sets = [
                    (set.without(&marker), READ_SYMBOLS),
                    (set.intersection(&marker), READ_MARKER),
                ];
                Form::Read(
                    sets.map(|(set, outcome)| Symbols { name: String::new(), set, outcome }).into(),
                    FAILED,
                )
            }
            Form::Branch(first, arms) => {
                running.push(id);
                let after_marker = match past[arms[0]] {
                    Cell::Outcome(SUCCESS, _) => READ_NOTHING,
                    Cell::Outcome(..) => FAILED,
                    _ => HALTED,
                };
                let arms = vec![
                    unfolding.out.outcome(after_marker),
                    call(unfolding, arms[0], &[]),
                    call(unfolding, arms[0], &running),
                    call(unfolding, arms[1], &running),
                    unfolding.out.outcome(HALTED),
                ];
                Form::Branch(call(unfolding, *first, &running), arms)
            }
        })
    }
}
