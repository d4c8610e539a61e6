//! Short inputs that show a fault of the grammar.

use super::lexicon::{Lexicon, TerminalId};
use super::network::{Edge, Network, RuleId};
use crate::base::symbols::{Alphabet, SymbolSet};
use crate::check::Checked;
use crate::check::clause::{Clause, ClauseKind};

/// A longer example would not help.
pub const MAX_WORDS: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Word {
    Terminal(TerminalId),
    /// Around one handle.
    Open,
    Close,
}

/// A piece of input, if a short one is known.
pub type Phrase = Option<Vec<Word>>;

pub struct Examples<'e, 'g> {
    checked: &'e Checked<'g>,
    pub network: &'e Network,
    pub lexicon: &'e Lexicon,
    /// For each item, the shortest way from its rule's start, and to its end.
    heads: Vec<Phrase>,
    tails: Vec<Phrase>,
    /// For each rule, the shortest input around it, and where in that it stands.
    contexts: Vec<Option<(Vec<Word>, usize)>>,
}

impl<'e, 'g> Examples<'e, 'g> {
    pub fn new(checked: &'e Checked<'g>, network: &'e Network, lexicon: &'e Lexicon) -> Self {
        let (heads, tails) = (vec![None; network.items], vec![None; network.items]);
        let mut own = Self {
            checked,
            network,
            lexicon,
            heads,
            tails,
            contexts: vec![None; network.rules.len()],
        };
        network.settle(|edge| {
            let tail = concat([&own.operand(edge), &own.rest(edge)]);
            shorten(&mut own.tails[edge.from], tail)
        });
        own.heads[..network.rules.len()].fill(Some(Vec::new()));
        network.settle(|edge| {
            let head = concat([
                &own.heads[edge.from],
                &own.operand(edge),
                &Some(vec![Word::Terminal(edge.terminal)]),
            ]);
            shorten(&mut own.heads[edge.to], head)
        });
        network.goals.iter().for_each(|&goal| own.contexts[goal] = Some((Vec::new(), 0)));
        network.settle(|edge| own.shorten_context(edge).is_some());
        own
    }

    fn shorten_context(&mut self, edge: &Edge) -> Option<()> {
        let words = self.in_context(edge.rule, &self.around(edge, &Some(Vec::new())))?;
        let hole = self.contexts[edge.rule].as_ref()?.1 + self.heads[edge.from].as_ref()?.len();
        let known = &mut self.contexts[edge.slot?];
        known
            .as_ref()
            .is_none_or(|(known, _)| words.len() < known.len())
            .then(|| *known = Some((words, hole)))
    }

    /// The shortest operand that fits an edge.
    pub fn operand(&self, edge: &Edge) -> Phrase {
        edge.slot.map_or(Some(Vec::new()), |slot| self.tails[slot].clone())
    }

    /// From an edge's terminal to the end of its rule.
    fn rest(&self, edge: &Edge) -> Phrase {
        if edge.ends_rule() {
            Some(Vec::new())
        } else {
            concat([&Some(vec![Word::Terminal(edge.terminal)]), &self.tails[edge.to]])
        }
    }

    /// A match of an edge's rule that takes it, with this `operand`.
    pub fn around(&self, edge: &Edge, operand: &Phrase) -> Phrase {
        concat([&self.heads[edge.from], operand, &self.rest(edge)])
    }

    /// A whole input in which `phrase` is a match of `rule`.
    pub fn in_context(&self, rule: RuleId, phrase: &Phrase) -> Phrase {
        let (words, hole) = self.contexts[rule].as_ref()?;
        concat([&Some(words[..*hole].to_vec()), phrase, &Some(words[*hole..].to_vec())])
    }

    pub fn rule_name(&self, rule: RuleId) -> &str {
        &self
            .checked
            .rule(self.checked.grammar.instances[self.network.rules[rule]].definition)
            .name
            .text
    }

    /// The text, in backticks.
    pub fn show(&self, phrase: &Phrase) -> Option<String> {
        let site = &self.checked.grammar.instances[self.network.rules[0]];
        let (mut text, mut is_after_word) = (String::new(), false);
        for &word in phrase.as_ref()? {
            text.extend(
                (is_after_word && word != Word::Close && site.skipping.is_some()).then_some(' '),
            );
            is_after_word = word != Word::Open;
            match word {
                Word::Open => text.push('⟨'),
                Word::Close => text.push('⟩'),
                Word::Terminal(terminal) => {
                    let token = self.lexicon.token(terminal);
                    let sample = self.sample(
                        &token.clause,
                        self.checked.blocks[site.definition.block].alphabet,
                        &mut 200,
                    );
                    text.push_str(
                        sample
                            .as_ref()
                            .filter(|_| token.clause.callee().is_some() || token.name.contains('"'))
                            .unwrap_or(&token.name),
                    );
                }
            }
        }
        Some(if text.is_empty() { "the empty input".into() } else { format!("`{text}`") })
    }

    /// Text that a token is likely to match. It takes no heed of lookaheads.
    fn sample(&self, clause: &Clause, alphabet: Alphabet, fuel: &mut usize) -> Option<String> {
        *fuel = fuel.checked_sub(1)?;
        let mut of = |clause: &Clause| self.sample(clause, alphabet, fuel);
        match &clause.kind {
            ClauseKind::Terminal(terminal) => {
                terminal.letters.iter().map(|letter| example_of(letter, alphabet)).collect()
            }
            ClauseKind::Call(callee) => of(&self.checked.grammar.instances[*callee].body),
            ClauseKind::Choice(alternatives) => of(&alternatives[0]),
            ClauseKind::Repeat { body, min, .. } => (0..*min).map(|_| of(body)).collect(),
            ClauseKind::List { item, .. } => of(item),
            ClauseKind::Empty | ClauseKind::And(_) | ClauseKind::Not { .. } => Some(String::new()),
            ClauseKind::Sequence(_)
            | ClauseKind::Bind { .. }
            | ClauseKind::Action { .. }
            | ClauseKind::Commit(_) => clause.children().into_iter().map(of).collect(),
            _ => None,
        }
    }
}

/// A member of `class`, the plainer the better.
fn example_of(class: &SymbolSet, alphabet: Alphabet) -> Option<String> {
    let mut plain = "1x".chars().chain('a'..='z').chain('!'..='~').map(u32::from);
    match (plain.find(|&code| class.covers(code, code)), alphabet) {
        (Some(code), _) => char::from_u32(code).map(String::from),
        (None, Alphabet::Text) => {
            Some(char::from_u32(*class.flips().first()?)?.escape_debug().to_string())
        }
        (None, _) => Some(format!("\\x{:02X}", class.flips().first()?)),
    }
}

pub fn concat<const N: usize>(phrases: [&Phrase; N]) -> Phrase {
    let parts: Option<Vec<&[Word]>> = phrases.into_iter().map(Option::as_deref).collect();
    Some(parts?.concat()).filter(|words| words.len() <= MAX_WORDS)
}

/// Keeps the shorter, and tells whether that is the new one.
pub fn shorten(known: &mut Phrase, new: Phrase) -> bool {
    let is_shorter =
        new.as_ref().is_some_and(|new| known.as_ref().is_none_or(|known| new.len() < known.len()));
    if is_shorter {
        *known = new;
    }
    is_shorter
}
