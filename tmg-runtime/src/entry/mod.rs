//! What the generated functions of a `pub` rule call: `matches`, `recognize`, `tree`, the value and
//! the rest.
//!
//! Each starts a run of generated code on a stack that is large enough. Generated code only says
//! that an input does not match, so after a rejection a second, slower run finds the error.

mod host;

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::cell::Cell;
use core::ops::{Index, Range};

pub(crate) use host::RunHost;

use crate::base::block::{BlockTables, Limits};
use crate::base::outcome::{Miss, OUT_OF_MEMORY, OUT_OF_STACK, STOP, TOO_DEEP};
use crate::base::profile::{Meter, Profile, Rereading, Tally};
use crate::base::stack;
use crate::error::{ActionError, Error, ErrorKind, Locator};
use crate::explain;
use crate::run::builder::Builder;
use crate::run::hooks::Hooks;
use crate::run::{Recognizer, Run};
use crate::tree::{Nodes, Records, Tree};

/// One `pub` rule, about to run on one input.
///
/// `M` is the meter, `H` holds the hooks, and `C` is what explains a rejection. `SITES` and `SCANS`
/// are those of [`Run`].
pub struct EntryPoint<'e, M, H, const SITES: usize, const SCANS: usize, C = u32> {
    pub(crate) grammar: &'e BlockTables<'e>,
    /// The generated recognizer.
    start: Recognizer<M, H, SITES, SCANS>,
    /// The same rule in the form that the second run needs.
    pub(crate) explanation: C,
    pub(crate) input: &'e [u8],
    pub(crate) hooks: H,
}

/// How one kind of block explains a rejection.
pub trait Explain<H, const SITES: usize, const SCANS: usize> {
    /// The error for an input that does not match, and the number of steps taken to find it.
    fn rejection(
        &self,
        grammar: &BlockTables<'_>,
        run: &mut Run<Rereading, H, SITES, SCANS>,
        input: &[u8],
    ) -> (Error, usize);
}

/// A `grammar` is explained from the index of a node in its table of the grammar as written.
impl<H: Hooks<SITES, SCANS>, const SITES: usize, const SCANS: usize> Explain<H, SITES, SCANS>
    for u32
{
    fn rejection(
        &self,
        grammar: &BlockTables<'_>,
        run: &mut Run<Rereading, H, SITES, SCANS>,
        input: &[u8],
    ) -> (Error, usize) {
        let attempt = explain::attempt(grammar, *self, input, 0, &mut RunHost { run, input });
        (attempt.error, attempt.steps)
    }
}

impl BlockTables<'_> {
    /// `start` is a generated recognizer, and `explanation` explains its rejections. For a block
    /// that reads tokens, `input` is their stand-ins.
    #[inline(always)]
    pub fn entry<'e, H, C, const SITES: usize, const SCANS: usize>(
        &'e self,
        start: Recognizer<(), H, SITES, SCANS>,
        explanation: C,
        input: &'e [u8],
        hooks: H,
    ) -> EntryPoint<'e, (), H, SITES, SCANS, C> {
        EntryPoint { grammar: self, start, explanation, input, hooks }
    }

    /// The length of the match of `start`, which need not reach the end of the input. `node` is the
    /// same rule in the table of the grammar as written.
    #[inline]
    pub fn prefix<H: Hooks<SITES, SCANS>, const SITES: usize, const SCANS: usize>(
        &self,
        start: Recognizer<Rereading, H, SITES, SCANS>,
        node: u32,
        input: &[u8],
        hooks: H,
    ) -> Result<usize, Error> {
        EntryPoint { grammar: self, start, explanation: node, input, hooks }.recognize()
    }
}

/// A generated function that builds a tree.
type BuildTree<H, const SITES: usize, const SCANS: usize> =
    fn(&mut Builder<'_, '_, [u8], Run<Rereading, H, SITES, SCANS>>, &mut Nodes) -> Result<(), Miss>;

/// Why a run gave no result.
struct Abort {
    miss: Miss,
    /// For [`TOO_DEEP`], where the limit was passed.
    too_deep_at: usize,
    /// For [`STOP`], the error of the action that stopped the run, if one did.
    action_error: Option<Box<ActionError>>,
}

impl Abort {
    const NO_STACK: Self = Self { miss: OUT_OF_MEMORY, too_deep_at: 0, action_error: None };

