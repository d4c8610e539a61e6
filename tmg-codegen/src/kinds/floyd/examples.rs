//! Short inputs that show a fault of the grammar, such as `1 + ⟨1 + 1⟩`.

use super::lexicon::{Lexicon, TerminalId};
use super::network::{Edge, Network, PlainRuleId};
use crate::base::symbols::{Alphabet, SymbolSet};
use crate::check::Checked;
use crate::check::clause::{Clause, ClauseKind};

/// The most words in an example. A longer one would not help, and the shortest input of a grammar
/// can be exponentially long.
pub const MAX_WORDS: usize = 40;

/// The most clauses that are visited for the text of one token, which may be recursive.
const MAX_SAMPLE_STEPS: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Word {
    Terminal(TerminalId),
    /// The brackets that show one handle.
    Open,
    Close,
}

/// A piece of input, or `None` if no short one is known.
pub type Phrase = Option<Vec<Word>>;

pub const EMPTY: Phrase = Some(Vec::new());

/// The shortest phrases that lead to each part of a network.
pub struct Examples<'e, 'g> {
    checked: &'e Checked<'g>,
    pub network: &'e Network,
    pub lexicon: &'e Lexicon,
    /// For each item, the shortest phrase from the start of its rule to it.
    heads: Vec<Phrase>,
    /// For each item, the shortest phrase from it to the end of its rule.
    tails: Vec<Phrase>,
    /// For each rule, the shortest input around a match of it, and the index where the match goes.
    contexts: Vec<(Phrase, usize)>,
}

impl<'e, 'g> Examples<'e, 'g> {
    pub fn new(checked: &'e Checked<'g>, network: &'e Network, lexicon: &'e Lexicon) -> Self {
        let mut examples = Self {
            checked,
            network,
            lexicon,
            heads: vec![None; network.items],
            tails: vec![None; network.items],
            contexts: vec![(None, 0); network.rules.len()],
        };
        network.settle(&mut |edge| {
            let tail = concat(&[&examples.operand(edge), &examples.rest(edge)]);
            shorten(&mut examples.tails[edge.from], tail)
        });
        for rule in 0..network.rules.len() {
            examples.heads[rule] = EMPTY;
        }
        network.settle(&mut |edge| {
            let terminal = word(Word::Terminal(edge.terminal));
            let head = concat(&[&examples.heads[edge.from], &examples.operand(edge), &terminal]);
            shorten(&mut examples.heads[edge.to], head)
        });
        for &goal in &network.goals {
            examples.contexts[goal].0 = EMPTY;
        }
        network.settle(&mut |edge| examples.shorten_context(edge));
        examples
    }

    /// Tries the input around the operand of `edge` as a context of that operand's rule. Tells
    /// whether it is the shortest so far.
    fn shorten_context(&mut self, edge: &Edge) -> bool {
        let (Some(slot), Some(head)) = (edge.slot, &self.heads[edge.from]) else { return false };
        let hole = self.contexts[edge.rule].1 + head.len();
        let input = self.in_context(edge.rule, &self.around(edge, &EMPTY));
        let is_shorter = shorten(&mut self.contexts[slot].0, input);
        if is_shorter {
            self.contexts[slot].1 = hole;
        }
        is_shorter
    }

    /// The shortest operand that fits `edge`.
    pub fn operand(&self, edge: &Edge) -> Phrase {
        if let Some(slot) = edge.slot { self.tails[slot].clone() } else { EMPTY }
    }

    /// The shortest phrase from the terminal of `edge` to the end of its rule.
    fn rest(&self, edge: &Edge) -> Phrase {
        if edge.ends_rule() {
            return EMPTY;
        }
        concat(&[&word(Word::Terminal(edge.terminal)), &self.tails[edge.to]])
    }

    /// The shortest match of a rule that takes its `edge` with this `operand`.
    pub fn around(&self, edge: &Edge, operand: &Phrase) -> Phrase {
        concat(&[&self.heads[edge.from], operand, &self.rest(edge)])
    }

    /// The shortest whole input in which `phrase` is a match of `rule`.
    pub fn in_context(&self, rule: PlainRuleId, phrase: &Phrase) -> Phrase {
        let (context, hole) = &self.contexts[rule];
        let (before, after) = context.as_ref()?.split_at(*hole);
        concat(&[&Some(before.to_vec()), phrase, &Some(after.to_vec())])
    }

