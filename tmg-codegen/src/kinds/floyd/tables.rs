//! A `floyd` block as the runtime's `FloydAutomaton`, without its fused actions.

use tmg_tables::floyd::{
    Edge, FloydAutomaton, FloydGoal, FloydRule, MoveTables, NONE, Rename, Terminal,
};

use crate::base::collections::IntoVec;
use crate::emit::Nodes;
use crate::kinds::floyd::plan::FloydPlan;
use crate::kinds::floyd::{END, Floyd, Operation, Place};
use crate::syntax::ast::Block;

/// The size of the tables has been checked, so each of their numbers fits.
fn narrow(numbers: impl IntoIterator<Item = usize>) -> Vec<u16> {
    numbers.into_iter().map(|number| number as u16).into_vec()
}

fn or_none(number: Option<usize>) -> u16 {
    number.map_or(NONE, |number| number as u16)
}

pub fn with_automaton<T>(
    block: &Block,
    plan: &FloydPlan<'_>,
    nodes: &Nodes<'_>,
    work: impl FnOnce(&FloydAutomaton<'_>) -> T,
) -> T {
    let Floyd { lexicon, network, automaton, programs, renamings, .. } = plan.floyd;
    let cells = || {
        automaton
            .rows
            .iter()
            .flat_map(|row| (0..lexicon.len()).map(|terminal| row.moves.get(&terminal)))
    };
    let decided = cells().filter(|_| plan.has_values() && programs.is_decided);
    let names: Vec<String> = (0..lexicon.len()).map(|terminal| lexicon.name(terminal)).into_vec();
    let choices: Vec<Vec<(u16, u16, u16)>> = (automaton.rows.iter())
        .map(|row| {
            row.choices
                .iter()
                .map(|&(terminal, key, edge)| (terminal as u16, key as u16, edge as u16))
                .into_vec()
        })
        .into_vec();
    let steps: Vec<Vec<(u16, u16)>> = (renamings.steps.iter())
        .map(|steps| {
            let in_order = steps.range(Some(0)..).chain(steps.get_key_value(&None));
            in_order.map(|(&built, &edge)| (or_none(built), edge as u16)).into_vec()
        })
        .into_vec();
    let rules = (plan.variants.iter().zip(&plan.labels).zip(&steps)).map(
        |((&variant, &label), renamings)| FloydRule { variant: or_none(variant), label, renamings },
    );
    work(&FloydAutomaton {
        tables: MoveTables {
            names: &names.iter().map(String::as_str).into_vec(),
            matrix: &plan.floyd.matrix.cells(),
            classes: automaton.classes.len(),
            goto: &narrow(automaton.states.iter().flat_map(|state| state.goto.iter().copied())),
            moves: &cells().map(|cell| or_none(cell.map(|&(_, next)| next))).into_vec(),
        },
        splits: &narrow(plan.floyd.splits.iter().copied()),
        actions: &[],
        are_complete: &automaton.states.iter().map(|state| state.is_complete).into_vec(),
        lasts: &narrow(automaton.states.iter().map(|state| state.last).chain(0..lexicon.len())),
        terminals: &terminals(plan, nodes, &names[END]),
        tokens: 1 + lexicon.tokens.len() as u16,
        skipping: nodes.node(plan.skip.rule),
        rules: &rules.into_vec(),
        edges: &edges(plan.floyd),
        choices: &choices.iter().map(Vec::as_slice).into_vec(),
        is_decided: programs.is_decided,
        decisions: &narrow(
            decided.map(|cell| cell.map_or(0, |(edges, _)| programs.of_edges[edges[0]])),
        ),
        renames: &renames(plan),
        has_marks: programs
            .steps
            .iter()
            .flatten()
            .any(|&operation| operation == Operation::Mark(Place::Operand)),
        depth: block.attributes.depth,
        value_depth: block.attributes.value_depth,
        spare_depth: 1 + network.flat_rules(),
    })
}

/// The `pub` rule of this index.
pub fn with_goal<T>(
    plan: &FloydPlan<'_>,
    entry: usize,
    work: impl FnOnce(&FloydGoal<'_>) -> T,
) -> T {
    let (automaton, rule, entry) =
        (&plan.floyd.automaton, plan.floyd.network.goals[entry], &plan.entries[entry]);
    let classes =
        narrow((0..automaton.classes.len()).filter(|&class| automaton.fits(Some(rule), class)));
    work(&FloydGoal {
        rule: rule as u16,
        variant: entry.variant as u16,
        account: entry.account,
        classes: &classes,
    })
}

fn terminals<'t>(plan: &'t FloydPlan<'_>, nodes: &Nodes<'_>, end: &'t str) -> Vec<Terminal<'t>> {
    let lexicon = &plan.floyd.lexicon;
    let tokens = (1..=lexicon.tokens.len()).chain(lexicon.prefixes.iter().copied()).map(|token| {
        let lexed = &plan.tokens[token - 1];
        Terminal {
            name: &lexicon.token(token).label,
            variant: or_none(lexed.variant),
            node: nodes.node(lexed.rule),
        }
    });
    [Terminal { name: end, variant: NONE, node: 0 }].into_iter().chain(tokens).into_vec()
}

fn edges(floyd: &Floyd) -> Vec<Edge> {
    let edges = floyd.network.edges.iter().zip(&floyd.programs.of_edges).map(|(edge, &program)| {
        let [from, terminal, to, program] =
            [edge.from, edge.terminal, edge.to, program].map(|number| number as u16);
        Edge { from, slot: or_none(edge.slot), terminal, to, program }
    });
    edges.into_vec()
}

fn renames(plan: &FloydPlan<'_>) -> Vec<Rename> {
    let programs = &plan.floyd.programs.programs;
    let are_needed = plan.has_values() && programs.iter().any(|program| program.built.is_some());
    let needed = programs.iter().filter(|_| are_needed);
    needed
        .map(|program| Rename { wanted: or_none(program.rename_to), built: or_none(program.built) })
        .into_vec()
}
