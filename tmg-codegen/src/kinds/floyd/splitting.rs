//! Makes two terminals of a token that is both a prefix and something else, as `-` is in `-1 - 2`.
//!
//! The two uses need different precedences. Splitting keeps the language if the terminal before the
//! token always tells which use it is, that is, if no terminal can come right before both. Only
//! tokens that are in a conflict are split, so a grammar without conflicts keeps the matrix that
//! the textbooks give it.

use super::lexicon::{END, Lexicon, TerminalId};
use super::matrix::PrecedenceMatrix;
use super::network::{Edge, Network, inherit};
use crate::base::collections::{Bits, IntoVec};

/// Splits the tokens that need it and allow it. Gives a square table: for each terminal and each
/// token right after it, the terminal that the token stands for. It is empty if no token is split.
pub fn split(network: &mut Network, lexicon: &mut Lexicon) -> Vec<TerminalId> {
    let first_prefix = lexicon.len();
    lexicon.prefixes = candidates(network, first_prefix);
    let written = network.edges.iter().map(|edge| edge.terminal).into_vec();
    // Whether one token can be split may depend on another being split. So split all candidates,
    // and take back those that prove unclear until the rest are clear.
    loop {
        for (id, edge) in network.edges.iter_mut().enumerate() {
            edge.terminal = match lexicon.prefixes.binary_search(&written[id]) {
                Ok(index) if is_prefix(edge) => first_prefix + index,
                _ => written[id],
            };
        }
        if lexicon.prefixes.is_empty() {
            return Vec::new();
        }
        let predecessors = predecessors(network, lexicon.len());
        let mut clear = Vec::new();
        for (index, &token) in lexicon.prefixes.iter().enumerate() {
            if predecessors[token].first_common(&predecessors[first_prefix + index]).is_none() {
                clear.push(token);
            }
        }
        if clear.len() == lexicon.prefixes.len() {
            let width = lexicon.len();
            let mut splits = (0..width).into_vec().repeat(width);
            for (index, &token) in clear.iter().enumerate() {
                for last in predecessors[first_prefix + index].members() {
                    splits[last * width + token] = first_prefix + index;
                }
            }
            return splits;
        }
        lexicon.prefixes = clear;
    }
}

/// The tokens that are in a conflict, and are used both as a prefix and in another way.
fn candidates(network: &Network, terminals: usize) -> Vec<TerminalId> {
    let mut in_conflict = Bits::default();
    for conflict in PrecedenceMatrix::new(network, terminals).conflicts() {
        in_conflict.insert(conflict.left);
        in_conflict.insert(conflict.right);
    }
    let mut as_prefix = Bits::default();
    let mut otherwise = Bits::default();
    for edge in &network.edges {
        let uses = if is_prefix(edge) { &mut as_prefix } else { &mut otherwise };
        uses.insert(edge.terminal);
    }
    let mut tokens = in_conflict.members();
    tokens.retain(|&token| as_prefix.contains(token) && otherwise.contains(token));
    tokens
}

fn is_prefix(edge: &Edge) -> bool {
    edge.starts_rule() && edge.slot.is_none()
}

/// For each terminal, those that can come right before it in an accepted input.
fn predecessors(network: &Network, terminals: usize) -> Vec<Bits> {
    let nullable = network.nullable();
    let may_lack_operand = |edge: &Edge| edge.slot.is_none_or(|slot| nullable.contains(slot));
    // What can come right before each item, and what each rule can end with.
    let mut before = network.latest_terminals();
    let mut ends = vec![Bits::default(); network.rules.len()];
    for &goal in &network.goals {
        before[goal].insert(END);
    }
    network.settle(&mut |edge| {
        let mut has_grown =
            edge.slot.is_some_and(|slot| inherit(&mut before, slot, Some(edge.from)));
        if edge.ends_rule() {
            has_grown |= inherit(&mut ends, edge.rule, edge.slot);
            if !edge.starts_rule() && may_lack_operand(edge) {
                has_grown |= ends[edge.rule].insert_all(&before[edge.from]);
            }
        }
        has_grown
    });
    let mut predecessors = vec![Bits::default(); terminals];
    for edge in &network.edges {
        if let Some(slot) = edge.slot {
            predecessors[edge.terminal].insert_all(&ends[slot]);
        }
        if may_lack_operand(edge) {
            predecessors[edge.terminal].insert_all(&before[edge.from]);
        }
    }
    predecessors
}
