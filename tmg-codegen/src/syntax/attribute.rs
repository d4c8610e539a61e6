//! Parses attributes, such as `#[expected("a name")]`. Doc comments arrive as `#[doc = "…"]`.

use proc_macro2::{Delimiter, TokenStream};

use super::ast::{Attributes, Name};
use super::dialect::BlockAttribute;
use super::parser::{Parsed, Parser, Reported};
use crate::base::diagnostic::{Level, Lint, did_you_mean};

/// What an attribute stands before.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Owner {
    Block,
    Rule,
}

/// The attributes that only a rule can have.
const OF_RULES: [&str; 3] = ["expected", "recover", "pure"];
/// The attributes that any block can have, and no rule.
const OF_BLOCKS: [&str; 2] = ["limits", "tmg"];
const LINT_LEVELS: [&str; 3] = ["allow", "warn", "deny"];

/// Whether every kind of block can have the attribute of this name.
pub fn is_common(name: &str) -> bool {
    OF_BLOCKS.contains(&name)
}

impl Parser<'_> {
    /// Parses all the attributes that come next.
    pub fn attributes(&mut self, owner: Owner) -> Attributes {
        let mut attributes = Attributes::default();
        while self.eat("#") {
            if !self.sees_group(0, Delimiter::Bracket) {
                self.refuse(self.previous(), "`#` does not start a comment", "write `//`");
                self.take_until(Self::sees_rule);
                continue;
            }
            // A faulty attribute has been reported, and spoils nothing else.
            let _ =
                self.inside(Delimiter::Bracket, |parser| parser.attribute(owner, &mut attributes));
        }
        attributes
    }

    /// Parses `//!` comments, which arrive as `#![doc = "…"]`.
    pub fn inner_attributes(&mut self, attributes: &mut Attributes) {
        while self.eat("#!") {
            let _ = self.inside(Delimiter::Bracket, |parser| {
                if !parser.sees_word(0, "doc") {
                    let message = "only docs can be inner attributes";
                    let help = "write `#[…]` before the block";
                    return Err(parser.refuse(parser.loc(), message, help));
                }
                parser.attribute(Owner::Block, attributes)
            });
        }
    }

    /// Parses what stands between the brackets of one attribute, and adds it to `attributes`.
    fn attribute(&mut self, owner: Owner, attributes: &mut Attributes) -> Parsed<()> {
        let name = self.name("the name of an attribute")?;
        // The keyword of the block is still to come, so the attributes of every kind are taken
        // here. `check::forms` refuses those that belong to another kind.
        let special = self.special_attributes().into_iter().find(|known| known.name == name.text);
        match (name.text.as_str(), owner) {
            ("doc", _) => {
                self.expect("=")?;
                if self.is_done() {
                    return Err(self.expected("a string"));
                }
                attributes.docs.push(self.take_until(Self::is_done));
            }
            ("allow", _) => self.lint_levels(Level::Allow, attributes)?,
            ("warn", _) => self.lint_levels(Level::Warn, attributes)?,
            ("deny", _) => self.lint_levels(Level::Deny, attributes)?,
            ("expected", Owner::Rule) => {
                let label = self.inside(Delimiter::Parenthesis, Self::message)?;
                self.set_once(&name, &mut attributes.expected, label);
            }
            ("limits", Owner::Block) => self.settings(&mut |parser| parser.limit(attributes))?,
            ("tmg", Owner::Block) => {
                let path = self.inside(Delimiter::Parenthesis, Self::runtime_path)?;
                self.set_once(&name, &mut attributes.runtime, path);
            }
            ("recover", Owner::Rule) => {
                let instead = self.inside(Delimiter::Parenthesis, Self::choice)?;
                self.set_once(&name, &mut attributes.recover, instead);
            }
            ("pure", Owner::Rule) => attributes.is_pure = true,
            (text, Owner::Block) if OF_RULES.contains(&text) => {
                let message = format!("`#[{text}]` applies to a rule");
                return Err(self.refuse(name.loc, message, "move it onto the rule"));
            }
            (text, Owner::Rule) if special.is_some() || OF_BLOCKS.contains(&text) => {
                let message = format!("`#[{text}]` applies to a block");
                return Err(self.refuse(name.loc, message, "move it before the block"));
            }
            _ => match special {
                Some(special) => (special.parse)(self, &name, attributes)?,
                None => return Err(self.unknown("attribute", &name, &self.attribute_names())),
            },
        }
        if name.text != "doc" && !LINT_LEVELS.contains(&name.text.as_str()) {
            attributes.written.push(name);
        }
        Ok(())
    }

    /// The attributes that only some kinds of block have.
    fn special_attributes(&self) -> Vec<&'static BlockAttribute> {
        let mut attributes = Vec::new();
        for dialect in self.dialects {
            for attribute in dialect.block_attributes {
                attributes.push(attribute);
            }
        }
        attributes
    }

    /// The names of all attributes, for the help on an unknown one.
    fn attribute_names(&self) -> Vec<&'static str> {
        let mut names = OF_RULES.to_vec();
        for special in self.special_attributes() {
            if !names.contains(&special.name) {
                names.push(special.name);
            }
        }
        names.extend_from_slice(&OF_BLOCKS);
        names.extend_from_slice(&LINT_LEVELS);
        names
    }

    /// Parses `(a, b, …)`, with a call of `setting` for each item.
    fn settings(&mut self, setting: &mut dyn FnMut(&mut Self) -> Parsed<()>) -> Parsed<()> {
        self.listed(Delimiter::Parenthesis, setting)?;
        Ok(())
    }

    /// Parses the `(lint, …)` after `allow`, `warn` or `deny`.
    fn lint_levels(&mut self, level: Level, attributes: &mut Attributes) -> Parsed<()> {
        self.settings(&mut |parser| {
            let name = parser.name("the name of a lint")?;
            match Lint::ALL.iter().find(|lint| lint.name() == name.text) {
                Some(&lint) => attributes.levels.push((lint, level)),
                None if name.text == "superlinear" => {
                    attributes.allows_superlinear = level == Level::Allow
                }
                None => return Err(parser.unknown("lint", &name, &Lint::ALL.map(Lint::name))),
            }
            Ok(())
        })
    }

    /// Parses one setting of `#[limits(…)]`, such as `depth = 100`.
    fn limit(&mut self, attributes: &mut Attributes) -> Parsed<()> {
        const LIMITS: [&str; 3] = ["depth", "value_depth", "work"];
        let name = self.name("`depth`, `value_depth` or `work`")?;
        if !LIMITS.contains(&name.text.as_str()) {
            return Err(self.unknown("limit", &name, &LIMITS));
        }
        self.expect("=")?;
        let value = self.count()? as usize;
        let limit = match name.text.as_str() {
            "depth" => &mut attributes.depth,
            "work" => &mut attributes.work,
            _ => &mut attributes.value_depth,
        };
        self.set_once(&name, limit, value);
        Ok(())
    }

    /// Parses the `crate = path` of `#[tmg(…)]`.
    fn runtime_path(&mut self) -> Parsed<TokenStream> {
        if !self.eat_word("crate") || !self.eat("=") {
            return Err(self.expected("`crate = path`"));
        }
        let mut length = if self.sees(0, "::") { 2 } else { 0 };
        while self.sees_name(length) && self.sees(length + 1, "::") {
            length += 3;
        }
        if !self.sees_name(length) {
            self.skip(length);
            return Err(self.expected("a path without quotes, such as `::my_tmg`"));
        }
        Ok(self.take(length + 1))
    }

    fn set_once<T>(&mut self, name: &Name, slot: &mut Option<T>, value: T) {
        if slot.replace(value).is_some() {
            self.refuse_repeated(name);
        }
    }

    /// Reports the second occurrence of an attribute, or of a setting inside one.
    pub fn refuse_repeated(&mut self, name: &Name) {
        self.refuse(name.loc, format!("`{}` is given twice", name.text), "remove one");
    }

    /// Reports an unknown attribute, lint or limit. `what` says which of these it is.
    fn unknown(&mut self, what: &str, name: &Name, known: &[&str]) -> Reported {
        let help = did_you_mean(&name.text, known.iter().copied())
            .unwrap_or(format!("the {what}s are `{}`", known.join("`, `")));
        self.refuse(name.loc, format!("unknown {what} `{}`", name.text), help)
    }
}
