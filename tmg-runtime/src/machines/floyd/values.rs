//! Builds values. Each move runs the *program* of its edge: a list of steps that run actions, and
//! push and pop values on stacks that generated code holds.
//!
//! If the tables alone decide what each move builds, this takes one pass. Otherwise the input is
//! recognized first, and a second pass follows the derivation that was chosen.

use alloc::vec::Vec;
use core::ops::{Index, Range};

use super::derivation::{Chooser, Logged};
use super::machine::{FloydMachine, Move};
use super::{FloydStart, Language, NONE, Phase, Rename};
use crate::base::memory::try_push;
use crate::base::outcome::{FAIL, Miss};
use crate::base::profile::Meter;
use crate::base::stack::DEFAULT_VALUE_DEPTH;
use crate::run::Run;
use crate::run::builder::Builder;
use crate::run::hooks::Hooks;

/// The start positions that a step of a program may need for a span. The builder's cursor stands at
/// the end of the last token that was shifted.
#[derive(Clone, Copy, Default)]
pub struct Places {
    /// The start of the operand before the next token. An empty operand starts where that token
    /// does.
    pub operand: usize,
    /// The start of the token after the cursor.
    pub next: usize,
    /// The start of the token before the cursor.
    pub last: usize,
}

/// Pops a value. The generator balances pushes and pops, so there always is one.
#[inline(always)]
pub fn pop<T>(stack: &mut Vec<T>) -> Result<T, Miss> {
    stack.pop().ok_or(FAIL)
}

/// Takes the value out of a register, which is a variable that holds the latest operand of one
/// type.
#[inline(always)]
pub fn take<T>(register: &mut Option<T>) -> Result<T, Miss> {
    register.take().ok_or(FAIL)
}

/// Adds `item` to the list on top of a stack of lists.
#[inline(always)]
pub fn append<T>(lists: &mut [Vec<T>], item: T) -> Result<(), Miss> {
    lists.last_mut().ok_or(FAIL)?.push(item);
    Ok(())
}

/// Whether dropping a value of the register's type runs any code, which might recurse.
#[inline(always)]
pub fn drops<T>(_register: Option<&T>) -> bool {
    core::mem::needs_drop::<T>()
}

impl<L> FloydStart<'_, L> {
    /// Parses the builder's input, and calls `operate` with the number of each step to run. If some
    /// value `drops`, nesting has the default limit of values, unless the block sets one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn build<
        'r,
        'i,
        I,
        M: Meter,
        H: Hooks<SITES, SCANS>,
        const SITES: usize,
        const SCANS: usize,
    >(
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
        let automaton = self.language.automaton();
        let input = builder.input;
        let limit =
            automaton.handle_limit(automaton.value_depth.or(drops.then_some(DEFAULT_VALUE_DEPTH)));
        let chosen = if automaton.is_decided {
            Vec::new()
        } else {
            self.choose_programs(builder.run, input, limit)?
        };
        let mut machine = FloydMachine::new(0, limit);
        let mut chosen = chosen.into_iter();
        let mut places = Places::default();
        // For each open handle, where it starts.
        let mut operands = Vec::new();
        // The rule that the value of the current operand was built for.
        let mut built = NONE;
        let mut at = 0;
        loop {
            let lexeme = self.language.next(builder.run, input, at)?;
            places.next = lexeme.start;
            at = lexeme.end;
            if machine.class == 0 {
                places.operand = lexeme.start;
                built = NONE;
            }

            let fed = machine.feed(
                self.language,
                lexeme.token,
                true,
                #[cfg_attr(not(debug_assertions), inline(always))]
                |Move { phase, program, .. }| {
                    let program =
                        if automaton.is_decided { program } else { chosen.next().ok_or(FAIL)? };
                    let rename = automaton.renames.get(usize::from(program));
                    if let Some(Rename { wanted, .. }) = rename.filter(|_| phase != Phase::Close) {
                        self.rename(builder, &mut operate, (*wanted, built), places)?;
                    }
                    self.perform(builder, &mut operate, (phase, program), places)?;
                    if phase.is_flush() {
                        built = rename.map_or(NONE, |rename| rename.built);
                        if automaton.has_marks {
                            places.operand = pop(&mut operands)?;
                        }
                        return Ok(());
                    }
                    if automaton.has_marks && phase == Phase::Open {
                        try_push(&mut operands, places.operand)?;
                    }
                    builder.seek(lexeme.end);
                    places = Places { operand: lexeme.end, next: lexeme.end, last: lexeme.start };
                    self.perform(builder, &mut operate, (Phase::Shifted, program), places)
                },
            );
            match fed {
                Ok(true) => {}
                Ok(false) if !self.goal.classes.contains(&machine.class) => return Err(FAIL),
                Ok(false) if automaton.renames.is_empty() => return Ok(()),
                Ok(false) => {
                    return self.rename(builder, &mut operate, (self.goal.rule, built), places);
                }
                Err(miss) => {
                    builder.run.status.too_deep_at = lexeme.start;
                    return Err(miss);
                }
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn perform<B, H, const SITES: usize, const SCANS: usize>(
        &self,
        builder: &mut B,
        operate: &mut impl FnMut(&mut B, u16, Places) -> Result<(), Miss>,
        (phase, program): (Phase, u16),
        places: Places,
    ) -> Result<(), Miss>
    where
        L: Language<H, SITES, SCANS>,
    {
        self.language.perform(
            phase,
            program,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |step| operate(builder, step, places),
        )
    }

    /// Runs the programs that turn a value of the rule `built` into one of the rule `wanted`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rename<B, H, const SITES: usize, const SCANS: usize>(
        &self,
        builder: &mut B,
        operate: &mut impl FnMut(&mut B, u16, Places) -> Result<(), Miss>,
        (wanted, built): (u16, u16),
        places: Places,
    ) -> Result<(), Miss>
    where
        L: Language<H, SITES, SCANS>,
    {
        for edge in self.language.automaton().renamings(wanted, built) {
            self.perform(builder, operate, (Phase::Rename, edge.program), places)?;
        }
        Ok(())
    }

    /// Recognizes the input, chooses a derivation, and gives the program for each move in order.
    fn choose_programs<M: Meter, H, const SITES: usize, const SCANS: usize>(
        self,
        run: &mut Run<M, H, SITES, SCANS>,
        input: &[u8],
        limit: usize,
    ) -> Result<Vec<u16>, Miss>
    where
        L: Language<H, SITES, SCANS>,
    {
        let moves: Vec<Logged> = self.moves(run, input, limit, Vec::new())?;
        let automaton = self.language.automaton();
        let mut chooser = Chooser::new(automaton, self.goal.rule);
        let mut programs = Vec::new();
        for made in moves.into_iter().rev() {
            try_push(&mut programs, automaton.edge(chooser.choose(made)?).program)?;
        }
        programs.reverse();
        Ok(programs)
    }
}
