//! Makes two terminals of a token that is both a prefix and something else, such as `-`.
//!
//! That keeps the language if the terminal before it always tells which use it is. Only tokens that
//! are in a conflict are split, so a grammar without conflicts keeps the matrix of the textbooks.

use super::bits::{Bits, inherit};
use super::lexicon::{END, Lexicon, TerminalId};
use super::matrix::{Matrix, latest_terminals};
use super::network::{Edge, Network};
use crate::base::collections::IntoVec;

/// Gives, for each terminal and each token after it, the token's terminal; or nothing if none is split.
pub fn split(network: &mut Network, lexicon: &mut Lexicon) -> Vec<TerminalId> {
    let tokens = lexicon.len();
    let [mut in_conflict, mut as_prefix, mut otherwise]: [Bits; 3] = Default::default();
    for (left, right, _) in Matrix::new(network, tokens).conflicts() {
        in_conflict.insert(left);
        in_conflict.insert(right);
    }
    for edge in &network.edges {
        if is_prefix(edge) { &mut as_prefix } else { &mut otherwise }.insert(edge.terminal);
    }
    lexicon.prefixes = in_conflict
        .iter()
        .filter(|&token| as_prefix.contains(token) && otherwise.contains(token))
        .into_vec();
    let written: Vec<TerminalId> = network.edges.iter().map(|edge| edge.terminal).into_vec();
    // Whether one token can be split may depend on another being so.
    let predecessors = loop {
        for (edge, token) in network.edges.iter_mut().zip(&written) {
            let index = lexicon.prefixes.binary_search(token).ok().filter(|_| is_prefix(edge));
            edge.terminal = index.map_or(*token, |index| tokens + index);
        }
        if lexicon.prefixes.is_empty() {
            return Vec::new();
        }
        let predecessors = predecessors(network, lexicon.len());
        let uses = lexicon.prefixes.iter().copied().zip(tokens..);
        let is_clear = |&(token, prefix): &(TerminalId, TerminalId)| {
            predecessors[token].first_common(&predecessors[prefix]).is_none()
        };
        let clear: Vec<TerminalId> = uses.filter(is_clear).map(|(token, _)| token).into_vec();
        if std::mem::replace(&mut lexicon.prefixes, clear) == lexicon.prefixes {
            break predecessors;
        }
    };
    let terminals = lexicon.len();
    let mut splits: Vec<TerminalId> = (0..terminals).cycle().take(terminals * terminals).into_vec();
    for (&token, prefix) in lexicon.prefixes.iter().zip(tokens..) {
        predecessors[prefix].iter().for_each(|last| splits[last * terminals + token] = prefix);
    }
    splits
}

fn is_prefix(edge: &Edge) -> bool {
    edge.starts_rule() && edge.slot.is_none()
}

/// For each terminal, those that can come right before it in a sentence.
fn predecessors(network: &Network, terminals: usize) -> Vec<Bits> {
    let nullable = network.nullable();
    let may_be_empty = |edge: &Edge| edge.slot.is_none_or(|slot| nullable[slot]);
    // What can come right before each item, and what each rule can end with.
    let (mut before, mut ends) =
        (latest_terminals(network), vec![Bits::default(); network.rules.len()]);
    network.goals.iter().for_each(|&goal| _ = before[goal].insert(END));
    network.settle(|edge| {
        let enters = edge.slot.is_some_and(|slot| inherit(&mut before, slot, Some(edge.from)));
        let ends_with_own = edge.ends_rule() && !edge.starts_rule() && may_be_empty(edge);
        enters
            | (edge.ends_rule() && inherit(&mut ends, edge.rule, edge.slot))
            | (ends_with_own && ends[edge.rule].insert_all(&before[edge.from]))
    });
    let mut predecessors = vec![Bits::default(); terminals];
    for edge in &network.edges {
        let sets = edge
            .slot
            .map(|slot| &ends[slot])
            .into_iter()
            .chain(may_be_empty(edge).then(|| &before[edge.from]));
        sets.for_each(|set| _ = predecessors[edge.terminal].insert_all(set));
    }
    predecessors
}
