//! The closure properties (Theorems 4.3 to 4.5, and Lemmas 8.1 and 8.2). A schema whose answer is
//! looked at, and not just passed on, is reduced first.

use crate::base::symbols::SymbolSet;
use crate::kinds::schema::{
    FAILURE, Form, MARKER, Role, SUCCESS, Schema, Shorthand, TooLarge, Variable, VariableId,
};

/// A gTS over the starts of some others. Its own has the name of the first.
fn over<const N: usize>(
    parts: [Schema; N],
    body: impl FnOnce(&mut Shorthand, [VariableId; N]) -> VariableId,
) -> Result<Schema, TooLarge> {
    let name = parts[0].names[parts[0].variables[parts[0].start()].rule].clone();
    let mut whole = Schema::new(parts[0].alphabet, vec![name]);
    let starts = parts.map(|part| {
        let (variables, rules) = (whole.variables.len(), whole.names.len());
        whole.variables.extend(part.variables.iter().map(|own| Variable {
            form: own.form.map(|callee| callee + variables),
            rule: own.rule + rules,
            ..*own
        }));
        whole.names.extend(part.names);
        part.starts[0] + variables
    });
    let mut out = Shorthand::new(whole);
    let (body, start) = (body(&mut out, starts), out.declare(Role::Node, 0));
    out.define(start, body);
    out.schema.starts.push(start);
    out.check_size()?;
    out.schema.to_gts()
}

impl Schema {
    pub fn intersection(&self, other: &Self) -> Result<Self, TooLarge> {
        over([self.reduced()?, other.to_gts()?], |out, [first, second]| {
            let first = out.and(first);
            out.sequence(&[first, second])
        })
    }

    pub fn union(&self, other: &Self) -> Result<Self, TooLarge> {
        over([self.reduced()?, other.to_gts()?], |out, starts| out.choice(&starts))
    }

    pub fn complement(&self) -> Result<Self, TooLarge> {
        over([self.reduced()?], |out, [start]| {
            let any = out.read(&self.alphabet.all());
            let parts = [out.not(start), out.star(any), out.marker()];
            out.sequence(&parts)
        })
    }

    /// `marks` differ.
    pub fn marked_union(&self, other: &Self, marks: [u32; 2]) -> Result<Self, TooLarge> {
        over([self.to_gts()?, other.to_gts()?], |out, starts| {
            let ways = [0, 1].map(|index| {
                let mark = out.read(&SymbolSet::one(marks[index]));
                out.sequence(&[mark, starts[index]])
            });
            out.choice(&ways)
        })
    }

    /// Each word sees the next mark as its endmarker, and leaves it unread. That changes nothing, since a
    /// reduced schema reads no further.
    pub fn marked_star(&self, mark: u32) -> Result<Self, TooLarge> {
        let (reduced, ends) = (self.reduced()?, SymbolSet::of([(mark, mark), (MARKER, MARKER)]));
        let mut word = Shorthand::new(reduced.clone());
        for (id, variable) in reduced.variables.iter().enumerate() {
            let Form::Read(sets, otherwise) = &variable.form else { continue };
            word.rule = variable.rule;
            let set = reduced.read_with(sets, *otherwise, SUCCESS);
            let read =
                word.read(&if set.contains(MARKER) { ends.clone() } else { set.without(&ends) });
            let read = if set.contains(MARKER) { word.and(read) } else { read };
            word.schema.variables[id].form =
                Form::Either(read, word.outcome(SUCCESS), word.outcome(FAILURE));
        }
        over([word.schema], |out, [word]| {
            let parts = [out.read(&SymbolSet::one(mark)), word];
            let turn = out.sequence(&parts);
            let parts = [out.star(turn), out.marker()];
            out.sequence(&parts)
        })
    }
}
