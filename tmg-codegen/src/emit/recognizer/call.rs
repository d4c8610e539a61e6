//! Calls of rules, and of closures that give what is inside them an `Outcome` of its own.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::code::{Code, Name, Value};
use super::jump::{Exits, Jump, Misses};
use super::{Emitter, gated};
use crate::base::symbols::Next;
use crate::emit::number;
use crate::ir::{Id, RuleId, Runs};

impl Emitter<'_> {
    pub(super) fn call(&mut self, code: &mut Code, callee: RuleId, exits: &Exits) {
        self.calls[self.rule].push(callee);
        let (name, run, input, at) = (&self.names[&callee], &self.run, &self.input, &code.at);
        let spans = &self.spans[self.spans.len() - self.program.rules[callee].slots..];
        if self.recursion.nests(self.rule, callee) {
            // The callee may not have been written yet.
            let fact = &self.facts[self.program.rules[callee].body];
            let misses = Misses {
                fail: fact.fails.meets(code.next),
                stop: fact.stops.meets(code.next),
                other: true,
            };
            self.bind_outcome(code, quote!(#run.nest(#input, #at, #name)), misses, exits);
        } else if self.signatures[callee] == Misses::NONE {
            code.bind(Value::Plain(quote!(#name(#run, #input, #at #(, #spans)*))));
        } else {
            self.bind_outcome(
                code,
                quote!(#name(#run, #input, #at #(, #spans)*)),
                self.signatures[callee],
                exits,
            );
        }
    }

    /// Goes on from the position in `outcome`, and sends each of its `misses` where it belongs.
    pub(super) fn bind_outcome(
        &mut self,
        code: &mut Code,
        outcome: TokenStream,
        misses: Misses,
        exits: &Exits,
    ) {
        let diverts_failure = misses.fail && !matches!(exits.fail, Jump::ReturnFailure);
        let diverts_stop = misses.stop && !matches!(exits.stop, Jump::ReturnStop);
        let returned = Misses {
            fail: misses.fail && !diverts_failure,
            stop: misses.stop && !diverts_stop,
            other: misses.other,
        };
        self.misses = Misses {
            fail: self.misses.fail | returned.fail,
            stop: self.misses.stop | returned.stop,
            other: self.misses.other | returned.other,
        };
        let fail = diverts_failure.then(|| self.jump(&exits.fail));
        let stop = diverts_stop.then(|| self.jump(&exits.stop));
        code.bind(match (fail, stop, returned == Misses::NONE) {
            (None, None, _) => Value::Tried(outcome),
            (Some(otherwise), None, true) | (None, Some(otherwise), true) => {
                Value::Unwrapped { variant: quote!(Ok), value: outcome, otherwise }
            }
            (fail, stop, _) => {
                let (fail, stop) = (fail.into_iter(), stop.into_iter());
                self.misses.other = true;
                Value::Plain(quote! {
                    match #outcome {
                        Ok(end) => end,
                        #(Err(FAIL) => #fail,)*
                        #(Err(STOP) => #stop,)*
                        Err(miss) => return Err(miss),
                    }
                })
            }
        });
    }

    /// A call, on `argument`, of a closure that returns its misses. `write` gives the rest of its
    /// signature, from its second parameter on, and its body.
    pub(super) fn closure(
        &mut self,
        argument: &TokenStream,
        write: impl FnOnce(&mut Self) -> (TokenStream, TokenStream),
    ) -> (TokenStream, Misses) {
        let outer_run = std::mem::replace(&mut self.run, Name::variable("run"));
        let outer_misses = std::mem::replace(&mut self.misses, Misses::NONE);
        let (signature, body) = write(self);
        let (inner, run) = (std::mem::replace(&mut self.run, outer_run).pattern(), &self.run);
        // The runtime may add a miss of its own: it can run out of memory.
        let misses = Misses { other: true, ..std::mem::replace(&mut self.misses, outer_misses) };
        let inline = quote!(#[cfg_attr(not(debug_assertions), inline(always))]);
        (quote!(attempt(#run, #inline |#inner, #signature { #body })(#run, #argument)), misses)
    }

    /// The outcome of `body` at `at`, where `next` may come.
    pub(super) fn outcome_of(
        &mut self,
        body: Id,
        at: &TokenStream,
        next: Next,
    ) -> (TokenStream, Misses) {
        self.closure(at, |emitter| {
            let mut code = Code::new(0).branch(next);
            let start = code.at.variable.clone();
            emitter.guarded(&mut code, body, &Exits::RETURN);
            let body = code.into_outcome();
            let start = start.pattern();
            (quote!(#start: usize| -> Outcome), body)
        })
    }

    pub(super) fn catch(&mut self, code: &mut Code, target: usize, body: Id, exits: &Exits) {
        let (outcome, misses) = self.outcome_of(body, &code.at.to_token_stream(), code.next);
        let target = number(target);
        self.bind_outcome(
            code,
            quote!(#outcome.map_err(|miss| miss.caught_by(#target))),
            Misses { fail: true, ..misses },
            exits,
        );
    }

    pub(super) fn farther(&mut self, code: &mut Code, rivals: [Id; 2], exits: &Exits) {
        let at = code.at.to_token_stream();
        let [first, second] = rivals.map(|rival| self.outcome_of(rival, &at, code.next).0);
        let misses = Misses { fail: true, stop: false, other: true };
        self.bind_outcome(code, quote!(farther(#at, #first, #second)), misses, exits);
    }

    pub(super) fn without_reentry(&mut self, code: &mut Code, id: Id, body: Id, exits: &Exits) {
        let at = code.at.to_token_stream();
        let (outcome, misses) = self.outcome_of(body, &at, code.next);
        let (site, run) = (self.site(id, 1), &self.run);
        self.misses.other = true;
        code.push(quote! { let outer = #run.guard(#site, #at)?; let outcome = #outcome; #run.release(#site, outer); });
        self.bind_outcome(code, quote!(outcome), misses, exits);
    }

    pub(super) fn memoized(
        &mut self,
        code: &mut Code,
        (id, runs): (Id, Runs),
        body: Id,
        exits: &Exits,
    ) {
        // A failure at the first byte is cheaper to repeat than to store.
        self.guard(code, self.facts[body].viable(), &exits.fail);
        let at = code.at.to_token_stream();
        let (outcome, misses) = self.outcome_of(body, &at, code.next);
        let (site, run) = (gated(self.site(id, 1), runs), &self.run);
        let find = quote! {
            let base = #run.waiting();
            let outcome = match #run.known(#site, #at) {
                Some(known) => known,
                None => #outcome,
            };
        };
        self.bind_remembered(code, &find, &site, misses, exits);
    }

    /// Goes on from a memoized site, once the statements `find` have given `base` and `outcome`.
    pub(super) fn bind_remembered(
        &mut self,
        code: &mut Code,
        find: &TokenStream,
        site: &TokenStream,
        misses: Misses,
        exits: &Exits,
    ) {
        code.push(find.clone());
        let run = &self.run;
        self.bind_outcome(code, quote!(#run.remember(RULE, #site, base, outcome)), misses, exits);
    }
}
