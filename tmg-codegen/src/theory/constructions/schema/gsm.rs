//! The inverse of a marked gsm mapping (Definition 8.3).
//!
//! The new schema runs the old one on the machine's output. A *place* in that output is a state, and
//! what is left of the latest move's output. A variable has a copy for each place where it may start,
//! and the place where it ends is its outcome.

use std::collections::{BTreeMap, HashMap};

use super::Unfolding;
use crate::base::symbols::SymbolSet;
use crate::kinds::schema::{
    FAILURE, Form, MARKER, Outcome, SUCCESS, Schema, Symbols, TooLarge, VariableId,
};

/// The table of g grows with the square of their number.
const MAX_PLACES: usize = 256;

/// A marked generalized sequential machine, which starts in state 0. A move that is not there rejects.
#[derive(Clone, Default)]
pub struct Gsm {
    /// From a state and a symbol, to a state and an output.
    pub moves: BTreeMap<(usize, u32), (usize, Vec<u32>)>,
    /// The output at the endmarker, before that of the output.
    pub endings: BTreeMap<usize, Vec<u32>>,
}

/// Once the endmarker has been read, there is no state.
type Place = (Option<usize>, Vec<u32>);

impl Gsm {
    /// For each state, the places that its symbols lead to.
    fn steps(&self) -> impl Iterator<Item = (usize, u32, Place)> {
        let moves = self
            .moves
            .iter()
            .map(|(&(from, symbol), (to, output))| (from, symbol, (Some(*to), output.clone())));
        let ending = |(&from, output): (&usize, &Vec<u32>)| {
            (from, MARKER, (None, [&output[..], &[MARKER]].concat()))
        };
        moves.chain(self.endings.iter().map(ending))
    }

    /// The first is the place past the output's endmarker, and the second the start.
    pub fn places(&self) -> Result<Vec<Place>, TooLarge> {
        let mut places: Vec<Place> = vec![(None, Vec::new()), (Some(0), Vec::new())];
        for (.., (state, output)) in self.steps() {
            for place in (0..=output.len()).map(|start| (state, output[start..].to_vec())) {
                if places.len() > MAX_PLACES {
                    return Err(TooLarge);
                }
                places.extend((!places.contains(&place)).then_some(place));
            }
        }
        Ok(places)
    }
}

impl Schema {
    pub fn inverse_image(&self, gsm: &Gsm) -> Result<Self, TooLarge> {
        let (source, places) = (self.reduced()?, gsm.places()?);
        let outcomes: HashMap<&Place, Outcome> = places.iter().zip(0..).collect();
        let failed = places.len();
        let combine = vec![(0..=failed).collect(); failed + 1];
        let shape =
            Self { successes: failed, combine, ..Self::new(self.alphabet, source.names.clone()) };
        let mut unfolding = Unfolding::new(shape);
        let call = |unfolding: &mut Unfolding<_>, id: VariableId, place: Outcome| {
            unfolding.variable((id, place), source.variables[id].rule)
        };
        let start = call(&mut unfolding, source.start(), 1);
        unfolding.out.schema.starts.push(start);
        let many = unfolding.finish(|unfolding, (id, place)| {
            let mut arms = vec![unfolding.out.outcome(failed); failed + 1];
            match (&source.variables[id].form, &places[place]) {
                (Form::Outcome(SUCCESS), _) => Form::Outcome(place),
                (Form::Branch(first, branches), _) => {
                    for (end, arm) in arms[..failed].iter_mut().enumerate() {
                        *arm = call(unfolding, branches[0], end);
                    }
                    arms[failed] = call(unfolding, branches[FAILURE], place);
                    Form::Branch(call(unfolding, *first, place), arms)
                }
                (Form::Read(..), (Some(state), output)) if output.is_empty() => {
                    let mut sets = Vec::new();
                    for (_, symbol, next) in gsm.steps().filter(|step| step.0 == *state) {
                        let outcome = outcomes[&next];
                        arms[outcome] = call(unfolding, id, outcome);
                        sets.push(Symbols {
                            name: String::new(),
                            set: SymbolSet::one(symbol),
                            outcome,
                        });
                    }
                    Form::Branch(unfolding.out.part(Form::Read(sets, failed)), arms)
                }
                (_, place) => {
                    Form::Outcome(source.read_at(id, place).map_or(failed, |next| outcomes[&next]))
                }
            }
        })?;
        Ok(many.split(false)?.with_branches().tidied())
    }

    /// The place after the next symbol of output, if `id` reads that.
    fn read_at(&self, id: VariableId, (state, output): &Place) -> Option<Place> {
        let (Form::Read(sets, otherwise), [next, rest @ ..]) =
            (&self.variables[id].form, &output[..])
        else {
            return None;
        };
        self.read_with(sets, *otherwise, SUCCESS).contains(*next).then(|| (*state, rest.to_vec()))
    }
}
