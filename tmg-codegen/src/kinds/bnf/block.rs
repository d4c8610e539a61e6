//! From a `bnf` block to plain BNF. Each operator is spelled out so that it adds no ambiguity.

use std::collections::HashMap;

use super::{Bnf, Cfg, Letter, Nonterminal, Symbol, predictive};
use crate::base::collections::IntoVec;
use crate::base::diagnostic::{Diagnostics, Lint};
use crate::base::graph;
use crate::base::symbols::SymbolSet;
use crate::check::clause::{Clause, ClauseKind, Grammar, InstanceId, Origin, Terminal};
use crate::check::lints;
use crate::syntax::ast::Block;

/// Gives `None` if there is a fault, in this block or another.
pub fn of_block(
    blocks: &[Block],
    index: usize,
    grammar: &mut Grammar,
    diagnostics: &mut Diagnostics,
) -> Option<Bnf> {
    if diagnostics.has_errors() {
        return None;
    }
    let block = &blocks[index];
    let entries = grammar.entries.iter().filter(|entry| entry.definition.block == index);
    let starts: Vec<InstanceId> = entries.map(|entry| entry.instance).into_vec();
    let live = graph::postorder(&grammar.call_graph(), starts.iter().copied());
    let ids: HashMap<InstanceId, usize> = live.iter().copied().zip(0..).collect();
    let declare = |&id: &InstanceId| {
        let (instance, rule) = (&grammar.instances[id], grammar.instances[id].definition.rule);
        let is_node =
            instance.origin == Origin::Rule && !block.rules[rule].name.text.starts_with('_');
        Nonterminal { rule, is_node, alternatives: Vec::new() }
    };
    let cfg = Cfg {
        alphabet: block.alphabet,
        names: block.rules.iter().map(|rule| rule.name.text.clone()).into_vec(),
        nonterminals: live.iter().map(declare).into_vec(),
        starts: starts.iter().map(|start| ids[start]).into_vec(),
    };
    let mut speller = Speller { cfg, ids, rule: 0 };
    for (own, &id) in live.iter().enumerate() {
        speller.rule = grammar.instances[id].definition.rule;
        speller.cfg.nonterminals[own].alternatives =
            speller.alternatives(&grammar.instances[id].body);
    }
    let ends = speller.cfg.grounded(|_| true);
    for (&id, _) in live.iter().zip(ends).filter(|&(&id, end)| {
        end.is_none() && !matches!(grammar.instances[id].body.kind, ClauseKind::Fail)
    }) {
        let (definition, help) =
            (grammar.instances[id].definition, "give it an alternative that ends".into());
        let (name, level) = (
            &block.rules[definition.rule].name,
            lints::level(blocks, definition, Lint::UnusedRule),
        );
        diagnostics.lint(
            Lint::UnusedRule,
            level,
            name.loc,
            format!("the rule `{}` can never end", name.text),
            help,
        );
    }
    let conflict = predictive::order(block, grammar, &live).err();
    if let Some(conflict) = conflict.as_ref().filter(|_| super::is_deterministic(block)) {
        conflict
            .report("let the next symbol decide, as by factoring out a common start", diagnostics);
    }
    let cfg = speller.cfg.trimmed();
    (conflict.is_none() || super::check_size(&cfg, block, diagnostics))
        .then_some(Bnf { cfg, conflict })
}

struct Speller {
    cfg: Cfg,
    ids: HashMap<InstanceId, usize>,
    rule: usize,
}

impl Speller {
    fn part(&mut self, alternatives: Vec<Vec<Symbol>>) -> Vec<Symbol> {
        vec![Symbol::Call(self.cfg.add(self.rule, alternatives))]
    }

    fn alternatives(&mut self, clause: &Clause) -> Vec<Vec<Symbol>> {
        match &clause.kind {
            ClauseKind::Choice(alternatives) => {
                alternatives.iter().flat_map(|own| self.alternatives(own)).into_vec()
            }
            ClauseKind::Fail => Vec::new(),
            _ => vec![self.symbols(clause)],
        }
    }

    fn symbols(&mut self, clause: &Clause) -> Vec<Symbol> {
        match &clause.kind {
            ClauseKind::Terminal(terminal) => self.letters(terminal),
            ClauseKind::Call(callee) => vec![Symbol::Call(self.ids[callee])],
            ClauseKind::Choice(_) | ClauseKind::Fail => {
                let alternatives = self.alternatives(clause);
                self.part(alternatives)
            }
            &ClauseKind::Repeat { ref body, min, max, .. } => {
                let body = self.single(body);
                let rest = match max {
                    None => self.list(Vec::new(), body.clone()),
                    Some(max) => self.at_most(body.clone(), max - min),
                };
                [self.exactly(body, min), rest].concat()
            }
            ClauseKind::List { item, separator } => {
                let (item, separator) = (self.single(item), self.symbols(separator));
                self.list(item.clone(), [separator, item].concat())
            }
            _ => clause.children().into_iter().flat_map(|part| self.symbols(part)).into_vec(),
        }
    }

    /// One symbol, which may be copied.
    fn single(&mut self, clause: &Clause) -> Vec<Symbol> {
        let symbols = self.symbols(clause);
        if symbols.len() == 1 { symbols } else { self.part(vec![symbols]) }
    }

    fn letters(&self, terminal: &Terminal) -> Vec<Symbol> {
        let letter = |(place, set): (usize, &SymbolSet)| {
            let name =
                if place == 0 { terminal.name.clone() } else { self.cfg.alphabet.spell(set) };
            Symbol::Letter(Letter { set: set.clone(), name, place })
        };
        terminal.letters.iter().enumerate().map(letter).into_vec()
    }

    /// `first turn*`, by left recursion, which Earley's algorithm likes best.
    fn list(&mut self, first: Vec<Symbol>, turn: Vec<Symbol>) -> Vec<Symbol> {
        let own = vec![Symbol::Call(self.cfg.nonterminals.len())];
        self.part(vec![first, [own, turn].concat()])
    }

    fn twice(&mut self, body: Vec<Symbol>) -> Vec<Symbol> {
        self.part(vec![[body.clone(), body].concat()])
    }

    /// Counts go by their binary digits, so a large one stays small.
    fn exactly(&mut self, body: Vec<Symbol>, turns: u32) -> Vec<Symbol> {
        if turns <= 4 {
            return vec![body; turns as usize].concat();
        }
        let pair = self.twice(body.clone());
        [self.exactly(pair, turns / 2), self.exactly(body, turns % 2)].concat()
    }

    fn at_most(&mut self, body: Vec<Symbol>, turns: u32) -> Vec<Symbol> {
        if turns == 0 {
            return Vec::new();
        }
        if turns.is_multiple_of(2) || turns < 8 {
            let rest = self.at_most(body.clone(), turns - 1);
            return self.part(vec![[body, rest].concat(), Vec::new()]);
        }
        let pair = self.twice(body.clone());
        [self.at_most(pair, turns / 2), self.at_most(body, 1)].concat()
    }
}
