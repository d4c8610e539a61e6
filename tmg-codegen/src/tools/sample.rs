//! Random inputs of a rule. They are drawn as from a context-free grammar, which knows nothing of
//! order, greed and lookaheads, so the parser has the last word on each.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use fastrand::Rng;

use super::{EntryId, Grammars, InterpretedParser};
use crate::base::diagnostic::Diagnostics;
use crate::base::symbols::{Alphabet, SymbolSet};
use crate::check::clause::{
    BindingId, Clause, ClauseKind, Entry, Grammar, HookKind, InstanceId, OperatorTable,
};
use crate::driver::pipeline;
use crate::kinds::pushdown::syntax::WrittenAutomaton;
use crate::kinds::schema::syntax::OutcomeTable;
use crate::syntax::ast::Fixity;
use crate::theory::description::Description;

/// Draws in a row that may give nothing new, before the search ends.
const PATIENCE: usize = 4_000;
const ATTEMPTS_PER_SIZE: usize = 40;
/// The most clauses in one draw. It bounds the depth of the recursion too.
const MAX_CLAUSES: u64 = 20_000;
/// The size of something that has no match at all.
const ENDLESS: u64 = u64::MAX;

pub struct Sampler<'s> {
    parser: &'s InterpretedParser<'s>,
    grammar: &'s Grammar,
    entry: &'s Entry,
    rng: Rng,
    /// For each instance, the fewest clauses in a match of it.
    sizes: Vec<u64>,
    /// How often each alternative has been drawn, and those that stand in some sample.
    draws: HashMap<*const Clause, usize>,
    covered: HashSet<*const Clause>,
    found: HashSet<Vec<u8>>,

    draw: Draw,
}

#[derive(Default)]
struct Draw {
    text: Vec<u8>,
    clauses: u64,
    /// After so many clauses, each choice takes its shortest way.
    budget: u64,
    /// One skipping in so many reads something, beside those between two words.
    spacing: usize,
    is_skipping: bool,
    alternatives: Vec<*const Clause>,
    bound: HashMap<BindingId, Range<usize>>,
}

impl Grammars {
    /// The rules as they are written, and the index of an entry among theirs. A block that has no such rules is converted.
    pub(super) fn clauses_to_draw(&self, id: EntryId) -> (Grammar, usize) {
        let block = self.block(id.block);
        let has_no_rules = block.attributes.special::<OutcomeTable>().is_some()
            || block.rules[0].body.special::<WrittenAutomaton>().is_some();
        let converted = match has_no_rules.then(|| self.describe(id)) {
            Some(Ok(Description::Pushdown(automaton, _))) => {
                automaton.to_cfg().map(|cfg| cfg.print("converted"))
            }
            Some(Ok(Description::Schema(schema))) => {
                schema.to_gts().ok().map(|gts| gts.print("converted"))
            }
            _ => None,
        };
        let converted =
            converted.and_then(|text| Self::new("converted.tmg".as_ref(), text.as_bytes()).ok());
        let expand = |blocks| pipeline::expand(blocks, &mut Diagnostics::default()).grammar;
        if let Some(converted) = &converted {
            return (expand(&converted.units[0]), 0);
        }
        let grammar = expand(&self.units[id.block.unit]);
        let before =
            grammar.entries.iter().filter(|entry| entry.definition.block < id.block.block).count();
        (grammar, before + id.entry)
    }
}

impl<'s> Sampler<'s> {
    pub(super) fn new(
        parser: &'s InterpretedParser<'s>,
        grammar: &'s Grammar,
        entry: &'s Entry,
        seed: u64,
    ) -> Self {
        let (instances, (draws, covered, found, draw)) = (&grammar.instances, Default::default());
        let sizes = vec![ENDLESS; instances.len()];
        let mut own = Self {
            parser,
            grammar,
            entry,
            rng: Rng::with_seed(seed),
            sizes,
            draws,
            covered,
            found,

            draw,
        };
        let order = crate::base::graph::postorder(&grammar.call_graph(), 0..instances.len());
        let shrink = |own: &mut Self, id: InstanceId| {
            let size = own.size(&instances[id].body);
            std::mem::replace(&mut own.sizes[id], size) != size
        };
        while order.iter().fold(false, |has_changed, &id| shrink(&mut own, id) | has_changed) {}
        own
    }

