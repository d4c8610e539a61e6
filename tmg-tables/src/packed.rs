//! A table of [`GrammarNode`]s as two byte strings.
//!
//! As an array of constant expressions, the table of a large grammar takes rustc a tenth of a second
//! in every build. A byte string takes no time, and only a rejected input has to unpack it.
//!
//! The numbers are in three sections: the letters of all words, the stages of all left recursions,
//! and the nodes. A node is the number of its kind and then its fields. A list is its length and
//! then its items, and a text is only its length, since the texts lie in the other string.

use alloc::vec::Vec;

use crate::{GrammarNode, Stage};

/// A number is written in base 32, high digits first. Its last digit counts from this character,
const LAST_DIGITS: u8 = b'0';
/// and its other digits from this one. So all are printable, and none needs an escape.
const LEADING_DIGITS: u8 = b']';

/// What [`pack`] gives.
#[derive(Clone, Copy, Default)]
pub struct PackedNodes<'g> {
    /// The kinds and fields of the nodes.
    pub numbers: &'g [u8],
    /// The names, messages and literals of the nodes, one after another.
    pub texts: &'g [u8],
}

/// The `numbers` and the `texts` of [`PackedNodes`].
#[must_use]
pub fn pack(nodes: &[GrammarNode<'_>]) -> (Vec<u8>, Vec<u8>) {
    let mut all_letters: Vec<&[u32]> = Vec::new();
    let mut all_stages: Vec<Stage<'_>> = Vec::new();
    for node in nodes {
        match node {
            GrammarNode::Word(_, letters, _) => all_letters.extend_from_slice(letters),
            GrammarNode::Grow(stages) => all_stages.extend_from_slice(stages),
            _ => {}
        }
    }
    let mut out = Writer { numbers: Vec::new(), texts: Vec::new() };
    out.put(&[all_letters.len() as u32]);
    for letter in all_letters {
        out.list(letter);
    }
    out.put(&[all_stages.len() as u32]);
    for Stage { finish, steps } in all_stages {
        out.put(&[finish.is_some().into()]).list(finish.unwrap_or(&[])).list(steps.as_flattened());
    }
    for &node in nodes {
        out.node(node);
    }
    (out.numbers, out.texts)
}

impl PackedNodes<'_> {
    /// Calls `work` once, on the nodes that were packed.
    pub fn unpack(self, work: &mut dyn FnMut(&[GrammarNode<'_>])) {
        let mut numbers = Vec::with_capacity(self.numbers.len());
        let mut high = 0;
        for &digit in self.numbers {
            if digit < LEADING_DIGITS {
                numbers.push(high | u32::from(digit - LAST_DIGITS));
                high = 0;
            } else {
                high = (high | u32::from(digit - LEADING_DIGITS)) << 5;
            }
        }
        let mut from = Reader { numbers: &numbers, texts: self.texts, letters: &[], stages: &[] };
        let letter_count = from.number();
        let mut letters = Vec::with_capacity(letter_count as usize);
        for _ in 0..letter_count {
            letters.push(from.list());
        }
        let mut stages = Vec::new();
        for _ in 0..from.number() {
            let counts = from.number() != 0;
            let finish = from.list();
            stages
                .push(Stage { finish: counts.then_some(finish), steps: from.list().as_chunks().0 });
        }
        from.letters = &letters;
        from.stages = &stages;
        // Hardly any node is shorter than three numbers.
        let mut nodes = Vec::with_capacity(from.numbers.len() / 3);
        while !from.numbers.is_empty() {
            nodes.push(from.node());
        }
        work(&nodes);
    }
}

struct Writer {
    numbers: Vec<u8>,
    texts: Vec<u8>,
}

impl Writer {
    fn put(&mut self, numbers: &[u32]) -> &mut Self {
        for &number in numbers {
            let mut shift = (number | 1).ilog2() / 5 * 5;
            while shift > 0 {
                self.numbers.push(LEADING_DIGITS + (number >> shift & 31) as u8);
                shift -= 5;
            }
            self.numbers.push(LAST_DIGITS + (number & 31) as u8);
        }
        self
    }

    fn list(&mut self, items: &[u32]) -> &mut Self {
        self.put(&[items.len() as u32]).put(items)
    }

    fn bytes(&mut self, bytes: &[u8]) -> &mut Self {
        self.texts.extend_from_slice(bytes);
        self.put(&[bytes.len() as u32])
    }

    fn text(&mut self, text: &str) -> &mut Self {
        self.bytes(text.as_bytes())
    }

    /// [`Reader::node`] must number the kinds in the same way.
    fn node(&mut self, node: GrammarNode<'_>) -> &mut Self {
        match node {
            GrammarNode::Empty => self.put(&[0]),
            GrammarNode::Fail => self.put(&[1]),
            GrammarNode::End => self.put(&[2]),
            GrammarNode::Stop(message) => self.put(&[3]).text(message),
            GrammarNode::Unwind(target) => self.put(&[4, target]),
            GrammarNode::Literal(name, bytes) => self.put(&[5]).text(name).bytes(bytes),
            GrammarNode::Class(name, flips) => self.put(&[6]).text(name).list(flips),
            GrammarNode::Word(name, letters, not_before) => {
                self.put(&[7]).text(name).put(&[letters.len() as u32]).list(not_before)
            }
            GrammarNode::Sequence(parts) => self.put(&[8]).list(parts),
            GrammarNode::Choice(alternatives) => self.put(&[9]).list(alternatives),
            GrammarNode::If(condition, then, otherwise) => {
                self.put(&[10, condition, then, otherwise])
            }
            GrammarNode::Star(body) => self.put(&[11, body]),
            GrammarNode::Loop(body) => self.put(&[12, body]),
            GrammarNode::Counted(hook, slots, body) => {
                self.put(&[13, hook]).list(slots).put(&[body])
            }
            GrammarNode::Take(name, hook, slots) => {
                self.put(&[14]).text(name).put(&[hook]).list(slots)
            }
            GrammarNode::Hook(name, hook, slots) => {
                self.put(&[15]).text(name).put(&[hook]).list(slots)
            }
            GrammarNode::Bind(body, rest) => self.put(&[16, body, rest]),
            GrammarNode::Count(body, min, max) => self.put(&[17, body, min, max]),
            GrammarNode::Grow(stages) => self.put(&[18, stages.len() as u32]),
            GrammarNode::And(body) => self.put(&[19, body]),
            GrammarNode::Not(skip, body) => self.put(&[20, skip, body]),
            GrammarNode::Farther(first, second) => self.put(&[21, first, second]),
            GrammarNode::Commit(body) => self.put(&[22, body]),
            GrammarNode::Catch(target, body) => self.put(&[23, target, body]),
            GrammarNode::Memoized(body) => self.put(&[24, body]),
            GrammarNode::Label(name, skip, body) => self.put(&[25]).text(name).put(&[skip, body]),
            GrammarNode::Skip(body) => self.put(&[26, body]),
            GrammarNode::Rule(rule, is_hidden, body) => {
                self.put(&[27, rule, is_hidden.into(), body])
            }
            GrammarNode::Stage(rule) => self.put(&[28, rule]),
            GrammarNode::Operator(level) => self.put(&[29, level]),
            GrammarNode::SignEnd(rule) => self.put(&[30, rule]),
            GrammarNode::Operand(floor) => self.put(&[31, floor]),
            GrammarNode::Recover(skip, body, instead) => self.put(&[32, skip, body, instead]),
            GrammarNode::Nest(body) => self.put(&[33, body]),
            GrammarNode::Traced(rule, body) => self.put(&[34, rule, body]),
        }
    }
}

/// What is left to read of each part of a table.
struct Reader<'t> {
    numbers: &'t [u32],
    texts: &'t [u8],
    letters: &'t [&'t [u32]],
    stages: &'t [Stage<'t>],
}

