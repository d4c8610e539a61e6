//! Parses rules: `pub token name<parameters> -> Type = body;`.

use proc_macro2::{Delimiter, TokenStream};

use super::ast::{Expr, ExprKind, Name, Role, Rule};
use super::attribute::Owner;
use super::parser::{Parsed, Parser, Reported, unraw};

/// The words that can name a rule only with `r#`.
pub const KEYWORDS: [&str; 5] = ["if", "then", "else", "fail", "operators"];

/// A function that parses the right side of a rule. A dialect may bring its own.
type ParseBody<'f, 'd> = dyn Fn(&mut Parser<'d>) -> Parsed<Expr> + 'f;

impl<'d> Parser<'d> {
    /// Parses all the rules that are left in the block.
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

    /// Steps over the rest of a faulty rule, and its `;`.
    pub fn skip_rule(&mut self) {
        self.take_until(|parser| parser.sees(0, ";"));
        self.bump();
    }

    /// Parses one rule. This fails only if the rule has no name.
    pub fn rule(&mut self, parse_body: &ParseBody<'_, 'd>) -> Parsed<Rule> {
        self.bound.clear();
        let attributes = self.attributes(Owner::Rule);
        let visibility = self.visibility();
        let role = self.role(0);
        if role != Role::Plain {
            self.bump();
        }
        if self.sees_word(0, "rule") && self.sees_name(1) {
            self.refuse(self.loc(), "a rule needs no keyword", "write `name = expression;`");
            self.bump();
        }
        let name = self.new_name("the name of a rule")?;
        // A rule with a faulty body is kept, so that its callers get no errors of their own.
        let body = Expr { kind: ExprKind::Invalid, loc: name.loc };
        let mut rule =
            Rule { attributes, visibility, role, name, parameters: Vec::new(), gives: None, body };
        if self.definition(&mut rule, parse_body).is_err() {
            self.skip_rule();
        }
        Ok(rule)
    }

    /// Parses what follows a rule's name, and fills it into `rule`.
    fn definition(&mut self, rule: &mut Rule, parse_body: &ParseBody<'_, 'd>) -> Parsed<()> {
        // `<-` is how other notations write `=`. It gets its error below.
        if !self.sees(0, "<-") && self.eat("<") {
            rule.parameters = self
                .separated(|parser| parser.sees(0, ">"), |parser| parser.new_name("a parameter"))?;
            self.expect(">")?;
        }
        if !self.dialect.has_rust && self.sees(0, "->") && !self.sees_name(2) {
            let help = "write `name = expression;`";
            return Err(self.refuse(self.loc(), "a rule has no arrow", help));
        }
        if self.eat("->") {
            rule.gives = Some(self.rust_type()?);
        }
        if !self.eat("=") {
            self.expected_with("`=`").help("a rule is written `name = expression;`");
            // After what another notation writes for `=`, the body is still worth parsing.
            if !["::=", ":=", "<-", ":"].iter().any(|marks| self.eat(marks)) {
                return Err(Reported);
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

    /// Parses the usual right side of a rule: an operator table, or an expression.
    pub fn rule_body(&mut self) -> Parsed<Expr> {
        if self.sees_word(0, "operators") { self.table() } else { self.choice() }
    }

    /// Parses the name of a rule or parameter that is being defined, which must not be a keyword.
    fn new_name(&mut self, what: &str) -> Parsed<Name> {
        if let Some(word) = KEYWORDS.iter().find(|word| self.sees_word(0, word)) {
            let help = format!("write `r#{word}`");
            self.refuse(self.loc(), format!("`{word}` is a keyword of the notation"), help);
        }
        self.name(what)
    }

    /// Whether a rule starts here: an attribute, or a name followed by `=` or `->`. Inside an
    /// expression, that means that a `;` is missing.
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
        // In `open:name text =open`, the `=` after `text` starts a back-reference.
        let is_back_reference =
            self.peek(ahead + 1).is_some_and(|token| self.bound.contains(&unraw(token)));
        self.sees(ahead, "->")
            || (self.sees(ahead, "=") && !self.sees(ahead, "=>") && !is_back_reference)
    }

    /// Takes `pub` or `pub(…)`, if that comes next.
    pub(super) fn visibility(&mut self) -> TokenStream {
        self.take(self.visibility_length(0))
    }

    /// The number of tokens in the visibility that stands `ahead` tokens on. A `pub` counts only if
    /// a name follows it, since `pub = …` defines a rule called `pub`.
    fn visibility_length(&self, ahead: usize) -> usize {
        let length = 1 + usize::from(self.sees_group(ahead + 1, Delimiter::Parenthesis));
        if self.sees_word(ahead, "pub") && self.sees_name(ahead + length) { length } else { 0 }
    }

    /// The role that the keyword `ahead` tokens on gives. Like `pub`, it counts only before a name.
    fn role(&self, ahead: usize) -> Role {
        let sees_keyword = |word| self.sees_word(ahead, word) && self.sees_name(ahead + 1);
        if sees_keyword("token") {
            Role::Token
        } else if sees_keyword("skip") {
            Role::Skip
        } else {
            Role::Plain
        }
    }
}
