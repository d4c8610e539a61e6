//! Choices and loops: the tests by which a builder finds its way.

use proc_macro2::TokenStream;
use quote::quote;

use super::{Code, Writer};
use crate::base::symbols::Next;
use crate::emit::constants::{pattern_in, ranges};
use crate::emit::number;
use crate::passes::plan::{Leaf, Repeat, Step, Test, Turns};

/// A test, and the contents of the block that runs if it is the first to hold.
pub(super) type Arm<'t> = (&'t Test, TokenStream);

impl<'g> Writer<'_, '_, 'g> {
    /// An expression that runs the first of `arms` whose test holds, or else `last`. The next byte
    /// comes after `skip`.
    fn first_arm(
        &self,
        skip: Option<&Leaf>,
        arms: Vec<Arm<'_>>,
        last: &TokenStream,
    ) -> TokenStream {
        if arms.iter().all(|(test, _)| test.next.is_none()) {
            return self.if_chain(arms, last, false);
        }
        let Self { cursor, path, .. } = self;
        let mut written = TokenStream::new();
        // The bytes that get past the arms so far. An arm that none of them reaches is still written,
        // since it may hold the user's Rust, but rustc must not find it or `last` unreachable.
        let mut open = Next::ALL;
        for (test, body) in arms {
            let bytes = open & test.next.unwrap_or(Next::ALL);
            let condition = self.condition(test, false);
            let pattern = pattern_in(bytes, path);
            let head = match condition {
                None if bytes.is_empty() => quote!(_ if #cursor.never()),
                None if bytes == open => quote!(_ if !#cursor.never()),
                None => {
                    open = open - bytes;
                    pattern
                }
                Some(condition) if bytes.is_empty() => quote!(_ if #cursor.never() && #condition),
                Some(condition) if bytes == open => quote!(_ if #condition),
                Some(condition) if bytes.byte_count() == 1 && !bytes.meets(Next::END) => {
                    quote!(#pattern if #condition)
                }
                // With a pattern, rustc would copy the guard for each of its alternatives.
                Some(condition) => {
                    let next = self.local("next");
                    let is_next = self.is_next(bytes);
                    quote!(#next if #is_next && #condition)
                }
            };
            written.extend(quote!(#head => { #body }));
        }
        let next_byte = self.next_byte(skip);
        quote!(match #next_byte { #written _ => { #last } })
    }

    /// Like `first_arm`, for the `arms` that find the next operator. It gives the contents of a
    /// block, which test the arms by a chain of `if`s.
    ///
    /// A `match` would become a jump table. Operators come in no order, and the processor then
    /// predicts a few branches better than one indirect jump.
    pub(super) fn first_operator(
        &self,
        skip: Option<&Leaf>,
        arms: Vec<Arm<'_>>,
        last: &TokenStream,
    ) -> TokenStream {
        let mut contents = TokenStream::new();
        if arms.iter().any(|(test, _)| test.next.is_some()) {
            let next = self.local("next");
            let next_byte = self.next_byte(skip);
            contents.extend(quote!(let #next = #next_byte;));
        }
        contents.extend(self.if_chain(arms, last, true));
        contents
    }

    /// An `if` for each of `arms`, and then `last`. If the tests are `for_operators`, a probe that
    /// stops the parse counts as a match: the stop must wait until that operator is read, since an
    /// operand may have to end first.
    fn if_chain(&self, arms: Vec<Arm<'_>>, last: &TokenStream, for_operators: bool) -> TokenStream {
        let cursor = &self.cursor;
        let mut written = TokenStream::new();
        for (test, body) in arms {
            let is_next = test.next.map(|bytes| self.is_next(bytes));
            let condition = match (is_next, self.condition(test, for_operators)) {
                (Some(is_next), Some(condition)) => quote!(#is_next && #condition),
                (Some(only), None) | (None, Some(only)) => only,
                (None, None) => quote!(!#cursor.never()),
            };
            let or = if written.is_empty() { None } else { Some(quote!(else)) };
            written.extend(quote!(#or if #condition { #body }));
        }
        if last.is_empty() { written } else { quote!(#written else { #last }) }
    }

    fn next_byte(&self, skip: Option<&Leaf>) -> TokenStream {
        let Self { cursor, path, .. } = self;
        let skip = skip.map_or_else(|| quote!(#path stay), |skip| self.leaf(skip));
        quote!(#cursor.next_byte(#skip))
    }

    /// Whether the variable `next` is in `bytes`.
    fn is_next(&self, bytes: Next) -> TokenStream {
        let path = &self.path;
        let next = self.local("next");
        if bytes.meets(Next::END) {
            let others = ranges(!bytes);
            return quote!(!#path is_among(#next, #others));
        }
        if bytes.byte_count() == 1 {
            let only = pattern_in(bytes, path);
            return quote!(#next == #only);
        }
        let ranges = ranges(bytes);
        quote!(#path is_among(#next, #ranges))
    }

    /// What `test` asks beside the next byte, if anything.
    fn condition(&self, test: &Test, for_operators: bool) -> Option<TokenStream> {
        let Self { cursor, path, .. } = self;
        if test.is_grown {
            let end = self.local("end");
            return Some(quote!(#cursor.at() >= #end));
        }
        let leaf = self.leaf(test.probe.as_ref()?);
        let method = if test.probes_next_token { quote!(probe_next) } else { quote!(probe) };
        let probe = quote!(#cursor.#method(#leaf));
        Some(if for_operators { quote!(#path is_operator(#probe)?) } else { quote!(#probe?) })
    }

    /// The statement that moves the cursor over the skipping once `test` has held, if it may.
    pub(super) fn catch_up(&self, test: &Test) -> TokenStream {
        let cursor = &self.cursor;
        if test.moves { quote!(#cursor.catch_up()?;) } else { TokenStream::new() }
    }

    pub(super) fn choice(
        &mut self,
        skip: Option<&Leaf>,
        arms: &[(Test, Step<'g>)],
        last: &Step<'g>,
        expected: Option<&TokenStream>,
    ) -> Code {
        let mut written = Vec::new();
        let mut has_value = false;
        for (test, step) in arms {
            let code = self.step(step, expected);
            has_value |= code.value.is_some();
            let mut body = self.catch_up(test);
            body.extend(code.contents());
            written.push((test, body));
        }
        let last = self.step(last, expected);
        has_value |= last.value.is_some();
        let choice = self.first_arm(skip, written, &last.contents());
        if has_value { Code::giving(choice) } else { Code::of(choice) }
    }

    /// `item` is the type that each turn's value must have, where that is written.
    pub(super) fn repeat(&mut self, repeat: &Repeat<'g>, item: Option<&TokenStream>) -> Code {
        let Repeat { turns, body, skip, test, collects } = repeat;
        let items = self.fresh("items");
        let count = self.fresh("turns");
        let mut turn = self.step(body, item);
        if *collects {
            turn = turn.map(&|item| quote!(#items.push(#item);));
        }
        let turn = turn.contents();
        let cursor = self.cursor.clone();
        let go_on = match (test.next, self.condition(test, false)) {
            (Some(_), _) => {
                let arms = vec![(test, self.catch_up(test))];
                self.first_arm(skip.as_ref(), arms, &quote!(break))
            }
            (None, Some(condition)) => quote!(if !#condition { break; }),
            // Only a stop ends such a loop, but rustc must not find what follows unreachable.
            (None, None) => quote!(if #cursor.never() { break; }),
        };
        let repeat = match turns {
            Turns::Between(0, None) => quote!(loop { #go_on #turn }),
            &Turns::Between(min, max) => {
                let go_on = match number(min as usize) {
                    _ if Some(min) == max => TokenStream::new(),
                    _ if min == 0 => go_on,
                    min => quote!(if #count >= #min { #go_on }),
                };
                let max = match max {
                    None => quote!(u64::MAX),
                    // No turn is taken, but the body is still written, since it gives the items
                    // their type.
                    Some(0) => quote!(u64::from(#cursor.never())),
                    Some(max) => number(max as usize),
                };
                quote!(for #count in 0_u64..#max { #go_on #turn })
            }
            Turns::Separated(separator) => {
                let separator = self.step(separator, None).contents();
                quote!(loop { #turn #go_on #separator })
            }
            Turns::Counted(hook, spans) => {
                let path = &self.path;
                let [run, input, at] = self.leaf_parameters();
                let hook = number(*hook);
                let spans = self.span_names(spans);
                quote! {
                    let #count = #cursor.end_of(|#run, #input, #at| {
                        #path AnyRun::hook(#run, #input, #hook, #at, &[#spans])
                    })?;
                    for _ in 0..#count { #turn }
                }
            }
        };
        if !*collects {
            return Code::of(repeat);
        }
        let item = item.map(|item| quote!(::<#item>));
        let statements = quote!(let mut #items = __tmg::Vec #item::new(); #repeat);
        Code { statements, value: Some(quote!(#items)) }
    }
}
