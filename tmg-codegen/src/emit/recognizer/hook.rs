//! Early bindings, and calls of the hooks that use them.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::Emitter;
use super::code::Code;
use super::function::Scope;
use super::jump::{Exits, Misses};
use super::repetition::Turns;
use crate::emit::number;
use crate::ir::{Hook, Id};

impl Emitter<'_> {
    /// Writes `body`, and then `rest` with the span of `body` in scope.
    pub(super) fn bind(&mut self, code: &mut Code, body: Id, rest: Id, exits: &Exits) {
        let start = self.scope.variable("start");
        code.define(&start, code.at.to_token_stream());
        self.expr(code, body, exits);
        if !code.has_ended {
            let span = self.scope.variable("span");
            let end = &code.at;
            code.define(&span, quote!((#start, #end)));
            self.scope.spans.push(span);
            self.expr(code, rest, exits);
            self.scope.spans.pop();
        }
    }

    /// Calls the runtime's `method` on this hook, and goes on from its outcome.
    pub(super) fn hook(
        &mut self,
        code: &mut Code,
        method: &TokenStream,
        hook: &Hook,
        exits: &Exits,
    ) {
        let Scope { run, input, spans, .. } = &self.scope;
        let spans = hook.slots.iter().map(|slot| &spans[spans.len() - 1 - slot]);
        let number = number(hook.number);
        let at = &code.at;
        let outcome = quote!(#run.#method(#input, #number, #at, &[#(#spans),*]));
        let misses = Misses { fail: true, stop: hook.may_stop, other: hook.may_stop };
        self.bind_outcome(code, outcome, misses, exits);
    }

    /// Writes as many turns of `body` as `hook` says.
    pub(super) fn counted(&mut self, code: &mut Code, hook: &Hook, body: Id, exits: &Exits) {
        // Such a hook gives a count where others give a position, so it gets a block of its own.
        let mut ask = code.attempt();
        self.hook(&mut ask, &quote!(hook), hook, exits);
        let count = self.scope.variable("count");
        code.define(&count, ask.into_expression());
        self.repeat(code, body, &Turns::Computed(count), exits);
    }
}