    pub fn rule_name(&self, rule: PlainRuleId) -> &str {
        &self.checked.rule_of(self.network.rules[rule]).name.text
    }

    /// The text of a phrase, in backticks. Blanks separate its words if the block skips any.
    pub fn show(&self, phrase: &Phrase) -> Option<String> {
        let home = &self.checked.grammar.instances[self.network.rules[0]];
        let alphabet = self.checked.blocks[home.definition.block].alphabet;
        let mut text = String::new();
        let mut is_after_word = false;
        for &word in phrase.as_ref()? {
            if is_after_word && word != Word::Close && home.skipping.is_some() {
                text.push(' ');
            }
            is_after_word = word != Word::Open;
            match word {
                Word::Open => text.push('⟨'),
                Word::Close => text.push('⟩'),
                Word::Terminal(terminal) => text.push_str(&self.text_of(terminal, alphabet)),
            }
        }
        Some(if text.is_empty() { "the empty input".into() } else { format!("`{text}`") })
    }

    /// Text that a terminal is likely to match, or failing that its name. The name of a literal is
    /// such a text already, unless it has quotes.
    fn text_of(&self, terminal: TerminalId, alphabet: Alphabet) -> String {
        let token = self.lexicon.token(terminal);
        let mut text = String::new();
        let mut fuel = MAX_SAMPLE_STEPS;
        let has_sample = (token.clause.callee().is_some() || token.name.contains('"'))
            && self.sample(&token.clause, alphabet, &mut fuel, &mut text).is_some();
        if has_sample { text } else { token.name.clone() }
    }

    /// Adds to `text` something that `clause` is likely to match. It takes no heed of lookaheads,
    /// and gives `None` if it cannot tell, or runs out of `fuel`.
    fn sample(
        &self,
        clause: &Clause,
        alphabet: Alphabet,
        fuel: &mut usize,
        text: &mut String,
    ) -> Option<()> {
        *fuel = fuel.checked_sub(1)?;
        let parts = match &clause.kind {
            ClauseKind::Terminal(terminal) => {
                for letter in &terminal.letters {
                    text.push_str(&plain_member(letter, alphabet)?);
                }
                Vec::new()
            }
            ClauseKind::Call(callee) => vec![&self.checked.grammar.instances[*callee].body],
            ClauseKind::Choice(alternatives) => vec![&alternatives[0]],
            ClauseKind::Repeat { body, min, .. } => {
                vec![&**body; MAX_SAMPLE_STEPS.min(*min as usize)]
            }
            ClauseKind::List { item, .. } => vec![&**item],
            ClauseKind::Empty | ClauseKind::And(_) | ClauseKind::Not { .. } => Vec::new(),
            ClauseKind::Sequence(_)
            | ClauseKind::Bind { .. }
            | ClauseKind::Action { .. }
            | ClauseKind::Commit(_) => clause.children(),
            _ => return None,
        };
        for part in parts {
            self.sample(part, alphabet, fuel, text)?;
        }
        Some(())
    }
}

/// A member of `class`, the plainer the better.
fn plain_member(class: &SymbolSet, alphabet: Alphabet) -> Option<String> {
    for &(low, high) in &[(b'1', b'1'), (b'x', b'x'), (b'a', b'z'), (b'!', b'~')] {
        if let Some(byte) = (low..high + 1).find(|&byte| class.contains(byte.into())) {
            return Some(char::from(byte).into());
        }
    }
    let first = class.first()?;
    match alphabet {
        Alphabet::Text => Some(char::from_u32(first)?.escape_debug().to_string()),
        _ => Some(format!("\\x{first:02X}")),
    }
}

pub fn word(word: Word) -> Phrase {
    Some(vec![word])
}

/// The `phrases` in a row, if all are known and that is not too long.
pub fn concat(phrases: &[&Phrase]) -> Phrase {
    let mut words = Vec::new();
    for phrase in phrases {
        words.extend_from_slice(phrase.as_ref()?);
    }
    if words.len() <= MAX_WORDS { Some(words) } else { None }
}

/// The number of words. A phrase that is not known counts as longer than any.
pub fn length(phrase: &Phrase) -> usize {
    phrase.as_ref().map_or(usize::MAX, Vec::len)
}

/// Replaces `known` by `new` if that is shorter, and tells whether it is.
fn shorten(known: &mut Phrase, new: Phrase) -> bool {
    let is_shorter = length(&new) < length(known);
    if is_shorter {
        *known = new;
    }
    is_shorter
}
