//! From a reduced gTS to a TS with the same language. The thesis leaves this open. The idea is that
//! of Bryan Ford's *Parsing Expression Grammars* (2004).
//!
//! A TS lacks the lookahead `!G`, which `if G then … else …` amounts to. But `(G .* / ()) X` does
//! what `!G X` does, provided that X must read a symbol: where G succeeds, `.*` takes the rest of
//! the input, and X fails.
//!
//! So the TS is built from variables that must all read a symbol to succeed, and never read the
//! endmarker. A variable A of the gTS has two of them, one for each [`Success`]. Both fail at the
//! endmarker, but what A does there depends on no input, and so is worked out beforehand.
//!
//! Where A reads the endmarker, its two variables stop just before it. That loses nothing: a
//! reduced gTS tries to read nothing afterwards, and its start succeeds only once it has read the
//! endmarker.

use super::CallResult;
use super::unfolding::Unfolding;
use crate::base::symbols::SymbolSet;
use crate::kinds::schema::{
    FAILURE, Form, MARKER, SUCCESS, Schema, Shorthand, TooLarge, VariableId,
};

/// Which successes of a variable A of the gTS a variable of the TS stands for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Success {
    /// Those where A reads some symbols. The variable reads the same ones.
    Reading,
    /// Those where A reads nothing. The variable reads the next symbol, since it must read one.
    Empty,
}

type Halves = Unfolding<(VariableId, Success)>;

struct PredicateRemover<'s> {
    gts: &'s Schema,
    /// For each variable of the gTS, whether its rule may let it succeed without reading.
    nullable: Vec<bool>,
    /// For each variable of the gTS, what it does at the endmarker.
    at_marker: Vec<CallResult>,
    /// The variable of the TS for `.`.
    any: VariableId,
    /// The variable of the TS for `.*`.
    rest: VariableId,
}

impl Schema {
    /// The TS for this gTS, which must come from [`Self::reduced`].
    pub(super) fn without_predicates(&self) -> Result<Self, TooLarge> {
        let mut halves = Halves::new(Self::new(self.alphabet, self.names.clone()));
        halves.out.rule = self.variables[self.start()].rule;
        let any = halves.out.read(&self.alphabet.all());
        let rest = halves.out.star(any);
        let at_marker = self.matrix(&[]).swap_remove(0);
        let remover =
            PredicateRemover { gts: self, nullable: self.nullable(), at_marker, any, rest };

        let whole_input = remover.half(&mut halves, self.start(), Success::Reading);
        let marker = halves.out.marker();
        let mut alternatives = vec![halves.out.sequence(&[whole_input, marker])];
        if remover.succeeds_at_marker(self.start()) {
            alternatives.push(marker);
        }
        let start = halves.out.choice(&alternatives);
        halves.finish(start, |halves, (id, success)| {
            let body = remover.body(halves, id, success);
            halves.out.same_as(body)
        })
    }
}

impl PredicateRemover<'_> {
    fn succeeds_at_marker(&self, id: VariableId) -> bool {
        matches!(self.at_marker[id], CallResult::Outcome(SUCCESS, _))
    }

    /// The variable of the TS for these successes of `id`. It is the constant `fail` if the rules
    /// of the gTS allow none. The combinators below drop whatever would follow that constant. So
    /// the TS makes a call with nothing read only where the gTS may, and has no left cycle either.
    fn half(&self, halves: &mut Halves, id: VariableId, success: Success) -> VariableId {
        match (&self.gts.variables[id].form, success) {
            (_, Success::Empty) if !self.nullable[id] => halves.out.outcome(FAILURE),
            (Form::Outcome(_), Success::Reading) => halves.out.outcome(FAILURE),
            (Form::Outcome(_), Success::Empty) => self.any,
            _ => halves.variable((id, success), self.gts.variables[id].rule),
        }
    }

    fn both_halves(&self, halves: &mut Halves, id: VariableId) -> [VariableId; 2] {
        [Success::Reading, Success::Empty].map(|success| self.half(halves, id, success))
    }

    /// What the variable for these successes of `id` does. For `if B then C else D`, that is a
    /// choice of cases that exclude one another.
    fn body(&self, halves: &mut Halves, id: VariableId, success: Success) -> VariableId {
        let (first, then, otherwise) = match &self.gts.variables[id].form {
            Form::Branch(first, arms) => (*first, arms[0], arms[1]),
            Form::Read(cases, otherwise) => {
                let set = self.gts.read_with(cases, *otherwise, SUCCESS);
                let set = set.without(&SymbolSet::one(MARKER));
                let out = &mut halves.out;
                return if set.is_empty() { out.outcome(FAILURE) } else { out.read(&set) };
            }
            _ => return halves.out.outcome(FAILURE),
        };
        let [first_reading, first_empty] = self.both_halves(halves, first);
        let mut cases = Vec::new();
        if success == Success::Reading {
            let [then_reading, then_empty] = self.both_halves(halves, then);
            let out = &mut halves.out;
            // B reads, and so does C.
            cases.push(both(out, first_reading, then_reading));
            // B reads, and C succeeds before a symbol without reading it.
            let then_is_empty = both(out, first_reading, then_empty);
            cases.push(self.provided(out, then_is_empty, first_reading));
            // B reads up to the endmarker, and C succeeds there.
            if self.succeeds_at_marker(then) {
                let symbol_follows = both(out, first_reading, self.any);
                cases.push(self.unless(out, symbol_follows, first_reading));
            }
        }
        let [then, otherwise] = [then, otherwise].map(|arm| self.half(halves, arm, success));
        let out = &mut halves.out;
        // B succeeds without reading, so C decides.
        cases.push(self.provided(out, first_empty, then));
        // B fails, so D decides.
        let first_succeeds = any_of(out, vec![first_reading, first_empty]);
        cases.push(self.unless(out, first_succeeds, otherwise));
        any_of(out, cases)
    }

    /// `!guard body`, written as `(guard .* / ()) body`. `body` must read a symbol to succeed.
    fn unless(&self, out: &mut Shorthand, guard: VariableId, body: VariableId) -> VariableId {
        if out.is_constant(guard, FAILURE) || out.is_constant(body, FAILURE) {
            return body;
        }
        let empty = out.outcome(SUCCESS);
        let spoiler = out.part(Form::Either(guard, self.rest, empty));
        out.sequence(&[spoiler, body])
    }

    /// `&guard body`, written as `!(!guard .) body`. The two could differ only at the endmarker,
    /// and `body` fails there.
    fn provided(&self, out: &mut Shorthand, guard: VariableId, body: VariableId) -> VariableId {
        if out.is_constant(guard, FAILURE) {
            return guard;
        }
        let guard_fails = self.unless(out, guard, self.any);
        self.unless(out, guard_fails, body)
    }
}

/// An ordered choice, less the alternatives that are `fail`.
fn any_of(out: &mut Shorthand, mut alternatives: Vec<VariableId>) -> VariableId {
    alternatives.retain(|&alternative| !out.is_constant(alternative, FAILURE));
    out.choice(&alternatives)
}

/// A sequence of two, or just `fail` if either is that.
fn both(out: &mut Shorthand, first: VariableId, second: VariableId) -> VariableId {
    let fail = [first, second].into_iter().find(|&id| out.is_constant(id, FAILURE));
    fail.unwrap_or_else(|| out.sequence(&[first, second]))
}
