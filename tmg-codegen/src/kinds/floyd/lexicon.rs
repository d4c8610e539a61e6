//! The terminals of a block, by their numbers.
//!
//! Terminal 0 is `#`. Then come the *tokens*: the literals and `token` rules, in the order that the
//! plain rules first use them. Last come the prefix uses of the tokens that have been split.

use crate::base::collections::Set;
use crate::base::diagnostic::Diagnostics;
use crate::base::symbols::{Alphabet, SymbolSet};
use crate::check::Checked;
use crate::check::clause::{Clause, ClauseKind, InstanceId, Terminal};

pub type TerminalId = usize;

/// `#`, which stands at both ends of the input. On an edge it stands for the end of the rule.
pub const END: TerminalId = 0;

/// One kind of token that the lexer can find.
pub struct TokenKind {
    /// Its first use: a literal, or a call of a `token` rule.
    pub clause: Clause,
    /// The instance that the clause stands in.
    pub home: InstanceId,
    /// What the public tables call it.
    pub name: String,
    /// What errors about the input call it.
    pub label: String,
}

/// What makes two uses the same token.
#[derive(PartialEq, Eq, Hash)]
enum Identity {
    /// The letters, and the symbols that must not follow them.
    Literal(Vec<SymbolSet>, Option<SymbolSet>),
    Rule(InstanceId),
}

#[derive(Default)]
pub struct Lexicon {
    /// The terminals from 1 on.
    pub tokens: Vec<TokenKind>,
    /// For each terminal after those, the token that it is the prefix use of. They ascend.
    pub prefixes: Vec<TerminalId>,
    /// The identity of each of `tokens`, in the same order.
    identities: Set<Identity>,
}

impl Lexicon {
    /// The number of terminals.
    pub fn len(&self) -> usize {
        1 + self.tokens.len() + self.prefixes.len()
    }

    /// The token of any terminal but `#`.
    pub fn token(&self, terminal: TerminalId) -> &TokenKind {
        &self.tokens[self.token_index(terminal)]
    }

    /// The index of that token in [`Self::tokens`].
    pub fn token_index(&self, terminal: TerminalId) -> usize {
        let count = self.tokens.len();
        if terminal > count { self.prefixes[terminal - count - 1] - 1 } else { terminal - 1 }
    }

    /// The word that goes before the name of a terminal, if it is a prefix use.
    fn qualifier(&self, terminal: TerminalId) -> &'static str {
        if terminal > self.tokens.len() { "prefix " } else { "" }
    }

    /// What the public tables call a terminal.
    pub fn name(&self, terminal: TerminalId) -> String {
        if terminal == END {
            return "#".into();
        }
        format!("{}{}", self.qualifier(terminal), self.token(terminal).name)
    }

    /// What errors about the grammar call a terminal.
    pub fn spelling(&self, terminal: TerminalId) -> String {
        let token = self.token(terminal);
        let qualifier = self.qualifier(terminal);
        match token.clause.kind {
            ClauseKind::Terminal(_) => format!("{qualifier}{}", token.label),
            _ => format!("{qualifier}`{}`", token.name),
        }
    }

    /// The terminal of a `clause` that is this `literal`. It is added if it is new.
    pub fn of_literal(
        &mut self,
        checked: &Checked<'_>,
        clause: &Clause,
        home: InstanceId,
        literal: &Terminal,
        diagnostics: &mut Diagnostics,
    ) -> TerminalId {
        let identity = Identity::Literal(literal.letters.clone(), literal.not_before.clone());
        let index = self.identities.number(identity);
        if index < self.tokens.len() {
            return index + 1;
        }
        if let Some(rival) = self.tokens.iter().find(|token| may_tie(&token.clause, literal)) {
            let message = "two literals can match the same text, so one would hide the other";
            diagnostics
                .error(clause.loc, message)
                .note(rival.clause.loc, format!("{} is written in another way here", rival.label))
                .help("give both the same suffix");
        }
        // The literal keeps its quotes if its bare text is the name of something else.
        let block = &checked.blocks[checked.grammar.instances[home].definition.block];
        let label = literal.name.clone();
        let name = match bare_text(literal, block.alphabet) {
            Some(text) if text != "#" && block.rules.iter().all(|rule| rule.name.text != text) => {
                text
            }
            _ => label.clone(),
        };
        self.tokens.push(TokenKind { clause: clause.clone(), home, name, label });
        index + 1
    }

    /// The terminal of a `clause` that calls the token `callee`. It is added if it is new.
    pub fn of_rule(
        &mut self,
        checked: &Checked<'_>,
        clause: &Clause,
        home: InstanceId,
        callee: InstanceId,
        diagnostics: &mut Diagnostics,
    ) -> TerminalId {
        let index = self.identities.number(Identity::Rule(callee));
        if index < self.tokens.len() {
            return index + 1;
        }
        let instance = &checked.grammar.instances[callee];
        let rule = &checked.rule(instance.definition).name;
        if checked.nullable.instance(callee) {
            diagnostics
                .error(rule.loc, format!("the token `{}` can match nothing", rule.text))
                .help("make it read something, and put `?` where it is called");
        }
        let block = checked.grammar.instances[home].definition.block;
        let name = checked.name_in(block, instance.definition);
        let label = instance.label.as_ref().unwrap_or(&rule.text).clone();
        self.tokens.push(TokenKind { clause: clause.clone(), home, name, label });
        index + 1
    }
}

/// Whether `clause` is a literal that matches some text which `literal` matches too, as with
/// `"if"` and `"IF"i`. The longest match could not choose between them.
fn may_tie(clause: &Clause, literal: &Terminal) -> bool {
    let ClauseKind::Terminal(other) = &clause.kind else { return false };
    other.letters.len() == literal.letters.len()
        && SymbolSet::rows_meet(&other.letters, &literal.letters)
}

/// The text of a literal without its quotes, if it has no suffix and all of it is visible.
fn bare_text(literal: &Terminal, alphabet: Alphabet) -> Option<String> {
    let inside = literal.name.strip_prefix('"')?.strip_suffix('"')?;
    if !inside.contains('\\') && !inside.contains(' ') {
        return Some(inside.into());
    }
    let mut text = String::new();
    for letter in &literal.letters {
        let c = char::from_u32(letter.only()?)?;
        if !(c.is_ascii_graphic() || (alphabet == Alphabet::Text && c.is_alphanumeric())) {
            return None;
        }
        text.push(c);
    }
    Some(text)
}
