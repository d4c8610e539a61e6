//! One draw: a random walk through the clauses of a rule, which writes down what they would match.
//!
//! The methods give `None` when the draw has to be given up.

use std::collections::HashMap;
use std::ops::Range;

use super::Sampler;
use crate::base::symbols::{Alphabet, SymbolSet};
use crate::check::clause::{BindingId, Clause, ClauseKind, InstanceId, OperatorTable};

/// The most clauses that one draw may visit. This bounds the depth of its recursion too.
pub const MAX_CLAUSES: u64 = 20_000;
/// An alternative that no sample has used is preferred, until it has been picked this often.
const MAX_PREFERRED_PICKS: usize = 3;

/// The draw in progress.
#[derive(Default)]
pub struct Draft {
    pub text: Vec<u8>,
    /// How many clauses have been visited.
    pub clauses: u64,
    /// After this many clauses, each choice takes its smallest alternative, and each loop ends.
    pub budget: u64,
    /// Where the grammar allows blanks, the chance of drawing some is one in `spacing`. See
    /// [`Sampler::skip`].
    pub spacing: usize,
    /// Whether the text that is being drawn is to be skipped.
    pub is_skipping: bool,
    /// The alternatives that have been picked.
    pub alternatives: Vec<*const Clause>,
    /// Where in `text` each binding was last drawn, for back-references.
    pub bindings: HashMap<BindingId, Range<usize>>,
}

impl<'s> Sampler<'s> {
    /// Adds text for `clause` to the draft.
    pub(super) fn draw(&mut self, clause: &'s Clause) -> Option<()> {
        self.draft.clauses += 1;
        if self.draft.clauses > MAX_CLAUSES {
            return None;
        }
        let grammar = self.grammar;
        match &clause.kind {
            ClauseKind::Fail | ClauseKind::Stop(_) | ClauseKind::Unwind(_) => return None,
            ClauseKind::Terminal(terminal) => {
                terminal.letters.iter().try_for_each(|letter| self.symbol(letter))?;
            }
            &ClauseKind::Skip(skipping) => self.skip(skipping)?,
            ClauseKind::Call(callee) => self.draw(&grammar.instances[*callee].body)?,
            ClauseKind::Choice(alternatives) => {
                let alternative = self.pick(alternatives.iter().collect())?;
                self.draw(alternative)?;
            }
            ClauseKind::If(parts) => {
                let [condition, then, otherwise] = &**parts;
                let branch = self.pick(vec![then, otherwise])?;
                if std::ptr::eq(branch, then) {
                    self.draw(condition)?;
                }
                self.draw(branch)?;
            }
            &ClauseKind::Repeat { ref body, min, max, .. } => {
                for turn in 0..max.unwrap_or(u32::MAX) {
                    if turn >= min && !self.takes_turn(body, max == Some(1)) {
                        break;
                    }
                    self.draw(body)?;
                }
            }
            ClauseKind::List { item, separator } => {
                self.draw(item)?;
                while self.takes_turn(separator, false) {
                    self.draw(separator)?;
                    self.draw(item)?;
                }
            }
            ClauseKind::Bind { binding, body } => {
                let start = self.draft.text.len();
                self.draw(body)?;
                self.draft.bindings.insert(*binding, start..self.draft.text.len());
            }
            // A back-reference repeats the text of its binding, less the blanks skipped before
            // that.
            &ClauseKind::Hook(hook) => {
                let binding = grammar.hooks[hook].uses.first()?.binding;
                let span = self.draft.bindings.get(&binding)?.clone();
                let bound = self.draft.text[span].trim_ascii_start().to_vec();
                self.draft.text.extend(bound);
            }
            ClauseKind::Table(table) => self.expression(table)?,
            &ClauseKind::Operand(id, _) if !clause.is_left_operand() => {
                self.operand(grammar.instances[id].table()?)?;
            }
            ClauseKind::And(_) | ClauseKind::Not { .. } => {}
            _ => clause.children().into_iter().try_for_each(|part| self.draw(part))?,
        }
        Some(())
    }

    fn has_budget(&self) -> bool {
        self.draft.clauses < self.draft.budget
    }

