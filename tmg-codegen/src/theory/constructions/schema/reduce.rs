//! From any schema to a reduced gTS with the same language (Theorems 4.2 and 7.7 to 7.9).
//!
//! The source is made a gTS, and simulated by a (3,5)-TS. The three successes of that tell how far
//! a call has read. Its two failures are a recognition failure, and [`HALTED`], which stands for a
//! run that would have gone wrong. `HALTED` passes up through every call, so the input is rejected,
//! as it was by the source. Each way to go wrong is caught before it happens:
//!
//! - A variable with no rule has the outcome `HALTED`.
//! - Past the endmarker there is no input, so what a call does there is known beforehand. A call
//!   that would follow [`READ_MARKER`] is replaced by that outcome.
//! - A run loops just when a variable is called at a position where it is already running. So a
//!   variable has a copy for each set of variables that may be running at its position (Definition
//!   7.8), and a call of one of those has the outcome `HALTED`.
//! - Only the first outcome accepts, and that is `READ_MARKER`.

use super::CallResult;
use super::unfolding::{Unfolding, read_case};
use crate::base::symbols::SymbolSet;
use crate::kinds::schema::{Form, MARKER, Outcome, SUCCESS, Schema, TooLarge, VariableId};

// A success that has read farther has a lower number, so two successes in a row combine to the
// lower of the two.
const READ_MARKER: Outcome = 0;
const READ_SYMBOLS: Outcome = 1;
const READ_NOTHING: Outcome = 2;
const FAILED: Outcome = 3;
const HALTED: Outcome = 4;

/// The table `combine`: the outcome of a branch, from those of its two calls.
fn combine(first: Outcome, second: Outcome) -> Outcome {
    match (first, second) {
        (HALTED, _) => HALTED,
        (_, FAILED | HALTED) => second,
        _ => first.min(second),
    }
}

impl Schema {
    /// A reduced gTS with the same language. It has no [`Self::left_cycles`] either, not even ones
    /// that no input would follow, and [`Self::without_predicates`] relies on that.
    pub fn reduced(&self) -> Result<Self, TooLarge> {
        let gts = self.to_gts()?;
        let cycles = gts.left_cycles();
        let is_reduced = cycles.is_empty()
            && gts
                .hazards()
                .is_some_and(|hazards| hazards.found.is_empty() && !hazards.may_be_partial);
        if is_reduced {
            return Ok(gts);
        }
        Ok(gts.with_failures_as_outcomes(&cycles)?.split(false)?.with_branches().tidied())
    }

    /// The (3,5)-TS that simulates this gTS, whose left cycles are `cycles`. A key is a variable of
    /// the gTS, and the sorted variables that are running where it is called.
    fn with_failures_as_outcomes(&self, cycles: &[Vec<VariableId>]) -> Result<Self, TooLarge> {
        let mut cycle_of = vec![None; self.variables.len()];
        for (index, cycle) in cycles.iter().enumerate() {
            for &id in cycle {
                cycle_of[id] = Some(index);
            }
        }
        let call = |unfolding: &mut Unfolding<_>, id: VariableId, running: &[VariableId]| {
            // With nothing read, `id` can lead back only to the variables of its own left cycle.
            // Forgetting the others keeps the result exponential in the size of a cycle alone.
            let mut running = running.to_vec();
            running.retain(|&other| cycle_of[id].is_some() && cycle_of[other] == cycle_of[id]);
            running.sort_unstable();
            if running.contains(&id) {
                unfolding.out.outcome(HALTED)
            } else {
                unfolding.variable((id, running), self.variables[id].rule)
            }
        };
        let past_marker = self.matrix(&[]).swap_remove(1);
        let row = |first: Outcome| (0..=HALTED).map(|second| combine(first, second)).collect();
        let mut unfolding = Unfolding::new(Self {
            successes: FAILED,
            combine: (0..=HALTED).map(row).collect(),
            ..Self::new(self.alphabet, self.names.clone())
        });
        let start = call(&mut unfolding, self.start(), &[]);
        unfolding.finish(start, |unfolding, (id, mut running)| match &self.variables[id].form {
            // A gTS has no `Either`.
            Form::Missing | Form::Either(..) => Form::Outcome(HALTED),
            Form::Outcome(SUCCESS) => Form::Outcome(READ_NOTHING),
            Form::Outcome(_) => Form::Outcome(FAILED),
            Form::Read(cases, otherwise) => {
                let set = self.read_with(cases, *otherwise, SUCCESS);
                let marker = SymbolSet::one(MARKER);
                let on_symbol = read_case(set.without(&marker), READ_SYMBOLS);
                let on_marker = read_case(set.intersection(&marker), READ_MARKER);
                Form::Read(vec![on_symbol, on_marker], FAILED)
            }
            Form::Branch(first, arms) => {
                running.push(id);
                let after_marker = match past_marker[arms[0]] {
                    CallResult::Outcome(SUCCESS, _) => READ_NOTHING,
                    CallResult::Outcome(..) => FAILED,
                    _ => HALTED,
                };
                // One arm for each outcome of the first call, in the order of their numbers.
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
