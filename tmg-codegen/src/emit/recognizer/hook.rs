//! Early bindings, and calls of the hooks that use them.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::Emitter;
use super::code::{Code, Name};
use super::jump::{Exits, Misses};
use crate::emit::number;
use crate::ir::{Hook, Id};

impl Emitter<'_> {
    pub(super) fn bind(&mut self, code: &mut Code, body: Id, rest: Id, exits: &Exits) {
        self.labels += 1;
        let [start, span] =
            ["start", "span"].map(|name| Name::variable(&format!("{name}{}", self.labels)));
        code.define(&start, code.at.to_token_stream());
        self.expr(code, body, exits);
        if !code.has_ended {
            let end = &code.at;
            code.define(&span, quote!((#start, #end)));
            self.spans.push(span);
            self.expr(code, rest, exits);
            self.spans.pop();
        }
    }

    /// Goes on from the outcome of the runtime's `method`, on this hook.
    pub(super) fn hook(
        &mut self,
        code: &mut Code,
        method: &TokenStream,
        hook: &Hook,
        exits: &Exits,
    ) {
        let (run, input, at, number) = (&self.run, &self.input, &code.at, number(hook.number));
        let spans = hook.slots.iter().map(|slot| &self.spans[self.spans.len() - 1 - slot]);
        let outcome = quote!(#run.#method(#input, #number, #at, &[#(#spans),*]));
        self.bind_outcome(
            code,
            outcome,
            Misses { fail: true, stop: hook.may_stop, other: hook.may_stop },
            exits,
        );
    }

    pub(super) fn counted(&mut self, code: &mut Code, hook: &Hook, body: Id, exits: &Exits) {
        let mut ask = code.attempt();
        self.hook(&mut ask, &quote!(hook), hook, exits);
        self.labels += 1;
        let turns = Name::variable(&format!("turns{}", self.labels));
        code.define(&turns, ask.into_expression());
        let mut turn = code.turn();
        let (run, at) = (&self.run, turn.at.variable.clone());
        turn.push(quote!(#run.step(RULE);));
        self.guarded(&mut turn, body, exits);
        code.push(match turn.has_ended {
            true => {
                let turn = turn.into_statements();
                quote!(if #turns > 0 { #turn })
            }
            false => {
                let turn = turn.into_assignment(&at);
                quote!(for _ in 0..#turns { #turn })
            }
        });
    }
}
