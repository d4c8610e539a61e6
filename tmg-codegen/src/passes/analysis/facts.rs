//! What an expression may do, given only the next byte: FIRST sets, one for each outcome.
//!
//! A set may hold too many bytes, but never too few. If `x` is not in `fails`, the expression
//! certainly does not fail where `x` comes next. If `x` is in it, the expression may or may not
//! fail. So code may draw conclusions only from a byte's absence.

use super::{Solution, solve};
use crate::base::symbols::Next;
use crate::ir::{Expr, Hook, Id, Program, Reach, Stage};

pub type Facts = Solution<Fact>;

/// For each thing that an expression may do, the next bytes on which it may.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Fact {
    /// It may match without reading.
    pub passes: Next,
    /// It may match and read.
    pub advances: Next,
    pub fails: Next,
    pub stops: Next,
    pub unwinds: Next,
    /// It may read the byte, even if only to give it back.
    pub reads: Next,
}

impl Fact {
    const NEVER: Self = Self {
        passes: Next::NONE,
        advances: Next::NONE,
        fails: Next::NONE,
        stops: Next::NONE,
        unwinds: Next::NONE,
        reads: Next::NONE,
    };
    pub const EMPTY: Self = Self { passes: Next::ALL, ..Self::NEVER };
    pub const FAIL: Self = Self { fails: Next::ALL, ..Self::NEVER };

    pub fn matches(&self) -> Next {
        self.passes | self.advances
    }

    /// The bytes on which the expression is worth trying. On any other it certainly fails.
    pub fn viable(&self) -> Next {
        self.matches() | self.stops | self.unwinds
    }

    /// The bytes on which the expression may have an effect. On any other it certainly matches the
    /// empty string.
    pub fn busy(&self) -> Next {
        self.advances | self.fails | self.stops | self.unwinds
    }

    /// Whether, where one of `next` comes, it reads nothing and that byte alone decides between a
    /// match and a failure. `$` and `!['a'..='z']` are such tests.
    pub fn is_test_of_next(&self, next: Next) -> bool {
        !(self.advances | self.stops | self.unwinds | (self.passes & self.fails)).meets(next)
    }

    /// What may be read from its start on, if `follow` may be read after it.
    pub fn reads_before(&self, follow: Next) -> Next {
        self.reads | (self.passes & follow)
    }

    /// The fact of an expression that tries `self`, and goes on with `then` if that matches, or
    /// with `otherwise` if it fails. Sequence and choice are special cases.
    pub fn branch(&self, then: &Self, otherwise: &Self) -> Self {
        // Once `self` has read, `then` starts at a byte that nothing is known about.
        let later = |then: Next, otherwise: Next| {
            (self.passes & then) | self.advances.if_any(then) | (self.fails & otherwise)
        };
        Self {
            passes: (self.passes & then.passes) | (self.fails & otherwise.passes),
            advances: later(then.advances, otherwise.advances) | self.advances.if_any(then.passes),
            fails: later(then.fails, otherwise.fails),
            stops: self.stops | later(then.stops, otherwise.stops),
            unwinds: self.unwinds | later(then.unwinds, otherwise.unwinds),
            reads: self.reads_before(then.reads) | (self.fails & otherwise.reads),
        }
    }

    /// Any number of turns, with all but the first at unknown bytes.
    fn repeated(&self) -> Self {
        let again = |set: Next| set | self.advances.if_any(set);
        Self {
            fails: again(self.fails),
            stops: again(self.stops),
            unwinds: again(self.unwinds),
            ..*self
        }
    }
}

