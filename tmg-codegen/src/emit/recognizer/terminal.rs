//! Code that looks at the input: tests of the next byte, classes, literals and scans.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::code::{Code, Value};
use super::jump::Jump;
use super::{Emitter, gated};
use crate::base::symbols::{Alphabet, Next, SymbolSet};
use crate::emit::constants::{byte, pattern};
use crate::emit::number;
use crate::ir::{Expr, Id, Runs};

/// A set with more ranges than this is looked up in a table.
const MAX_COMPARISONS: usize = 3;

/// A question about the next byte. It has no `matches!`, which rustc would have to expand.
pub(super) enum Test {
    Holds(TokenStream),
    /// `let pattern = byte` does not match.
    Differs(TokenStream),
}

impl Test {
    pub(super) fn choose(self, then: &TokenStream, otherwise: &TokenStream) -> TokenStream {
        match self {
            Self::Holds(condition) => quote!(if #condition { #then } else { #otherwise }),
            Self::Differs(binding) => quote!(if #binding { #otherwise } else { #then }),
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
        let (is_unwanted, jump) = (self.test(code, !wanted), self.jump(jump));
        code.push(match is_unwanted {
            Test::Holds(condition) => quote!(if #condition { #jump; }),
            Test::Differs(binding) => quote!(#binding else { #jump };),
        });
        code.next = code.next & wanted;
    }

    /// Whether the next byte is in `set`. It must be able to be, and not to be.
    pub(super) fn test(&mut self, code: &Code, set: Next) -> Test {
        // Bytes that cannot be next may fall on either side.
        let forms = [(set & code.next, true), (code.next - set, false), (set, true), (!set, false)];
        let cost = |&(form, _): &(Next, bool)| {
            (form != Next::END && form.meets(Next::END), form.ranges().len(), form.byte_count())
        };
        let (form, is_inside) = forms.into_iter().min_by_key(cost).unwrap_or(forms[0]);
        let (input, at, not) = (&self.input, &code.at, (!is_inside).then(|| quote!(!)));
        Test::Holds(match (&form.ranges()[..], is_inside) {
            ([], true) | ([(0, 0xFF)], false) => quote!(#at >= #input.len()),
            ([], false) | ([(0, 0xFF)], true) => quote!(#at < #input.len()),
            (&[(low, high)], _) if low == high => {
                let (operator, only) = (if is_inside { quote!(==) } else { quote!(!=) }, byte(low));
                quote!(#input.get(#at) #operator Some(&#only))
            }
            (ranges, _) if ranges.len() > MAX_COMPARISONS => {
                let set = self.constants.byte_set(form);
                quote!(#not #set.is_at(#input, #at))
            }
            _ => {
                let pattern = pattern(form);
                let pattern =
                    if form.meets(Next::END) && !is_inside { quote!((#pattern)) } else { pattern };
                let binding = quote!(let #pattern = #input.get(#at));
                if !is_inside {
                    return Test::Differs(binding);
                }
                binding
            }
        })
    }

    /// A character is decoded only if its first byte leaves a doubt.
    pub(super) fn class(&mut self, code: &mut Code, class: &SymbolSet, fail: &Jump) {
        let leads = self.program.alphabet.leads(class);
        self.guard(code, leads.possible, fail);
        let (input, at) = (self.input.clone(), code.at.clone());
        if self.program.alphabet != Alphabet::Text || !code.next.meets(Next::HIGH) {
            code.advance(1);
        } else if leads.certain.includes(code.next) {
            code.bind(Value::Plain(quote!(after_char(#input, #at))));
        } else {
            let (class, otherwise) = (self.constants.class(class.flips()), self.jump(fail));
            code.bind(Value::Unwrapped {
                variant: quote!(Some),
                value: quote!(ascii_or_char_in(#input, #at, #class)),
                otherwise,
            });
        }
    }

    /// If `parts` start with a literal of several bytes, adds it and gives its number of parts.
    pub(super) fn literal(&mut self, code: &mut Code, parts: &[Id], fail: &Jump) -> usize {
        let symbol = |&part: &Id| {
            if let Expr::Class(class) = &self.program[part] { class.only() } else { None }
        };
        let (mut bytes, mut letters) = (Vec::new(), 0);
        for symbol in parts.iter().map_while(symbol) {
            self.program.alphabet.encode(symbol, &mut bytes);
            letters += 1;
        }
        if bytes.len() < 2 {
            return 0;
        }
        // A first byte that is known is still compared where that makes a whole machine word.
        if code.next == Next::range(bytes[0], bytes[0])
            && (bytes.len() == 2 || !bytes.len().is_power_of_two())
        {
            code.advance(1);
            bytes.remove(0);
        }
        if let [only] = bytes[..] {
            self.guard(code, Next::range(only, only), fail);
        } else {
            let (jump, input, at, literal) =
                (self.jump(fail), &self.input, &code.at, Literal::byte_string(&bytes));
            code.push(quote!(if !starts_with(#input, #at, #literal) { #jump; }));
        }
        code.advance(bytes.len());
        letters
    }

    /// `site` is the scan itself, if it is memoized.
    pub(super) fn scan(&mut self, code: &mut Code, bytes: Next, site: Option<(Id, Runs)>) {
        let place = number(self.scans);
        self.scans += 1;
        let (set, run, input, at) =
            (self.constants.byte_set(bytes), &self.run, &self.input, &code.at);
        code.bind(Value::Plain(match site {
            None => quote!(#run.scan(RULE, #place, #set, #input, #at)),
            Some((site, runs)) => {
                let next = self.scan_sites.len();
                let site = number(*self.scan_sites.entry(site).or_insert(next));
                let site = gated(site, runs);
                quote!(#run.memoized_scan(RULE, #place, #site, #set, #input, #at))
            }
        }));
        code.next = !bytes;
    }
}
