//! The state of a run that builds a value or a tree.
//!
//! A builder never goes back. At each choice, either the next byte leaves one way that can lead to
//! a parse, or the recognizer is asked. So whatever it builds belongs to the final parse, and any
//! failure is a failure of the whole input.

use alloc::boxed::Box;
use core::ops::{Index, Range};

use crate::base::outcome::{FAIL, Miss, OUT_OF_STACK, Outcome, STOP, TOO_DEEP};
use crate::base::stack;
use crate::error::{ActionError, Cause};
use crate::run::any::{AnyRun, Function};
use crate::tree::Nodes;

/// Drops a value that nothing uses, whatever its type.
#[inline(always)]
pub fn discard<T>(_value: T) {}

#[inline(always)]
fn is_match(outcome: Outcome) -> Result<bool, Miss> {
    match outcome {
        Ok(_) => Ok(true),
        Err(FAIL) => Ok(false),
        Err(miss) => Err(miss),
    }
}

/// Whether an operator is the next one, given the `probe` of it. An operator that stops the parse
/// is the next one, but the stop must wait until it is shifted: an operand may have to end first.
#[inline(always)]
pub fn is_operator(probe: Result<bool, Miss>) -> Result<bool, Miss> {
    probe.or_else(|miss| if miss.is_a_limit() { Err(miss) } else { Ok(true) })
}

/// A cursor in the input, which generated builders move forwards.
///
/// In its methods, `leaf` is a generated recognizer for a part of the grammar that builds nothing,
/// and `skip` is the one that skips blanks. The busiest methods take a function pointer, which
/// becomes a direct call once the method is inlined. A generic `FnOnce` puts a shim in between,
/// which rustc does not always inline.
pub struct Builder<'r, 'i, I: ?Sized, R> {
    pub(crate) run: &'r mut R,
    source: &'i I,
    pub(crate) input: &'r [u8],
    /// The end of the last token.
    at: usize,
    /// The result of the latest skipping by [`Self::start`], which is the start of the next token.
    ahead: Outcome,
    /// Skipped text that only an empty match has come after. A span ends before it.
    trailing: Range<usize>,
    /// The levels of nesting that may still be entered.
    levels: usize,
    floor: stack::Floor,
}

impl<'r, 'i, I: ?Sized, R: AnyRun> Builder<'r, 'i, I, R> {
    /// A builder at the position `at`, which may nest `levels` deep.
    #[inline]
    pub fn new(run: &'r mut R, source: &'i I, input: &'r [u8], at: usize, levels: usize) -> Self {
        let floor = stack::Floor::new(run.status().level_bytes);
        Self { run, source, input, at, ahead: Ok(at), trailing: 0..0, levels, floor }
    }

    /// The cursor.
    #[inline(always)]
    #[must_use]
    pub fn at(&self) -> usize {
        self.at
    }

    /// Puts the cursor at `at`, the start or the end of a token that has been found already.
    #[inline(always)]
    pub fn seek(&mut self, at: usize) {
        self.at = at;
    }

    /// The end of the match of `leaf` at the cursor, which does not move.
    #[inline(always)]
    pub fn end_of(&mut self, leaf: impl FnOnce(&mut R, &[u8], usize) -> Outcome) -> Outcome {
        leaf(self.run, self.input, self.at)
    }

    /// Moves over `leaf`.
    #[inline(always)]
    pub fn read(&mut self, leaf: Function<R>) -> Result<(), Miss> {
        self.at = leaf(self.run, self.input, self.at)?;
        Ok(())
    }

    /// Like [`Self::read`], for a closure that passes early bindings to a recognizer.
    #[inline(always)]
    pub fn read_with(
        &mut self,
        leaf: impl FnOnce(&mut R, &[u8], usize) -> Outcome,
    ) -> Result<(), Miss> {
        self.at = self.end_of(leaf)?;
        Ok(())
    }

    /// Whether `leaf` matches at the cursor.
    #[inline(always)]
    pub fn probe(
        &mut self,
        leaf: impl FnOnce(&mut R, &[u8], usize) -> Outcome,
    ) -> Result<bool, Miss> {
        is_match(self.end_of(leaf))
    }

    /// Whether `leaf` matches where the latest [`Self::next_byte`] found the next token.
    #[inline(always)]
    pub fn probe_next(
        &mut self,
        leaf: impl FnOnce(&mut R, &[u8], usize) -> Outcome,
    ) -> Result<bool, Miss> {
        is_match(leaf(self.run, self.input, self.ahead?))
    }

    /// Where the next token starts. If skipping stops the parse, reading that token will say so.
    #[inline(always)]
    pub fn start(&mut self, skip: Function<R>) -> usize {
        self.ahead = skip(self.run, self.input, self.at);
        self.ahead.unwrap_or(self.at)
    }

    /// The first byte of the next token.
    #[inline(always)]
    pub fn next_byte(&mut self, skip: Function<R>) -> Option<u8> {
        let start = self.start(skip);
        self.input.get(start).copied()
    }

    /// Always false. Generated code uses it where a literal `false` would draw a warning about
    /// unreachable code.
    #[inline(always)]
    #[must_use]
    pub fn never(&self) -> bool {
        false
    }

    /// Moves the cursor to the token that the latest [`Self::start`] found, which saves skipping
    /// again. The caller must read a token next.
    #[inline(always)]
    pub fn catch_up(&mut self) -> Result<(), Miss> {
        self.at = self.ahead?;
        Ok(())
    }

