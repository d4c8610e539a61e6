//! The runtime's `FloydAutomaton`. It is a constant, so that its sizes and switches fold away, and its
//! large tables are statics, so that there is one copy of each.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use tmg_tables::floyd::{Edge, FloydAutomaton, FloydGoal, FloydRule, Rename, Terminal};

use crate::base::collections::IntoVec;
use crate::emit::number;

pub fn automaton(automaton: &FloydAutomaton<'_>) -> TokenStream {
    let FloydAutomaton { tables, is_decided, has_marks, .. } = automaton;
    let mut statics = TokenStream::new();
    let mut array = |name: &str, item: TokenStream, items: Vec<TokenStream>| {
        let (name, length) = (format_ident!("{name}"), number(items.len()));
        statics.extend(quote!(static #name: [#item; #length] = [#(#items),*];));
        quote!(&#name)
    };
    let [goto, moves, decisions, splits, lasts] = [
        ("GOTO", tables.goto),
        ("MOVES", tables.moves),
        ("DECISIONS", automaton.decisions),
        ("SPLITS", automaton.splits),
        ("LASTS", automaton.lasts),
    ]
    .map(|(name, cells)| array(name, quote!(u16), cells.iter().copied().map(cell).into_vec()));
    let are_complete = array(
        "ARE_COMPLETE",
        quote!(bool),
        automaton.are_complete.iter().map(|is| quote!(#is)).into_vec(),
    );
    let terminals = array(
        "TERMINALS",
        quote!(floyd::Terminal<'_>),
        automaton.terminals.iter().map(terminal).into_vec(),
    );
    let rules = array(
        "NONTERMINALS",
        quote!(floyd::FloydRule<'_>),
        automaton.rules.iter().map(nonterminal).into_vec(),
    );
    let edges = array("EDGES", quote!(floyd::Edge), automaton.edges.iter().map(edge).into_vec());
    let choices = array(
        "CHOICES",
        quote!(&[(u16, u16, u16)]),
        automaton.choices.iter().copied().map(choices).into_vec(),
    );
    let renames =
        array("RENAMES", quote!(floyd::Rename), automaton.renames.iter().map(rename).into_vec());

    let (names, matrix) = (tables.names, Literal::byte_string(tables.matrix));
    let [classes, tokens, skipping, spare_depth] = [
        tables.classes,
        automaton.tokens.into(),
        automaton.skipping as usize,
        automaton.spare_depth,
    ]
    .map(number);
    let [depth, value_depth] = [automaton.depth, automaton.value_depth]
        .map(|depth| depth.map(number).map_or_else(|| quote!(None), |depth| quote!(Some(#depth))));
    quote! {
        #statics
        static ACTIONS: [floyd::Action; UNFUSED.action_count()] = UNFUSED.all_actions();
        pub(super) const AUTOMATON: &floyd::FloydAutomaton<'_> = &floyd::FloydAutomaton { actions: &ACTIONS, ..UNFUSED };
        const UNFUSED: floyd::FloydAutomaton<'_> = floyd::FloydAutomaton {
            tables: floyd::MoveTables { names: &[#(#names),*], matrix: #matrix, classes: #classes, goto: #goto, moves: #moves },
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

pub fn goal(&FloydGoal { rule, variant, account, classes }: &FloydGoal<'_>) -> TokenStream {
    let ([rule, variant], account, classes) =
        ([rule, variant].map(cell), number(account), classes.iter().copied().map(cell));
    quote!(floyd::FloydGoal { rule: #rule, variant: #variant, account: #account, classes: &[#(#classes),*] })
}

/// One token, even for an empty cell, keeps large tables quick to compile.
fn cell(cell: u16) -> TokenStream {
    number(cell.into())
}

fn terminal(&Terminal { name, variant, node }: &Terminal<'_>) -> TokenStream {
    let (variant, node) = (cell(variant), number(node as usize));
    quote!(floyd::Terminal { name: #name, variant: #variant, node: #node })
}

fn nonterminal(&FloydRule { variant, label, renamings }: &FloydRule<'_>) -> TokenStream {
    let (variant, label) =
        (cell(variant), label.map_or_else(|| quote!(None), |label| quote!(Some(#label))));
    let (built, edges): (Vec<TokenStream>, Vec<TokenStream>) =
        renamings.iter().map(|&(built, edge)| (cell(built), cell(edge))).unzip();
    quote!(floyd::FloydRule { variant: #variant, label: #label, renamings: &[#((#built, #edges)),*] })
}

fn edge(&Edge { from, slot, terminal, to, program }: &Edge) -> TokenStream {
    let [from, slot, terminal, to, program] = [from, slot, terminal, to, program].map(cell);
    quote!(floyd::Edge { from: #from, slot: #slot, terminal: #terminal, to: #to, program: #program })
}

fn choices(row: &[(u16, u16, u16)]) -> TokenStream {
    let choices = row.iter().map(|&(terminal, key, edge)| {
        let fields = [terminal, key, edge].map(cell);
        quote!((#(#fields),*))
    });
    quote!(&[#(#choices),*])
}

fn rename(&Rename { wanted, built }: &Rename) -> TokenStream {
    let [wanted, built] = [wanted, built].map(cell);
    quote!(floyd::Rename { wanted: #wanted, built: #built })
}
