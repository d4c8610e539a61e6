//! Finds the rule that a name stands for, and reports names that are unknown, defined twice, or not
//! usable in the generated Rust.

use super::clause::Definition;
use crate::base::collections::{IntoVec, Map};
use crate::base::diagnostic::{Diagnostics, did_you_mean};
use crate::syntax::ast::{Block, Name, Role, Rule};

/// Generated code starts its own names with this, so the user's names must not.
const RESERVED_PREFIX: &str = "__tmg";

/// The name of the module or function generated for `name`. A few names get a `_`: `Rule` is the
/// generated enum, and Rust does not allow `r#` before the others.
pub fn generated(name: &str) -> String {
    let needs_suffix = ["self", "Self", "super", "crate", "Rule"].contains(&name);
    format!("{name}{}", if needs_suffix { "_" } else { "" })
}

/// Reports a name that cannot be a Rust variable. A keyword is fine if it is written with `r#`.
pub fn check_variable(name: &Name, diagnostics: &mut Diagnostics) {
    let text = name.text.as_str();
    if text.starts_with(RESERVED_PREFIX) {
        let message = format!("names that start with `{RESERVED_PREFIX}` are reserved");
        diagnostics.error(name.loc, message).help("rename it");
    } else if name.ident == text
        && (is_keyword(text) || (generated(text) != text && text != "Rule"))
    {
        let message = format!("`{text}` is a keyword of Rust, and cannot name a variable");
        diagnostics.error(name.loc, message).help("rename it");
    }
}

/// Whether `name` is a keyword in some edition of Rust. Those that [`generated`] renames are left
/// out.
pub fn is_keyword(name: &str) -> bool {
    const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else \
        enum extern false final fn for gen if impl in let loop macro match mod move mut override \
        priv pub ref return static struct trait true try type typeof unsafe unsized use virtual \
        where while yield";
    KEYWORDS.split(' ').any(|keyword| keyword == name)
}

/// Looks up blocks and rules by name.
pub struct Resolver<'s> {
    blocks: &'s [Block],
    block_indices: Map<String, usize>,
    /// For each block, the indices of its rules.
    rule_indices: Vec<Map<String, usize>>,
}

impl<'s> Resolver<'s> {
    /// Indexes the blocks and their rules, and reports the faults of all names that they define.
    pub fn new(blocks: &'s [Block], diagnostics: &mut Diagnostics) -> Self {
        let block_names = blocks.iter().map(|block| &block.name).into_vec();
        let block_indices = index("block", &block_names, diagnostics);
        let mut rule_indices = Vec::new();
        for block in blocks {
            let rule_names = block.rules.iter().map(|rule| &rule.name).into_vec();
            rule_indices.push(index("rule", &rule_names, diagnostics));
            let argument_names = block.arguments.iter().map(|(name, _)| name).into_vec();
            index("argument", &argument_names, diagnostics);
            for rule in &block.rules {
                index("parameter", &rule.parameters.iter().into_vec(), diagnostics);
                if let (Role::Skip, Some(parameter)) = (rule.role, rule.parameters.first()) {
                    let help = "make it a plain template, and call that from a `skip` rule";
                    diagnostics.error(parameter.loc, "a `skip` rule has no parameters").help(help);
                }
            }
        }
        Self { blocks, block_indices, rule_indices }
    }

