//! From a `pushdown` block to its automaton, and to the machine that runs that.

use super::model::{Pushdown, PushdownMachine};
use super::syntax::WrittenAutomaton;
use super::table::MAX_CELLS;
use super::{Pda, PdaMove, PdaTable};
use crate::base::collections::{IntoVec, Set};
use crate::base::diagnostic::{Diagnostics, Level, Lint, did_you_mean};
use crate::check::clause::Definition;
use crate::check::{Terminals, lints};
use crate::kinds::bnf::{self, Bnf, Conflict, MAX_SYMBOLS};
use crate::syntax::ast::{Block, ExprKind, Name};

/// Gives `None` if the block with this index has a fault.
pub fn read(blocks: &[Block], index: usize, diagnostics: &mut Diagnostics) -> Option<Pushdown> {
    let block = &blocks[index];
    let written: &WrittenAutomaton = block.rules[0].body.special()?;
    let automaton = automaton(block, written, diagnostics)?;
    let level = lints::level(blocks, Definition { block: index, rule: 0 }, Lint::UnusedRule);
    lint_names(written, level, diagnostics);
    let Some(clash) = automaton.clash() else {
        let Some(table) = PdaTable::new(&automaton) else {
            refuse_size(block, &format!("a table of more than {MAX_CELLS} cells"), diagnostics);
            return None;
        };
        return Some(Pushdown { automaton, machine: PushdownMachine::Table(table) });
    };
    let conflict = Conflict {
        message: automaton.describe(&clash),
        loc: written.moves[clash.moves[1]].loc,
        other: Some(written.moves[clash.moves[0]].loc),
    };
    if bnf::is_deterministic(block) {
        conflict.report("let the state, the top and the next symbol allow one move", diagnostics);
        return None;
    }
    let Some(cfg) = automaton.to_cfg() else {
        refuse_size(block, &format!("a grammar of more than {MAX_SYMBOLS} symbols"), diagnostics);
        return None;
    };
    if !bnf::check_size(&cfg, block, diagnostics) {
        return None;
    }
    let machine = PushdownMachine::Earley(Bnf { cfg, conflict: Some(conflict) });
    Some(Pushdown { automaton, machine })
}

fn refuse_size(block: &Block, need: &str, diagnostics: &mut Diagnostics) {
    let error = diagnostics.error(block.name.loc, format!("this automaton needs {need}"));
    error.help("give it fewer states or stack symbols");
}

/// Numbers the states and the stack symbols as they come. Gives `None` if any move has a faulty
/// input, and reports each.
fn automaton(
    block: &Block,
    written: &WrittenAutomaton,
    diagnostics: &mut Diagnostics,
) -> Option<Pda> {
    let mut states = Set::new();
    let mut symbols = Set::new();
    states.insert(written.start.0.text.clone());
    symbols.insert(written.start.1.text.clone());
    let mut terminals = Terminals::default();
    let mut moves = Vec::new();
    for line in &written.moves {
        let input = if let ExprKind::Empty = line.input.kind {
            None
        } else if let Some(terminal) = terminals.symbol(&line.input, block.alphabet, diagnostics) {
            Some((terminal.letters[0].clone(), terminal.name))
        } else {
            continue;
        };
        moves.push(PdaMove {
            from: states.number(line.from.text.clone()),
            input,
            top: symbols.number(line.top.text.clone()),
            to: states.number(line.to.text.clone()),
            pushed: line.pushed.iter().map(|name| symbols.number(name.text.clone())).into_vec(),
        });
    }
    let mut accepting = vec![written.accepting.is_empty(); states.items().len()];
    for name in &written.accepting {
        if let Some(state) = states.place_of(&name.text) {
            accepting[state] = true;
        }
    }
    (moves.len() == written.moves.len()).then_some(Pda {
        alphabet: block.alphabet,
        states: states.items().to_vec(),
        symbols: symbols.items().to_vec(),
        accepting,
        needs_empty_stack: written.needs_empty_stack,
        moves,
    })
}

/// Warns of a state that is never entered, and of a stack symbol that is never pushed. Neither are
/// declared, so a slip in a name would silently make a new one.
fn lint_names(written: &WrittenAutomaton, level: Level, diagnostics: &mut Diagnostics) {
    let [mut states, mut entered, mut tops, mut pushed]: [Vec<&Name>; 4] = Default::default();
    for line in &written.moves {
        states.push(&line.from);
        entered.push(&line.to);
        tops.push(&line.top);
        pushed.extend(&line.pushed);
    }
    states.extend(&written.accepting);
    entered.push(&written.start.0);
    pushed.push(&written.start.1);
    let mut lint = |used: &[&Name], made: &[&Name], fault: &str| {
        let made = made.iter().map(|name| name.text.as_str()).into_vec();
        let mut known = Set::new();
        for &name in &made {
            known.insert(name);
        }
        for name in used {
            if known.insert(&name.text) {
                let help = did_you_mean(&name.text, made.iter().copied())
                    .unwrap_or("add such a move, or remove this".into());
                let message = format!("{fault} `{}`", name.text);
                diagnostics.lint(Lint::UnusedRule, level, name.loc, message, help);
            }
        }
    };
    lint(&states, &entered, "no move leads to the state");
    lint(&tops, &pushed, "no move pushes");
}
