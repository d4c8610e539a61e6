//! The terminals of a block: `#`, its literals and tokens, and the prefix uses of some of those.

use std::collections::HashMap;

use crate::base::diagnostic::Diagnostics;
use crate::base::symbols::{Alphabet, SymbolSet};
use crate::check::Checked;
use crate::check::clause::{Clause, ClauseKind, InstanceId, Terminal};

pub type TerminalId = usize;

/// `#`, at both ends of the input. On an edge it is the end of the rule.
pub const END: TerminalId = 0;

/// What the lexer can find.
pub struct Token {
    /// A literal, or a call of a `token` rule, in the instance `site`.
    pub clause: Clause,
    pub site: InstanceId,
    /// In the tables, and in errors about the input.
    pub name: String,
    pub label: String,
}

#[derive(PartialEq, Eq, Hash)]
enum Identity {
    Literal(Vec<SymbolSet>, Option<SymbolSet>),
    Rule(InstanceId),
}

#[derive(Default)]
pub struct Lexicon {
    /// The terminals from 1 on.
    pub tokens: Vec<Token>,
    /// For each terminal after those, the token that it is the prefix use of.
    pub prefixes: Vec<TerminalId>,
    ids: HashMap<Identity, TerminalId>,
}

impl Lexicon {
    pub fn len(&self) -> usize {
        1 + self.tokens.len() + self.prefixes.len()
    }

    /// For any terminal but `#`.
    pub fn token(&self, terminal: TerminalId) -> &Token {
        &self.tokens[self.prefix_of(terminal).unwrap_or(terminal) - 1]
    }

    fn prefix_of(&self, terminal: TerminalId) -> Option<TerminalId> {
        terminal.checked_sub(1 + self.tokens.len()).map(|index| self.prefixes[index])
    }

    /// What the tables call a terminal.
    pub fn name(&self, terminal: TerminalId) -> String {
        match self.prefix_of(terminal) {
            _ if terminal == END => "#".into(),
            Some(token) => format!("prefix {}", self.token(token).name),
            None => self.token(terminal).name.clone(),
        }
    }

    /// What errors about the grammar call a terminal.
    pub fn spelling(&self, terminal: TerminalId) -> String {
        let token = self.token(terminal);
        let prefix = if self.prefix_of(terminal).is_some() { "prefix " } else { "" };
        match token.clause.kind {
            ClauseKind::Terminal(_) => format!("{prefix}{}", token.label),
            _ => format!("{prefix}`{}`", token.name),
        }
    }

    pub(super) fn literal(
        &mut self,
        checked: &Checked<'_>,
        (clause, site): (&Clause, InstanceId),
        literal: &Terminal,
        diagnostics: &mut Diagnostics,
    ) -> TerminalId {
        let identity = Identity::Literal(literal.letters.clone(), literal.not_before.clone());
        if let Some(&known) = self.ids.get(&identity) {
            return known;
        }
        if let Some(rival) = self.tokens.iter().find(|token| ties(&token.clause, literal)) {
            diagnostics
                .error(
                    clause.loc,
                    "two literals can match the same text, so one would hide the other",
                )
                .note(rival.clause.loc, format!("{} is written in another way here", rival.label))
                .help("give both the same suffix");
        }
        let block = &checked.blocks[checked.grammar.instances[site].definition.block];
        let is_free =
            |text: &String| text != "#" && block.rules.iter().all(|rule| rule.name.text != *text);
        let name =
            text(literal, block.alphabet).filter(is_free).unwrap_or_else(|| literal.name.clone());
        self.add(
            identity,
            Token { clause: clause.clone(), site, name, label: literal.name.clone() },
        )
    }

    pub(super) fn rule(
        &mut self,
        checked: &Checked<'_>,
        (clause, site): (&Clause, InstanceId),
        callee: InstanceId,
        diagnostics: &mut Diagnostics,
    ) -> TerminalId {
        if let Some(&known) = self.ids.get(&Identity::Rule(callee)) {
            return known;
        }
        let instance = &checked.grammar.instances[callee];
        let (rule, block) = (&checked.rule(instance.definition).name, instance.definition.block);
        if checked.nullable.instance(callee) {
            diagnostics
                .error(rule.loc, format!("the token `{}` can match nothing", rule.text))
                .help("make it read something, and put `?` where it is called");
        }
        let is_local = block == checked.grammar.instances[site].definition.block;
        let name = if is_local {
            rule.text.clone()
        } else {
            format!("{}::{}", checked.blocks[block].name.text, rule.text)
        };
        let label = instance.label.clone().unwrap_or_else(|| rule.text.clone());
        self.add(Identity::Rule(callee), Token { clause: clause.clone(), site, name, label })
    }

    fn add(&mut self, identity: Identity, token: Token) -> TerminalId {
        self.tokens.push(token);
        self.ids.insert(identity, self.tokens.len());
        self.tokens.len()
    }
}

fn ties(clause: &Clause, literal: &Terminal) -> bool {
    let ClauseKind::Terminal(other) = &clause.kind else { return false };
    let meet = |(a, b): (&SymbolSet, &SymbolSet)| a.ranges().any(|(low, high)| b.meets(low, high));
    other.letters.len() == literal.letters.len()
        && other.letters.iter().zip(&literal.letters).all(meet)
}

/// A literal without its quotes, if it can be shown so.
fn text(literal: &Terminal, alphabet: Alphabet) -> Option<String> {
    let inside = literal.name.strip_prefix('"')?.strip_suffix('"')?;
    let is_visible =
        |c: &char| c.is_ascii_graphic() || (alphabet == Alphabet::Text && c.is_alphanumeric());
    match inside.contains(['\\', ' ']) {
        false => Some(inside.into()),
        true => literal
            .letters
            .iter()
            .map(|letter| char::from_u32(letter.only()?).filter(is_visible))
            .collect(),
    }
}
