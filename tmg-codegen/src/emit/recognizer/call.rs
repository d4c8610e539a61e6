//! Calls of rules, and of the runtime's functions that take a closure.

use proc_macro2::TokenStream;
use quote::quote;

use super::code::{Code, Name, Value};
use super::jump::{Exits, Jump, Misses};
use super::{Emitter, gated};
use crate::emit::number;
use crate::ir::{Id, RuleId, Runs};

/// The parts of a closure.
pub(super) struct Closure {
    /// Its attribute, the opening `|`, and its first parameter.
    pub head: TokenStream,
    pub body: TokenStream,
    pub misses: Misses,
}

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

    /// Runs `write` for the body of a closure that returns its misses.
    pub(super) fn closure(&mut self, write: impl FnOnce(&mut Self) -> TokenStream) -> Closure {
        let outer_run = std::mem::replace(&mut self.run, Name::variable("run"));
        let outer_misses = std::mem::replace(&mut self.misses, Misses::NONE);
        let body = write(self);
        let run = std::mem::replace(&mut self.run, outer_run).pattern();
        // The runtime may add a miss of its own: it can run out of memory.
        let misses = Misses { other: true, ..std::mem::replace(&mut self.misses, outer_misses) };
        // It is called from one place, but that is in a function which is itself inlined.
        Closure {
            head: quote!(#[cfg_attr(not(debug_assertions), inline(always))] |#run),
            body,
            misses,
        }
    }

    /// A closure that matches `body` from where `start` stands.
    pub(super) fn closure_for(&mut self, mut start: Code, body: Id) -> Closure {
        self.closure(|emitter| {
            emitter.guarded(&mut start, body, &Exits::RETURN);
            start.into_outcome()
        })
    }

    pub(super) fn catch(&mut self, code: &mut Code, target: usize, body: Id, exits: &Exits) {
        let Closure { head, body, misses } = self.closure_for(code.branch(code.next), body);
        let (run, target) = (&self.run, number(target));
        self.bind_outcome(
            code,
            quote!(#run.catch(#target, #head| { #body })),
            Misses { fail: true, ..misses },
            exits,
        );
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
        let Closure { head, body, misses } = self.closure_for(code.branch(code.next), body);
        let (site, run, at) = (gated(self.site(id, 1), runs), &self.run, &code.at);
        self.bind_outcome(
            code,
            quote!(#run.memoized(RULE, #site, #at, #head| { #body })),
            misses,
            exits,
        );
    }
}
