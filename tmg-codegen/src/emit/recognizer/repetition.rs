//! Loops: plain, counted, memoized, and the stages of left recursion.

use proc_macro2::TokenStream;
use quote::quote;

use super::code::{Code, Name};
use super::jump::{Exits, Jump, Misses};
use super::{Emitter, gated};
use crate::base::symbols::Next;
use crate::emit::number;
use crate::ir::{Id, Runs, Stage};

impl Emitter<'_> {
    pub(super) fn star(&mut self, code: &mut Code, body: Id, exits: &Exits) {
        let label = self.label("turns");
        let exits = exits.failing_to(Jump::Break(label.clone(), None));
        if let Some(turn) = self.turn(code, body, &label, &exits) {
            let declaration = label.declaration();
            code.push(quote!(#declaration loop { #turn }));
            code.has_ended = !label.is_used();
        }
        code.next = self.facts[body].fails;
    }

    pub(super) fn count(
        &mut self,
        code: &mut Code,
        body: Id,
        turns: u32,
        is_exact: bool,
        exits: &Exits,
    ) {
        let label = self.label("turns");
        let exits = if is_exact {
            exits.clone()
        } else {
            exits.failing_to(Jump::Break(label.clone(), None))
        };
        if let Some(turn) = self.turn(code, body, &label, &exits) {
            let (declaration, turns) = (label.declaration(), number(turns as usize));
            code.push(quote!(#declaration for _ in 0_u32..#turns { #turn }));
        }
    }

    /// Binds the position that a loop moves on, and gives the loop's body. If no turn can lead to
    /// another there is no loop, and the one turn is added here.
    fn turn(
        &mut self,
        code: &mut Code,
        body: Id,
        label: &Name,
        exits: &Exits,
    ) -> Option<TokenStream> {
        let mut turn = code.turn();
        let (run, at) = (&self.run, turn.at.variable.clone());
        turn.push(quote!(#run.step(RULE);));
        self.guarded(&mut turn, body, exits);
        let end = turn.at.clone();
        if !turn.has_ended && end.variable.is(&at) && end.offset == 0 {
            self.leave(&mut turn, &Jump::Break(label.clone(), None));
        }
        if turn.has_ended {
            Self::unless_left(code, label, turn);
            return None;
        }
        if !end.variable.is(&at) && !self.facts[body].passes.is_empty() {
            // After an empty turn, all the others would be empty too.
            turn.push(quote!(if #end == #at { break #label; }));
        }
        Some(turn.into_assignment(&at))
    }

    /// Each turn is an entry of the site, and all of them end where the loop does.
    pub(super) fn memoized_star(
        &mut self,
        code: &mut Code,
        (id, runs): (Id, Runs),
        body: Id,
        exits: &Exits,
    ) {
        let (turn, misses) = self.outcome_of(body, &quote!(end), Next::ALL);
        let (site, run, at) = (gated(self.site(id, 1), runs), &self.run, &code.at);
        let find = quote! {
            let (base, mut end) = (#run.waiting(), #at);
            let outcome = loop {
                #run.step(RULE);
                if let Some(known) = #run.known(#site, end) {
                    break known;
                }
                match #turn {
                    Ok(next) => end = next,
                    Err(FAIL) => break Ok(end),
                    Err(miss) => break Err(miss),
                }
            };
        };
        self.bind_remembered(code, &find, &site, Misses { fail: false, ..misses }, exits);
        code.next = self.facts[body].fails;
    }

    /// Each stage is a site, whose result is the last stage from there on that counts.
    pub(super) fn grow(&mut self, code: &mut Code, id: Id, stages: &[Stage], exits: &Exits) {
        let (step, misses) = self.closure(&quote!((stage, end)), |emitter| {
            let start = Code::new(0);
            let arms = stages.iter().enumerate().map(|(index, stage)| {
                let mut arm = start.branch(start.next);
                emitter.choice(
                    &mut arm,
                    stage.steps.iter().map(|&(step, next)| (step, Some(next))),
                    &Exits::RETURN,
                );
                let (pattern, arm) = (
                    if index + 1 < stages.len() { number(index) } else { quote!(_) },
                    arm.into_statements(),
                );
                quote!(#pattern => { #arm })
            });
            let body = quote!(match stage { #(#arms)* });
            let start = start.at.variable.pattern();
            (quote!((stage, #start): (usize, usize)| -> Result<(usize, usize), Miss>), body)
        });
        let counts = stages.iter().map(|stage| stage.finish.is_some());
        let (site, run, at) = (self.site(id, stages.len()), &self.run, &code.at);
        let find = quote! {
            let (base, mut stage, mut end, mut longest) = (#run.waiting(), 0, #at, Err(FAIL));
            let rest = loop {
                #run.step(RULE);
                if [#(#counts),*][stage] {
                    longest = Ok(end);
                }
                if let Some(known) = #run.known(stage + #site, end) {
                    break known;
                }
                match #step {
                    Ok(next) => (stage, end) = next,
                    Err(miss) => break Err(miss),
                }
            };
            let outcome = if rest == Err(FAIL) { longest } else { rest };
        };
        self.bind_remembered(code, &find, &site, Misses { fail: true, ..misses }, exits);
    }
}
