//! The code of a `terms` block. The runtime's counter does everything but build trees. If the block
//! has a lexer, it also gets a `Stream`.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use tmg_tables::terms;

use super::constructors::Constructor;
use super::plan::{Reading, TermsPlan, compile};
use crate::emit::recognizer::Recognizer;
use crate::emit::tables::{borrowed, with_classes};
use crate::emit::{Call, Data, EntryContext, Functions, Module, bytes, data, input_type, stream};
use crate::kinds::grammar::EntryCode;
use crate::kinds::kind::Job;
use crate::syntax::ast::Block;

pub fn module<'j>(constructors: &[Constructor], job: &Job<'j>) -> Module<'j> {
    let (compiled, plan) = compile(constructors, job);
    let functions = job.functions(&compiled);
    let mut module = job.module();
    functions.add_to(&mut module);
    module.private.extend(signature(job.block, &plan, &functions.recognizer));
    module.add_entry_points(&|_| None, &|context, call| body(&plan, &functions, context, call));

    let count = count(&bytes(job.block, &format_ident!("input")), &quote!(Rank));
    module.public = rank(job.block, &quote!(#count.map(|(rank, _)| rank)));
    if plan.lexer().is_some() {
        let reader =
            quote!(__tmg::terms::Counter::new(&__tmg::SIGNATURE, __tmg::terms::TermsGoal::Term));
        module.public.extend(stream::stream(&quote!(terms::Counter), &reader));
    }
    module
}

/// Stand-ins for the `rank` and the `Stream` of a block that has errors.
pub fn stubs(block: &Block) -> TokenStream {
    let mut stubs = rank(block, &quote!(let _ = input; loop {}));
    stubs.extend(stream::stub(&quote!(terms::Counter)));
    stubs
}

/// Code that runs the counter towards a `goal`, and gives the rank and the length read, or an
/// error.
fn count(bytes: &TokenStream, goal: &TokenStream) -> TokenStream {
    quote!(__tmg::count::<()>(#bytes, __tmg::terms::TermsGoal::#goal).into_result(#bytes))
}

/// The body of the function `call` of the entry `term`.
fn body(
    plan: &TermsPlan,
    functions: &Functions<'_, '_>,
    context: &EntryContext<'_>,
    call: Call,
) -> TokenStream {
    let bytes = context.bytes();
    match call {
        Call::Matches => quote!(__tmg::count::<()>(#bytes, __tmg::terms::TermsGoal::Term).is_ok()),
        Call::Tree => {
            let tree = EntryCode::new(functions, context).body(call);
            quote!(recognize(input)?; #tree)
        }
        Call::Prefix => {
            let count = count(&bytes, &quote!(Prefix));
            quote!(#count.map(|(_, end)| end))
        }
        Call::Recover => quote!(__tmg::Tree::or_error(tree(input), input, __tmg::RULES, 0)),
        Call::Profile => quote! {
            __tmg::count(#bytes, __tmg::terms::TermsGoal::Term).into_profile(__tmg::GRAMMAR.rules)
        },
        Call::ParRecognize if plan.lexer().is_some() => quote! {
            __tmg::terms::Count::in_chunks(&__tmg::SIGNATURE, #bytes, schedule)
                .into_result(#bytes)
                .map(|_| ())
        },
        Call::ParRecognize => quote!(let _ = schedule; recognize(input)),
        _ => {
            let count = count(&bytes, &quote!(Term));
            quote!(#count.map(|_| ()))
        }
    }
}

/// The public function `rank`, with this body.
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
    plan: &TermsPlan,
    work: impl FnOnce(&terms::Signature<'_>) -> T,
) -> T {
    let alphabet = block.alphabet.into();
    let names = &borrowed(&plan.names);
    let Some(lexer) = plan.lexer() else {
        return work(&terms::Signature { alphabet, names, lexer: None });
    };
    with_classes(block.alphabet, &lexer.partition, |classes| {
        let bytes = lexer.bytes().map(|known| terms::Arities::new(&known));
        let lookahead = lexer.lookahead();
        let lexer = terms::TermsLexer { classes, steps: &lexer.steps, lookahead, bytes };
        work(&terms::Signature { alphabet, names, lexer: Some(&lexer) })
    })
}

/// The static `SIGNATURE`, and the function `count` that runs the counter on it.
fn signature(block: &Block, plan: &TermsPlan, recognizer: &Recognizer) -> TokenStream {
    let table = with_signature(block, plan, |table| table.to_rust());
    let count = match &plan.reading {
        Reading::Lexer(_) => quote!(terms::Count::by_lexer(&SIGNATURE, input, goal)),
        Reading::Functions { skip, runs } => {
            let mut pairs = TokenStream::new();
            for &(rule, arity) in runs {
                let function = recognizer.name(rule);
                let arity = arity.to_rust();
                pairs.extend(quote!((#function, #arity),));
            }
            let skip = recognizer.name(*skip);
            quote! {
                let skip: fn(&mut State<M>, &[u8], usize) -> Outcome = #skip;
                terms::Count::by_recognizers(&SIGNATURE, LIMITS, skip, &[#pairs], input, goal)
            }
        }
    };
    quote! {
        pub(super) static SIGNATURE: terms::Signature<'_> = #table;
        #[inline]
        pub(super) fn count<M: Meter>(
            input: &[u8],
            goal: terms::TermsGoal,
        ) -> terms::Count<'static, M> {
            #count
        }
    }
}

data! {
    struct terms::Signature<'_> { alphabet, names, lexer };
    struct terms::TermsLexer<'_> { classes, steps, lookahead, bytes };
    enum terms::Step { Go(row), Emit(arity, back), Skip(back), Unknown };
}

/// The lookup tables of `Arities` are mostly padding, so this writes a call of `Arities::new` in
/// their place.
impl Data for terms::Arities {
    fn to_rust(&self) -> TokenStream {
        let mut known = Vec::new();
        for [bytes, arities] in &self.layers {
            for nibble in 0..16 {
                if usize::from(bytes[nibble]) % 16 == nibble {
                    known.push((bytes[nibble], arities[nibble]));
                }
            }
        }
        data::call(quote!(terms::Arities), "new", &[&&known[..]])
    }
}
