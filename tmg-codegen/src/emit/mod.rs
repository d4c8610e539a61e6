//! From programs and plans to Rust. Each block becomes a module of entry points, with three private
//! modules inside it: the recognizer, the builder of trees, and whatever holds the user's Rust.

mod api;
mod bodies;
mod builder;
mod constants;
mod context_free;
mod floyd;
mod items;
mod lints;
mod recognizer;
mod rules;
mod schema;
mod table;

use proc_macro2::{Literal, Span, TokenStream, TokenTree};
use quote::quote;

use crate::base::symbols::Alphabet;
use crate::check::Checked;
use crate::check::clause::Definition;
use crate::ir::Program;
use crate::kinds::bnf::Tables;
use crate::kinds::model::{self, Model};
use crate::kinds::terms::Signature;
use crate::passes::analysis::{Inlining, Memo, Recursion};
use crate::passes::plan::{Plan, Product};
use crate::syntax::ast::{Block, BlockKind, Rule};
use crate::tables::{Nodes, with_earley, with_pushdown};
use bodies::{Entry, Machine};
use builder::{Builders, function_name};
use rules::Variants;

/// A block in its forms. Both programs have memoization in place.
pub struct Compiled<'g> {
    /// The index of the block.
    pub block: usize,
    /// What the cold run interprets, to describe a rejection.
    pub as_written: Program,
    /// What becomes recognizer functions.
    pub optimized: Program,
    pub recursion: Recursion,
    pub plan: Plan<'g>,
    /// Of a `terms` block.
    pub signature: Option<Signature>,
    /// The sites of the optimized program, with their reasons.
    #[cfg_attr(not(feature = "tools"), allow(dead_code))]
    pub memos: Vec<Memo>,
}