    fn size(&self, clause: &Clause) -> u64 {
        let sum = |clauses: &[&Clause]| {
            clauses.iter().fold(0, |sum: u64, clause| sum.saturating_add(self.size(clause)))
        };
        let inside = match &clause.kind {
            ClauseKind::Fail | ClauseKind::Stop(_) | ClauseKind::Unwind(_) => ENDLESS,
            ClauseKind::Terminal(terminal) if terminal.letters.iter().any(SymbolSet::is_empty) => {
                ENDLESS
            }
            // Nothing that needs Rust could be checked.
            ClauseKind::Counted { .. } => ENDLESS,
            &ClauseKind::Hook(hook)
                if !matches!(self.grammar.hooks[hook].kind, HookKind::BackReference) =>
            {
                ENDLESS
            }
            ClauseKind::Skip(_) | ClauseKind::And(_) | ClauseKind::Not { .. } => 0,
            ClauseKind::Call(callee) | ClauseKind::Operand(callee, _) => self.sizes[*callee],
            ClauseKind::Choice(alternatives) => {
                alternatives.iter().map(|clause| self.size(clause)).min().unwrap_or(ENDLESS)
            }
            ClauseKind::If(parts) => sum(&[&parts[0], &parts[1]]).min(self.size(&parts[2])),
            ClauseKind::Repeat { body, min, .. } => self.size(body).saturating_mul((*min).into()),
            ClauseKind::List { item, .. } => self.size(item),
            ClauseKind::Table(table) => self.size(&table.atom),
            _ => sum(&clause.children()),
        };
        inside.saturating_add(1)
    }

    /// Adds a match of `clause` to the draw, or gives it up.
    fn clause(&mut self, clause: &'s Clause) -> Option<()> {
        self.draw.clauses += 1;
        if self.draw.clauses > MAX_CLAUSES {
            return None;
        }
        let grammar = self.grammar;
        match &clause.kind {
            ClauseKind::Fail | ClauseKind::Stop(_) | ClauseKind::Unwind(_) => return None,
            ClauseKind::Terminal(terminal) => {
                terminal.letters.iter().try_for_each(|letter| self.symbol(letter))?
            }
            &ClauseKind::Skip(skipping) => self.skip(skipping)?,
            ClauseKind::Call(callee) => self.clause(&grammar.instances[*callee].body)?,
            ClauseKind::Choice(alternatives) => {
                let alternative = self.choose(alternatives.iter().collect())?;
                self.clause(alternative)?;
            }
            ClauseKind::If(parts) => {
                let branch = self.choose(vec![&parts[1], &parts[2]])?;
                let condition = std::ptr::eq(branch, &parts[1]).then_some(&parts[0]);
                condition.into_iter().chain([branch]).try_for_each(|clause| self.clause(clause))?;
            }
            &ClauseKind::Repeat { ref body, min, max, .. } => {
                for turn in 0..max.unwrap_or(u32::MAX) {
                    if turn >= min && !self.takes_turn(body, max == Some(1)) {
                        break;
                    }
                    self.clause(body)?;
                }
            }
            ClauseKind::List { item, separator } => {
                self.clause(item)?;
                while self.takes_turn(separator, false) {
                    self.clause(separator).and_then(|()| self.clause(item))?;
                }
            }
            ClauseKind::Bind { binding, body } => {
                let start = self.draw.text.len();
                self.clause(body)?;
                self.draw.bound.insert(*binding, start..self.draw.text.len());
            }
            &ClauseKind::Hook(hook) => {
                let bound =
                    self.draw.bound.get(&grammar.hooks[hook].uses.first()?.binding)?.clone();
                let bound = self.draw.text[bound].trim_ascii_start().to_vec();
                self.draw.text.extend(bound);
            }
            ClauseKind::Table(table) => self.expression(table)?,
            &ClauseKind::Operand(id, _) if !clause.is_left_operand() => {
                self.operand(grammar.instances[id].table()?)?
            }
            ClauseKind::And(_) | ClauseKind::Not { .. } => {}
            _ => clause.children().into_iter().try_for_each(|part| self.clause(part))?,
        }
        Some(())
    }

    fn has_room(&self) -> bool {
        self.draw.clauses < self.draw.budget
    }

    fn takes_turn(&mut self, body: &Clause, is_only: bool) -> bool {
        self.has_room()
            && self.size(body) <= MAX_CLAUSES
            && self.rng.u8(..10) < if is_only { 4 } else { 6 }
    }

