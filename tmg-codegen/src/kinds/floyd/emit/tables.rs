//! The tables of the automaton: as the runtime's `FloydAutomaton`, and that as Rust.
//!
//! The generated `FloydAutomaton` is a constant, so that its sizes and switches fold away. Its
//! large tables are statics, so that there is one copy of each.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};
use tmg_tables::floyd::{
    Edge, FloydAutomaton, FloydGoal, FloydRule, MoveTables, NONE, Rename, Terminal,
};

use crate::base::collections::IntoVec;
use crate::emit::tables::{borrowed, option, slice, texts};
use crate::emit::{Nodes, number};
use crate::kinds::floyd::block::Floyd;
use crate::kinds::floyd::lexicon::END;
use crate::kinds::floyd::operations::{MarkAt, Operation};
use crate::kinds::floyd::plan::FloydPlan;
use crate::syntax::ast::Block;

/// Runs `work` on the automaton as the runtime reads it. Its table of fused actions is left empty,
/// since generated code computes that as a constant. The sizes have been checked, so every number
/// fits in 16 bits.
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
        array("GOTO", quote!(u16), tables.goto, cell),
        array("MOVES", quote!(u16), tables.moves, cell),
        array("DECISIONS", quote!(u16), automaton.decisions, cell),
        array("SPLITS", quote!(u16), automaton.splits, cell),
        array("LASTS", quote!(u16), automaton.lasts, cell),
        array("ARE_COMPLETE", quote!(bool), automaton.are_complete, bool::to_token_stream),
        array("TERMINALS", quote!(floyd::Terminal<'_>), automaton.terminals, terminal),
        array("NONTERMINALS", quote!(floyd::FloydRule<'_>), automaton.rules, rule),
        array("EDGES", quote!(floyd::Edge), automaton.edges, edge),
        array("CHOICES", quote!(&[(u16, u16, u16)]), automaton.choices, choices),
        array("RENAMES", quote!(floyd::Rename), automaton.renames, rename),
    ];
    let names = texts(tables.names);
    let matrix = Literal::byte_string(tables.matrix);
    let classes = number(tables.classes);
    let tokens = cell(&automaton.tokens);
    let skipping = number(automaton.skipping as usize);
    let depth = option(automaton.depth.map(number));
    let value_depth = option(automaton.value_depth.map(number));
    let spare_depth = number(automaton.spare_depth);
    quote! {
        #(#statics)*
        static ACTIONS: [floyd::Action; UNFUSED.action_count()] = UNFUSED.all_actions();
        pub(super) const AUTOMATON: &floyd::FloydAutomaton<'_> =
            &floyd::FloydAutomaton { actions: &ACTIONS, ..UNFUSED };
        const UNFUSED: floyd::FloydAutomaton<'_> = floyd::FloydAutomaton {
            tables: floyd::MoveTables {
                names: #names,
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

pub fn goal(goal: &FloydGoal<'_>) -> TokenStream {
    let rule = cell(&goal.rule);
    let variant = cell(&goal.variant);
    let account = number(goal.account);
    let classes = slice(goal.classes, cell);
    quote! {
        floyd::FloydGoal { rule: #rule, variant: #variant, account: #account, classes: #classes }
    }
}

/// A static array of the `items`, each of which `write` turns into Rust.
fn array<T>(
    name: &str,
    item_type: TokenStream,
    items: &[T],
    write: fn(&T) -> TokenStream,
) -> TokenStream {
    let mut written = Vec::new();
    for item in items {
        written.push(write(item));
    }
    static_array(name, &item_type, &written)
}

fn static_array(name: &str, item_type: &TokenStream, items: &[TokenStream]) -> TokenStream {
    let name = format_ident!("{name}");
    let length = number(items.len());
    quote!(static #name: [#item_type; #length] = [#(#items),*];)
}

/// Even [`NONE`] is written as a number. One token for each cell keeps large tables quick to
/// compile.
fn cell(cell: &u16) -> TokenStream {
    number(usize::from(*cell))
}

fn terminal(terminal: &Terminal<'_>) -> TokenStream {
    let name = terminal.name;
    let variant = cell(&terminal.variant);
    let node = number(terminal.node as usize);
    quote!(floyd::Terminal { name: #name, variant: #variant, node: #node })
}

fn rule(rule: &FloydRule<'_>) -> TokenStream {
    let variant = cell(&rule.variant);
    let label = option(rule.label.map(ToTokens::into_token_stream));
    let renamings = slice(rule.renamings, |&(source, edge)| tuple(&[source, edge]));
    quote!(floyd::FloydRule { variant: #variant, label: #label, renamings: #renamings })
}

fn edge(edge: &Edge) -> TokenStream {
    let from = cell(&edge.from);
    let slot = cell(&edge.slot);
    let terminal = cell(&edge.terminal);
    let to = cell(&edge.to);
    let program = cell(&edge.program);
    quote! {
        floyd::Edge { from: #from, slot: #slot, terminal: #terminal, to: #to, program: #program }
    }
}

fn choices(row: &&[(u16, u16, u16)]) -> TokenStream {
    slice(row, |&(terminal, key, edge)| tuple(&[terminal, key, edge]))
}

fn tuple(cells: &[u16]) -> TokenStream {
    let cells = cells.iter().map(cell);
    quote!((#(#cells),*))
}

fn rename(rename: &Rename) -> TokenStream {
    let wanted = cell(&rename.wanted);
    let built = cell(&rename.built);
    quote!(floyd::Rename { wanted: #wanted, built: #built })
}
