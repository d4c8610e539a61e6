//! The tables of the automaton: as the runtime's `FloydAutomaton`, and that as Rust.
//!
//! The generated `FloydAutomaton` is a constant, so that its sizes and switches fold away. Its
//! large tables are statics, so that there is one copy of each.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use tmg_tables::floyd::{
    self, Edge, FloydAutomaton, FloydGoal, FloydRule, MoveTables, NONE, Rename, Terminal,
};

use crate::base::collections::IntoVec;
use crate::emit::tables::borrowed;
use crate::emit::{Data, Nodes, data, number};
use crate::kinds::floyd::block::Floyd;
use crate::kinds::floyd::lexicon::END;
use crate::kinds::floyd::operations::{MarkAt, Operation};
use crate::kinds::floyd::plan::FloydPlan;
use crate::syntax::ast::Block;

/// Runs `work` on the automaton as the runtime reads it. Its table `actions`, which joins the
/// others so that a move is one lookup, is left empty, since generated code computes that as a
/// constant. The sizes have been checked, so every number fits in 16 bits.
pub fn with_automaton<T>(
    block: &Block,
    plan: &FloydPlan<'_>,
    nodes: &Nodes<'_>,
    work: impl FnOnce(&FloydAutomaton<'_>) -> T,
) -> T {
    let Floyd { lexicon, network, automaton, programs, renamings, .. } = plan.floyd;
    let width = lexicon.len();
    let names = (0..width).map(|terminal| lexicon.name(terminal)).into_vec();

    let mut moves = vec![NONE; automaton.rows.len() * width];
    let mut decisions = vec![0; moves.len()];
    let mut choices = vec![Vec::new(); automaton.rows.len()];
    for (index, row) in automaton.rows.iter().enumerate() {
        for one_move in &row.moves {
            let cell = index * width + one_move.terminal;
            moves[cell] = one_move.next as u16;
            decisions[cell] = programs.of_edges[one_move.edges[0]] as u16;
        }
        for &(terminal, key, edge) in &row.choices {
            choices[index].push((terminal as u16, key as u16, edge as u16));
        }
    }

    let mut goto = Vec::new();
    let mut lasts = Vec::new();
    let mut are_complete = Vec::new();
    for state in &automaton.states {
        goto.extend_from_slice(&state.goto);
        lasts.push(state.last);
        are_complete.push(state.is_complete);
    }
    lasts.extend(0..width);

    let mut sources = vec![Vec::new(); plan.rules.len()];
    let mut rules = Vec::new();
    for (index, narrowed) in sources.iter_mut().enumerate() {
        for &(source, edge) in &renamings.sources[index] {
            narrowed.push((or_none(source), edge as u16));
        }
        let rule = &plan.rules[index];
        rules.push(FloydRule {
            variant: or_none(rule.variant),
            label: rule.label,
            renamings: narrowed,
        });
    }

    work(&FloydAutomaton {
        tables: MoveTables {
            names: &borrowed(&names),
            matrix: &plan.floyd.matrix.cells(),
            classes: automaton.classes.len(),
            goto: &narrow(&goto),
            moves: &moves,
        },
        splits: &narrow(&plan.floyd.splits),
        actions: &[],
        are_complete: &are_complete,
        lasts: &narrow(&lasts),
        terminals: &terminals(plan, nodes, &names[END]),
        tokens: 1 + lexicon.tokens.len() as u16,
        skipping: nodes.node(plan.skip.rule),
        rules: &rules,
        edges: &edges(plan.floyd),
        choices: &choices.iter().map(Vec::as_slice).into_vec(),
        is_decided: programs.is_decided,
        decisions: if plan.has_values() && programs.is_decided { &decisions } else { &[] },
        renames: &renames(plan),
        has_marks: programs.operations().contains(&Operation::Mark(MarkAt::Operand)),
        depth: block.attributes.depth,
        value_depth: block.attributes.value_depth,
        spare_depth: 1 + network.flat_rules(),
    })
}

/// Runs `work` on the entry with this index, as the runtime reads it.
pub fn with_goal<T>(
    plan: &FloydPlan<'_>,
    entry: usize,
    work: impl FnOnce(&FloydGoal<'_>) -> T,
) -> T {
    let automaton = &plan.floyd.automaton;
    let rule = plan.floyd.network.goals[entry];
    let fits = |&class: &usize| automaton.fits(Some(rule), class);
    work(&FloydGoal {
        rule: rule as u16,
        variant: plan.entries[entry].variant as u16,
        account: plan.entries[entry].account,
        classes: &narrow(&(0..automaton.classes.len()).filter(fits).into_vec()),
    })
}

fn narrow(numbers: &[usize]) -> Vec<u16> {
    numbers.iter().map(|&number| number as u16).into_vec()
}

fn or_none(number: Option<usize>) -> u16 {
    number.map_or(NONE, |number| number as u16)
}

fn terminals<'t>(plan: &'t FloydPlan<'_>, nodes: &Nodes<'_>, end: &'t str) -> Vec<Terminal<'t>> {
    let lexicon = &plan.floyd.lexicon;
    let mut terminals = vec![Terminal { name: end, variant: NONE, node: 0 }];
    for terminal in 1..lexicon.len() {
        let name = &lexicon.token(terminal).label;
        let token = &plan.tokens[lexicon.token_index(terminal)];
        terminals.push(Terminal {
            name,
            variant: or_none(token.variant),
            node: nodes.node(token.rule),
        });
    }
    terminals
}

fn edges(floyd: &Floyd) -> Vec<Edge> {
    let mut edges = Vec::new();
    for (id, edge) in floyd.network.edges.iter().enumerate() {
        edges.push(Edge {
            from: edge.from as u16,
            slot: or_none(edge.slot),
            terminal: edge.terminal as u16,
            to: edge.to as u16,
            program: floyd.programs.of_edges[id] as u16,
        });
    }
    edges
}

/// One for each program, or none at all if no renaming builds anything.
fn renames(plan: &FloydPlan<'_>) -> Vec<Rename> {
    let programs = plan.floyd.programs.programs.items();
    let mut renames = Vec::new();
    if plan.has_values() && programs.iter().any(|program| program.built.is_some()) {
        for program in programs {
            renames
                .push(Rename { wanted: or_none(program.rename_to), built: or_none(program.built) });
        }
    }
    renames
}

/// The constant `AUTOMATON`, and the statics that it refers to.
pub fn automaton(automaton: &FloydAutomaton<'_>) -> TokenStream {
    let FloydAutomaton { tables, is_decided, has_marks, .. } = automaton;
    let statics = [
        array("GOTO", quote!(u16), tables.goto),
        array("MOVES", quote!(u16), tables.moves),
        array("DECISIONS", quote!(u16), automaton.decisions),
        array("SPLITS", quote!(u16), automaton.splits),
        array("LASTS", quote!(u16), automaton.lasts),
        array("ARE_COMPLETE", quote!(bool), automaton.are_complete),
        array("TERMINALS", quote!(floyd::Terminal<'_>), automaton.terminals),
        array("NONTERMINALS", quote!(floyd::FloydRule<'_>), automaton.rules),
        array("EDGES", quote!(floyd::Edge), automaton.edges),
        array("CHOICES", quote!(&[(u16, u16, u16)]), automaton.choices),
        array("RENAMES", quote!(floyd::Rename), automaton.renames),
    ];
    let names = tables.names.to_rust();
    let matrix = Literal::byte_string(tables.matrix);
    let classes = number(tables.classes);
    let tokens = automaton.tokens.to_rust();
    let skipping = number(automaton.skipping as usize);
    let depth = automaton.depth.to_rust();
    let value_depth = automaton.value_depth.to_rust();
    let spare_depth = number(automaton.spare_depth);
    quote! {
        #(#statics)*
        static ACTIONS: [floyd::Action; UNFUSED.action_count()] = UNFUSED.all_actions();
        pub(super) const AUTOMATON: &floyd::FloydAutomaton<'_> =
            &floyd::FloydAutomaton { actions: &ACTIONS, ..UNFUSED };
        const UNFUSED: floyd::FloydAutomaton<'_> = floyd::FloydAutomaton {
            tables: floyd::MoveTables {
                names: &#names,
                matrix: #matrix,
                classes: #classes,
                goto: &GOTO,
                moves: &MOVES,
            },
            splits: &SPLITS,
            actions: &[],
            are_complete: &ARE_COMPLETE,
            lasts: &LASTS,
            terminals: &TERMINALS,
            tokens: #tokens,
            skipping: #skipping,
            rules: &NONTERMINALS,
            edges: &EDGES,
            choices: &CHOICES,
            is_decided: #is_decided,
            decisions: &DECISIONS,
            renames: &RENAMES,
            has_marks: #has_marks,
            depth: #depth,
            value_depth: #value_depth,
            spare_depth: #spare_depth,
        };
    }
}

/// A static array of the `items`.
fn array<T: Data>(name: &str, item_type: TokenStream, items: &[T]) -> TokenStream {
    static_array(name, &item_type, items.len(), &items.to_rust())
}

fn static_array(
    name: &str,
    item_type: &TokenStream,
    length: usize,
    items: &TokenStream,
) -> TokenStream {
    let name = format_ident!("{name}");
    let length = number(length);
    quote!(static #name: [#item_type; #length] = #items;)
}

data! {
    struct floyd::FloydGoal<'_> { rule, variant, account, classes };
    struct floyd::Terminal<'_> { name, variant, node };
    struct floyd::FloydRule<'_> { variant, label, renamings };
    struct floyd::Edge { from, slot, terminal, to, program };
    struct floyd::Rename { wanted, built };
}
