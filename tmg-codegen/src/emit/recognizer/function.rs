//! The outside of a recognizer function: its signature, and the helper functions split off from it.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::Emitter;
use super::code::{Code, Name};
use super::jump::{Exits, Misses};
use crate::base::symbols::Next;
use crate::emit::{Generics, number};
use crate::ir::{Expr, Id, Origin, RuleId};

/// The variables of the function being written, and the misses that it returns so far.
pub struct Scope {
    pub run: Name,
    pub input: Name,
    /// The account that a profile charges for the function's work.
    pub account: Name,
    /// The spans of the early bindings in scope, latest last.
    pub spans: Vec<Name>,
    pub misses: Misses,
    /// How many labels and variables have been numbered.
    name_count: usize,
}

impl Scope {
    /// For a function that takes `slots` spans from its caller.
    pub fn new(slots: usize) -> Self {
        let mut spans = Vec::new();
        for slot in 0..slots {
            spans.push(Name::variable(&format!("outer{slot}")));
        }
        Self {
            run: Name::variable("run"),
            input: Name::variable("input"),
            account: Name::variable("rule"),
            spans,
            misses: Misses::NONE,
            name_count: 0,
        }
    }

    pub fn label(&mut self, stem: &str) -> Name {
        self.name_count += 1;
        Name::label(&format!("{stem}{}", self.name_count))
    }

    pub fn variable(&mut self, stem: &str) -> Name {
        self.name_count += 1;
        Name::variable(&format!("{stem}{}", self.name_count))
    }

