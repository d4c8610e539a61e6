//! The tree of an accepted input.
//!
//! The walk goes down from the start variable, and at each choice asks the automaton which calls
//! succeed. The automaton memoizes its answers, so this takes linear time.

use alloc::vec::Vec;

use super::automaton::TsAutomaton;
use super::{Form, Role, SUCCESS, Variable};
use crate::tree::{Nodes, Records};

enum Task {
    /// A variable that is known to succeed, and the position of the call.
    Visit(u32, usize),
    /// A node to add: its rule, the index of its first descendant, its start and its end.
    Close(u32, usize, usize, usize),
}

impl TsAutomaton<'_, ()> {
    /// Gives `None` if memory runs out.
    #[inline]
    pub(super) fn derive(&mut self, start: u32) -> Option<Records> {
        let schema = self.schema;
        let length = self.input.len();
        let mut nodes = Nodes::new(length).ok()?;
        let mut tasks = Vec::from([Task::Visit(start, 0)]);
        while let Some(task) = tasks.pop() {
            let (variable, at) = match task {
                Task::Visit(variable, at) => (variable, at),
                Task::Close(rule, first, start, end) => {
                    nodes.close(rule, first, start.min(length)..end.min(length)).ok()?;
                    continue;
                }
            };
            let Variable(form, role, rule, _) = schema.variables[variable as usize];
            // The root is a node even if its rule is hidden. No other call of the start variable at
            // 0 can be part of a match, since that would be a loop.
            let is_node = role == Role::Node || (variable, at) == (start, 0);
            tasks.try_reserve(3).ok()?;
            if is_node {
                tasks.push(Task::Close(rule, nodes.first(), at, self.run(variable, at).ok()?.1));
            }
            let calls = match form {
                Form::Either(first, then, otherwise) => match self.run(first, at).ok()? {
                    (SUCCESS, end) if self.run(then, end).ok()?.0 == SUCCESS => {
                        [Some((then, end)), Some((first, at))]
                    }
                    _ => [Some((otherwise, at)), None],
                },
                Form::Branch(first, arms) => {
                    let (outcome, end) = self.run(first, at).ok()?;
                    let arm = arms[outcome as usize];
                    let has_matched = schema.is_success(self.run(arm, end).ok()?.0);
                    [
                        has_matched.then_some((arm, end)),
                        schema.is_success(outcome).then_some((first, at)),
                    ]
                }
                _ => [None; 2],
            };
            tasks.extend(calls.into_iter().flatten().map(|(callee, at)| Task::Visit(callee, at)));
        }
        nodes.into_preorder().ok()
    }
}