    /// Adds to the `result` of `run` what the run knows about a miss. If the memo has run out of
    /// memory, scans may have given wrong answers, so even a match is thrown away.
    #[inline(always)]
    fn check<T, M: Meter, H, const SITES: usize, const SCANS: usize>(
        result: Result<T, Miss>,
        run: &mut Run<M, H, SITES, SCANS>,
    ) -> Result<T, Self> {
        let miss = match result {
            _ if run.is_exhausted() => OUT_OF_MEMORY,
            Ok(value) => return Ok(value),
            Err(miss) => miss,
        };
        Err(Self {
            miss,
            too_deep_at: run.status.too_deep_at,
            action_error: run.status.action_error.take(),
        })
    }
}

impl Limits {
    /// Whether the recognizer `start` matches.
    #[inline]
    pub fn matches<H: Copy, const SITES: usize, const SCANS: usize>(
        self,
        start: Recognizer<(), H, SITES, SCANS>,
        input: &[u8],
        hooks: H,
    ) -> bool {
        self.with_restarts(hooks, |run| run.start(input, start)).is_ok()
    }

    /// Like [`Self::with_restarts`], for a machine that calls recognizers directly. Those assume
    /// that the stack holds their first level, which `Run::start` would otherwise check.
    #[inline(always)]
    pub(crate) fn run_machine<M: Meter, H: Copy, T, const SITES: usize, const SCANS: usize>(
        self,
        hooks: H,
        work: impl Fn(&mut Run<M, H, SITES, SCANS>) -> Result<T, Miss>,
    ) -> Result<T, Miss> {
        self.with_restarts(hooks, |run| if run.has_room() { work(run) } else { Err(OUT_OF_STACK) })
            .map_err(|abort| abort.miss)
    }

    /// Gives `work` a new run. Each time that it runs out of stack, it starts again with another
    /// new run on a larger stack, so it must have no effects.
    #[inline(always)]
    fn with_restarts<M: Meter, H: Copy, T, const SITES: usize, const SCANS: usize>(
        self,
        hooks: H,
        work: impl Fn(&mut Run<M, H, SITES, SCANS>) -> Result<T, Miss>,
    ) -> Result<T, Abort> {
        let attempt = || match Run::with(self, hooks, |run| Abort::check(work(run), run)) {
            Some(Err(Abort { miss: OUT_OF_STACK, .. })) => None,
            result => result,
        };
        stack::with_restarts(attempt).unwrap_or(Err(Abort::NO_STACK))
    }
}

impl<
    M: Meter,
    H: Hooks<SITES, SCANS>,
    C: Explain<H, SITES, SCANS>,
    const SITES: usize,
    const SCANS: usize,
> EntryPoint<'_, M, H, SITES, SCANS, C>
{
    /// The length of the match.
    #[inline]
    pub fn recognize(&self) -> Result<usize, Error> {
        self.grammar
            .limits
            .with_restarts(self.hooks, |run| run.start(self.input, self.start))
            .map_err(|abort| self.describe(abort.miss, abort.too_deep_at).0)
    }

    /// The work done by `start`, which is the same recognizer with a meter that counts.
    pub fn profile(&self, start: Recognizer<Tally, H, SITES, SCANS>) -> Profile {
        // The counts outlive their run, since a rejection has a profile too.
        let tally = Cell::new(Tally::default());
        let result = self.grammar.limits.with_restarts(self.hooks, |run| {
            let outcome = run.start(self.input, start);
            tally.set(core::mem::take(&mut run.meter));
            outcome
        });
        let error_steps = match result {
            Ok(_) => 0,
            Err(abort) => self.describe(abort.miss, abort.too_deep_at).1,
        };
        Profile::new(self.grammar.rules, &tally.into_inner(), error_steps)
    }

    /// The value that `build` makes of `source`.
    #[inline]
    pub fn value<'i, I: Index<Range<usize>, Output = I> + ?Sized, T>(
        &self,
        source: &'i I,
        build: impl FnOnce(&mut Builder<'_, 'i, I, Run<Rereading, H, SITES, SCANS>>) -> Result<T, Miss>,
    ) -> Result<T, Error> {
        let limits = self.grammar.limits;
        let levels = limits.value_depth;
        let built = stack::with_room(levels, self.input.len(), || {
            Run::once(limits, self.hooks, |run| {
                let built = Builder::new(run, source, self.input, 0, levels).with_stack(build);
                Abort::check(built, run)
            })
        });
        built.unwrap_or(Err(Abort::NO_STACK)).map_err(|abort| self.blame(abort, levels))
    }

    /// The error for a builder that gave up under a limit of `levels`.
    ///
    /// A builder stops at the first thing that goes wrong, such as an action's error. If the input
    /// has a syntax error too, even a later one, that is reported instead.
    #[cold]
    fn blame(&self, abort: Abort, levels: usize) -> Error {
        match (self.recognize(), abort) {
            (Err(error), Abort { miss, .. })
                if miss != TOO_DEEP || error.kind() != ErrorKind::TooDeep =>
            {
                error
            }
            (_, Abort { miss: STOP, action_error: Some(error), .. }) => {
                Error::action(&mut self.locator(), *error)
            }
            (_, Abort { miss, too_deep_at, .. }) => self.limit_error(miss, too_deep_at, levels),
        }
    }

    /// The error for a recognizer that gave `miss`, and the number of steps taken to find it.
    #[cold]
    fn describe(&self, miss: Miss, too_deep_at: usize) -> (Error, usize) {
        if let TOO_DEEP | OUT_OF_MEMORY = miss {
            return (self.limit_error(miss, too_deep_at, self.grammar.limits.depth), 0);
        }
        let rejection =
            self.second_run(|grammar, run| self.explanation.rejection(grammar, run, self.input));
        rejection.unwrap_or_else(|| (Error::out_of_memory(), 0))
    }

    /// The error for a miss that has no syntax error behind it.
    fn limit_error(&self, miss: Miss, at: usize, levels: usize) -> Error {
        match miss {
            TOO_DEEP => Error::too_deep(self.locator().locate(at), levels),
            OUT_OF_MEMORY => Error::out_of_memory(),
            _ => Error::inconsistent(self.locator().locate(0)),
        }
    }

    fn locator(&self) -> Locator<'_> {
        Locator::new(self.input, self.grammar.alphabet)
    }

    /// Gives `work` what explaining a rejection needs: the grammar with its nodes unpacked, and a run
    /// for its hooks. Gives `None` if memory runs out.
    fn second_run<T>(
        &self,
        work: impl Fn(&BlockTables<'_>, &mut Run<Rereading, H, SITES, SCANS>) -> T,
    ) -> Option<T> {
        let mut made = None;
        self.grammar.unpacked(&mut |grammar| {
            made = Run::once(grammar.limits, self.hooks, |run| work(grammar, run));
        });
        made
    }
}

