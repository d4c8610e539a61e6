//! Random inputs of a rule. They are drawn as from a context-free grammar, which knows nothing of
//! order, greed and lookaheads, so the parser has the last word on each.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use fastrand::Rng;

use super::description::Description;
use super::{EntryId, Grammars, Parser};
use crate::check;
use crate::check::term::{BindingId, Entry, Grammar, HookKind, InstanceId, Table, Term, TermKind};
use crate::diagnostic::Diagnostics;
use crate::symbols::{Alphabet, SymbolSet};
use crate::syntax::ast::{BlockKind, Fixity};

/// Draws in a row that may give nothing new, before the search ends.
const PATIENCE: usize = 4_000;
const ATTEMPTS_PER_SIZE: usize = 40;
/// The most terms in one draw. It bounds the depth of the recursion too.
const MAX_TERMS: u64 = 20_000;
/// The size of something that has no match at all.
const ENDLESS: u64 = u64::MAX;

pub struct Sampler<'s> {
    parser: &'s Parser<'s>,
    grammar: &'s Grammar,
    entry: &'s Entry,
    rng: Rng,
    /// For each instance, the fewest terms in a match of it.
    sizes: Vec<u64>,
    /// How often each alternative has been drawn, and those that stand in some sample.
    draws: HashMap<*const Term, usize>,
    covered: HashSet<*const Term>,
    found: HashSet<Vec<u8>>,

    draw: Draw,
}

#[derive(Default)]
struct Draw {
    text: Vec<u8>,
    terms: u64,
    /// After so many terms, each choice takes its shortest way.
    budget: u64,
    /// One skipping in so many reads something, beside those between two words.
    spacing: usize,
    is_skipping: bool,
    alternatives: Vec<*const Term>,
    bound: HashMap<BindingId, Range<usize>>,
}

impl Grammars {
    /// The rules as they are written, and the index of an entry among theirs. A block that has no such rules is converted.
    pub(super) fn terms_to_draw(&self, id: EntryId) -> (Grammar, usize) {
        let block = self.block(id.block);
        let has_no_rules = block.attributes.outcomes.is_some() || block.kind == BlockKind::Pushdown;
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
        let expand = |blocks| check::expand(blocks, &mut Diagnostics::default()).0;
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
        parser: &'s Parser<'s>,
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
        let order = crate::graph::postorder(&grammar.call_graph(), 0..instances.len());
        let shrink = |own: &mut Self, id: InstanceId| {
            let size = own.size(&instances[id].body);
            std::mem::replace(&mut own.sizes[id], size) != size
        };
        while order.iter().fold(false, |has_changed, &id| shrink(&mut own, id) | has_changed) {}
        own
    }

    fn size(&self, term: &Term) -> u64 {
        let sum = |terms: &[&Term]| {
            terms.iter().fold(0, |sum: u64, term| sum.saturating_add(self.size(term)))
        };
        let inside = match &term.kind {
            TermKind::Fail | TermKind::Stop(_) | TermKind::Unwind(_) => ENDLESS,
            TermKind::Terminal(terminal) if terminal.letters.iter().any(SymbolSet::is_empty) => {
                ENDLESS
            }
            // Nothing that needs Rust could be checked.
            TermKind::Counted { .. } => ENDLESS,
            &TermKind::Hook(hook)
                if !matches!(self.grammar.hooks[hook].kind, HookKind::BackReference) =>
            {
                ENDLESS
            }
            TermKind::Skip(_) | TermKind::And(_) | TermKind::Not { .. } => 0,
            TermKind::Call(callee) | TermKind::Operand(callee, _) => self.sizes[*callee],
            TermKind::Choice(alternatives) => {
                alternatives.iter().map(|term| self.size(term)).min().unwrap_or(ENDLESS)
            }
            TermKind::If(parts) => sum(&[&parts[0], &parts[1]]).min(self.size(&parts[2])),
            TermKind::Repeat { body, min, .. } => self.size(body).saturating_mul((*min).into()),
            TermKind::List { item, .. } => self.size(item),
            TermKind::Table(table) => self.size(&table.atom),
            _ => sum(&term.children()),
        };
        inside.saturating_add(1)
    }