/// `runtime` is the path of the runtime, unless the block gives its own.
pub fn block<'g>(
    checked: &Checked<'g>,
    block: &Block,
    compiled: &Compiled<'g>,
    runtime: &TokenStream,
) -> TokenStream {
    let Compiled { as_written, optimized, recursion, plan, signature, .. } = compiled;
    let model = &checked.grammar.models[compiled.block];
    if !block.rules.iter().any(Rule::is_entry) {
        return api::module(block, &TokenStream::new());
    }
    if let Some(module) = on_tables(block, model, runtime) {
        return module;
    }
    let generics = Generics { has_hooks: !plan.hooks.is_empty() || block.token.is_some() };
    let inlining = Inlining::new(optimized, recursion);
    let mut recognizer =
        recognizer::functions(optimized, as_written, recursion, &inlining, &generics);
    let table = Nodes::new(as_written, as_written.roots());
    let nodes: Vec<TokenStream> = table.with(|nodes| {
        nodes.iter().map(|&node| table::node(node, &mut recognizer.constants)).collect()
    });
    let tables = match model {
        Model::Schema(own) => Some(schema::table(own, &mut recognizer.constants)),
        _ => signature.as_ref().map(|own| context_free::signature(block, own, &recognizer)),
    };
    let variants = Variants::new(block, checked.blocks, &as_written.variants[block.rules.len()..]);
    let builders = Builders {
        checked,
        block,
        plan,
        recognizer: &recognizer,
        variants: &variants,
        generics: &generics,
    };
    let builder = |id| function_name(checked, plan, id, Span::call_site());
    let entries: Vec<Entry> = match (model, &plan.floyd) {
        (Model::Schema(own), _) => schema::entries(own, optimized, &recognizer),
        (_, Some(floyd)) => floyd::entries(floyd),
        _ => (optimized.entries.iter().zip(&as_written.entries).zip(&plan.entries))
            .map(|((fast, cold), &(tree, value))| {
                let way = |fast, cold| (recognizer.name(fast), table.node(cold) as usize);
                let (whole, tree) = (way(fast.whole, cold.whole), builder(tree));
                let machine = match signature {
                    Some(own) => Machine::Terms { whole, tree, has_lexer: own.lexer().is_some() },
                    None => Machine::Descent { whole, prefix: way(fast.prefix, cold.prefix), tree },
                };
                Entry { value: value.map(builder), machine }
            })
            .collect(),
    };
    let automaton =
        plan.floyd.as_ref().map(|plan| floyd::items(block, plan, &recognizer, &table, &generics));
    let operations =
        plan.floyd.as_ref().filter(|plan| plan.has_values()).map(|plan| builders.floyd(plan));
    let points = api::entry_points(block, &entries, &generics);
    let grammar =
        grammar(block, inlining.level_bytes(optimized, recursion), &optimized.accounts, &nodes);
    let (functions, constants, rules) = (&recognizer.items, &recognizer.constants, variants.list());
    let source = generics.has_hooks.then(|| {
        quote!(
            pub(super) use super::__tmg_rust::__TmgHooks as Source;
        )
    });
    let hooks = generics.has_hooks.then(|| builders.hooks());
    let (trees, values) = (
        builder::plain(builders.functions(&[Product::Tree])),
        builders.functions(&[Product::Value, Product::PureValue]),
    );
    assemble(
        block,
        runtime,
        &points,
        &variants,
        &quote!(#source #constants #functions #rules #grammar #automaton #tables),
        &trees,
        &quote!(#values #operations #hooks),
    )
}

/// The module of a block that is all tables, and has no function of its own.
fn on_tables(block: &Block, model: &Model, runtime: &TokenStream) -> Option<TokenStream> {
    let (tables, machines): (TokenStream, Vec<Machine>) = match (model, model.earley()) {
        (_, Some((cfg, _))) => {
            let tables = Tables::new(cfg);
            (
                with_earley(block, cfg, &tables, |grammar| context_free::earley(block, grammar)),
                tables.starts.into_iter().map(Machine::Earley).collect(),
            )
        }
        (Model::Pushdown(automaton, model::Machine::Table(table)), _) => (
            with_pushdown(automaton, table, |own| context_free::pushdown(block, own)),
            vec![Machine::Pushdown],
        ),
        _ => return None,
    };
    let entries: Vec<Entry> =
        machines.into_iter().map(|machine| Entry { value: None, machine }).collect();
    let (points, variants) = (
        api::entry_points(block, &entries, &Generics { has_hooks: false }),
        Variants::new(block, &[], &[]),
    );
    let (rules, nothing) =
        ((block.kind == BlockKind::Bnf).then(|| variants.list()), TokenStream::new());
    Some(assemble(block, runtime, &points, &variants, &quote!(#rules #tables), &nothing, &nothing))
}

/// The entry points of a block that has errors, so that their uses bring no further ones.
pub fn stub(block: &Block, runtime: &TokenStream) -> TokenStream {
    let (points, nothing) = (api::stubs(block), TokenStream::new());
    match (api::is_usable(&block.name), points.in_block.is_empty()) {
        (false, _) => nothing,
        (true, true) => api::module(block, &nothing),
        (true, false) => assemble(
            block,
            runtime,
            &points,
            &Variants::new(block, &[], &[]),
            &nothing,
            &nothing,
            &nothing,
        ),
    }
}

fn assemble(
    block: &Block,
    runtime: &TokenStream,
    api::EntryPoints { in_block, in_rust }: &api::EntryPoints,
    variants: &Variants,
    recognizer: &TokenStream,
    trees: &TokenStream,
    rust: &TokenStream,
) -> TokenStream {
    let (imports, rules) = (
        imports(block.attributes.runtime.as_ref().unwrap_or(runtime)),
        (block.kind != BlockKind::Pushdown).then(|| variants.declaration()),
    );
    let (allow_recognizer, allow_shape) =
        (lints::allow(lints::RECOGNIZER), lints::allow(lints::BUILDER));

    let trees = (!trees.is_empty())
        .then(|| quote! {
/// Builds trees. The recognizer or the next byte decides each choice, so nothing is undone.
#allow_shape #[allow(unused_assignments, unused_variables, clippy::similar_names, clippy::wildcard_imports)]
mod __tmg_tree { use super::{__tmg::*, Rule}; #trees }
});
    let rust = (!rust.is_empty() || !in_rust.is_empty()).then(|| {
        let users_items = import_users_items(2);
        quote! {
        /// The grammar's own Rust. It sees the items beside the block, so every other name has a prefix.
        #allow_shape mod __tmg_rust { #users_items use super::__tmg; #in_rust #rust }
        }
    });
    let items = quote! {
        #in_block
        #rules
        /// The recognizer, whose functions go from a position to the end of a match, and its tables.
        #allow_recognizer
        mod __tmg {
            #imports
            #recognizer
        }
        #trees
        #rust
    };
    api::module(block, &items)
}

/// What the runtime needs to know of the block.
fn grammar(
    block: &Block,
    level_bytes: usize,
    accounts: &[(Definition, String)],
    nodes: &[TokenStream],
) -> TokenStream {
    let depth = block.attributes.depth.map_or_else(|| quote!(DEFAULT_DEPTH), number);
    let value_depth =
        block.attributes.value_depth.map_or_else(|| quote!(DEFAULT_VALUE_DEPTH), number);
    let level_bytes = number(level_bytes);
    let accounts = accounts.iter().map(|(_, name)| name);
    let alphabet = alphabet(block.alphabet);
    quote! {
        pub(super) const LIMITS: Limits =
            Limits { depth: #depth, value_depth: #value_depth, level_bytes: #level_bytes };
        /// The rules as they are written. Only a rejection runs them, to say what was expected.
        pub(super) static GRAMMAR: Grammar<'_> = Grammar {
            limits: LIMITS,
            alphabet: #alphabet,
            rules: &[#(#accounts),*],
            nodes: &[#(#nodes),*],
        };
    }
}

fn alphabet(alphabet: Alphabet) -> TokenStream {
    match alphabet {
        Alphabet::Text => quote!(Alphabet::Text),
        Alphabet::Bytes => quote!(Alphabet::Bytes),
        Alphabet::Tokens => quote!(Alphabet::Tokens),
    }
}

/// What generated functions are generic over: the meter, and the hooks if the block has any.
pub struct Generics {
    has_hooks: bool,
}

impl Generics {
    fn count(&self) -> usize {
        1 + usize::from(self.has_hooks)
    }

    /// The parameters of a recognizer function, and their names.
    fn in_recognizer(&self) -> (TokenStream, TokenStream) {
        if self.has_hooks {
            (quote!(M: Meter, H: Hooks<SITES, SCANS>), quote!(M, H))
        } else {
            (quote!(M: Meter), quote!(M))
        }
    }

    fn in_builder(&self) -> TokenStream {
        let hooks = self
            .has_hooks
            .then(|| quote!(, __TmgH: __tmg::Hooks<{ __tmg::SITES }, { __tmg::SCANS }>));
        quote!(__TmgM: __tmg::Meter #hooks)
    }

    fn state_in_builder(&self) -> TokenStream {
        if self.has_hooks {
            quote!(__tmg::State<__TmgM, __TmgH>)
        } else {
            quote!(__tmg::State<__TmgM>)
        }
    }
}

fn input_type(block: &Block) -> TokenStream {
    match (block.token.as_ref().map(|token| &token.tokens), block.alphabet) {
        (Some(token), _) => quote!([#token]),
        (None, Alphabet::Text) => quote!(str),
        (None, _) => quote!([u8]),
    }
}

/// Brings in the items beside the block, from a module so many `levels` inside that one.
fn import_users_items(levels: usize) -> TokenStream {
    let up = std::iter::repeat_n(quote!(super), levels);
    quote!(#[allow(unused_imports, clippy::wildcard_imports)] use #(#up)::*::*;)
}

/// A rule's name, as part of a function's.
fn snake_case(name: &str) -> String {
    let words: Vec<&str> =
        name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
    words.join("_").to_ascii_lowercase()
}

/// Brings the runtime into the private module. `runtime` is a path from beside the block.
///
/// Any further `use` of the runtime's names must start at `support`, as in `use support::earley::Dot`.
/// With a runtime of another version, one that relied on the glob would be an error of its own.
fn imports(runtime: &TokenStream) -> TokenStream {
    let (mut tokens, users_items) = (runtime.clone().into_iter(), import_users_items(3));
    let import = |path: TokenStream| quote!(#[allow(unused_imports)] pub(super) use #path::__private::support::{self, *};);
    match tokens.next() {
        Some(TokenTree::Ident(first)) if first == "self" => {
            import(quote!(super::super #(#tokens)*))
        }
        Some(TokenTree::Ident(first)) if first == "super" => import(quote!(super::super::#runtime)),
        // The first name may be a crate, or an item beside the block.
        Some(TokenTree::Ident(first)) if first != "crate" && first != "$crate" => quote! {
            mod runtime {
                #users_items
                #[allow(unused_imports)]
                pub(in super::super) use #runtime::__private::support::{self, *};
            }
            pub(super) use runtime::*;
        },
        _ => import(runtime.clone()),
    }
}

/// An integer with no suffix, and with its digits grouped if there are many.
fn number(value: usize) -> TokenStream {
    if value < 100_000 {
        return TokenTree::from(Literal::usize_unsuffixed(value)).into();
    }
    let mut digits = value.to_string();
    for cut in (1..digits.len() - 2).rev().step_by(3) {
        digits.insert(cut, '_');
    }
    digits.parse().expect("digits and underscores are an integer")
}

/// A slice of them.
fn numbers(values: &[usize]) -> TokenStream {
    let values = values.iter().copied().map(number);
    quote!(&[#(#values),*])
}
