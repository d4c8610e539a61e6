//! The closure properties: intersection, union, complement, marked union and marked star. Each
//! takes schemata of any sort, and gives a gTS.
//!
//! Below, S₁ and S₂ are the starts of the operands. Where the result must go on after an operand,
//! that operand is reduced first. It then either reads the endmarker or fails, and never halts,
//! loops or succeeds early. An operand that runs last need not be: if it goes wrong, the input is
//! rejected, as it should be.

use crate::base::symbols::SymbolSet;
use crate::kinds::schema::{
    Form, MARKER, Role, SUCCESS, Schema, Shorthand, TooLarge, Variable, VariableId,
};

/// Puts the variables of the `operands` side by side, under a new start, whose rule `body` makes
/// from their starts. The new start is named after that of the first operand.
fn join<const N: usize>(
    operands: [Schema; N],
    body: impl FnOnce(&mut Shorthand, [VariableId; N]) -> VariableId,
) -> Result<Schema, TooLarge> {
    let first = &operands[0];
    let name = first.names[first.variables[first.start()].rule].clone();
    let mut whole = Schema::new(first.alphabet, vec![name]);
    let starts = operands.map(|operand| {
        let offset = whole.variables.len();
        whole.variables.extend(operand.variables.iter().map(|variable| Variable {
            form: variable.form.map(|callee| callee + offset),
            rule: variable.rule + whole.names.len(),
            ..*variable
        }));
        whole.names.extend_from_slice(&operand.names);
        operand.start() + offset
    });
    let mut out = Shorthand::new(whole);
    let body = body(&mut out, starts);
    let start = out.declare(Role::Node, 0);
    out.define(start, body);
    out.schema.starts.push(start);
    out.check_size()?;
    out.schema.to_gts()
}

impl Schema {
    /// `S = &S₁ S₂` (Theorem 4.3).
    pub fn intersection(&self, other: &Self) -> Result<Self, TooLarge> {
        join([self.reduced()?, other.to_gts()?], |out, [first, second]| {
            let first = out.and(first);
            out.sequence(&[first, second])
        })
    }

    /// `S = S₁ / S₂` (Theorem 4.5).
    pub fn union(&self, other: &Self) -> Result<Self, TooLarge> {
        join([self.reduced()?, other.to_gts()?], |out, starts| out.choice(&starts))
    }

    /// `S = !S₁ .* $` (Theorem 4.4).
    pub fn complement(&self) -> Result<Self, TooLarge> {
        join([self.reduced()?], |out, [start]| {
            let any = out.read(&self.alphabet.all());
            let parts = [out.not(start), out.star(any), out.marker()];
            out.sequence(&parts)
        })
    }

    /// `S = a S₁ / b S₂`, for the `marks` a and b (Lemma 8.1). They must differ, so that at most
    /// one operand runs.
    pub fn marked_union(&self, other: &Self, marks: [u32; 2]) -> Result<Self, TooLarge> {
        join([self.to_gts()?, other.to_gts()?], |out, starts| {
            let alternatives = [0, 1].map(|index| {
                let mark = out.read(&SymbolSet::one(marks[index]));
                out.sequence(&[mark, starts[index]])
            });
            out.choice(&alternatives)
        })
    }

    /// `S = (a W)* $`, for the `mark` a (Lemma 8.2).
    ///
    /// W is S₁, except that it takes the next mark for its endmarker too, and leaves either unread.
    /// That does not change what it accepts, since a reduced schema reads nothing after that.
    pub fn marked_star(&self, mark: u32) -> Result<Self, TooLarge> {
        let reduced = self.reduced()?;
        let word_ends = SymbolSet::of([(mark, mark), (MARKER, MARKER)]);
        let mut word = Shorthand::new(reduced.clone());
        for (id, variable) in reduced.variables.iter().enumerate() {
            let Form::Read(cases, otherwise) = &variable.form else { continue };
            word.rule = variable.rule;
            // A terminal rule of a gTS reads either the endmarker or other symbols, never both.
            let set = reduced.read_with(cases, *otherwise, SUCCESS);
            let body = if set.contains(MARKER) {
                let end = word.read(&word_ends);
                word.and(end)
            } else {
                word.read(&set.without(&word_ends))
            };
            word.schema.variables[id].form = word.same_as(body);
        }
        join([word.schema], |out, [word]| {
            let parts = [out.read(&SymbolSet::one(mark)), word];
            let turn = out.sequence(&parts);
            let parts = [out.star(turn), out.marker()];
            out.sequence(&parts)
        })
    }
}