    pub fn rule(&self, definition: Definition) -> &'s Rule {
        definition.rule_in(self.blocks)
    }

    /// Finds the rule that `caller` means by `path::name`, or by `name` in its own block. Reports
    /// an error if there is none.
    pub fn resolve(
        &self,
        caller: Definition,
        path: Option<&Name>,
        name: &Name,
        diagnostics: &mut Diagnostics,
    ) -> Option<Definition> {
        let block = match path {
            Some(path) => self.block(caller.block, path, diagnostics)?,
            None => caller.block,
        };
        let Some(&rule) = self.rule_indices[block].get(&name.text) else {
            let message =
                format!("there is no rule `{}` in `{}`", name.text, self.blocks[block].name.text);
            let help = (!diagnostics.is_full()).then(|| self.remedy(caller, block, &name.text));
            diagnostics.error(name.loc, message).help = help;
            return None;
        };
        Some(Definition { block, rule })
    }

    /// Finds the block named `path`, which must read the same type of input as the block `caller`.
    fn block(&self, caller: usize, path: &Name, diagnostics: &mut Diagnostics) -> Option<usize> {
        let Some(&block) = self.block_indices.get(&path.text) else {
            let names = self.blocks.iter().map(|block| block.name.text.as_str()).into_vec();
            let otherwise = "write the block in this file or macro call, or `import` its file";
            let help = did_you_mean(&path.text, names).unwrap_or(otherwise.into());
            diagnostics.error(path.loc, format!("there is no block `{}`", path.text)).help(help);
            return None;
        };
        let theirs = self.blocks[block].input_name();
        let ours = self.blocks[caller].input_name();
        if theirs != ours {
            let message =
                format!("`{}` reads `{theirs}`, and this block reads `{ours}`", path.text);
            diagnostics.error(path.loc, message).help("give both blocks the same `for`");
            return None;
        }
        Some(block)
    }

    /// The help for a call of `name`, which `block` does not have.
    fn remedy(&self, caller: Definition, block: usize, name: &str) -> String {
        let mut candidates =
            self.rule(caller).parameters.iter().map(|name| name.text.as_str()).into_vec();
        for rule in &self.blocks[block].rules {
            candidates.push(&rule.name.text);
        }
        let elsewhere = self.rule_indices.iter().position(|rules| rules.get(name).is_some());
        if let Some(other) = elsewhere {
            format!("did you mean `{}::{name}`?", self.blocks[other].name.text)
        } else if name == "_" {
            "`_` is an operand only in the operators of a table; elsewhere, call the table's rule"
                .into()
        } else if name == "mut" {
            "a binding takes no `mut`; start the action with `let mut name = name;`".into()
        } else if let Some(help) = did_you_mean(name, candidates) {
            help
        } else if let Some(spelling) = foreign_builtin(name) {
            format!("write `{spelling}`")
        } else {
            format!("define it with `{name} = …;`, or write `\"{name}\"` to match that text")
        }
    }
}

/// Maps each name to the index of its first definition, and reports the names that cannot be
/// defined. `what` is what errors call the things named.
fn index(what: &str, names: &[&Name], diagnostics: &mut Diagnostics) -> Map<String, usize> {
    let mut indices = Map::new();
    let mut taken_in_rust = Map::new();
    for (index, name) in names.iter().enumerate() {
        let text = name.text.as_str();
        indices.get_or_insert_with(name.text.clone(), || index);
        let rival = taken_in_rust.insert(generated(text), index).map(|rival| &names[rival].text);
        let (message, help) = match rival {
            Some(first) if first == text && what == "rule" => (
                format!("the rule `{text}` is defined twice"),
                "rename one, or join their bodies as alternatives",
            ),
            Some(first) if first == text => {
                (format!("the {what} `{text}` is defined twice"), "rename one")
            }
            Some(first) => {
                (format!("`{first}` and `{text}` have the same name in Rust"), "rename one")
            }
            None if text == "_" => (
                format!("`_` cannot name a {what}"),
                "give it a name; for blanks, use a `skip` rule",
            ),
            None if text.starts_with(RESERVED_PREFIX) => {
                (format!("names that start with `{RESERVED_PREFIX}` are reserved"), "rename it")
            }
            None => continue,
        };
        diagnostics.error(name.loc, message).help(help);
    }
    indices
}

/// How this notation spells a rule that other parser generators have built in.
fn foreign_builtin(name: &str) -> Option<&'static str> {
    Some(match name {
        "ANY" => ".",
        "EOI" | "EOF" | "eof" => "$",
        "SOI" | "ε" | "λ" => "()",
        "NEWLINE" => r#"("\r\n" / "\n")"#,
        "ASCII_DIGIT" | "DIGIT" => "['0'..='9']",
        "ASCII_HEX_DIGIT" | "HEXDIG" => "['0'..='9' | 'a'..='f' | 'A'..='F']",
        "ASCII_ALPHA" | "ALPHA" => "['a'..='z' | 'A'..='Z']",
        "ASCII_ALPHANUMERIC" => "['a'..='z' | 'A'..='Z' | '0'..='9']",
        "XID_Start" | "XID_START" => "[XID_Start]",
        "XID_Continue" | "XID_CONTINUE" => "[XID_Continue]",
        _ => return None,
    })
}
