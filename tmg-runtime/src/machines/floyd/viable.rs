//! After a rejection, finds the first token that no accepted input can have at its place, and the
//! tokens that could have come there.
//!
//! The tables know nothing of what lies around a handle, which is what lets chunks run apart. So
//! they may notice a fault late: in `{ "a", "b" }`, only at the `}`. This run makes the same moves,
//! but keeps for each handle only the items that the handles below it can use.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::{END, FloydAutomaton, NONE};
use crate::base::memory::try_push;
use crate::base::outcome::Miss;
use crate::base::sort::sorted_set;
use crate::error::END_OF_INPUT;

/// An index into [`ViablePrefix::sets`].
type SetId = usize;

const EMPTY: SetId = 0;
/// The set that holds only [`NONE`]. It stands for the bottom of the stack, and for an empty
/// operand.
const ONLY_NONE: SetId = 1;

/// The tokens read so far, which are the beginning of some accepted input.
pub(super) struct ViablePrefix<'a> {
    automaton: &'a FloydAutomaton<'a>,
    goal: u16,
    /// The items and the latest terminal of each open handle.
    handles: Vec<(SetId, u16)>,
    /// Each distinct set so far. A set holds either the items of a handle, or the rules that an
    /// operand may be a match of.
    sets: Vec<Vec<u16>>,
    /// The index of each set.
    numbers: BTreeMap<Vec<u16>, SetId>,
    /// The results of [`Self::advance`], by its arguments.
    known: BTreeMap<(SetId, SetId, u16, bool), SetId>,
    pub(super) steps: usize,
}

impl<'a> ViablePrefix<'a> {
    #[inline]
    pub(super) fn new(automaton: &'a FloydAutomaton<'a>, goal: u16) -> Self {
        let sets = vec![Vec::new(), vec![NONE]];
        let numbers = sets.iter().cloned().zip(0..).collect();
        Self {
            automaton,
            goal,
            handles: vec![(ONLY_NONE, END)],
            sets,
            numbers,
            known: BTreeMap::new(),
            steps: 0,
        }
    }

    /// Adds `token`, and tells whether it can come here. If not, nothing changes.
    #[inline]
    pub(super) fn extend(&mut self, token: u16) -> Result<bool, Miss> {
        let Some((kept, top)) = self.after(token) else { return Ok(false) };
        self.handles.truncate(kept);
        try_push(&mut self.handles, top).map(|()| true)
    }

    /// The tokens that can come here.
    #[inline]
    pub(super) fn viable(&mut self) -> Vec<u16> {
        (END..self.automaton.tokens).filter(|&token| self.after(token).is_some()).collect()
    }

    /// What an error calls the `viable` tokens. The label of a rule with `#[expected]` replaces the
    /// tokens that could only start that rule.
    #[inline]
    pub(super) fn names(&self, viable: &[u16]) -> Vec<String> {
        let automaton = self.automaton;
        let (items, last) = self.top();
        let label = |rule: u16| automaton.rules[usize::from(rule)].label;
        let starting = self.starting(items, |rule| label(rule).is_none());
        let mut names: Vec<&str> = starting.iter().filter_map(|&rule| label(rule)).collect();
        for &token in viable {
            let terminal = automaton.terminal(last, token);
            let starts = |&rule: &u16| {
                let mut edges = automaton.edges_from(rule);
                label(rule).is_none()
                    && edges
                        .any(|edge| edge.terminal == terminal && automaton.fits(edge.slot, NONE))
            };
            if automaton.tables.relation(last, terminal) != b'<' || starting.iter().any(starts) {
                names.push(if token == END {
                    END_OF_INPUT
                } else {
                    automaton.terminals[usize::from(token)].name
                });
            }
        }
        names.into_iter().map(String::from).collect()
    }

    #[inline]
    fn top(&self) -> (SetId, u16) {
        self.handles[self.handles.len() - 1]
    }

    /// If `token` can come here: how many handles stay open below the one that shifts it, and that
    /// one.
    #[inline]
    fn after(&mut self, token: u16) -> Option<(usize, (SetId, u16))> {
        let automaton = self.automaton;
        let mut operand = ONLY_NONE;
        let terminal = automaton.terminal(self.top().1, token);
        for index in (0..self.handles.len()).rev() {
            self.steps += 1;
            let (items, last) = self.handles[index];
            let opens = match automaton.tables.relation(last, terminal) {
                b'>' => {
                    operand = self.advance(items, operand, END, false)?;
                    continue;
                }
                b'<' => true,
                b'=' => false,
                _ => {
                    let accepts = (last, terminal) == (END, END) && self.fits(self.goal, operand);
                    return accepts.then_some((0, (ONLY_NONE, END)));
                }
            };
            return Some((
                index + usize::from(opens),
                (self.advance(items, operand, terminal, opens)?, terminal),
            ));
        }
        None
    }

    #[inline]
    fn fits(&self, slot: u16, operand: SetId) -> bool {
        self.sets[operand].iter().any(|&built| self.automaton.fits(slot, built))
    }

    /// The items that the edges for `operand` and `terminal` lead to, if there are any. The edges
    /// leave `items`, or if the terminal `opens` a handle, the starts of the rules that may come
    /// after `items`.
    #[inline]
    fn advance(
        &mut self,
        items: SetId,
        operand: SetId,
        terminal: u16,
        opens: bool,
    ) -> Option<SetId> {
        let key = (items, operand, terminal, opens);
        let set = self.known.get(&key).copied().unwrap_or_else(|| {
            let from =
                if opens { self.starting(items, |_| true) } else { self.sets[items].clone() };
            let edges = from.into_iter().flat_map(|item| self.automaton.edges_from(item));
            let taken =
                edges.filter(|edge| edge.terminal == terminal && self.fits(edge.slot, operand));
            let to: Vec<u16> = sorted_set(taken.map(|edge| edge.to).collect());
            let set = *self.numbers.entry(to).or_insert_with_key(|to| {
                self.sets.push(to.clone());
                self.sets.len() - 1
            });
            self.known.insert(key, set);
            set
        });
        Some(set).filter(|&set| set != EMPTY)
    }

    /// The rules that may start right after `items`, directly or as the first operand of another
    /// such rule. The search goes only into rules that `is_entered` allows.
    #[inline]
    fn starting(&self, items: SetId, is_entered: impl Fn(u16) -> bool) -> Vec<u16> {
        let slots = |item: u16| self.automaton.edges_from(item).map(|edge| edge.slot);
        let mut open: Vec<u16> = self.sets[items].iter().flat_map(|&item| slots(item)).collect();
        open.extend((items == ONLY_NONE).then_some(self.goal));
        let mut rules = Vec::new();
        let mut is_seen = vec![false; self.automaton.rules.len()];
        while let Some(rule) = open.pop() {
            if rule != NONE && !core::mem::replace(&mut is_seen[usize::from(rule)], true) {
                rules.push(rule);
                open.extend(slots(rule).filter(|_| is_entered(rule)));
            }
        }
        rules
    }
}
