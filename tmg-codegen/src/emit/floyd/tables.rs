//! The runtime's `Automaton`. It is a constant, so that its sizes and switches fold away, and its
//! large tables are statics, so that there is one copy of each.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use crate::emit::number;
use crate::emit::table::Table;
use crate::floyd::{END, Floyd, Operation, Place, State};
use crate::plan::FloydPlan;
use crate::syntax::ast::Block;

pub fn automaton(block: &Block, plan: &FloydPlan<'_>, table: &Table<'_>) -> TokenStream {
    let Floyd { lexicon, network, automaton, programs, .. } = &plan.floyd;
    let mut statics = TokenStream::new();
    let mut array = |name: &str, item: TokenStream, items: Vec<TokenStream>| {
        let (name, length) = (format_ident!("{name}"), number(items.len()));
        statics.extend(quote!(static #name: [#item; #length] = [#(#items),*];));
        quote!(&#name)
    };
    let cells = || {
        automaton
            .rows
            .iter()
            .flat_map(|row| (0..lexicon.len()).map(|terminal| row.moves.get(&terminal)))
    };
    let goto = array(
        "GOTO",
        quote!(u16),
        automaton.states.iter().flat_map(|state| &state.goto).map(|&row| number(row)).collect(),
    );
    let moves = array(
        "MOVES",
        quote!(u16),
        cells().map(|cell| or_none(cell.map(|&(_, next)| next))).collect(),
    );
    let is_decided = programs.is_decided;
    let decided = cells().filter(|_| plan.has_values() && is_decided);
    let decisions = array(
        "DECISIONS",
        quote!(u16),
        decided
            .map(|cell| number(cell.map_or(0, |(edges, _)| programs.of_edges[edges[0]])))
            .collect(),
    );
    let are_complete =
        automaton.states.iter().map(|State { is_complete, .. }| quote!(#is_complete));
    let are_complete = array("ARE_COMPLETE", quote!(bool), are_complete.collect());
    let splits = array(
        "SPLITS",
        quote!(u16),
        plan.floyd.splits.iter().map(|&terminal| number(terminal)).collect(),
    );
    let lasts = array(
        "LASTS",
        quote!(u16),
        automaton
            .states
            .iter()
            .map(|state| state.last)
            .chain(0..lexicon.len())
            .map(number)
            .collect(),
    );
    let terminals = array("TERMINALS", quote!(floyd::Terminal<'_>), terminals(plan, table));
    let rules = array("NONTERMINALS", quote!(floyd::Nonterminal<'_>), nonterminals(plan));
    let edges = array("EDGES", quote!(floyd::Edge), edges(&plan.floyd));
    let choices = array("CHOICES", quote!(&[(u16, u16, u16)]), choices(&plan.floyd));
    let renames = array("RENAMES", quote!(floyd::Rename), renames(plan));

    let names = (0..lexicon.len()).map(|terminal| lexicon.name(terminal));
    let matrix = Literal::byte_string(&plan.floyd.matrix.cells());
    let has_marks = programs
        .steps
        .iter()
        .flatten()
        .any(|&operation| operation == Operation::Mark(Place::Operand));
    let [classes, tokens, skipping, spare_depth] = [
        automaton.classes.len(),
        1 + lexicon.tokens.len(),
        table.node(plan.skip.rule),
        1 + network.flat_rules(),
    ]
    .map(number);
    let [depth, value_depth] = [block.attributes.depth, block.attributes.value_depth]
        .map(|depth| depth.map(number).map_or_else(|| quote!(None), |depth| quote!(Some(#depth))));
    quote! {
        #statics
        static ACTIONS: [floyd::Action; UNFUSED.action_count()] = UNFUSED.all_actions();
        pub(super) const AUTOMATON: &floyd::Automaton<'_> = &floyd::Automaton { actions: &ACTIONS, ..UNFUSED };
        const UNFUSED: floyd::Automaton<'_> = floyd::Automaton {
            tables: floyd::FloydTables { names: &[#(#names),*], matrix: #matrix, classes: #classes, goto: #goto, moves: #moves },
            splits: #splits,
            actions: &[],
            are_complete: #are_complete,
            lasts: #lasts,
            terminals: #terminals,
            tokens: #tokens,
            skipping: #skipping,
            rules: #rules,
            edges: #edges,
            choices: #choices,
            is_decided: #is_decided,
            decisions: #decisions,
            renames: #renames,
            has_marks: #has_marks,
            depth: #depth,
            value_depth: #value_depth,
            spare_depth: #spare_depth,
        };
    }
}

/// One token for an empty cell keeps large tables quick to compile.
fn or_none(cell: Option<usize>) -> TokenStream {
    number(cell.unwrap_or(u16::MAX.into()))
}

fn terminals(plan: &FloydPlan<'_>, table: &Table<'_>) -> Vec<TokenStream> {
    let lexicon = &plan.floyd.lexicon;
    let terminal = |name: &str, variant: Option<usize>, node: usize| {
        let (variant, node) = (or_none(variant), number(node));
        quote!(floyd::Terminal { name: #name, variant: #variant, node: #node })
    };
    let tokens = (1..=lexicon.tokens.len()).chain(lexicon.prefixes.iter().copied()).map(|token| {
        let lexed = &plan.tokens[token - 1];
        terminal(&lexicon.token(token).label, lexed.variant, table.node(lexed.rule))
    });
    [terminal(&lexicon.name(END), None, 0)].into_iter().chain(tokens).collect()
}

fn nonterminals(plan: &FloydPlan<'_>) -> Vec<TokenStream> {
    let rules = plan.variants.iter().zip(&plan.labels).zip(&plan.floyd.renamings.steps).map(|((&variant, label), steps)| {
        let (variant, label) = (or_none(variant), label.map_or_else(|| quote!(None), |label| quote!(Some(#label))));
        let in_order = steps.range(Some(0)..).chain(steps.get_key_value(&None));
        let (built, edges): (Vec<TokenStream>, Vec<TokenStream>) = in_order.map(|(&built, &edge)| (or_none(built), number(edge))).unzip();
        quote!(floyd::Nonterminal { variant: #variant, label: #label, renamings: &[#((#built, #edges)),*] })
    });
    rules.collect()
}

fn edges(floyd: &Floyd<'_>) -> Vec<TokenStream> {
    let edges = floyd.network.edges.iter().zip(&floyd.programs.of_edges).map(|(edge, &program)| {
        let ([from, terminal, to, program], slot) = ([edge.from, edge.terminal, edge.to, program].map(number), or_none(edge.slot));
        quote!(floyd::Edge { from: #from, slot: #slot, terminal: #terminal, to: #to, program: #program })
    });
    edges.collect()
}

fn choices(floyd: &Floyd<'_>) -> Vec<TokenStream> {
    let rows = floyd.automaton.rows.iter().map(|row| {
        let choices = row.choices.iter().map(|&(terminal, key, edge)| {
            let fields = [terminal, key, edge].map(number);
            quote!((#(#fields),*))
        });
        quote!(&[#(#choices),*])
    });
    rows.collect()
}

fn renames(plan: &FloydPlan<'_>) -> Vec<TokenStream> {
    let programs = &plan.floyd.programs.programs;
    let are_needed = plan.has_values() && programs.iter().any(|program| program.built.is_some());
    let renames = programs.iter().filter(|_| are_needed).map(|program| {
        let [wanted, built] = [program.rename_to, program.built].map(or_none);
        quote!(floyd::Rename { wanted: #wanted, built: #built })
    });
    renames.collect()
}
