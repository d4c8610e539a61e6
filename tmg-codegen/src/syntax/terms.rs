//! The inside of a `terms` block: rules, and lines `arity n = a | b;`.

use proc_macro2::TokenTree;

use super::ast::{Expr, ExprKind, Name, Rule};
use super::parser::{Parsed, Parser};

impl Parser<'_> {
    /// The first rule is `term`.
    pub fn signature(&mut self, block: &Name) -> Vec<Rule> {
        let (mut rules, mut constructors, mut is_sound) = (Vec::new(), Vec::new(), true);
        while !self.is_done() {
            // Docs may stand before a line of constructors too.
            let docs = (0..).step_by(2).find(|&ahead| !self.sees(ahead, "#")).unwrap_or(0);
            let parsed = if self.sees_word(docs, "arity")
                && (matches!(self.peek(docs + 1), Some(TokenTree::Literal(_)))
                    || (self.sees(docs + 1, "-") && !self.sees(docs + 1, "->")))
            {
                self.attributes(super::attribute::Owner::Rule).written.iter().for_each(|name| {
                    self.refuse(name.loc, "constructors take no attributes", "move it onto a rule");
                });
                self.constructors().map(|own| constructors.extend(own))
            } else {
                self.rule().map(|rule| rules.push(rule))
            };
            if parsed.is_err() {
                is_sound = false;
                self.skip_rule();
            }
        }
        for rule in rules.iter_mut().filter(|rule| rule.is_public()) {
            self.refuse(
                rule.name.loc,
                "a `terms` block has one `pub` rule, its `term`",
                "remove `pub`",
            );
            rule.visibility = Default::default();
        }
        let body = if is_sound { ExprKind::Signature(constructors) } else { ExprKind::Invalid };
        rules.insert(0, Rule::entry("term", block, body));
        rules
    }

    fn constructors(&mut self) -> Parsed<Vec<(Expr, u32)>> {
        self.bump();
        let (arity, mut constructors) = (self.count()?, Vec::new());
        self.expect("=")?;
        loop {
            let constructor = self.primary()?;
            let is_plain = matches!(
                constructor.kind,
                ExprKind::Literal(_)
                    | ExprKind::Class { .. }
                    | ExprKind::Any
                    | ExprKind::Call { .. }
                    | ExprKind::Invalid
            );
            if let Some(mark) = ["/", ","].into_iter().find(|mark| self.sees(0, mark)) {
                return Err(self.refuse(
                    self.loc(),
                    "constructors are alternatives with no order",
                    format!("write `|` in place of `{mark}`"),
                ));
            }
            if !is_plain
                || !(self.is_done()
                    || self.sees(0, "|")
                    || self.sees(0, ";")
                    || self.sees_word(0, "arity")
                    || self.sees_rule())
            {
                let message = "a constructor is one literal, class or `token` rule";
                return Err(self.refuse(
                    constructor.loc,
                    message,
                    "write `token name = …;`, and name that here",
                ));
            }
            constructors.push((constructor, arity));
            if !self.eat("|") {
                return self.expect(";").map(|()| constructors);
            }
        }
    }
}