    /// Adds a match of `term` to the draw, or gives it up.
    fn term(&mut self, term: &'s Term) -> Option<()> {
        self.draw.terms += 1;
        if self.draw.terms > MAX_TERMS {
            return None;
        }
        let grammar = self.grammar;
        match &term.kind {
            TermKind::Fail | TermKind::Stop(_) | TermKind::Unwind(_) => return None,
            TermKind::Terminal(terminal) => {
                terminal.letters.iter().try_for_each(|letter| self.symbol(letter))?
            }
            &TermKind::Skip(skipping) => self.skip(skipping)?,
            TermKind::Call(callee) => self.term(&grammar.instances[*callee].body)?,
            TermKind::Choice(alternatives) => {
                let alternative = self.choose(alternatives.iter().collect())?;
                self.term(alternative)?;
            }
            TermKind::If(parts) => {
                let branch = self.choose(vec![&parts[1], &parts[2]])?;
                let condition = std::ptr::eq(branch, &parts[1]).then_some(&parts[0]);
                condition.into_iter().chain([branch]).try_for_each(|term| self.term(term))?;
            }
            &TermKind::Repeat { ref body, min, max, .. } => {
                for turn in 0..max.unwrap_or(u32::MAX) {
                    if turn >= min && !self.takes_turn(body, max == Some(1)) {
                        break;
                    }
                    self.term(body)?;
                }
            }
            TermKind::List { item, separator } => {
                self.term(item)?;
                while self.takes_turn(separator, false) {
                    self.term(separator).and_then(|()| self.term(item))?;
                }
            }
            TermKind::Bind { binding, body } => {
                let start = self.draw.text.len();
                self.term(body)?;
                self.draw.bound.insert(*binding, start..self.draw.text.len());
            }
            &TermKind::Hook(hook) => {
                let bound =
                    self.draw.bound.get(&grammar.hooks[hook].uses.first()?.binding)?.clone();
                let bound = self.draw.text[bound].trim_ascii_start().to_vec();
                self.draw.text.extend(bound);
            }
            TermKind::Table(table) => self.expression(table)?,
            &TermKind::Operand(id, _) if !term.is_left_operand() => {
                self.operand(grammar.instances[id].table()?)?
            }
            TermKind::And(_) | TermKind::Not { .. } => {}
            _ => term.children().into_iter().try_for_each(|part| self.term(part))?,
        }
        Some(())
    }

    fn has_room(&self) -> bool {
        self.draw.terms < self.draw.budget
    }

    fn takes_turn(&mut self, body: &Term, is_only: bool) -> bool {
        self.has_room()
            && self.size(body) <= MAX_TERMS
            && self.rng.u8(..10) < if is_only { 4 } else { 6 }
    }

    /// One that no sample has yet, unless it has failed too often; or else any.
    fn choose(&mut self, mut alternatives: Vec<&'s Term>) -> Option<&'s Term> {
        alternatives.retain(|term| self.size(term) <= MAX_TERMS);
        self.rng.shuffle(&mut alternatives);
        let is_wanted = |&term: &&Term| {
            let term: *const Term = term;
            !self.covered.contains(&term) && self.draws.get(&term).is_none_or(|&draws| draws < 3)
        };
        let chosen = match self.has_room() {
            true => alternatives.iter().copied().find(is_wanted).or(alternatives.first().copied()),
            false => alternatives.into_iter().min_by_key(|term| self.size(term)),
        }?;
        *self.draws.entry(chosen).or_default() += 1;
        self.draw.alternatives.push(chosen);
        Some(chosen)
    }

    /// An operand, and then some operators that follow one.
    fn expression(&mut self, table: &'s Table) -> Option<()> {
        self.operand(table)?;
        let suffixes: Vec<&Term> = table
            .operators
            .iter()
            .filter(|operator| operator.fixity != Fixity::Prefix)
            .map(|operator| &operator.body)
            .collect();
        while !suffixes.is_empty() && self.has_room() && self.rng.bool() {
            let operator = self.choose(suffixes.clone())?;
            self.term(operator)?;
        }
        Some(())
    }

    fn operand(&mut self, table: &'s Table) -> Option<()> {
        let prefixes: Vec<&Term> = table.prefixes().map(|operator| &operator.body).collect();
        let is_prefixed = !prefixes.is_empty() && self.has_room() && self.rng.u8(..4) == 0;
        let operand = if is_prefixed { self.choose(prefixes)? } else { &table.atom };
        self.term(operand)
    }

    /// Two words may need something between them. The shortest way to skip is mostly a blank.
    fn skip(&mut self, skipping: InstanceId) -> Option<()> {
        let is_after_word =
            self.draw.text.last().is_some_and(|&last| {
                last.is_ascii_alphanumeric() || last == b'_' || !last.is_ascii()
            });
        let is_free = self.rng.usize(..self.draw.spacing) == 0;
        let TermKind::Repeat { body, .. } = &self.grammar.instances[skipping].body.kind else {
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
        self.term(body)?;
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
        if self.size(&self.entry.prefix) > MAX_TERMS {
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
            let is_drawn = self.term(&self.entry.prefix).is_some() && self.draw.terms >= least;
            if is_drawn && !self.found.contains(&self.draw.text) && self.is_accepted() {
                self.covered.extend(&self.draw.alternatives);
                self.found.insert(self.draw.text.clone());
                return Some(std::mem::take(&mut self.draw.text));
            }
        }
        None
    }
}
