//! Values: each move runs the program of its edge, on stacks that generated code holds.
//!
//! Where the tables alone decide what each move builds, that takes one pass. Otherwise the input is
//! recognized first, and the second pass follows the derivation that was chosen.

use alloc::vec::Vec;
use core::ops::{Index, Range};

use super::derivation::{Chooser, Logged, push};
use super::machine::{Machine, Move};
use super::{Automaton, END, Language, NONE, Start};
use crate::builder::Builder;
use crate::outcome::{FAIL, Miss};
use crate::profile::Meter;
use crate::run::Run;
use crate::stack::DEFAULT_VALUE_DEPTH;

/// Where things start, for an operation. The cursor stands at the end of the last token.
#[derive(Clone, Copy, Default)]
pub struct Places {
    /// The operand before the next token. An empty one starts where that does.
    pub operand: usize,
    /// The token after the cursor.
    pub next: usize,
    /// The token before the cursor.
    pub last: usize,
}

/// The top of a stack. Programs are balanced, so there always is one.
#[inline(always)]
pub fn pop<T>(stack: &mut Vec<T>) -> Result<T, Miss> {
    stack.pop().ok_or(FAIL)
}

/// The value in a register.
#[inline(always)]
pub fn take<T>(register: &mut Option<T>) -> Result<T, Miss> {
    register.take().ok_or(FAIL)
}

/// Adds to the list on top of a stack.
#[inline(always)]
pub fn append<T>(lists: &mut [Vec<T>], item: T) -> Result<(), Miss> {
    lists.last_mut().ok_or(FAIL)?.push(item);
    Ok(())
}

/// Whether dropping a register's value runs any code, which might recurse.
#[inline(always)]
pub fn drops<T>(_register: Option<&T>) -> bool {
    core::mem::needs_drop::<T>()
}

impl<L> Start<'_, L> {
    /// Parses the builder's input, and calls `operate` with the number of each operation. `drops`
    /// tells whether the nesting of values needs a limit where the block sets none.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn build<'r, 'i, I, M: Meter, H, const SITES: usize, const SCANS: usize>(
        self,
        builder: &mut Builder<'r, 'i, I, Run<M, H, SITES, SCANS>>,
        drops: bool,
        mut operate: impl FnMut(
            &mut Builder<'r, 'i, I, Run<M, H, SITES, SCANS>>,
            u16,
            Places,
        ) -> Result<(), Miss>,
    ) -> Result<(), Miss>
    where
        I: Index<Range<usize>, Output = I> + ?Sized,
        L: Language<H, SITES, SCANS>,
    {
        let (automaton, input) = (self.language.automaton(), builder.input);
        let limit =
            automaton.handles(automaton.value_depth.or(drops.then_some(DEFAULT_VALUE_DEPTH)));
        let mut chosen = match automaton.decisions {
            [] => self.choose_edges(builder.run, input, limit)?,
            _ => Vec::new(),
        }
        .into_iter();
        let (mut machine, mut places, mut operands) =
            (Machine::new(END, limit), Places::default(), Vec::new());
        loop {
            let lexeme = self.language.next(builder.run, input, builder.at())?;
            let (terminal, mut built) = (automaton.terminal(machine.top.last, lexeme.token), NONE);
            (places.operand, places.next) = (lexeme.start, lexeme.start);
            let fed = machine.feed(
                automaton,
                0,
                terminal,
                #[cfg_attr(not(debug_assertions), inline(always))]
                |Move { row, terminal, opens }| {
                    let edge = automaton.edge(match automaton.decisions {
                        [] => chosen.next().ok_or(FAIL)?,
                        decisions => decisions[automaton.tables.cell(row, terminal)],
                    });
                    let program = &automaton.programs[usize::from(edge.program)];
                    if program.rename_to != NONE {
                        rename(automaton, (program.rename_to, built), &mut |op| {
                            operate(builder, op, places)
                        })?;
                    }
                    for &op in program.before {
                        operate(builder, op, places)?;
                    }
                    if terminal == END {
                        built = edge.to;
                        if automaton.has_marks {
                            places.operand = pop(&mut operands)?;
                        }
                        return Ok(());
                    }
                    if automaton.has_marks && opens {
                        push(&mut operands, places.operand)?;
                    }
                    builder.seek(lexeme.end);
                    places = Places { operand: lexeme.end, next: lexeme.end, last: lexeme.start };
                    program.after.iter().try_for_each(|&op| operate(builder, op, places))
                },
            );
            match fed {
                Ok(None) => {}
                Ok(Some(class)) if self.goal.classes.contains(&class) => {
                    return rename(automaton, (self.goal.rule, built), &mut |op| {
                        operate(builder, op, places)
                    });
                }
                Ok(Some(_)) => return Err(FAIL),
                Err(miss) => {
                    builder.run.too_deep_at = lexeme.start;
                    return Err(miss);
                }
            }
        }
    }

    /// The edge of each move.
    fn choose_edges<M: Meter, H, const SITES: usize, const SCANS: usize>(
        self,
        run: &mut Run<M, H, SITES, SCANS>,
        input: &[u8],
        limit: usize,
    ) -> Result<Vec<u16>, Miss>
    where
        L: Language<H, SITES, SCANS>,
    {
        let moves: Vec<Logged> = self.moves(run, input, limit)?;
        let mut chooser = Chooser::new(self.language.automaton(), self.goal.rule);
        let mut edges = Vec::new();
        moves.into_iter().rev().try_for_each(|made| push(&mut edges, chooser.choose(made)?))?;
        edges.reverse();
        Ok(edges)
    }
}

#[inline(always)]
fn rename(
    automaton: &Automaton<'_>,
    (wanted, built): (u16, u16),
    operate: &mut impl FnMut(u16) -> Result<(), Miss>,
) -> Result<(), Miss> {
    let programs = automaton
        .renamings(wanted, built)
        .map(|edge| &automaton.programs[usize::from(edge.program)]);
    programs.flat_map(|program| program.before).try_for_each(|&op| operate(op))
}
