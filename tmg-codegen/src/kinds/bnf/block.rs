//! From a `bnf` block to plain BNF.
//!
//! Each group and each loop becomes a nonterminal of its own: `a = b*` becomes `a = x` and
//! `x = () | x b`. Every operator is spelled out in a way that adds no ambiguity.

use super::{Bnf, Cfg, CfgSymbol, Letter, Nonterminal, check_size, is_deterministic, predictive};
use crate::base::collections::{IntoVec, Map};
use crate::base::diagnostic::{Diagnostics, Lint};
use crate::base::graph;
use crate::check::clause::{Clause, ClauseKind, Grammar, InstanceId, Origin, Terminal};
use crate::check::lints;
use crate::syntax::ast::Block;

/// The model of the block with this index. Gives `None` if there is a fault, in this block or
/// another. If the block is LL(1), its rules in `grammar` are rewritten for ordered choice.
pub fn read(
    blocks: &[Block],
    index: usize,
    grammar: &mut Grammar,
    diagnostics: &mut Diagnostics,
) -> Option<Bnf> {
    if diagnostics.has_errors() {
        return None;
    }
    let block = &blocks[index];
    let starts = grammar.entries_of(index).iter().map(|entry| entry.instance).into_vec();
    let live = graph::postorder(&grammar.call_graph(), starts.clone());
    let cfg = spell(block, grammar, &live, &starts);
    let grounded = cfg.grounded(|_| true);
    for (nonterminal, &id) in live.iter().enumerate() {
        let instance = &grammar.instances[id];
        // A rule that is just `fail` is meant to match no input.
        if grounded[nonterminal].is_none() && !matches!(instance.body.kind, ClauseKind::Fail) {
            let name = &block.rules[instance.definition.rule].name;
            let level = lints::level(blocks, instance.definition, Lint::UnusedRule);
            let message = format!("the rule `{}` can never end", name.text);
            let help = "give it an alternative that ends".into();
            diagnostics.lint(Lint::UnusedRule, level, name.loc, message, help);
        }
    }
    let cfg = cfg.trimmed();
    let Err(conflict) = predictive::order(block, grammar, &live) else {
        return Some(Bnf { cfg, conflict: None });
    };
    if is_deterministic(block) {
        let help = "let the next symbol decide, as by factoring out a common start";
        conflict.report(help, diagnostics);
    }
    check_size(&cfg, block, diagnostics).then_some(Bnf { cfg, conflict: Some(conflict) })
}

/// The grammar of the `live` instances: those that the entries lead to. They become its first
/// nonterminals, in the same order.
fn spell(block: &Block, grammar: &Grammar, live: &[InstanceId], starts: &[InstanceId]) -> Cfg {
    let mut nonterminals = Vec::new();
    let mut numbers = Map::new();
    for &id in live {
        let rule = grammar.instances[id].definition.rule;
        let is_node = grammar.instances[id].origin == Origin::Rule
            && !block.rules[rule].name.text.starts_with('_');
        numbers.insert(id, nonterminals.len());
        nonterminals.push(Nonterminal { rule, is_node, alternatives: Vec::new() });
    }
    let names = block.rules.iter().map(|rule| rule.name.text.clone()).into_vec();
    let starts = starts.iter().map(|start| numbers[start]).into_vec();
    let cfg = Cfg { alphabet: block.alphabet, names, nonterminals, starts };
    let mut speller = Speller { cfg, numbers, rule: 0 };
    for (nonterminal, &id) in live.iter().enumerate() {
        let instance = &grammar.instances[id];
        speller.rule = instance.definition.rule;
        speller.cfg.nonterminals[nonterminal].alternatives = speller.alternatives(&instance.body);
    }
    speller.cfg
}

/// Spells out clauses in plain BNF. Its methods give rows of symbols, and add the nonterminals that
/// those need.
struct Speller {
    cfg: Cfg,
    /// The nonterminal of each instance.
    numbers: Map<InstanceId, usize>,
    /// The rule of the source that new nonterminals belong to.
    rule: usize,
}

impl Speller {
    /// A call of a new nonterminal with these alternatives.
    fn part(&mut self, alternatives: Vec<Vec<CfgSymbol>>) -> Vec<CfgSymbol> {
        vec![CfgSymbol::Call(self.cfg.add(self.rule, alternatives))]
    }

    fn alternatives(&mut self, clause: &Clause) -> Vec<Vec<CfgSymbol>> {
        if !matches!(clause.kind, ClauseKind::Choice(_) | ClauseKind::Fail) {
            return vec![self.symbols(clause)];
        }
        let mut alternatives = Vec::new();
        for alternative in clause.children() {
            alternatives.append(&mut self.alternatives(alternative));
        }
        alternatives
    }

    fn symbols(&mut self, clause: &Clause) -> Vec<CfgSymbol> {
        match &clause.kind {
            ClauseKind::Terminal(terminal) => self.letters(terminal),
            ClauseKind::Call(callee) => vec![CfgSymbol::Call(self.numbers[callee])],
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
                let item = self.single(item);
                let separator = self.symbols(separator);
                self.list(item.clone(), [separator, item].concat())
            }
            _ => {
                let mut symbols = Vec::new();
                for part in clause.children() {
                    symbols.append(&mut self.symbols(part));
                }
                symbols
            }
        }
    }

    /// `clause` as a row of one symbol, which is cheap to copy.
    fn single(&mut self, clause: &Clause) -> Vec<CfgSymbol> {
        let symbols = self.symbols(clause);
        if symbols.len() == 1 { symbols } else { self.part(vec![symbols]) }
    }

    fn letters(&self, terminal: &Terminal) -> Vec<CfgSymbol> {
        let mut letters = Vec::new();
        for (place, set) in terminal.letters.iter().enumerate() {
            let name =
                if place == 0 { terminal.name.clone() } else { self.cfg.alphabet.spell(set) };
            letters.push(CfgSymbol::Letter(Letter { set: set.clone(), name, place }));
        }
        letters
    }

    /// `first turn*`, by left recursion, which is the cheapest for Earley's algorithm.
    fn list(&mut self, first: Vec<CfgSymbol>, turn: Vec<CfgSymbol>) -> Vec<CfgSymbol> {
        let itself = vec![CfgSymbol::Call(self.cfg.nonterminals.len())];
        self.part(vec![first, [itself, turn].concat()])
    }

    fn twice(&mut self, body: Vec<CfgSymbol>) -> Vec<CfgSymbol> {
        self.part(vec![[body.clone(), body].concat()])
    }

    /// `body{turns}`. A large count is halved by taking the turns in pairs, so the grammar stays
    /// small.
    fn exactly(&mut self, body: Vec<CfgSymbol>, turns: u32) -> Vec<CfgSymbol> {
        if turns <= 4 {
            return vec![body; turns as usize].concat();
        }
        let pair = self.twice(body.clone());
        [self.exactly(pair, turns / 2), self.exactly(body, turns % 2)].concat()
    }

    /// `body{0, turns}`, with one derivation for each number of turns. Up to `2n + 1` turns are up
    /// to `n` pairs and perhaps one more. Up to `2n` are none, or one and then up to `2n - 1`.
    fn at_most(&mut self, body: Vec<CfgSymbol>, turns: u32) -> Vec<CfgSymbol> {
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
