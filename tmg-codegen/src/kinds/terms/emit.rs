//! The code of a `terms` block. The rank counter does all but trees, and with a lexer it streams.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use tmg_tables::terms;

use super::constructors::Constructor;
use super::counter::{Counter, Reading, compile};
use crate::emit::recognizer::Recognizer;
use crate::emit::tables::{alphabet, borrowed, classes, index, number, slice, texts, with_classes};
use crate::emit::{Call, EntrySite, Functions, Module, bytes, input_type, stream};
use crate::kinds::grammar::EntryCode;
use crate::kinds::kind::Job;
use crate::syntax::ast::Block;

pub fn module<'j>(constructors: &[Constructor], job: &Job<'j>) -> Module<'j> {
    let (compiled, counter) = compile(constructors, job);
    let functions = job.functions(&compiled);
    let mut module = job.module();
    functions.add_to(&mut module);
    module.private.extend(signature(job.block, &counter, &functions.recognizer));
    module.add_entry_points(&|_| None, &|site, call| body(&counter, &functions, site, call));

    let count = count(&bytes(job.block, &format_ident!("input")), &quote!(Rank));
    module.public = rank(job.block, &quote!(#count.map(|(rank, _)| rank)));
    if counter.lexer().is_some() {
        let reader =
            quote!(__tmg::terms::Counter::new(&__tmg::SIGNATURE, __tmg::terms::TermsGoal::Term));
        module.public.extend(stream::stream(&quote!(terms::Counter), &reader));
    }
    module
}

pub fn stubs(block: &Block) -> TokenStream {
    let mut stubs = rank(block, &quote!(let _ = input; loop {}));
    stubs.extend(stream::stub(&quote!(terms::Counter)));
    stubs
}

/// Runs the counter towards a `goal`, and gives the rank and the length read, or an error.
fn count(bytes: &TokenStream, goal: &TokenStream) -> TokenStream {
    quote!(__tmg::count::<()>(#bytes, __tmg::terms::TermsGoal::#goal).into_result(#bytes))
}

fn body(
    counter: &Counter,
    functions: &Functions<'_, '_>,
    site: &EntrySite<'_>,
    call: Call,
) -> TokenStream {
    let bytes = site.bytes();
    match call {
        Call::Matches => quote!(__tmg::count::<()>(#bytes, __tmg::terms::TermsGoal::Term).is_ok()),
        Call::Tree => {
            let tree = EntryCode::new(functions, site).body(call);
            quote!(recognize(input)?; #tree)
        }
        Call::Prefix => {
            let count = count(&bytes, &quote!(Prefix));
            quote!(#count.map(|(_, end)| end))
        }
        Call::Recover => quote!(__tmg::Tree::or_error(tree(input), input, __tmg::RULES, 0)),
        Call::Profile => {
            quote!(__tmg::count(#bytes, __tmg::terms::TermsGoal::Term).into_profile(__tmg::GRAMMAR.rules))
        }
        Call::ParRecognize if counter.lexer().is_some() => {
            quote!(__tmg::terms::Count::in_chunks(&__tmg::SIGNATURE, #bytes, schedule).into_result(#bytes).map(|_| ()))
        }
        Call::ParRecognize => quote!(let _ = schedule; recognize(input)),
        _ => {
            let count = count(&bytes, &quote!(Term));
            quote!(#count.map(|_| ()))
        }
    }
}

fn rank(block: &Block, body: &TokenStream) -> TokenStream {
    let input = input_type(block);
    quote! {
        /// The tree rank of any string of constructors: 1, plus the arity less 1 of each.
        ///
        /// # Errors
        ///
        /// If the input holds an unknown symbol.
        #[inline]
        #[allow(dead_code)]
        pub fn rank(input: &#input) -> __tmg::Result<i64, __tmg::Error> { #body }
    }
}

/// Runs `work` on the signature as the runtime reads it.
pub fn with_signature<T>(
    block: &Block,
    signature: &Counter,
    work: impl FnOnce(&terms::Signature<'_>) -> T,
) -> T {
    let (alphabet, names) = (block.alphabet.into(), &borrowed(&signature.names));
    let Some(own) = signature.lexer() else {
        return work(&terms::Signature { alphabet, names, lexer: None });
    };
    with_classes(block.alphabet, &own.partition, |classes| {
        let bytes = own.bytes().map(|known| terms::Arities::new(&known));
        let lexer =
            terms::TermsLexer { classes, steps: &own.steps, lookahead: own.lookahead(), bytes };
        work(&terms::Signature { alphabet, names, lexer: Some(&lexer) })
    })
}

/// `SIGNATURE`, and the function `count` that runs it.
fn signature(block: &Block, signature: &Counter, recognizer: &Recognizer) -> TokenStream {
    let (names, lexer) = with_signature(block, signature, |table| {
        (
            texts(table.names),
            table.lexer.map(|own| lexer(block, own, signature.lexer().and_then(|own| own.bytes()))),
        )
    });
    let (alphabet, lexer) =
        (alphabet(block.alphabet), lexer.map_or(quote!(None), |lexer| quote!(Some(&#lexer))));
    let count = match &signature.reading {
        Reading::Lexer(_) => quote!(terms::Count::by_lexer(&SIGNATURE, input, goal)),
        Reading::Functions(skip, runs) => {
            let runs = slice(runs, |&(leaf, arity)| {
                let (leaf, arity) = (recognizer.name(leaf), number(arity as usize));
                quote!((#leaf, #arity))
            });
            let skip = recognizer.name(*skip);
            quote! {
                let skip: fn(&mut State<M>, &[u8], usize) -> Outcome = #skip;
                terms::Count::by_recognizers(&SIGNATURE, LIMITS, skip, #runs, input, goal)
            }
        }
    };
    quote! {
        pub(super) static SIGNATURE: terms::Signature<'_> =
            terms::Signature { alphabet: #alphabet, names: #names, lexer: #lexer };
        #[inline]
        pub(super) fn count<M: Meter>(input: &[u8], goal: terms::TermsGoal) -> terms::Count<'static, M> { #count }
    }
}

fn lexer(
    block: &Block,
    lexer: &terms::TermsLexer<'_>,
    bytes: Option<Vec<(u8, u8)>>,
) -> TokenStream {
    let pair = |first: usize, second: u8| {
        let (first, second) = (number(first), number(second.into()));
        quote!((#first, #second))
    };
    let steps = slice(lexer.steps, |&step| {
        let (variant, fields) = match step {
            terms::Step::Go(row) => (quote!(Go), index(row)),
            terms::Step::Emit(arity, back) => {
                let fields = pair(arity as usize, back);
                return quote!(terms::Step::Emit #fields);
            }
            terms::Step::Skip(back) => (quote!(Skip), number(back.into())),
            terms::Step::Unknown => return quote!(terms::Step::Unknown),
        };
        quote!(terms::Step::#variant(#fields))
    });
    let bytes = bytes.map(|known| slice(&known, |&(byte, arity)| pair(byte.into(), arity)));
    let bytes = bytes.map_or(quote!(None), |known| quote!(Some(terms::Arities::new(#known))));
    let (classes, lookahead) = (classes(block, &lexer.classes), number(lexer.lookahead));
    quote!(terms::TermsLexer { classes: #classes, steps: #steps, lookahead: #lookahead, bytes: #bytes })
}
