//! Calls: of rules, and of the helper functions that give an expression an `Outcome` of its own.

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::code::{Code, Value};
use super::function::Scope;
use super::jump::{Exits, Jump, Misses};
use crate::emit::number;
use crate::ir::{Expr, Id, RuleId, Runs};

impl Emitter<'_> {
    pub(super) fn call(&mut self, code: &mut Code, callee: RuleId, exits: &Exits) {
        self.calls[self.rule].push(callee);
        let name = self.names.of(callee);
        let rule = &self.program.rules[callee];
        if self.recursion.nests(self.rule, callee) {
            // The callee may not have been written yet, so its facts tell how it can miss.
            let fact = &self.facts[rule.body];
            let misses = Misses {
                fail: fact.fails.meets(code.next),
                stop: fact.stops.meets(code.next),
                other: true,
            };
            let Scope { run, input, .. } = &self.scope;
            let at = &code.at;
            return self.bind_outcome(code, quote!(#run.nest(#input, #at, #name)), misses, exits);
        }
        let arguments = self.scope.arguments(&code.at, rule.slots);
        let call = quote!(#name(#arguments));
        match self.misses[callee] {
            Misses::NONE => code.bind(Value::Plain(call)),
            misses => self.bind_outcome(code, call, misses, exits),
        }
    }

    /// Goes on from the position in `outcome`, and sends each of its `misses` where `exits` says.
    pub(super) fn bind_outcome(
        &mut self,
        code: &mut Code,
        outcome: TokenStream,
        misses: Misses,
        exits: &Exits,
    ) {
        let diverts_failure = misses.fail && !exits.fail.is(&Jump::ReturnFailure);
        let diverts_stop = misses.stop && !exits.stop.is(&Jump::ReturnStop);
        let returns_failure = misses.fail && !diverts_failure;
        let returns_stop = misses.stop && !diverts_stop;
        self.scope.misses.fail |= returns_failure;
        self.scope.misses.stop |= returns_stop;
        self.scope.misses.other |= misses.other;
        let returns_any = returns_failure || returns_stop || misses.other;
        let on_failure = if diverts_failure { Some(self.jump(&exits.fail)) } else { None };
        let on_stop = if diverts_stop { Some(self.jump(&exits.stop)) } else { None };
        code.bind(match (on_failure, on_stop) {
            (None, None) => Value::Tried(outcome),
            (Some(_), None) if exits.fail.is(&Jump::ReturnStop) => {
                Value::Tried(quote!(commit(#outcome)))
            }
            (Some(otherwise), None) | (None, Some(otherwise)) if !returns_any => {
                Value::Unwrapped { variant: quote!(Ok), value: outcome, otherwise }
            }
            (on_failure, on_stop) => {
                // The last arm is needed for exhaustiveness, so the function returns an `Outcome`.
                self.scope.misses.other = true;
                let on_failure = on_failure.map(|jump| quote!(Err(FAIL) => #jump,));
                let on_stop = on_stop.map(|jump| quote!(Err(STOP) => #jump,));
                Value::Compound(quote! {
                    match #outcome { Ok(end) => end, #on_failure #on_stop Err(miss) => return Err(miss) }
                })
            }
        });
    }

    /// A call of a new helper function that matches `body` where `code` stands.
    fn outcome_of(&mut self, code: &Code, body: Id) -> (TokenStream, Misses) {
        let (helper, misses) = self.helper("try", body, code.next);
        let arguments = self.scope.arguments(&code.at, self.program.slots(body));
        (quote!(#helper(#arguments)), misses)
    }

    pub(super) fn catch(&mut self, code: &mut Code, target: usize, body: Id, exits: &Exits) {
        let (outcome, misses) = self.outcome_of(code, body);
        let target = number(target);
        let caught = quote!(#outcome.map_err(|miss| miss.caught_by(#target)));
        self.bind_outcome(code, caught, Misses { fail: true, ..misses }, exits);
    }

    pub(super) fn farther(&mut self, code: &mut Code, first: Id, second: Id, exits: &Exits) {
        let (first, _) = self.outcome_of(code, first);
        let (second, _) = self.outcome_of(code, second);
        let at = &code.at;
        let outcome = quote!(farther(#at, #first, #second));
        self.bind_outcome(code, outcome, Misses { fail: true, stop: false, other: true }, exits);
    }

    /// Writes [`Expr::Guard`], which is `id`.
    pub(super) fn without_reentry(&mut self, code: &mut Code, id: Id, body: Id, exits: &Exits) {
        let (helper, misses) = self.helper("try", body, code.next);
        let site = self.site(id, 1);
        let Scope { run, input, .. } = &self.scope;
        let at = &code.at;
        let outcome = quote!(#run.without_reentry(#site, #input, #at, #helper));
        self.bind_outcome(code, outcome, misses, exits);
    }

    /// Writes [`Expr::Memoized`], which is `id`, over a `body` that is no loop or scan.
    pub(super) fn memoized(
        &mut self,
        code: &mut Code,
        id: Id,
        body: Id,
        runs: Runs,
        exits: &Exits,
    ) {
        // A failure at the first byte is cheaper to repeat than to store.
        self.guard(code, self.facts[body].viable(), &exits.fail);
        // Left recursion memoizes each of its stages anyway, the first included.
        if let Expr::Grow(_) = self.program[body] {
            return self.expr(code, body, exits);
        }
        let (helper, misses) = self.helper("compute", body, code.next);
        let site = self.site(id, 1);
        let site = self.site_in(site, runs);
        let Scope { run, input, account, .. } = &self.scope;
        let at = &code.at;
        let outcome = quote!(#run.memoized(#account, #site, #input, #at, #helper));
        self.bind_outcome(code, outcome, misses, exits);
    }
}