/// Splits the first `count` items off `items`.
fn take<'t, T>(items: &mut &'t [T], count: u32) -> &'t [T] {
    let (taken, rest) = items.split_at(count as usize);
    *items = rest;
    taken
}

impl<'t> Reader<'t> {
    fn number(&mut self) -> u32 {
        take(&mut self.numbers, 1)[0]
    }

    fn list(&mut self) -> &'t [u32] {
        let length = self.number();
        take(&mut self.numbers, length)
    }

    fn bytes(&mut self) -> &'t [u8] {
        let length = self.number();
        take(&mut self.texts, length)
    }

    fn text(&mut self) -> &'t str {
        core::str::from_utf8(self.bytes()).expect("a text was packed from a `str`")
    }

    fn letters(&mut self) -> &'t [&'t [u32]] {
        let count = self.number();
        take(&mut self.letters, count)
    }

    fn stages(&mut self) -> &'t [Stage<'t>] {
        let count = self.number();
        take(&mut self.stages, count)
    }

    fn node(&mut self) -> GrammarNode<'t> {
        match self.number() {
            0 => GrammarNode::Empty,
            1 => GrammarNode::Fail,
            2 => GrammarNode::End,
            3 => GrammarNode::Stop(self.text()),
            4 => GrammarNode::Unwind(self.number()),
            5 => GrammarNode::Literal(self.text(), self.bytes()),
            6 => GrammarNode::Class(self.text(), self.list()),
            7 => GrammarNode::Word(self.text(), self.letters(), self.list()),
            8 => GrammarNode::Sequence(self.list()),
            9 => GrammarNode::Choice(self.list()),
            10 => GrammarNode::If(self.number(), self.number(), self.number()),
            11 => GrammarNode::Star(self.number()),
            12 => GrammarNode::Loop(self.number()),
            13 => GrammarNode::Counted(self.number(), self.list(), self.number()),
            14 => GrammarNode::Take(self.text(), self.number(), self.list()),
            15 => GrammarNode::Hook(self.text(), self.number(), self.list()),
            16 => GrammarNode::Bind(self.number(), self.number()),
            17 => GrammarNode::Count(self.number(), self.number(), self.number()),
            18 => GrammarNode::Grow(self.stages()),
            19 => GrammarNode::And(self.number()),
            20 => GrammarNode::Not(self.number(), self.number()),
            21 => GrammarNode::Farther(self.number(), self.number()),
            22 => GrammarNode::Commit(self.number()),
            23 => GrammarNode::Catch(self.number(), self.number()),
            24 => GrammarNode::Memoized(self.number()),
            25 => GrammarNode::Label(self.text(), self.number(), self.number()),
            26 => GrammarNode::Skip(self.number()),
            27 => GrammarNode::Rule(self.number(), self.number() != 0, self.number()),
            28 => GrammarNode::Stage(self.number()),
            29 => GrammarNode::Operator(self.number()),
            30 => GrammarNode::SignEnd(self.number()),
            31 => GrammarNode::Operand(self.number()),
            32 => GrammarNode::Recover(self.number(), self.number(), self.number()),
            33 => GrammarNode::Nest(self.number()),
            34 => GrammarNode::Traced(self.number(), self.number()),
            _ => unreachable!("`Writer::node` writes no other kind"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kind_of_node_reads_back() {
        let stages = [
            Stage { finish: None, steps: &[[3, 1], [40, 1]] },
            Stage { finish: Some(&[]), steps: &[] },
            Stage { finish: Some(&[7, 8]), steps: &[[1_024, 2]] },
        ];
        let nodes = [
            GrammarNode::Empty,
            GrammarNode::Fail,
            GrammarNode::End,
            GrammarNode::Stop("stop é"),
            GrammarNode::Unwind(0),
            GrammarNode::Literal("literal é", &[0, 0xFF]),
            GrammarNode::Class("class é", &[6, 100]),
            GrammarNode::Word("word é", &[&[97, 98], &[]], &[7, 100]),
            GrammarNode::Sequence(&[8, 100]),
            GrammarNode::Choice(&[9, 100]),
            GrammarNode::If(31, 32, 1_023),
            GrammarNode::Star(1_024),
            GrammarNode::Loop(u32::MAX),
            GrammarNode::Counted(5, &[13, 100], 0),
            GrammarNode::Take("take é", 31, &[14, 100]),
            GrammarNode::Hook("hook é", 32, &[15, 100]),
            GrammarNode::Bind(1_023, 1_024),
            GrammarNode::Count(u32::MAX, 5, 0),
            GrammarNode::Grow(&stages),
            GrammarNode::And(31),
            GrammarNode::Not(32, 1_023),
            GrammarNode::Farther(1_024, u32::MAX),
            GrammarNode::Commit(5),
            GrammarNode::Catch(0, 31),
            GrammarNode::Memoized(32),
            GrammarNode::Label("label é", 1_023, 1_024),
            GrammarNode::Skip(u32::MAX),
            GrammarNode::Rule(5, true, 0),
            GrammarNode::Stage(31),
            GrammarNode::Operator(32),
            GrammarNode::SignEnd(1_023),
            GrammarNode::Operand(1_024),
            GrammarNode::Recover(u32::MAX, 5, 0),
            GrammarNode::Nest(31),
            GrammarNode::Traced(32, 1_023),
            GrammarNode::Word("", &[&[9, 10, 11, 12]], &[]),
            GrammarNode::Grow(&stages[..1]),
        ];
        let (numbers, texts) = pack(&nodes);
        assert!(numbers.iter().all(|digit| digit.escape_ascii().len() == 1));
        let mut calls = 0;
        PackedNodes { numbers: &numbers, texts: &texts }.unpack(&mut |unpacked| {
            assert_eq!(unpacked, nodes);
            calls += 1;
        });
        assert_eq!(calls, 1);
    }
}
