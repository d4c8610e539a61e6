//! From a `pushdown` block to its automaton and its machine.

use std::collections::{BTreeSet, HashMap};

use super::model::{Machine, Pushdown};
use super::syntax::WrittenAutomaton;
use super::table::MAX_CELLS;
use super::{Automaton, Move, Table};
use crate::base::collections::IntoVec;
use crate::base::diagnostic::{Diagnostics, Level, Lint, nearest};
use crate::check::clause::Definition;
use crate::check::{Terminals, lints};
use crate::kinds::bnf::{self, Bnf, Conflict, MAX_SYMBOLS};
use crate::syntax::ast::{Block, ExprKind, Name};

/// Numbers names as they come.
#[derive(Default)]
struct Numbers<'n>(HashMap<&'n str, usize>, Vec<String>);

impl<'n> Numbers<'n> {
    fn of(&mut self, name: &'n Name) -> usize {
        *self.0.entry(&name.text).or_insert_with(|| {
            self.1.push(name.text.clone());
            self.1.len() - 1
        })
    }
}

/// Gives `None` if it has a fault.
pub fn of_block(blocks: &[Block], index: usize, diagnostics: &mut Diagnostics) -> Option<Pushdown> {
    let block = &blocks[index];
    let written: &WrittenAutomaton = block.rules[0].body.special()?;
    let automaton = read(block, written, diagnostics)?;
    lint(
        written,
        lints::level(blocks, Definition { block: index, rule: 0 }, Lint::UnusedRule),
        diagnostics,
    );
    let machine = match automaton.clash() {
        None => Table::new(&automaton)
            .map(Machine::Table)
            .ok_or(format!("a table of more than {MAX_CELLS} cells")),
        Some(clash) => {
            let [first, second] = clash.moves.map(|index| written.moves[index].loc);
            let notes = vec![(first, "this is the other".into())];
            let conflict = Conflict { message: automaton.describe(&clash), loc: second, notes };
            if bnf::is_deterministic(block) {
                conflict.report(
                    "let the state, the top and the next symbol allow one move",
                    diagnostics,
                );
                return None;
            }
            let cfg =
                automaton.to_cfg().ok_or(format!("a grammar of more than {MAX_SYMBOLS} symbols"));
            if cfg.as_ref().is_ok_and(|cfg| !bnf::check_size(cfg, block, diagnostics)) {
                return None;
            }
            cfg.map(|cfg| Machine::Earley(Bnf { cfg, conflict: Some(conflict) }))
        }
    };
    let too_large = |what: &String| {
        diagnostics
            .error(block.name.loc, format!("this automaton needs {what}"))
            .help("give it fewer states or stack symbols");
    };
    Some(Pushdown { automaton, machine: machine.inspect_err(too_large).ok()? })
}

fn read(
    block: &Block,
    written: &WrittenAutomaton,
    diagnostics: &mut Diagnostics,
) -> Option<Automaton> {
    let (mut states, mut symbols, mut terminals) =
        (Numbers::default(), Numbers::default(), Terminals::default());
    _ = (states.of(&written.start.0), symbols.of(&written.start.1));
    let moves = written.moves.iter().map(|own| {
        let terminal = match own.input.kind {
            ExprKind::Empty => None,
            _ => Some(terminals.symbol(&own.input, block.alphabet, diagnostics)?),
        };
        Some(Move {
            from: states.of(&own.from),
            input: terminal.map(|terminal| (terminal.letters[0].clone(), terminal.name)),
            top: symbols.of(&own.top),
            to: states.of(&own.to),
            pushed: own.pushed.iter().map(|symbol| symbols.of(symbol)).into_vec(),
        })
    });
    // Each faulty move is reported.
    let moves: Vec<Option<Move>> = moves.into_vec();
    let mut accepting = vec![written.accepting.is_empty(); states.1.len()];
    written
        .accepting
        .iter()
        .filter_map(|name| states.0.get(name.text.as_str()))
        .for_each(|&state| accepting[state] = true);
    Some(Automaton {
        alphabet: block.alphabet,
        states: states.1,
        symbols: symbols.1,
        accepting,
        needs_empty_stack: written.needs_empty_stack,
        moves: moves.into_iter().collect::<Option<Vec<Move>>>()?,
    })
}

/// States and stack symbols are not declared, so a slip in a name would make a new one.
fn lint(written: &WrittenAutomaton, level: Level, diagnostics: &mut Diagnostics) {
    let entered = written.moves.iter().map(|own| &own.to).chain([&written.start.0]);
    let pushed = written.moves.iter().flat_map(|own| &own.pushed).chain([&written.start.1]);
    let states = written.moves.iter().map(|own| &own.from).chain(&written.accepting);
    let checks: [(Vec<&Name>, Vec<&Name>, &str); 2] = [
        (states.into_vec(), entered.into_vec(), "no move leads to the state"),
        (written.moves.iter().map(|own| &own.top).into_vec(), pushed.into_vec(), "no move pushes"),
    ];
    for (used, made, fault) in checks {
        let mut known: BTreeSet<&str> = made.iter().map(|name| name.text.as_str()).collect();
        for name in used.into_iter().filter(|name| known.insert(&name.text)) {
            let similar = nearest(&name.text, made.iter().map(|name| name.text.as_str()));
            let help = similar.map_or("add such a move, or remove this".into(), |similar| {
                format!("did you mean `{similar}`?")
            });
            diagnostics.lint(
                Lint::UnusedRule,
                level,
                name.loc,
                format!("{fault} `{}`", name.text),
                help,
            );
        }
    }
}
