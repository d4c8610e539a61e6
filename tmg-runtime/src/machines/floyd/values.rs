//! Values: each move runs the program of its edge, on stacks that generated code holds.
//!
//! Where the tables alone decide what each move builds, that takes one pass. Otherwise the input is
//! recognized first, and the second pass follows the derivation that was chosen.

use alloc::vec::Vec;
use core::ops::{Index, Range};

use super::derivation::{Chooser, Logged, push};
use super::machine::{FloydMachine, Move};
use super::{FloydStart, Language, NONE, Phase, Rename};
use crate::base::outcome::{FAIL, Miss};
use crate::base::profile::Meter;
use crate::base::stack::DEFAULT_VALUE_DEPTH;
use crate::run::Run;
use crate::run::builder::Builder;
use crate::run::hooks::Hooks;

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

impl<L> FloydStart<'_, L> {
    /// Parses the builder's input, and calls `operate` with the number of each step. `drops`
    /// tells whether the nesting of values needs a limit where the block sets none.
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
        let (automaton, input) = (self.language.automaton(), builder.input);
        let limit =
            automaton.handle_limit(automaton.value_depth.or(drops.then_some(DEFAULT_VALUE_DEPTH)));
        let chosen = if automaton.is_decided {
            Vec::new()
        } else {
            self.choose_programs(builder.run, input, limit)?
        };
        let (mut machine, mut chosen) = (FloydMachine::new(0, limit), chosen.into_iter());
        let (mut places, mut operands, mut built, mut at) =
            (Places::default(), Vec::new(), NONE, 0);
        loop {
            let lexeme = self.language.next(builder.run, input, at)?;
            (places.next, at) = (lexeme.start, lexeme.end);
            if machine.class == 0 {
                (places.operand, built) = (lexeme.start, NONE);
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
                        push(&mut operands, places.operand)?;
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

    /// Makes the value of the rule that `built` an operand into that of the one which is `wanted`.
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

    /// The program of each move.
    fn choose_programs<M: Meter, H, const SITES: usize, const SCANS: usize>(
        self,
        run: &mut Run<M, H, SITES, SCANS>,
        input: &[u8],
        limit: usize,
    ) -> Result<Vec<u16>, Miss>
    where
        L: Language<H, SITES, SCANS>,
    {
        let moves: Vec<Logged> = self.moves(run, input, limit)?;
        let automaton = self.language.automaton();
        let (mut chooser, mut programs) = (Chooser::new(automaton, self.goal.rule), Vec::new());
        for made in moves.into_iter().rev() {
            push(&mut programs, automaton.edge(chooser.choose(made)?).program)?;
        }
        programs.reverse();
        Ok(programs)
    }
}
