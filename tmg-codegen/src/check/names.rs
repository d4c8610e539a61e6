//! Which rule a name stands for, and the faults of names themselves.

use std::collections::HashMap;

use super::clause::Definition;
use crate::base::collections::IntoVec;
use crate::base::diagnostic::{Diagnostics, nearest};
use crate::syntax::ast::{Block, Name, Role, Rule};

/// Generated code keeps the names that start so for itself.
const RESERVED_PREFIX: &str = "__tmg";

/// The name of the module or function generated for `name`. Rust has no raw form of some.
pub fn generated(name: &str) -> String {
    let needs_suffix = ["self", "Self", "super", "crate", "Rule"].contains(&name);
    format!("{name}{}", if needs_suffix { "_" } else { "" })
}

/// Reports a name that no variable can have.
pub fn check_variable(name: &Name, diagnostics: &mut Diagnostics) {
    let text = name.text.as_str();
    if text.starts_with(RESERVED_PREFIX) {
        diagnostics
            .error(name.loc, format!("names that start with `{RESERVED_PREFIX}` are reserved"))
            .help("rename it");
    } else if name.ident == text
        && (is_keyword(text) || (generated(text) != text && text != "Rule"))
    {
        diagnostics
            .error(name.loc, format!("`{text}` is a keyword of Rust, and cannot name a variable"))
            .help("rename it");
    }
}

/// The keywords of every edition, less those that [`generated`] renames.
pub fn is_keyword(name: &str) -> bool {
    const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else \
        enum extern false final fn for gen if impl in let loop macro match mod move mut override \
        priv pub ref return static struct trait true try type typeof unsafe unsized use virtual \
        where while yield";
    KEYWORDS.split(' ').any(|keyword| keyword == name)
}

pub struct Names<'s> {
    blocks: &'s [Block],
    block_indices: HashMap<&'s str, usize>,
    rule_indices: Vec<HashMap<&'s str, usize>>,
}

impl<'s> Names<'s> {
    pub fn new(blocks: &'s [Block], diagnostics: &mut Diagnostics) -> Self {
        let block_indices = index("block", blocks.iter().map(|block| &block.name), diagnostics);
        let rule_indices = (blocks.iter())
            .map(|block| index("rule", block.rules.iter().map(|rule| &rule.name), diagnostics))
            .into_vec();
        for block in blocks {
            index("argument", block.arguments.iter().map(|(name, _)| name), diagnostics);
        }
        for rule in blocks.iter().flat_map(|block| &block.rules) {
            index("parameter", rule.parameters.iter(), diagnostics);
            if let (Role::Skip, Some(parameter)) = (rule.role, rule.parameters.first()) {
                let help = "make it a plain template, and call that from a `skip` rule";
                diagnostics.error(parameter.loc, "a `skip` rule has no parameters").help(help);
            }
        }
        Self { blocks, block_indices, rule_indices }
    }

    pub fn rule(&self, definition: Definition) -> &'s Rule {
        &self.blocks[definition.block].rules[definition.rule]
    }

    /// The rule `name` of the block `path`, or else of the block of `caller`.
    pub fn resolve(
        &self,
        caller: Definition,
        path: Option<&Name>,
        name: &Name,
        diagnostics: &mut Diagnostics,
    ) -> Option<Definition> {
        let block =
            path.map_or(Some(caller.block), |path| self.block(caller.block, path, diagnostics))?;
        let Some(&rule) = self.rule_indices[block].get(name.text.as_str()) else {
            let message =
                format!("there is no rule `{}` in `{}`", name.text, self.blocks[block].name.text);
            let help = (!diagnostics.is_full()).then(|| self.remedy(caller, block, &name.text));
            diagnostics.error(name.loc, message).help = help;
            return None;
        };
        Some(Definition { block, rule })
    }

    fn block(&self, caller: usize, path: &Name, diagnostics: &mut Diagnostics) -> Option<usize> {
        let Some(&block) = self.block_indices.get(path.text.as_str()) else {
            let help =
                match nearest(&path.text, self.blocks.iter().map(|block| block.name.text.as_str()))
                {
                    Some(similar) => format!("did you mean `{similar}`?"),
                    None => {
                        "write the block in this file or macro call, or `import` its file".into()
                    }
                };
            diagnostics.error(path.loc, format!("there is no block `{}`", path.text)).help(help);
            return None;
        };
        let (theirs, ours) = (self.blocks[block].input_name(), self.blocks[caller].input_name());
        if theirs != ours {
            let message =
                format!("`{}` reads `{theirs}`, and this block reads `{ours}`", path.text);
            diagnostics.error(path.loc, message).help("give both blocks the same `for`");
            return None;
        }
        Some(block)
    }

    fn remedy(&self, caller: Definition, block: usize, name: &str) -> String {
        let rules = self.blocks[block].rules.iter().map(|rule| &rule.name);
        let candidates =
            self.rule(caller).parameters.iter().chain(rules).map(|name| name.text.as_str());
        let elsewhere = self.rule_indices.iter().position(|rules| rules.contains_key(name));
        if let Some(other) = elsewhere {
            format!("did you mean `{}::{name}`?", self.blocks[other].name.text)
        } else if name == "_" {
            "`_` is an operand only in the operators of a table; elsewhere, call the table's rule"
                .into()
        } else if name == "mut" {
            "a binding takes no `mut`; start the action with `let mut name = name;`".into()
        } else if let Some(similar) = nearest(name, candidates) {
            format!("did you mean `{similar}`?")
        } else if let Some(spelling) = foreign_builtin(name) {
            format!("write `{spelling}`")
        } else {
            format!("define it with `{name} = …;`, or write `\"{name}\"` to match that text")
        }
    }
}

fn index<'s>(
    what: &str,
    names: impl Iterator<Item = &'s Name>,
    diagnostics: &mut Diagnostics,
) -> HashMap<&'s str, usize> {
    let (mut indices, mut taken) = (HashMap::new(), HashMap::new());
    for (index, name) in names.enumerate() {
        let text = name.text.as_str();
        indices.entry(text).or_insert(index);
        let (message, help) = match taken.insert(generated(text), text) {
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

/// Our spelling of the built-in rules of other generators.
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
