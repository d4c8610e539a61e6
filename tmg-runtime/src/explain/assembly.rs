//! From the events of the log to the nodes of a tree.

use alloc::vec::Vec;
use core::ops::Range;

use super::log::Event;
use crate::base::memory::try_push;
use crate::tree::Nodes;

/// Something that has started and not yet ended: a rule, or in an operator table a right operand or
/// an operator's first token.
struct Opening {
    start: usize,
    /// The index that its first descendant has, or will have.
    first: usize,
    is_error: bool,
    /// For a right operand, the loosest level of operator that it takes in. No event marks the end
    /// of an operand: a looser operator or the end of the rule closes it. `None` for a rule.
    loosest: Option<u32>,
    /// If what it has matched so far is an application of an operator, that node's rule and the
    /// span of the operator's first token.
    application: Option<(u32, Range<usize>)>,
}

struct Assembly {
    nodes: Nodes,
    open: Vec<Opening>,
    /// The latest skipped text. A span that would end after it ends before it instead.
    trailing: Range<usize>,
}

/// The nodes that `events` describe, in an input of this `length`. If the parse has failed, the
/// root is an error node of the rule `error_root`. Gives `None` if memory runs out.
pub(super) fn assemble(events: &[Event], length: usize, error_root: Option<u32>) -> Option<Nodes> {
    let mut assembly =
        Assembly { nodes: Nodes::new(length).ok()?, open: Vec::new(), trailing: 0..0 };
    // An error root starts after the blanks at the start of the input.
    let mut root_start = 0;
    for &event in events {
        match event {
            Event::Open(start) => assembly.open(start, None)?,
            Event::Operand(loosest, start) => assembly.open(start, Some(loosest))?,
            Event::Operator(level, at) => {
                assembly.end_operands(level, at)?;
                // The operator's token is opened like an operand, so that it is dropped like one if
                // a stop cuts it short.
                assembly.open(at, Some(u32::MAX))?;
            }
            Event::SignEnd(rule, end) => {
                let start = assembly.open.pop()?.start;
                assembly.open.last_mut()?.application = Some((rule, assembly.span(start, end)));
            }
            Event::Skipped { start, end } => {
                assembly.skip(start as usize..end);
                root_start = if start as usize == root_start { end } else { root_start };
            }
            Event::Error(..) => assembly.open.last_mut()?.is_error = true,
            Event::Stage(rule, end) => assembly.close(rule, end)?,
            Event::Match { rule, end, is_hidden } => {
                assembly.end_operands(0, end)?;
                let yields_to_error_root = error_root.is_some() && assembly.open.len() == 1;
                if (!is_hidden || assembly.open.last()?.is_error) && !yields_to_error_root {
                    assembly.close(rule, end)?;
                }
                assembly.open.pop();
            }
            Event::GiveUp => assembly.give_up()?,
            Event::Replay(..) => {}
        }
    }
    if let Some(root) = error_root {
        assembly.nodes.close_error(root, 0, root_start..length).ok()?;
    }
    Some(assembly.nodes)
}

impl Assembly {
    fn open(&mut self, start: usize, loosest: Option<u32>) -> Option<()> {
        let first = self.nodes.first();
        let opening = Opening { start, first, is_error: false, loosest, application: None };
        try_push(&mut self.open, opening).ok()
    }

    /// Notes skipped text, and moves past it the start of each opening that has matched nothing
    /// yet.
    fn skip(&mut self, Range { start, end }: Range<usize>) {
        let unstarted = self.open.iter_mut().rev().take_while(|opening| opening.start == start);
        unstarted.for_each(|opening| opening.start = end);
        self.trailing = if start == self.trailing.end { self.trailing.start } else { start }..end;
    }

    fn span(&self, start: usize, end: usize) -> Range<usize> {
        let end = if end == self.trailing.end { self.trailing.start } else { end };
        start..end.max(start)
    }

    /// Adds a node for what the innermost opening has matched so far. The opening stays open, since
    /// left recursion may extend it.
    fn close(&mut self, rule: u32, end: usize) -> Option<()> {
        let &Opening { start, first, is_error, .. } = self.open.last()?;
        self.open.last_mut()?.is_error = false;
        let close = if is_error { Nodes::close_error } else { Nodes::close_table };
        let span = self.span(start, end);
        close(&mut self.nodes, rule, first, span).ok()
    }

    /// An operator of this `level` comes at `end`. Closes the operands that bind too tightly to
    /// take it in, and adds the nodes of the applications that end there.
    fn end_operands(&mut self, level: u32, end: usize) -> Option<()> {
        loop {
            let top = self.open.last_mut()?;
            let start = top.start;
            let first = top.first;
            if let Some((rule, sign)) = top.application.take() {
                let span = self.span(start, end);
                self.nodes.apply(rule, first, span, sign).ok()?;
            }
            if self.open.pop_if(|top| top.loosest > Some(level)).is_none() {
                return Some(());
            }
        }
    }

    /// The innermost rule did not match. Its nodes become its parent's.
    fn give_up(&mut self) -> Option<()> {
        let rule = self.open.iter().rposition(|opening| opening.loosest.is_none())?;
        let is_error = self.open.drain(rule..).any(|opening| opening.is_error);
        self.open.last_mut().into_iter().for_each(|parent| parent.is_error |= is_error);
        Some(())
    }
}
