//! From a reduced gTS to a TS. The thesis leaves this open. The idea is that of Ford's "Parsing
//! Expression Grammars" (2004): `(G .* / ()) X` is X where G fails, if X must read something.
//!
//! So each variable A has two in the TS, which both read when they succeed, and never read the
//! endmarker: one for where A reads symbols, and one that reads a symbol where A reads none. What A
//! does at the endmarker is known beforehand.

use super::{Cell, Unfolding};
use crate::base::symbols::SymbolSet;
use crate::kinds::schema::{FAILURE, Form, MARKER, SUCCESS, Schema, TooLarge, VariableId};

struct Gadgets<'s> {
    source: &'s Schema,
    nullable: Vec<bool>,
    at_marker: Vec<Cell>,
    /// `.` and `.*`.
    any: VariableId,
    rest: VariableId,
}

/// A variable of the source, and whether this is for where it reads.
type Out = Unfolding<(VariableId, bool)>;

impl Schema {
    pub(super) fn without_predicates(&self) -> Result<Self, TooLarge> {
        let mut unfolding = Out::new(Self::new(self.alphabet, self.names.clone()));
        unfolding.out.rule = self.variables[self.start()].rule;
        let any = unfolding.out.read(&self.alphabet.all());
        let (rest, at_marker) = (unfolding.out.star(any), self.matrix(&[]).swap_remove(0));
        let gadgets = Gadgets { source: self, nullable: self.nullable(), at_marker, any, rest };
        let (reads, marker) =
            (gadgets.variable(&mut unfolding, self.start(), true), unfolding.out.marker());
        let mut ways = vec![unfolding.out.sequence(&[reads, marker])];
        ways.extend(gadgets.passes_at_marker(self.start()).then_some(marker));
        let start = unfolding.out.choice(&ways);
        unfolding.out.schema.starts.push(start);
        unfolding.finish(|unfolding, (id, reads)| {
            let body = gadgets.body(unfolding, id, reads);
            Form::Either(body, unfolding.out.outcome(SUCCESS), unfolding.out.outcome(FAILURE))
        })
    }
}

impl Gadgets<'_> {
    fn passes_at_marker(&self, id: VariableId) -> bool {
        matches!(self.at_marker[id], Cell::Outcome(SUCCESS, _))
    }

    /// Calls that the form of the source rules out are left out, so the TS has no loop either.
    fn variable(&self, out: &mut Out, id: VariableId, reads: bool) -> VariableId {
        match (&self.source.variables[id].form, reads) {
            (_, false) if !self.nullable[id] => out.out.outcome(FAILURE),
            (Form::Outcome(_), true) => out.out.outcome(FAILURE),
            (Form::Outcome(_), false) => self.any,
            _ => out.variable((id, reads), self.source.variables[id].rule),
        }
    }

    fn body(&self, out: &mut Out, id: VariableId, reads: bool) -> VariableId {
        let (first, then, otherwise) = match &self.source.variables[id].form {
            Form::Branch(first, arms) => (*first, arms[0], arms[1]),
            Form::Read(sets, otherwise) => {
                let set = self
                    .source
                    .read_with(sets, *otherwise, SUCCESS)
                    .without(&SymbolSet::one(MARKER));
                return if set.is_empty() { out.out.outcome(FAILURE) } else { out.out.read(&set) };
            }
            _ => return out.out.outcome(FAILURE),
        };
        let [advances, passes] = [true, false].map(|reads| self.variable(out, first, reads));
        let mut ways = Vec::new();
        if reads {
            let [then_reads, then_passes] =
                [true, false].map(|reads| self.variable(out, then, reads));
            ways.push(self.both(out, advances, then_reads));
            let before_symbol = self.both(out, advances, then_passes);
            ways.push(self.provided(out, before_symbol, advances));
            if self.passes_at_marker(then) {
                let before_symbol = self.both(out, advances, self.any);
                ways.push(self.unless(out, before_symbol, advances));
            }
        }
        let [then, otherwise] = [then, otherwise].map(|arm| self.variable(out, arm, reads));
        ways.push(self.provided(out, passes, then));
        let succeeds = self.either(out, vec![advances, passes]);
        ways.push(self.unless(out, succeeds, otherwise));
        self.either(out, ways)
    }

    fn either(&self, out: &mut Out, mut ways: Vec<VariableId>) -> VariableId {
        ways.retain(|&way| !out.out.is_constant(way, FAILURE));
        out.out.choice(&ways)
    }

    fn both(&self, out: &mut Out, first: VariableId, second: VariableId) -> VariableId {
        let never = [first, second].into_iter().find(|&id| out.out.is_constant(id, FAILURE));
        never.unwrap_or_else(|| out.out.sequence(&[first, second]))
    }

    fn unless(&self, out: &mut Out, guard: VariableId, body: VariableId) -> VariableId {
        if [guard, body].iter().any(|&id| out.out.is_constant(id, FAILURE)) {
            return body;
        }
        let empty = out.out.outcome(SUCCESS);
        let spoil = out.out.part(Form::Either(guard, self.rest, empty));
        out.out.sequence(&[spoil, body])
    }

    fn provided(&self, out: &mut Out, guard: VariableId, body: VariableId) -> VariableId {
        if out.out.is_constant(guard, FAILURE) {
            return guard;
        }
        let refusal = self.unless(out, guard, self.any);
        self.unless(out, refusal, body)
    }
}
