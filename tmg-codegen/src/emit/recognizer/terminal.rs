//! Code that looks at the input: tests of the next byte, classes, literals and scans.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::Emitter;
use super::code::{Code, Value};
use super::function::Scope;
use super::jump::Jump;
use crate::base::symbols::{Alphabet, Next, SymbolSet};
use crate::emit::constants::{byte, pattern};
use crate::emit::number;
use crate::ir::{Expr, Id, Runs};

/// A set with more ranges than this is looked up in a table.
const MAX_COMPARISONS: usize = 3;

/// A question about the input. It never uses `matches!`, which rustc would have to expand.
pub struct Test {
    /// A call that gives a `bool`, or else `let pattern = byte`.
    code: TokenStream,
    is_pattern: bool,
    /// The test holds where the code is false, or does not match.
    is_negated: bool,
}

impl Test {
    fn of_call(code: TokenStream) -> Self {
        Self { code, is_pattern: false, is_negated: false }
    }

    /// The expression that is `then` if the test holds.
    pub fn choose(self, then: &TokenStream, otherwise: &TokenStream) -> TokenStream {
        let code = self.code;
        let (then, otherwise) = if self.is_negated { (otherwise, then) } else { (then, otherwise) };
        quote!(if #code { #then } else { #otherwise })
    }

    /// The statement that takes `exit` unless the test holds.
    pub fn or_else(self, exit: &TokenStream) -> TokenStream {
        let code = self.code;
        if self.is_negated {
            quote!(if #code { #exit; })
        } else if self.is_pattern {
            quote!(#code else { #exit };)
        } else {
            quote!(if !#code { #exit; })
        }
    }

    /// The test as a `bool`, unless it is a pattern.
    pub fn condition(&self) -> Option<TokenStream> {
        let code = &self.code;
        match (self.is_pattern, self.is_negated) {
            (true, _) => None,
            (false, true) => Some(quote!(!#code)),
            (false, false) => Some(code.clone()),
        }
    }
}

impl Emitter<'_> {
    /// Takes `jump` unless the next byte is in `wanted`.
    pub(super) fn guard(&mut self, code: &mut Code, wanted: Next, jump: &Jump) {
        if code.has_ended || wanted.includes(code.next) {
            return;
        }
        if !wanted.meets(code.next) {
            return self.leave(code, jump);
        }
        let test = self.test(code, wanted);
        code.require(test, jump, self.jump(jump));
        code.next = code.next & wanted;
    }

    /// Whether the next byte is in `set`. Both answers must be possible.
    pub(super) fn test(&mut self, code: &Code, set: Next) -> Test {
        // Bytes that cannot be next may fall on either side, so there are four sets to choose from.
        let forms = [(set & code.next, false), (code.next - set, true), (set, false), (!set, true)];
        let mut cheapest = forms[0];
        for form in forms {
            if cost_of_testing(form.0) < cost_of_testing(cheapest.0) {
                cheapest = form;
            }
        }
        let (form, is_negated) = cheapest;
        let input = &self.scope.input;
        let at = &code.at;
        let call = match form.ranges()[..] {
            [] => quote!(is_end(#input, #at)),
            [(low, high)] if low == high => {
                let only = byte(low);
                quote!(is_byte(#input, #at, #only))
            }
            ref ranges if ranges.len() > MAX_COMPARISONS => {
                let set = self.constants.byte_set(form);
                quote!(#set.is_at(#input, #at))
            }
            _ => {
                let pattern = pattern(form);
                let code = quote!(let #pattern = peek(#input, #at));
                return Test { code, is_pattern: true, is_negated };
            }
        };
        Test { is_negated, ..Test::of_call(call) }
    }

    /// Writes one symbol of `class`. A character is decoded only if its first byte leaves a doubt.
    pub(super) fn class(&mut self, code: &mut Code, class: &SymbolSet, fail: &Jump) {
        let leads = self.program.alphabet.leads(class);
        self.guard(code, leads.possible, fail);
        let input = self.scope.input.clone();
        let at = code.at.clone();
        if self.program.alphabet != Alphabet::Text || !code.next.meets(Next::HIGH) {
            code.advance(1);
        } else if leads.certain.includes(code.next) {
            code.bind(Value::Plain(quote!(after_char(#input, #at))));
        } else {
            let class = self.constants.class(class.flips());
            code.bind(Value::Unwrapped {
                variant: quote!(Some),
                value: quote!(ascii_or_char_in(#input, #at, #class)),
                otherwise: self.jump(fail),
            });
        }
    }

    /// If `parts` start with a literal of several bytes, writes it as one comparison, along with
    /// the end of a word after it. Gives the number of parts that it has written.
    pub(super) fn literal(&mut self, code: &mut Code, parts: &[Id], fail: &Jump) -> usize {
        let mut bytes = Vec::new();
        let mut written = 0;
        while let Some(&part) = parts.get(written)
            && let Expr::Class(class) = &self.program[part]
            && let Some(symbol) = class.only()
        {
            self.program.alphabet.encode(symbol, &mut bytes);
            written += 1;
        }
        if bytes.len() < 2 {
            return 0;
        }
        // A first byte that has been tested already is left out, unless the literal has 4, 8, 16…
        // bytes with it, and so is compared in whole machine words.
        if code.next == Next::range(bytes[0], bytes[0])
            && (bytes.len() == 2 || !bytes.len().is_power_of_two())
        {
            code.advance(1);
            bytes.remove(0);
        }
        let word_bytes = parts.get(written).and_then(|&part| self.word_bytes(part));
        let input = &self.scope.input;
        let at = &code.at;
        let literal = Literal::byte_string(&bytes);
        let call = match (word_bytes, &bytes[..]) {
            (Some(word_bytes), _) => {
                let set = self.constants.byte_set(word_bytes);
                written += 1;
                quote!(is_word(#input, #at, #literal, #set))
            }
            (None, &[only]) => {
                let only = byte(only);
                quote!(is_byte(#input, #at, #only))
            }
            (None, _) => quote!(starts_with(#input, #at, #literal)),
        };
        code.require(Test::of_call(call), fail, self.jump(fail));
        code.advance(bytes.len());
        if let Some(word_bytes) = word_bytes {
            code.next = !word_bytes;
        }
        written
    }

    /// If `id` is the test for the end of a word, as `!['a'..='z']` is, the bytes that it refuses.
    /// It must have so many ranges that testing for them needs a table.
    fn word_bytes(&self, id: Id) -> Option<Next> {
        let fact = &self.facts[id];
        let refused = !fact.passes;
        let is_word_end = fact.is_test_of_next(Next::ALL)
            && !refused.meets(Next::END)
            && refused.ranges().len() > MAX_COMPARISONS;
        is_word_end.then_some(refused)
    }

    /// Writes the longest run of `bytes`. If the scan is memoized, `site` is its expression.
    pub(super) fn scan(&mut self, code: &mut Code, bytes: Next, site: Option<(Id, Runs)>) {
        let place = number(self.scan_count);
        self.scan_count += 1;
        let set = self.constants.byte_set(bytes);
        let Scope { run, input, account, .. } = &self.scope;
        let at = &code.at;
        code.bind(Value::Plain(match site {
            None => quote!(#run.scan(#account, #place, #set, #input, #at)),
            Some((site, runs)) => {
                let site = number(self.scan_sites.number(site));
                let site = self.site_in(site, runs);
                quote!(#run.memoized_scan(#account, #place, #site, #set, #input, #at))
            }
        }));
        code.next = !bytes;
    }
}

/// Orders sets by the work of testing for them. No test covers both bytes and the end of the input,
/// so such a set comes last, and its complement is taken.
fn cost_of_testing(set: Next) -> (bool, usize, u32) {
    (set != Next::END && set.meets(Next::END), set.ranges().len(), set.byte_count())
}
