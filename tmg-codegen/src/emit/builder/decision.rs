//! Choices and loops.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::sequence::span_name;
use super::{Code, Writer, count};
use crate::emit::constants::pattern_in;
use crate::emit::number;
use crate::passes::plan::{Leaf, Repeat, Step, Test, Turns};

impl<'g> Writer<'_, '_, 'g> {
    /// The statement that finds the next byte, if some test looks at it, and its variable.
    pub(super) fn next<'t>(
        &mut self,
        skip: Option<&Leaf>,
        mut tests: impl Iterator<Item = &'t Test>,
    ) -> (Option<TokenStream>, Ident) {
        let (name, skip) =
            (self.fresh("next"), skip.map_or_else(|| quote!(__tmg::stay), |skip| self.leaf(skip)));
        (
            tests
                .any(|test| test.next.is_some())
                .then(|| quote!(let #name = __tmg_in.next_byte(#skip);)),
            name,
        )
    }

    /// The conditions of `test`, all of which must hold. `ask` is the builder's method for a probe.
    pub(super) fn conditions(
        &self,
        test: &Test,
        next: &Ident,
        ask: &TokenStream,
    ) -> Vec<TokenStream> {
        let byte = test.next.map(|bytes| match pattern_in(bytes, &quote!(__tmg::)) {
            Some(pattern) => quote!(::core::matches!(#next, #pattern)),
            None => quote!(__tmg_in.never()),
        });
        let probe = test
            .probe
            .as_ref()
            .map(|probe| self.leaf(probe))
            .map(|probe| quote!(__tmg_in.#ask(#probe)?));
        byte.into_iter()
            .chain(probe)
            .chain(test.is_grown.then(|| quote!(__tmg_in.at() >= __tmg_end)))
            .collect()
    }

    pub(super) fn choice(
        &mut self,
        skip: Option<&Leaf>,
        arms: &[(Test, Step<'g>)],
        last: &Step<'g>,
        expected: Option<&TokenStream>,
    ) -> Code {
        let (find_next, next) = self.next(skip, arms.iter().map(|(test, _)| test));
        let (mut branches, mut has_value) = (Vec::new(), false);
        for (test, step) in arms {
            let (conditions, catch_up, code) = (
                self.conditions(test, &next, &quote!(probe)),
                test.moves.then(|| quote!(__tmg_in.catch_up()?;)),
                self.step(step, expected),
            );
            has_value |= code.value.is_some();
            let contents = code.contents();
            branches.push(quote!(if #(#conditions)&&* { #catch_up #contents }));
        }
        let last = self.step(last, expected);
        has_value |= last.value.is_some();
        let last = last.contents();
        branches.extend((!last.is_empty()).then(|| quote!({ #last })));
        let choice = quote!(#(#branches)else*);
        if has_value {
            Code { statements: quote!(#find_next), value: Some(choice) }
        } else {
            Code::of(quote!(#find_next #choice))
        }
    }

    pub(super) fn repeat(
        &mut self,
        Repeat { turns, body, skip, test, collects }: &Repeat<'g>,
        item: Option<&TokenStream>,
    ) -> Code {
        let (items, done) = (self.fresh("items"), self.fresh("turns"));
        let body = self.step(body, item);
        let turn = if *collects {
            body.map(|item| quote!(#items.push(#item);)).contents()
        } else {
            body.contents()
        };
        let (find_next, next) = self.next(skip.as_ref(), [test].into_iter());
        let (conditions, catch_up) = (
            self.conditions(test, &next, &quote!(probe)),
            test.moves.then(|| quote!(__tmg_in.catch_up()?;)),
        );
        let go_on = match catch_up {
            // Only a stop ends such a loop, but rustc should not find what follows unreachable.
            _ if conditions.is_empty() => quote!(if __tmg_in.never() {
                break;
            }),
            Some(catch_up) => quote!(#find_next if #(#conditions)&&* { #catch_up } else { break; }),
            None => quote!(#find_next if #(!#conditions)||* { break; }),
        };
        let repeat = match turns {
            Turns::Between(0, None) => quote!(loop { #go_on #turn }),
            Turns::Between(min, max) => {
                let go_on = match count(*min) {
                    _ if Some(*min) == *max => TokenStream::new(),
                    _ if *min == 0 => go_on,
                    min => quote!(if #done >= #min { #go_on }),
                };
                let max = match *max {
                    None => quote!(u64::MAX),
                    // The body is written all the same, since it gives the items their type.
                    Some(0) => quote!(u64::from(__tmg_in.never())),
                    Some(max) => count(max),
                };
                quote!(for #done in 0_u64..#max { #go_on #turn })
            }
            Turns::Separated(separator) => {
                let separator = self.step(separator, None).contents();
                quote!(loop { #turn #go_on #separator })
            }
            Turns::Counted(hook, spans) => {
                let (hook, spans) =
                    (number(*hook), spans.iter().map(|&binding| span_name(binding)));
                quote! {
                    let #done = __tmg_in.end_of(|__tmg_run, __tmg_input, __tmg_at| {
                        __tmg_run.hook(__tmg_input, #hook, __tmg_at, &[#(#spans),*])
                    })?;
                    for _ in 0..#done { #turn }
                }
            }
        };
        let item = item.map(|item| quote!(::<#item>));
        match collects {
            true => Code {
                statements: quote!(let mut #items = __tmg::Vec #item::new(); #repeat),
                value: Some(quote!(#items)),
            },
            false => Code::of(repeat),
        }
    }
}