    /// Notes that the text in `skipped` was skipped before a match that may have been empty, such
    /// as `$`. If it was empty, spans must not include that text.
    #[inline]
    pub fn trail(&mut self, skipped: Range<usize>) {
        if self.at == skipped.end && !skipped.is_empty() {
            self.trailing = self.end_before(skipped.start)..skipped.end;
        }
    }

    #[inline(always)]
    fn end_before(&self, at: usize) -> usize {
        if at == self.trailing.end { self.trailing.start } else { at }
    }

    /// The span from `start` to the end of the last token. It is empty if no token has been read
    /// since.
    #[inline(always)]
    #[must_use]
    pub fn span(&self, start: usize) -> Range<usize> {
        start..self.end_before(self.at).max(start)
    }

    /// The input in [`Self::span`].
    #[inline(always)]
    #[must_use]
    pub fn slice(&self, start: usize) -> &'i I
    where
        I: Index<Range<usize>, Output = I>,
    {
        &self.source[self.span(start)]
    }

    /// The whole input.
    #[inline(always)]
    #[must_use]
    pub fn source(&self) -> &'i I {
        self.source
    }

    /// Runs an action that can fail. Its sequence began at `at`, perhaps with blanks, which `skip`
    /// passes over to find the span for the error.
    #[inline(always)]
    pub fn act<T>(
        &mut self,
        at: usize,
        skip: Function<R>,
        action: impl FnOnce() -> Result<T, Cause>,
    ) -> Result<T, Miss> {
        action().map_err(|cause| {
            let start = skip(self.run, self.input, at).unwrap_or(at);
            let error = ActionError { span: self.span(start), cause };
            self.run.status().action_error = Some(Box::new(error));
            STOP
        })
    }

    /// Gives generated code a value of any type, where the expression never matches.
    #[inline(always)]
    pub fn fail<T>(&self) -> Result<T, Miss> {
        Err(FAIL)
    }

    /// Runs `build` one level deeper. Every cycle of calls passes through here.
    #[inline(always)]
    pub fn nest<T>(&mut self, build: impl FnOnce(&mut Self) -> Result<T, Miss>) -> Result<T, Miss> {
        if self.levels == 0 {
            self.run.status().too_deep_at = self.at;
            return Err(TOO_DEEP);
        }
        self.levels -= 1;
        let built = self.with_stack(build);
        self.levels += 1;
        built
    }

    /// Runs `build`, on a new stack if this one has too little room for a level.
    #[inline(always)]
    pub fn with_stack<T>(
        &mut self,
        build: impl FnOnce(&mut Self) -> Result<T, Miss>,
    ) -> Result<T, Miss> {
        if self.floor.is_reached(Self::frame_bytes::<T>()) {
            self.on_new_stack(build)
        } else {
            build(self)
        }
    }

    /// The stack allowed for a frame that builds a `T`. Unoptimized code keeps many copies of a
    /// value.
    const fn frame_bytes<T>() -> usize {
        size_of::<T>().saturating_mul(64)
    }

    #[cold]
    #[inline(never)]
    fn on_new_stack<T>(
        &mut self,
        build: impl FnOnce(&mut Self) -> Result<T, Miss>,
    ) -> Result<T, Miss> {
        if !self.run.status().grows_in_place {
            return Err(OUT_OF_STACK);
        }
        let floor = self.floor;
        let level_bytes = self.run.status().level_bytes;
        let built = stack::on_new_stack(level_bytes + Self::frame_bytes::<T>(), || {
            self.floor = stack::Floor::new(level_bytes);
            build(self)
        });
        self.floor = floor;
        built
    }
}

/// Where a node starts: its position in the input, and the index of its first descendant.
type Opening = (usize, usize);

/// The steps of a tree's builder. Each `rule` is the number of a variant of the block's `Rule` enum.
impl<R: AnyRun> Builder<'_, '_, [u8], R> {
    /// Starts a node at the cursor.
    #[inline(always)]
    #[must_use]
    pub fn open(&self, nodes: &Nodes) -> Opening {
        (self.at, nodes.first())
    }

    /// Ends that node at the last token.
    #[inline(always)]
    pub fn close(&self, rule: u32, (start, first): Opening, nodes: &mut Nodes) -> Result<(), Miss> {
        nodes.close(rule, first, self.span(start))
    }

    /// The same for a call of an operator table. See [`Nodes::close_table`].
    #[inline(always)]
    pub fn close_table(
        &self,
        rule: u32,
        (start, first): Opening,
        nodes: &mut Nodes,
    ) -> Result<(), Miss> {
        nodes.close_table(rule, first, self.span(start))
    }

    /// The same for an application of the operator whose sign has this span.
    #[inline(always)]
    pub fn apply(
        &self,
        rule: u32,
        (start, first): Opening,
        sign: Range<usize>,
        nodes: &mut Nodes,
    ) -> Result<(), Miss> {
        nodes.apply(rule, first, self.span(start), sign)
    }

    /// Moves over `leaf`, and adds a node for it.
    #[inline(always)]
    pub fn read_node(
        &mut self,
        rule: u32,
        leaf: Function<R>,
        nodes: &mut Nodes,
    ) -> Result<(), Miss> {
        let opening = self.open(nodes);
        self.read(leaf)?;
        self.close(rule, opening, nodes)
    }
}