    /// One that no sample has yet, unless it has failed too often; or else any.
    fn choose(&mut self, mut alternatives: Vec<&'s Clause>) -> Option<&'s Clause> {
        alternatives.retain(|clause| self.size(clause) <= MAX_CLAUSES);
        self.rng.shuffle(&mut alternatives);
        let is_wanted = |&clause: &&Clause| {
            let clause: *const Clause = clause;
            !self.covered.contains(&clause)
                && self.draws.get(&clause).is_none_or(|&draws| draws < 3)
        };
        let chosen = match self.has_room() {
            true => alternatives.iter().copied().find(is_wanted).or(alternatives.first().copied()),
            false => alternatives.into_iter().min_by_key(|clause| self.size(clause)),
        }?;
        *self.draws.entry(chosen).or_default() += 1;
        self.draw.alternatives.push(chosen);
        Some(chosen)
    }

    /// An operand, and then some operators that follow one.
    fn expression(&mut self, table: &'s OperatorTable) -> Option<()> {
        self.operand(table)?;
        let suffixes: Vec<&Clause> = table
            .operators
            .iter()
            .filter(|operator| operator.fixity != Fixity::Prefix)
            .map(|operator| &operator.body)
            .collect();
        while !suffixes.is_empty() && self.has_room() && self.rng.bool() {
            let operator = self.choose(suffixes.clone())?;
            self.clause(operator)?;
        }
        Some(())
    }

    fn operand(&mut self, table: &'s OperatorTable) -> Option<()> {
        let prefixes: Vec<&Clause> = table.prefixes().map(|operator| &operator.body).collect();
        let is_prefixed = !prefixes.is_empty() && self.has_room() && self.rng.u8(..4) == 0;
        let operand = if is_prefixed { self.choose(prefixes)? } else { &table.atom };
        self.clause(operand)
    }

    /// Two words may need something between them. The shortest way to skip is mostly a blank.
    fn skip(&mut self, skipping: InstanceId) -> Option<()> {
        let is_after_word =
            self.draw.text.last().is_some_and(|&last| {
                last.is_ascii_alphanumeric() || last == b'_' || !last.is_ascii()
            });
        let is_free = self.rng.usize(..self.draw.spacing) == 0;
        let ClauseKind::Repeat { body, .. } = &self.grammar.instances[skipping].body.kind else {
            return Some(());
        };
        if self.draw.is_skipping
            || !(is_free || (is_after_word && !self.draw.spacing.is_multiple_of(4)))
        {
            return Some(());
        }
        // A comment may take in what comes after it, so most draws have none.
        let budget =
            if is_free && self.draw.spacing.is_multiple_of(5) { self.draw.budget } else { 0 };
        let outer = std::mem::replace(&mut self.draw.budget, budget);
        self.draw.is_skipping = true;
        self.clause(body)?;
        (self.draw.budget, self.draw.is_skipping) = (outer, false);
        Some(())
    }

    /// Mostly one that can be read, where the class has any.
    fn symbol(&mut self, class: &SymbolSet) -> Option<()> {
        let printable = class.intersection(&SymbolSet::of([(0x20, 0x7E)]));
        let is_plain = !printable.is_empty() && (self.rng.u8(..8) > 0 || !self.has_room());
        let ranges: Vec<(u32, u32)> = if is_plain { &printable } else { class }.ranges().collect();
        let symbol = match is_plain {
            true => self.rng.choice(
                ranges.into_iter().flat_map(|(low, high)| low..=high).collect::<Vec<u32>>(),
            )?,
            false => self.rng.choice(ranges).map(|(low, high)| self.rng.u32(low..=high))?,
        };
        let alphabet = if self.parser.reads_text() { Alphabet::Text } else { Alphabet::Bytes };
        alphabet.encode(symbol, &mut self.draw.text);
        Some(())
    }

    fn is_accepted(&self) -> bool {
        self.parser.parse(&self.draw.text[..], false).is_ok_and(|parse| parse.errors.is_empty())
    }
}

/// Distinct inputs that the rule accepts, until no new one can be found.
impl Iterator for Sampler<'_> {
    type Item = Vec<u8>;

    fn next(&mut self) -> Option<Vec<u8>> {
        if self.size(&self.entry.prefix) > MAX_CLAUSES {
            return None;
        }
        // A small language needs ever longer samples.
        let (growth, mut budget) = (1 + self.found.len() as u64 / 200, 0);
        for attempt in 0..PATIENCE {
            // Short draws are accepted more often, so a size gets many, and at first must be met.
            if attempt % ATTEMPTS_PER_SIZE == 0 {
                budget = growth << self.rng.u32(3..10);
            }
            let least = if attempt % ATTEMPTS_PER_SIZE < ATTEMPTS_PER_SIZE * 3 / 4 {
                budget / 2
            } else {
                0
            };
            self.draw = Draw { budget, spacing: self.rng.usize(3..40), ..Draw::default() };
            let is_drawn = self.clause(&self.entry.prefix).is_some() && self.draw.clauses >= least;
            if is_drawn && !self.found.contains(&self.draw.text) && self.is_accepted() {
                self.covered.extend(&self.draw.alternatives);
                self.found.insert(self.draw.text.clone());
                return Some(std::mem::take(&mut self.draw.text));
            }
        }
        None
    }
}
