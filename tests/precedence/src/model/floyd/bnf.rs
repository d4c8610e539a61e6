//! A grammar as plain productions, with one derivation for each way through the written rules.

use super::{Expr, Grammar, HIDDEN, name};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Symbol {
    Terminal(char),
    Nonterminal(usize),
}

/// A rule, or a group inside one.
#[derive(Default)]
pub(super) struct Nonterminal {
    pub node: Option<String>,
    pub action: Option<usize>,
    /// In the order written. Each derives some string.
    pub productions: Vec<Vec<Symbol>>,
    /// A production that leads to a string without coming back here.
    pub way_out: Option<Vec<Symbol>>,
}

/// The rules keep their numbers, and the groups follow them.
pub struct Bnf {
    pub(super) nonterminals: Vec<Nonterminal>,
}

impl Bnf {
    pub fn new(grammar: &Grammar) -> Self {
        let named = |rule| Nonterminal {
            node: (rule != HIDDEN).then(|| name(rule)),
            ..Nonterminal::default()
        };
        let mut bnf = Self { nonterminals: (0..grammar.rules.len()).map(named).collect() };
        for (rule, alternatives) in grammar.rules.iter().enumerate() {
            bnf.nonterminals[rule].productions = bnf.lower_each(alternatives, grammar.has_actions);
        }
        bnf.drop_dead_ends();
        bnf
    }

    /// Whether there is no sentence.
    pub fn is_empty(&self) -> bool {
        self.nonterminals[0].productions.is_empty()
    }

    fn lower_each(&mut self, exprs: &[Expr], has_actions: bool) -> Vec<Vec<Symbol>> {
        exprs.iter().map(|expr| self.lower(expr, has_actions)).collect()
    }

    fn lower(&mut self, expr: &Expr, has_actions: bool) -> Vec<Symbol> {
        match expr {
            Expr::Terminal(terminal) => vec![Symbol::Terminal(*terminal)],
            Expr::Call(rule) => vec![Symbol::Nonterminal(*rule)],
            Expr::Sequence(parts) => self.lower_each(parts, has_actions).concat(),
            Expr::Choice(alternatives) => {
                let productions = self.lower_each(alternatives, has_actions);
                self.group(productions, None)
            }
            Expr::Optional(body) => {
                let body = self.lower(body, has_actions);
                self.group(vec![body, Vec::new()], None)
            }
            Expr::Loop { item, separator, may_be_empty } => {
                let item = self.lower(item, has_actions);
                let itself = [Symbol::Nonterminal(self.nonterminals.len())];
                let longer = [&itself, separator.map(Symbol::Terminal).as_slice(), &item].concat();
                let some = self.group(vec![item, longer], None);
                if *may_be_empty { self.group(vec![some, Vec::new()], None) } else { some }
            }
            Expr::Action(body, id) => {
                let body = self.lower(body, has_actions);
                if has_actions { self.group(vec![body], Some(*id)) } else { body }
            }
        }
    }

    fn group(&mut self, productions: Vec<Vec<Symbol>>, action: Option<usize>) -> Vec<Symbol> {
        self.nonterminals.push(Nonterminal { action, productions, ..Nonterminal::default() });
        vec![Symbol::Nonterminal(self.nonterminals.len() - 1)]
    }

    /// After this, whatever has begun can be finished, so a chart lives exactly as long as its
    /// input is the start of a sentence.
    fn drop_dead_ends(&mut self) {
        let can_end = |production: &[Symbol], ends: &[bool]| {
            production.iter().all(|symbol| match symbol {
                Symbol::Terminal(_) => true,
                Symbol::Nonterminal(inner) => ends[*inner],
            })
        };
        let mut ends = vec![false; self.nonterminals.len()];
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for (index, each) in self.nonterminals.iter_mut().enumerate() {
                if !ends[index] {
                    each.way_out = each.productions.iter().find(|it| can_end(it, &ends)).cloned();
                    ends[index] = each.way_out.is_some();
                    has_grown |= ends[index];
                }
            }
        }
        for each in &mut self.nonterminals {
            each.productions.retain(|production| can_end(production, &ends));
        }
    }
}