/// The trees of a `grammar`.
impl<M: Meter, H: Hooks<SITES, SCANS>, const SITES: usize, const SCANS: usize>
    EntryPoint<'_, M, H, SITES, SCANS>
{
    /// The tree that `build` makes of `source`. `rules` lists the variants of the block's `Rule`
    /// enum.
    #[inline]
    pub fn tree<'i, I: ?Sized, R>(
        &self,
        source: &'i I,
        rules: &'static [R],
        build: BuildTree<H, SITES, SCANS>,
    ) -> Result<Tree<'i, R, I>, Error> {
        let records =
            self.build_tree(build).map_err(|abort| self.blame(abort, self.grammar.limits.depth))?;
        Ok(Tree::new(source, rules, records))
    }

    /// A tree for any input, and the errors in it. `root` is the number of this rule's variant.
    #[inline]
    pub fn recover<'i, I: ?Sized, R>(
        &self,
        source: &'i I,
        rules: &'static [R],
        root: u32,
        build: BuildTree<H, SITES, SCANS>,
    ) -> (Tree<'i, R, I>, Vec<Error>) {
        let (records, errors) = self.recover_records(root, build);
        (Tree::new(source, rules, records), errors)
    }

    /// Tries the generated builder first, since most inputs have no error.
    fn recover_records(
        &self,
        root: u32,
        build: BuildTree<H, SITES, SCANS>,
    ) -> (Records, Vec<Error>) {
        let error = match self.build_tree(build) {
            Ok(records) => return (records, Vec::new()),
            Err(Abort { miss: miss @ (TOO_DEEP | OUT_OF_MEMORY), too_deep_at, .. }) => {
                self.limit_error(miss, too_deep_at, self.grammar.limits.depth)
            }
            Err(_) => match self
                .second_run(|grammar, run| {
                    let host = &mut RunHost { run, input: self.input };
                    explain::recovery(grammar, self.explanation, self.input, host, root)
                })
                .flatten()
            {
                Some(recovered) => return recovered,
                None => Error::out_of_memory(),
            },
        };
        (Nodes::lone_error(root, self.input.len()), vec![error])
    }

    fn build_tree(&self, build: BuildTree<H, SITES, SCANS>) -> Result<Records, Abort> {
        let limits = self.grammar.limits;
        limits.with_restarts(self.hooks, |run| {
            Builder::new(run, self.input, self.input, 0, limits.depth).with_stack(|builder| {
                let mut nodes = Nodes::new(self.input.len())?;
                build(builder, &mut nodes)?;
                nodes.into_preorder()
            })
        })
    }
}