    /// Decides whether a loop, or an option, makes a turn that it does not have to.
    fn takes_turn(&mut self, body: &Clause, is_option: bool) -> bool {
        let tenths = if is_option { 4 } else { 6 };
        self.has_budget() && self.sizes.of(body) <= MAX_CLAUSES && self.rng.u8(..10) < tenths
    }

    /// Picks one of the `alternatives`. While the budget lasts, that is a random one, and if
    /// possible one that no sample has used, so that a few samples cover much of the grammar.
    fn pick(&mut self, mut alternatives: Vec<&'s Clause>) -> Option<&'s Clause> {
        alternatives.retain(|clause| self.sizes.of(clause) <= MAX_CLAUSES);
        self.rng.shuffle(&mut alternatives);
        let is_preferred = |&clause: &&Clause| {
            let address: *const Clause = clause;
            !self.covered.contains(&address)
                && self.picks.get(&address).is_none_or(|&picks| picks < MAX_PREFERRED_PICKS)
        };
        let picked = if self.has_budget() {
            alternatives.iter().copied().find(is_preferred).or(alternatives.first().copied())?
        } else {
            alternatives.into_iter().min_by_key(|clause| self.sizes.of(clause))?
        };
        *self.picks.entry(picked).or_default() += 1;
        self.draft.alternatives.push(picked);
        Some(picked)
    }

    /// Draws an operand of an operator table, and then some operators that are not prefixes.
    fn expression(&mut self, table: &'s OperatorTable) -> Option<()> {
        self.operand(table)?;
        let others: Vec<&Clause> = table.suffixes().map(|operator| &operator.body).collect();
        while !others.is_empty() && self.has_budget() && self.rng.bool() {
            let operator = self.pick(others.clone())?;
            self.draw(operator)?;
        }
        Some(())
    }

    /// Draws an atom of an operator table, or now and then a prefix operator with its operand.
    fn operand(&mut self, table: &'s OperatorTable) -> Option<()> {
        let prefixes: Vec<&Clause> = table.prefixes().map(|operator| &operator.body).collect();
        let is_prefixed = !prefixes.is_empty() && self.has_budget() && self.rng.u8(..4) == 0;
        let operand = if is_prefixed { self.pick(prefixes)? } else { &table.atom };
        self.draw(operand)
    }

    /// Perhaps draws one turn of the loop `skipping`.
    ///
    /// A draft's `spacing` also picks its style. Three drafts in four put something after every
    /// word, since two words might otherwise run together. One in five may use its budget here. The
    /// others take the smallest text, which is mostly a blank, because a comment may swallow what
    /// follows.
    fn skip(&mut self, skipping: InstanceId) -> Option<()> {
        let Draft { spacing, budget, is_skipping, .. } = self.draft;
        let is_in_word =
            |&byte: &u8| byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii();
        let ends_word =
            self.draft.text.last().is_some_and(is_in_word) && !spacing.is_multiple_of(4);
        let is_by_chance = self.rng.usize(..spacing) == 0;
        if let ClauseKind::Repeat { body, .. } = &self.grammar.instances[skipping].body.kind
            && !is_skipping
            && (is_by_chance || ends_word)
        {
            self.draft.budget = if is_by_chance && spacing.is_multiple_of(5) { budget } else { 0 };
            self.draft.is_skipping = true;
            self.draw(body)?;
            self.draft.is_skipping = false;
            self.draft.budget = budget;
        }
        Some(())
    }

    /// Draws a symbol of `class`. Mostly that is printable ASCII, if the class has any.
    fn symbol(&mut self, class: &SymbolSet) -> Option<()> {
        let printable = class.intersection(&SymbolSet::of([(0x20, 0x7E)]));
        let symbol = if !printable.is_empty() && (self.rng.u8(..8) > 0 || !self.has_budget()) {
            self.rng
                .choice(Vec::from_iter(printable.ranges().flat_map(|(low, high)| low..=high)))?
        } else {
            let (low, high) = self.rng.choice(Vec::from_iter(class.ranges()))?;
            self.rng.u32(low..=high)
        };
        let alphabet = if self.parser.reads_text() { Alphabet::Text } else { Alphabet::Bytes };
        alphabet.encode(symbol, &mut self.draft.text);
        Some(())
    }
}
