//! From the events of the log to the nodes of a tree.

use alloc::vec::Vec;
use core::ops::Range;

use super::log::Event;
use crate::tree::Nodes;

/// A rule that has started, or an operand or a sign in an operator table.
struct Opening {
    start: usize,
    first: usize,
    is_error: bool,
    /// For a right operand, the loosest level that it holds. No event marks its end.
    floor: Option<u32>,
    /// The rule and the sign of the application that it is so far.
    application: Option<(u32, Range<usize>)>,
}

struct Assembly {
    nodes: Nodes,
    open: Vec<Opening>,
    /// The latest skipped text, which no span ends in.
    trailing: Range<usize>,
}

/// The nodes of `events`. If the parse has failed, `error_root` takes the place of the root.
pub(super) fn assemble(events: &[Event], length: usize, error_root: Option<u32>) -> Option<Nodes> {
    let mut assembly =
        Assembly { nodes: Nodes::new(length).ok()?, open: Vec::new(), trailing: 0..0 };
    let mut root_start = 0;
    for &event in events {
        match event {
            Event::Open(start) => assembly.open(start, None)?,
            Event::Operand(floor, start) => assembly.open(start, Some(floor))?,
            Event::Operator(level, at) => {
                assembly.flush(level, at)?;
                // A sign that a stop cuts short is given up as an operand is.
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
                assembly.flush(0, end)?;
                let is_replaced = error_root.is_some() && assembly.open.len() == 1;
                if (!is_hidden || assembly.open.last()?.is_error) && !is_replaced {
                    assembly.close(rule, end)?;
                }
                assembly.open.pop();
            }
            Event::Miss => assembly.give_up()?,
            Event::Replay(..) => {}
        }
    }
    if let Some(root) = error_root {
        assembly.nodes.close_error(root, 0, root_start..length).ok()?;
    }
    Some(assembly.nodes)
}

impl Assembly {
    fn open(&mut self, start: usize, floor: Option<u32>) -> Option<()> {
        self.open.try_reserve(1).ok()?;
        let first = self.nodes.first();
        self.open.push(Opening { start, first, is_error: false, floor, application: None });
        Some(())
    }

    fn skip(&mut self, Range { start, end }: Range<usize>) {
        let unstarted = self.open.iter_mut().rev().take_while(|opening| opening.start == start);
        unstarted.for_each(|opening| opening.start = end);
        self.trailing = if start == self.trailing.end { self.trailing.start } else { start }..end;
    }

    fn span(&self, start: usize, end: usize) -> Range<usize> {
        let end = if end == self.trailing.end { self.trailing.start } else { end };
        start..end.max(start)
    }

    /// Adds the node of the innermost opening, which stays open.
    fn close(&mut self, rule: u32, end: usize) -> Option<()> {
        let &Opening { start, first, is_error, .. } = self.open.last()?;
        self.open.last_mut()?.is_error = false;
        let close = if is_error { Nodes::close_error } else { Nodes::close_table };
        let span = self.span(start, end);
        close(&mut self.nodes, rule, first, span).ok()
    }

    /// Ends the operands that cannot hold `level`, and the application in the one that can.
    fn flush(&mut self, level: u32, end: usize) -> Option<()> {
        loop {
            let top = self.open.last_mut()?;
            let (start, first) = (top.start, top.first);
            if let Some((rule, sign)) = top.application.take() {
                let span = self.span(start, end);
                self.nodes.apply(rule, first, span, sign).ok()?;
            }
            if self.open.pop_if(|top| top.floor > Some(level)).is_none() {
                return Some(());
            }
        }
    }

    /// The innermost rule did not match. Its nodes become its parent's.
    fn give_up(&mut self) -> Option<()> {
        let rule = self.open.iter().rposition(|opening| opening.floor.is_none())?;
        let is_error = self.open.drain(rule..).any(|opening| opening.is_error);
        self.open.last_mut().into_iter().for_each(|parent| parent.is_error |= is_error);
        Some(())
    }
}
