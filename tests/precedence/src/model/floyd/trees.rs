//! Tells whether a tree belongs to some derivation. There can be too many derivations to list, or
//! no end of them, so each node is matched against its rule instead.

use std::collections::{BTreeMap, BTreeSet};

use super::{Expr, Grammar, HIDDEN, is_token_rule, name};
use crate::model::Node;

/// The next token, and the index of the next child.
type Place = (usize, usize);
type Places = BTreeSet<Place>;

impl Grammar {
    pub fn has_tree(&self, sentence: &[char], nodes: &[Node]) -> bool {
        let fits = |(index, node): (usize, &Node)| {
            let Some(rule) = (0..self.rules.len()).find(|&rule| name(rule) == node.name) else {
                // A token, which its parent has checked.
                return node.descendants == 0;
            };
            let mut matcher = Matcher { grammar: self, sentence, nodes, hidden: BTreeMap::new() };
            let ends = matcher.choice(&self.rules[rule], &[(node.span.start, index + 1)].into());
            ends.contains(&(node.span.end, index + 1 + node.descendants))
        };
        nodes
            .first()
            .is_some_and(|root| *root == Node::new(name(0), 0..sentence.len(), nodes.len() - 1))
            && nodes.iter().enumerate().all(fits)
    }
}

struct Matcher<'a> {
    grammar: &'a Grammar,
    sentence: &'a [char],
    nodes: &'a [Node],
    /// Where the hidden rule is known to end, by where it starts.
    hidden: BTreeMap<Place, Places>,
}

impl Matcher<'_> {
    /// Everywhere that `expr` can end, having started at one of these places.
    fn ends(&mut self, expr: &Expr, starts: &Places) -> Places {
        match expr {
            Expr::Terminal(terminal) => self.terminal(*terminal, starts),
            Expr::Call(HIDDEN) => starts.iter().flat_map(|&start| self.hidden(start)).collect(),
            Expr::Call(rule) => {
                starts.iter().filter_map(|&start| self.child(&name(*rule), start)).collect()
            }
            Expr::Sequence(parts) => {
                parts.iter().fold(starts.clone(), |places, part| self.ends(part, &places))
            }
            Expr::Choice(alternatives) => self.choice(alternatives, starts),
            Expr::Optional(body) => &self.ends(body, starts) | starts,
            Expr::Loop { item, separator, may_be_empty } => {
                let mut ends = if *may_be_empty { starts.clone() } else { Places::new() };
                let mut turn = self.ends(item, starts);
                // This ends, because each further turn reads a token.
                while !turn.is_empty() {
                    ends.extend(&turn);
                    if let Some(separator) = separator {
                        turn = self.terminal(*separator, &turn);
                    }
                    turn = self.ends(item, &turn);
                }
                ends
            }
            Expr::Action(body, _) => self.ends(body, starts),
        }
    }

    fn choice(&mut self, alternatives: &[Expr], starts: &Places) -> Places {
        alternatives.iter().flat_map(|alternative| self.ends(alternative, starts)).collect()
    }

    fn terminal(&self, terminal: char, starts: &Places) -> Places {
        let end = |&(token, child): &Place| {
            let end = (token + 1, child + usize::from(is_token_rule(terminal)));
            let has_node = || self.child(&terminal.to_string(), (token, child)) == Some(end);
            (self.sentence.get(token) == Some(&terminal)
                && (!is_token_rule(terminal) || has_node()))
            .then_some(end)
        };
        starts.iter().filter_map(end).collect()
    }

    /// Steps over the next child, if it has this name and starts here.
    fn child(&self, name: &str, (token, child): Place) -> Option<Place> {
        let node = self.nodes.get(child).filter(|node| node.name == name)?;
        (node.span.is_empty() || node.span.start == token)
            .then(|| (token + node.span.len(), child + 1 + node.descendants))
    }

    /// The rule may call itself before it reads anything, so its ends are grown until they stay.
    fn hidden(&mut self, start: Place) -> Places {
        if let Some(ends) = self.hidden.get(&start) {
            return ends.clone();
        }
        let mut ends = Places::new();
        while self.hidden.insert(start, ends.clone()).as_ref() != Some(&ends) {
            ends = self.choice(&self.grammar.rules[HIDDEN], &[start].into());
        }
        ends
    }
}