pub fn facts(program: &Program) -> Facts {
    solve(program, &|id, facts: &Facts| match program[id] {
        Expr::Empty => Fact::EMPTY,
        Expr::Fail => Fact::FAIL,
        Expr::Stop => Fact { stops: Next::ALL, ..Fact::NEVER },
        Expr::Unwind(_) => Fact { unwinds: Next::ALL, ..Fact::NEVER },
        Expr::End => Fact { passes: Next::END, fails: !Next::END, ..Fact::NEVER },
        Expr::Class(ref class) => {
            let leads = program.alphabet.leads(class);
            Fact {
                advances: leads.possible,
                reads: leads.possible,
                fails: !leads.certain,
                ..Fact::NEVER
            }
        }
        Expr::Scan(bytes) => Fact { advances: bytes, reads: bytes, passes: !bytes, ..Fact::NEVER },
        Expr::Call(callee) => facts[program.rules[callee].body],
        Expr::Sequence(ref parts) => {
            let mut rest = facts[parts[parts.len() - 1]];
            for &part in parts[..parts.len() - 1].iter().rev() {
                rest = facts[part].branch(&rest, &Fact::FAIL);
            }
            rest
        }
        Expr::Choice(ref alternatives) => first_of(alternatives, facts),
        Expr::If(condition, then, otherwise) => {
            facts[condition].branch(&facts[then], &facts[otherwise])
        }
        Expr::Star(body) => {
            Fact { passes: facts[body].fails, fails: Next::NONE, ..facts[body].repeated() }
        }
        Expr::Count { body, is_exact: true, .. } => facts[body].repeated(),
        Expr::Count { body, .. } => Fact {
            passes: facts[body].fails | facts[body].passes,
            fails: Next::NONE,
            ..facts[body].repeated()
        },
        Expr::Hook(ref hook) | Expr::Counted(ref hook, None) => of_hook(hook),
        Expr::Counted(ref hook, Some(body)) => {
            of_hook(hook).branch(&Fact { passes: Next::ALL, ..facts[body].repeated() }, &Fact::FAIL)
        }
        Expr::Bind(body, rest) => facts[body].branch(&facts[rest], &Fact::FAIL),
        Expr::Grow(ref stages) => growth(stages, facts),
        Expr::And(body) => {
            lookahead(&facts[body], facts[body].matches(), facts[body].fails | facts[body].stops)
        }
        Expr::Not(body) => {
            lookahead(&facts[body], facts[body].fails | facts[body].stops, facts[body].matches())
        }
        Expr::Farther(first, second) => {
            let first = facts[first];
            let second = facts[second];
            Fact {
                unwinds: first.unwinds | second.unwinds,
                reads: first.reads | second.reads,
                ..lookahead(&first, first.matches(), first.fails | second.matches())
            }
        }
        Expr::Commit(body) => {
            Fact { fails: Next::NONE, stops: facts[body].stops | facts[body].fails, ..facts[body] }
        }
        Expr::Catch(_, body) => {
            Fact { fails: facts[body].fails | facts[body].unwinds, ..facts[body] }
        }
        Expr::Guard(body) => Fact { unwinds: Next::ALL, ..facts[body] },
        Expr::Memoized(body, _) | Expr::Noted(_, body) => facts[body],
    })
}

fn of_hook(hook: &Hook) -> Fact {
    let all_if = |holds: bool| if holds { Next::ALL } else { Next::NONE };
    let reads = all_if(hook.reach != Reach::Nothing) - Next::END;
    Fact {
        passes: all_if(hook.reach != Reach::One),
        advances: reads,
        reads,
        stops: all_if(hook.may_stop),
        ..Fact::FAIL
    }
}

fn first_of(alternatives: &[Id], facts: &Facts) -> Fact {
    let mut rest = Fact::FAIL;
    for &alternative in alternatives.iter().rev() {
        rest = facts[alternative].branch(&Fact::EMPTY, &rest);
    }
    rest
}

fn lookahead(body: &Fact, passes: Next, fails: Next) -> Fact {
    Fact { passes, fails, unwinds: body.unwinds, reads: body.reads, ..Fact::NEVER }
}

/// Left recursion does what a seed does, and then any number of times what any later step may do.
fn growth(stages: &[Stage], facts: &Facts) -> Fact {
    let mut rest = Fact::EMPTY;
    for stage in &stages[1..] {
        let step = first_of(&stage.step_ids(), facts);
        rest = Fact {
            passes: Next::ALL,
            advances: rest.advances | step.advances,
            // Ending at a stage that does not count may fail the whole.
            fails: if stage.finish.is_some() { rest.fails } else { Next::ALL },
            stops: rest.stops | step.stops,
            unwinds: rest.unwinds | step.unwinds,
            reads: rest.reads | step.reads,
        };
    }
    first_of(&stages[0].step_ids(), facts).branch(&rest.repeated(), &Fact::FAIL)
}
