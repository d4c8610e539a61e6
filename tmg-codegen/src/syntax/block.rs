//! Parses files and blocks: `pub grammar name<generics>(arguments) for input { rules }`.

use proc_macro2::Delimiter;

use super::ast::{Attributes, Block};
use super::attribute::Owner;
use super::dialect::Dialect;
use super::parser::{Parsed, Parser, Reported};
use crate::base::collections::IntoVec;
use crate::base::diagnostic::Loc;
use crate::base::symbols::Alphabet;

impl Parser<'_> {
    /// Parses a whole file, adds its blocks to `blocks`, and gives the paths that it imports.
    pub fn file(&mut self, blocks: &mut Vec<Block>) -> Vec<(String, Loc)> {
        let mut imports = Vec::new();
        // The `//!` comments of a file are dropped, since no module is generated for the file.
        self.inner_attributes(&mut Attributes::default());
        while !self.is_done() {
            let parsed = if self.sees_word(0, "import") && !self.sees_rule() {
                self.import().map(|import| imports.push(import))
            } else {
                self.block().map(|block| blocks.push(block))
            };
            if parsed.is_err() {
                // Go on at the next block.
                self.take_until(|parser| parser.peek_dialect().is_some() && parser.sees_name(1));
            }
        }
        imports
    }

    fn import(&mut self) -> Parsed<(String, Loc)> {
        self.bump();
        let loc = self.loc();
        let path = self.message()?;
        if !self.eat(";") {
            self.refuse(loc, "this `import` has no end", "add `;` after it");
        }
        Ok((path, loc))
    }

    /// The dialect whose keyword comes next, if any.
    fn peek_dialect(&self) -> Option<&'static Dialect> {
        self.dialects.iter().copied().find(|dialect| self.sees_word(0, dialect.word))
    }

    fn block(&mut self) -> Parsed<Block> {
        let attributes = self.attributes(Owner::Block);
        let visibility = self.visibility();
        let Some(dialect) = self.peek_dialect() else {
            if self.sees_rule() {
                let help = "put rules inside `grammar name { … }`; \
                            if this is ABNF, run `tmg import` on it";
                return Err(self.refuse(self.loc(), "this rule is outside any block", help));
            }
            let words: Vec<&str> = self.dialects.iter().map(|dialect| dialect.word).into_vec();
            let kinds = words.join("`, `");
            self.expected_with("a block").help(format!("the kinds of block are `{kinds}`"));
            return Err(Reported);
        };
        self.bump();
        self.dialect = dialect;
        let name = self.name("the name of the block")?;

        let mut block = Block {
            attributes,
            visibility,
            dialect,
            name,
            generics: Vec::new(),
            arguments: Vec::new(),
            alphabet: Alphabet::Text,
            token: None,
            rules: Vec::new(),
        };
        if self.header(&mut block).is_err() {
            self.take_until(|parser| parser.sees_group(0, Delimiter::Brace));
        }
        self.reads_tokens = block.token.is_some();
        block.rules = self.inside(Delimiter::Brace, |parser| {
            parser.inner_attributes(&mut block.attributes);
            Ok((dialect.parse_rules)(parser, &block))
        })?;
        Ok(block)
    }

    /// Parses what stands between a block's name and its rules, and fills it into `block`.
    fn header(&mut self, block: &mut Block) -> Parsed<()> {
        if self.eat("<") {
            block.generics = self.separated(|parser| parser.sees(0, ">"), Self::generic)?;
            self.expect(">")?;
        }
        if self.sees_group(0, Delimiter::Parenthesis) {
            let arguments = |parser: &mut Self| {
                if parser.is_done() {
                    Ok(Vec::new())
                } else {
                    parser.separated(Self::is_done, Self::argument)
                }
            };
            block.arguments = self.inside(Delimiter::Parenthesis, arguments)?;
        }
        if !self.eat_word("for") || self.eat_word("str") {
            return Ok(());
        }
        if !self.sees_group(0, Delimiter::Bracket) {
            return Err(self.expected("`str`, `[u8]` or `[Token]`"));
        }
        let element = self.inside(Delimiter::Bracket, Self::rust_type)?;
        if element.text() == "u8" {
            block.alphabet = Alphabet::Bytes;
        } else {
            block.alphabet = Alphabet::Tokens;
            block.token = Some(element);
        }
        Ok(())
    }
}
