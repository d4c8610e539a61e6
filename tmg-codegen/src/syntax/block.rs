//! Blocks and rules.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::quote;

use super::ast::{Attributes, Block, Expr, ExprKind, Name, Role, Rule};
use super::attribute::Owner;
use super::dialect::Dialect;
use super::parser::{Parsed, Parser};
use crate::base::collections::IntoVec;
use crate::base::diagnostic::Loc;
use crate::base::symbols::Alphabet;

/// The words that a rule's name can be only with `r#`.
pub const KEYWORDS: [&str; 5] = ["if", "then", "else", "fail", "operators"];

/// Parses the right side of a rule.
type ParseBody<'f, 'd> = dyn Fn(&mut Parser<'d>) -> Parsed<Expr> + 'f;

impl<'d> Parser<'d> {
    /// The blocks of a file, and the paths that it imports.
    pub fn file(&mut self) -> (Vec<Block>, Vec<(String, Loc)>) {
        let (mut blocks, mut imports) = (Vec::new(), Vec::new());
        // The docs of a file have no module to go on.
        self.inner_attributes(&mut Attributes::default());
        while !self.is_done() {
            let parsed = match self.sees_word(0, "import") && !self.sees_rule() {
                true => self.import().map(|import| imports.push(import)),
                false => self.block().map(|block| blocks.push(block)),
            };
            if parsed.is_err() {
                self.take_until(|parser| parser.peek_dialect().is_some() && parser.sees_name(1));
            }
        }
        (blocks, imports)
    }

    fn import(&mut self) -> Parsed<(String, Loc)> {
        self.bump();
        let (loc, path) = (self.loc(), self.message()?);
        if !self.eat(";") {
            self.refuse(loc, "this `import` has no end", "add `;` after it");
        }
        Ok((path, loc))
    }

    fn peek_dialect(&self) -> Option<&'static Dialect> {
        self.dialects.iter().copied().find(|dialect| self.sees_word(0, dialect.word))
    }

    fn block(&mut self) -> Parsed<Block> {
        let attributes = self.attributes(Owner::Block);
        let visibility = self.visibility();
        let Some(dialect) = self.peek_dialect() else {
            let loc = self.loc();
            if self.sees_rule() {
                return Err(self.refuse(
                    loc,
                    "this rule is outside any block",
                    "put rules inside `grammar name { … }`; if this is ABNF, run `tmg import` on it",
                ));
            }
            let words: Vec<&str> = self.dialects.iter().map(|dialect| dialect.word).into_vec();
            let kinds = words.join("`, `");
            self.expected_with("a block").help(format!("the kinds of block are `{kinds}`"));
            return Err(super::parser::Reported);
        };
        self.bump();
        self.dialect = dialect;
        let name = self.name("the name of the block")?;
        let (generics, arguments, rules) = (Vec::new(), Vec::new(), Vec::new());
        let mut block = Block {
            attributes,
            visibility,
            dialect,
            name,
            generics,
            arguments,
            alphabet: Alphabet::Text,
            token: None,
            rules,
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

    /// What stands between a block's name and its rules.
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
        block.token = Some(self.inside(Delimiter::Bracket, Self::rust_type)?)
            .filter(|token| token.text() != "u8");
        block.alphabet = if block.token.is_some() { Alphabet::Tokens } else { Alphabet::Bytes };
        Ok(())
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
        let is_bound = |token: &TokenTree| {
            self.bound.iter().any(|name| name == token.to_string().trim_start_matches("r#"))
        };
        let is_back_reference = self.peek(ahead + 1).is_some_and(is_bound);
        self.sees(ahead, "->")
            || (self.sees(ahead, "=") && !self.sees(ahead, "=>") && !is_back_reference)
    }

    /// All the rules that are left in the block.
    pub fn rules(&mut self, parse_body: &ParseBody<'_, 'd>) -> Vec<Rule> {
        let mut rules = Vec::new();
        while !self.is_done() {
            match self.rule(parse_body) {
                Ok(rule) => rules.push(rule),
                Err(_) => self.skip_rule(),
            }
        }
        rules
    }

    pub fn skip_rule(&mut self) {
        self.take_until(|parser| parser.sees(0, ";"));
        self.bump();
    }

    pub fn rule(&mut self, parse_body: &ParseBody<'_, 'd>) -> Parsed<Rule> {
        self.bound.clear();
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
        let body = Expr { kind: ExprKind::Invalid, loc: name.loc };
        let mut rule =
            Rule { attributes, visibility, role, name, parameters: Vec::new(), gives: None, body };
        if self.definition(&mut rule, parse_body).is_err() {
            self.skip_rule();
        }
        Ok(rule)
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

    /// The usual right side of a rule: an operator table, or an expression.
    pub fn rule_body(&mut self) -> Parsed<Expr> {
        if self.sees_word(0, "operators") { self.table() } else { self.choice() }
    }

    /// What follows a rule's name.
    fn definition(&mut self, rule: &mut Rule, parse_body: &ParseBody<'_, 'd>) -> Parsed<()> {
        if !self.sees(0, "<-") && self.eat("<") {
            rule.parameters = self
                .separated(|parser| parser.sees(0, ">"), |parser| parser.new_name("a parameter"))?;
            self.expect(">")?;
        }
        if !self.dialect.has_rust && self.sees(0, "->") && !self.sees_name(2) {
            return Err(self.refuse(
                self.loc(),
                "a rule has no arrow",
                "write `name = expression;`",
            ));
        }
        if self.eat("->") {
            rule.gives = Some(self.rust_type()?);
        }
        if !self.eat("=") {
            self.expected_with("`=`").help("a rule is written `name = expression;`");
            if !["::=", ":=", "<-", ":"].iter().any(|marks| self.eat(marks)) {
                return Err(super::parser::Reported);
            }
        }
        let body = parse_body(self)?;
        if self.is_done() || self.sees_rule() {
            self.refuse(self.previous(), "this rule has no end", "add `;` after it");
        } else {
            self.expect(";")?;
        }
        rule.body = body;
        Ok(())
    }
}

impl Rule {
    /// A rule that its block has without its being written.
    pub fn implied(name: Name, visibility: TokenStream, kind: ExprKind) -> Self {
        let (attributes, body) = (Attributes::default(), Expr { kind, loc: name.loc });
        Self {
            attributes,
            visibility,
            role: Role::Plain,
            name,
            parameters: Vec::new(),
            gives: None,
            body,
        }
    }

    /// The same where it is the block's one `pub` rule.
    pub fn entry(name: &str, block: &Name, kind: ExprKind) -> Self {
        let name =
            Name { text: name.into(), ident: Ident::new(name, Span::call_site()), loc: block.loc };
        Self::implied(name, quote!(pub), kind)
    }
}
