//! Loops: plain, counted, memoized, and the stages of left recursion.

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::choice::Alternative;
use super::code::{Code, Name};
use super::function::Scope;
use super::jump::{Exits, Jump, Misses};
use crate::base::symbols::Next;
use crate::emit::constants::is_text;
use crate::emit::number;
use crate::ir::{Expr, Id, Runs, Stage};

/// How many turns a loop takes.
pub enum Turns {
    /// As many as match.
    Any,
    AtMost(u32),
    Exactly(u32),
    /// Exactly as many as this variable says, which may be none.
    Computed(Name),
}

impl Emitter<'_> {
    pub(super) fn repeat(&mut self, code: &mut Code, body: Id, turns: &Turns, exits: &Exits) {
        let label = self.scope.label("turns");
        let end_loop = Jump::Break(label.clone(), None);
        let exits = match turns {
            Turns::Any | Turns::AtMost(_) => exits.failing_to(end_loop.clone()),
            Turns::Exactly(_) | Turns::Computed(_) => exits.clone(),
        };
        let mut turn = code.start_loop();
        let start = turn.at.clone();
        let Scope { run, account, .. } = &self.scope;
        turn.push(quote!(#run.step(#account);));
        self.guard(&mut turn, self.facts[body].viable(), &exits.fail);
        if !turn.has_ended && self.is_escape(body) {
            turn.push(quote!(is_rare();));
        }
        self.expr(&mut turn, body, &exits);
        if !turn.has_ended && turn.at.is(&start) {
            self.leave(&mut turn, &end_loop);
        }
        if turn.has_ended {
            // No turn can lead to another, so there is no loop.
            if let Turns::Computed(count) = turns {
                let label = label.declaration();
                let turn = turn.into_statements();
                let turn = if label.is_some() { quote!(#label { #turn }) } else { turn };
                code.push(quote!(if #count > 0 { #turn }));
            } else {
                code.push_escapable(&label, turn);
            }
        } else {
            if !turn.at.variable.is(&start.variable) && !self.facts[body].passes.is_empty() {
                // After an empty turn, all the others would be empty too.
                let end = &turn.at;
                turn.push(quote!(if #end == #start { break #label; }));
            }
            let header = match turns {
                Turns::Any => quote!(loop),
                &(Turns::AtMost(count) | Turns::Exactly(count)) => {
                    let count = number(count as usize);
                    quote!(for _ in 0_u32..#count)
                }
                Turns::Computed(count) => quote!(for _ in 0..#count),
            };
            let turn = turn.into_assignment(&start.variable);
            let declaration = label.declaration();
            code.push(quote!(#declaration #header { #turn }));
            code.has_ended = matches!(turns, Turns::Any) && !label.is_used();
        }
        if let Turns::Any = turns {
            code.next = self.facts[body].fails;
        }
    }

    /// Whether `turn` ends in a scan of text, and so reads what interrupts that text, as an escape
    /// does in a string. Most strings have none, so such a turn is marked as rare. Otherwise the
    /// compiler would take the loop for a hot one, keep the scan's state in registers, and spill
    /// what the code around it needs.
    fn is_escape(&self, turn: Id) -> bool {
        let Some(&(mut last)) = self.program.parts(&turn).last() else { return false };
        if let Expr::Memoized(body, _) = self.program[last] {
            last = body;
        }
        matches!(self.program[last], Expr::Scan(bytes) if is_text(bytes))
    }

    /// Writes the memoized loop `star`, whose turns match `body`.
    pub(super) fn memoized_loop(
        &mut self,
        code: &mut Code,
        star: Id,
        body: Id,
        runs: Runs,
        exits: &Exits,
    ) {
        let (turn, misses) = self.helper("turn", body, Next::ALL);
        let site = self.site(star, 1);
        let site = self.site_in(site, runs);
        let Scope { run, input, account, .. } = &self.scope;
        let at = &code.at;
        let outcome = quote!(#run.memoized_loop(#account, #site, #input, #at, #turn));
        self.bind_outcome(code, outcome, Misses { fail: false, ..misses }, exits);
        code.next = self.facts[body].fails;
    }

    /// Writes left recursion. The runtime has the loop, and a helper function takes one step of it.
    pub(super) fn grow(&mut self, code: &mut Code, id: Id, stages: &[Stage], exits: &Exits) {
        let caller = self.start_helper(0);
        let start = Code::new();
        let mut arms = TokenStream::new();
        let groups = with_equal_steps(stages);
        for (index, group) in groups.iter().enumerate() {
            let mut steps = Vec::new();
            for &(step, next_stage) in &stages[group[0]].steps {
                steps.push(Alternative { id: step, next_stage: Some(next_stage) });
            }
            let mut arm = start.branch(Next::ALL);
            self.choice(&mut arm, &steps, &Exits::RETURN);
            let arm = arm.into_statements();
            let numbers = group.iter().map(|&stage| number(stage));
            let pattern = if index + 1 < groups.len() { quote!(#(#numbers)|*) } else { quote!(_) };
            arms.extend(quote!(#pattern => { #arm }));
        }
        let parameters = self.scope.parameters(&start.at.variable);
        let (step, misses) = self.finish_helper(
            caller,
            "grow",
            &quote!(#parameters, stage: usize),
            &quote!(Result<(usize, usize), Miss>),
            &quote!(match stage { #arms }),
        );
        let counts = stages.iter().map(|stage| stage.finish.is_some());
        let site = self.site(id, stages.len());
        let Scope { run, input, account, .. } = &self.scope;
        let at = &code.at;
        let outcome = quote!(#run.grow(#account, #site, &[#(#counts),*], #input, #at, #step));
        self.bind_outcome(code, outcome, Misses { fail: true, ..misses }, exits);
    }
}

/// The numbers of the stages, grouped so that those of a group can share one arm of a `match`.
fn with_equal_steps(stages: &[Stage]) -> Vec<Vec<usize>> {
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for (number, stage) in stages.iter().enumerate() {
        match groups.iter_mut().find(|group| stages[group[0]].steps == stage.steps) {
            Some(group) => group.push(number),
            None => groups.push(vec![number]),
        }
    }
    groups
}