    /// The arguments for a function that starts at `at` and takes the latest `slots` spans.
    pub fn arguments(&self, at: &dyn ToTokens, slots: usize) -> TokenStream {
        let Self { run, input, spans, .. } = self;
        let spans = &spans[spans.len() - slots..];
        quote!(#run, #input, #at #(, #spans)*)
    }

    /// The parameters after `run`. The body must have been written, so that unused ones are `_`.
    pub fn parameters(&self, at: &Name) -> TokenStream {
        let input = self.input.pattern();
        let at = at.pattern();
        let mut parameters = quote!(#input: &[u8], #at: usize);
        for span in &self.spans {
            let span = span.pattern();
            parameters.extend(quote!(, #span: Span));
        }
        parameters
    }
}

/// A rule's function, in pieces, because its visibility depends on the rules written after it.
pub struct Function {
    name: Ident,
    is_forced_inline: bool,
    run: TokenStream,
    /// The other parameters.
    parameters: TokenStream,
    result: TokenStream,
    body: TokenStream,
    helpers: TokenStream,
    /// The constants that it and its helpers use.
    pub constants: Vec<usize>,
}

impl Function {
    pub fn into_items(self, origin: Origin, is_exported: bool, generics: &Generics) -> TokenStream {
        let Self { name, run, parameters, result, body, helpers, .. } = self;
        let inline = if self.is_forced_inline {
            force_inline()
        } else if helpers.is_empty() {
            quote!(#[inline])
        } else {
            // The function looks small until its helpers are inlined, so the compiler would copy it
            // into every caller, and the helpers along with it.
            quote!(#[inline(never)])
        };
        let visibility = if is_exported { quote!(pub(super)) } else { TokenStream::new() };
        // The runtime infers the type of a run from the entry that it is given.
        let is_entry = matches!(origin, Origin::Whole | Origin::Prefix);
        let state =
            if is_entry { generics.any_state(&TokenStream::new()) } else { quote!(impl AnyRun) };
        quote! {
            #inline
            #visibility fn #name(#run: &mut #state, #parameters) -> #result { #body }
            #helpers
        }
    }
}

/// In a debug build, inlining would only make the build slower and the frames larger.
fn force_inline() -> TokenStream {
    quote!(#[cfg_attr(not(debug_assertions), inline(always))])
}

impl Emitter<'_> {
    /// Writes the function of a rule. A builder's leaf that only calls another rule gets none, and
    /// goes by that rule's name.
    pub(super) fn function(&mut self, id: RuleId) -> Option<Function> {
        let rule = &self.program.rules[id];
        self.rule = id;
        let is_builders_leaf = rule.origin == Origin::Leaf
            && self.program.leaves.iter().any(|leaf| leaf.rule == id && leaf.is_only_in_builders);
        if is_builders_leaf && let Some(callee) = self.only_callee(rule.body) {
            self.calls[id].push(callee);
            self.names.share(id, callee);
            return None;
        }
        self.scope = Scope::new(rule.slots);
        let mut code = Code::new();
        let at = code.at.variable.clone();
        self.expr(&mut code, rule.body, &Exits::RETURN);
        // The runtime calls these through one type of pointer, so they all return an `Outcome`.
        let is_root = matches!(rule.origin, Origin::Whole | Origin::Prefix | Origin::Leaf);
        self.scope.misses.other |= is_root || self.recursion.is_cut(id);
        self.misses[id] = self.scope.misses;
        let (result, body) = if self.scope.misses == Misses::NONE {
            (quote!(usize), code.into_value())
        } else {
            (quote!(Outcome), code.into_outcome())
        };
        // A profile counts each call as a step, with two exceptions. Builders are never profiled,
        // and a peeled rule is counted by the loop that it calls.
        let is_step = !is_builders_leaf && rule.origin != Origin::Peeled;
        let opening = self.opening(is_step);
        Some(Function {
            name: self.names.of(id).clone(),
            is_forced_inline: self.inlining.is_forced[id],
            run: self.scope.run.pattern(),
            parameters: self.scope.parameters(&at),
            result,
            body: quote!(#opening #body),
            helpers: std::mem::take(&mut self.helpers),
            constants: self.constants.take_uses(),
        })
    }

    /// The rule whose function can stand in for one with this `body`.
    fn only_callee(&self, body: Id) -> Option<RuleId> {
        let Expr::Call(callee) = self.program[body] else { return None };
        let has_same_signature = self.misses[callee] != Misses::NONE;
        let is_plain_call = !self.recursion.nests(self.rule, callee) && !self.may_idle(body);
        (has_same_signature && is_plain_call).then_some(callee)
    }

    /// The statement that names the account if the body uses it, and counts the call if it `is_step`.
    fn opening(&self, is_step: bool) -> TokenStream {
        let Scope { run, account, .. } = &self.scope;
        let number = number(self.program.rules[self.rule].account);
        match (account.is_used(), is_step) {
            (true, true) => quote!(let #account = #run.enter(#number);),
            (true, false) => quote!(let #account = #number;),
            (false, true) => quote!(#run.step(#number);),
            (false, false) => TokenStream::new(),
        }
    }

    /// Moves `body` into a helper function, so that all its misses come back as one `Outcome`.
    /// `next` is what can come where it is called. Gives the helper's name and its misses.
    pub(super) fn helper(&mut self, verb: &'static str, body: Id, next: Next) -> (Ident, Misses) {
        let caller = self.start_helper(self.program.slots(body));
        let mut code = Code::new().branch(next);
        let at = code.at.variable.clone();
        self.guarded(&mut code, body, &Exits::RETURN);
        let body = code.into_outcome();
        let parameters = self.scope.parameters(&at);
        self.finish_helper(caller, verb, &parameters, &quote!(Outcome), &body)
    }

    /// Makes a new helper the function being written, and gives the scope of its caller.
    pub(super) fn start_helper(&mut self, slots: usize) -> Scope {
        std::mem::replace(&mut self.scope, Scope::new(slots))
    }

    /// Adds the helper being written to the rule's, and goes back to its `caller`.
    pub(super) fn finish_helper(
        &mut self,
        caller: Scope,
        verb: &'static str,
        parameters: &TokenStream,
        result: &TokenStream,
        body: &TokenStream,
    ) -> (Ident, Misses) {
        let opening = self.opening(false);
        let helper = std::mem::replace(&mut self.scope, caller);
        let name = self.names.fresh(verb, self.program.account_name(self.rule));
        let inline = force_inline();
        let run = helper.run.pattern();
        self.helpers.extend(quote! {
            #inline
            fn #name(#run: &mut impl AnyRun, #parameters) -> #result { #opening #body }
        });
        // Whatever runs the helper may add a miss: the memo table can run out of memory.
        (name, Misses { other: true, ..helper.misses })
    }
}
