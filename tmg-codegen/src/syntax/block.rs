//! Blocks and rules.

use proc_macro2::{Delimiter, TokenStream};

use super::ast::{Attributes, Block, Expr, ExprKind, Name, Role, Rule};
use super::attribute::Owner;
use super::parser::{Parsed, Parser};
use crate::symbols::Alphabet;

/// The words that a rule's name can be only with `r#`.
const KEYWORDS: [&str; 5] = ["if", "then", "else", "fail", "operators"];
const OTHER_BLOCKS: [&str; 5] = ["schema", "floyd", "terms", "bnf", "pushdown"];

impl Parser<'_> {
    pub fn blocks(&mut self) -> Vec<Block> {
        let mut blocks = Vec::new();
        // The docs of a file have no module to go on.
        self.inner_attributes(&mut Attributes::default());
        while !self.is_done() {
            match self.block() {
                Ok(block) => blocks.push(block),
                Err(_) => self.skip_to_block(),
            }
        }
        blocks
    }

    fn skip_to_block(&mut self) {
        self.take_until(|parser| parser.sees_word(0, "grammar") && parser.sees_name(1));
    }

    fn block(&mut self) -> Parsed<Block> {
        let mut attributes = self.attributes(Owner::Block);
        let visibility = self.visibility();
        if !self.eat_word("grammar") {
            let loc = self.loc();
            return Err(
                if let Some(kind) = OTHER_BLOCKS.iter().find(|kind| self.sees_word(0, kind)) {
                    self.unsupported(loc, &format!("`{kind}` blocks"))
                } else if self.sees_word(0, "import") {
                    self.refuse(
                        loc,
                        "`import` is not supported yet",
                        "put the blocks in one file or macro call",
                    )
                } else if self.sees_rule() {
                    self.refuse(
                        loc,
                        "this rule is outside any block",
                        "put rules inside `grammar name { … }`",
                    )
                } else {
                    self.expected("`grammar`")
                },
            );
        }
        let name = self.name("the name of the block")?;
        let alphabet = self.header().unwrap_or_else(|_| {
            self.take_until(|parser| parser.sees_group(0, Delimiter::Brace));
            Alphabet::Text
        });
        let rules = self.inside(Delimiter::Brace, |parser| {
            parser.inner_attributes(&mut attributes);
            Ok(parser.rules())
        })?;
        Ok(Block { attributes, visibility, name, alphabet, rules })
    }

    /// What stands between a block's name and its rules.
    fn header(&mut self) -> Parsed<Alphabet> {
        if self.sees(0, "<") || self.sees_group(0, Delimiter::Parenthesis) {
            return Err(self.unsupported(self.loc(), "a block's generics and arguments"));
        }
        if !self.eat_word("for") || self.eat_word("str") {
            return Ok(Alphabet::Text);
        }
        if !self.sees_group(0, Delimiter::Bracket) {
            return Err(self.expected("`str` or `[u8]`"));
        }
        self.inside(Delimiter::Bracket, |parser| match parser.eat_word("u8") {
            true => Ok(Alphabet::Bytes),
            false => Err(parser.unsupported(parser.loc(), "grammars over tokens")),
        })
    }

    fn visibility(&mut self) -> TokenStream {
        (0..self.visibility_length(0)).filter_map(|_| self.bump()).collect()
    }

    /// `pub` is a name too: in `pub = …`, no other name follows it.
    fn visibility_length(&self, ahead: usize) -> usize {
        let length = 1 + usize::from(self.sees_group(ahead + 1, Delimiter::Parenthesis));
        if self.sees_word(ahead, "pub") && self.sees_name(ahead + length) { length } else { 0 }
    }

    fn role(&self, ahead: usize) -> Role {
        match self.sees_name(ahead + 1) {
            true if self.sees_word(ahead, "token") => Role::Token,
            true if self.sees_word(ahead, "skip") => Role::Skip,
            _ => Role::Plain,
        }
    }

    /// Whether a rule starts here. Inside an expression, that means a `;` is missing.
    pub fn sees_rule(&self) -> bool {
        let mut ahead = self.visibility_length(0);
        ahead += usize::from(self.role(ahead) != Role::Plain);
        if !self.sees_name(ahead) {
            return self.sees(0, "#");
        }
        ahead += 1;
        if self.sees(ahead, "<") {
            ahead += 1;
            while self.sees_name(ahead) || self.sees(ahead, ",") {
                ahead += 1;
            }
            ahead += usize::from(self.sees(ahead, ">"));
        }
        self.sees(ahead, "->") || (self.sees(ahead, "=") && !self.sees(ahead, "=>"))
    }

    fn rules(&mut self) -> Vec<Rule> {
        let mut rules = Vec::new();
        while !self.is_done() {
            match self.rule() {
                Ok(rule) => rules.push(rule),
                Err(_) => self.skip_rule(),
            }
        }
        rules
    }

    fn skip_rule(&mut self) {
        self.take_until(|parser| parser.sees(0, ";"));
        self.bump();
    }

    fn rule(&mut self) -> Parsed<Rule> {
        let attributes = self.attributes(Owner::Rule);
        let visibility = self.visibility();
        let role = self.role(0);
        self.skip(usize::from(role != Role::Plain));
        if self.sees_word(0, "rule") && self.sees_name(1) {
            self.refuse(self.loc(), "a rule needs no keyword", "write `name = expression;`");
            self.bump();
        }
        let name = self.new_name("the name of a rule")?;
        // From here on the rule exists, so that its uses bring no further errors.
        let mut parameters = Vec::new();
        let body = self.definition(&mut parameters).unwrap_or_else(|_| {
            self.skip_rule();
            Expr { kind: ExprKind::Invalid, loc: name.loc }
        });
        Ok(Rule { attributes, visibility, role, name, parameters, body })
    }

    fn new_name(&mut self, what: &str) -> Parsed<Name> {
        if let Some(word) = KEYWORDS.iter().find(|word| self.sees_word(0, word)) {
            self.refuse(
                self.loc(),
                format!("`{word}` is a keyword of the notation"),
                format!("write `r#{word}`"),
            );
        }
        self.name(what)
    }

    /// What follows a rule's name.
    fn definition(&mut self, parameters: &mut Vec<Name>) -> Parsed<Expr> {
        if !self.sees(0, "<-") && self.eat("<") {
            *parameters = self
                .separated(|parser| parser.sees(0, ">"), |parser| parser.new_name("a parameter"))?;
            self.expect(">")?;
        }
        if self.sees(0, "->") {
            return Err(self.unsupported(self.loc(), "typed rules"));
        }
        if !self.eat("=") {
            self.expected_with("`=`").help("a rule is written `name = expression;`");
            if !["::=", ":=", "<-", ":"].iter().any(|marks| self.eat(marks)) {
                return Err(super::parser::Reported);
            }
        }
        let body = self.choice()?;
        if self.is_done() || self.sees_rule() {
            self.refuse(self.previous(), "this rule has no end", "add `;` after it");
        } else {
            self.expect(";")?;
        }
        Ok(body)
    }
}
