//! Gathers the definitions of a file into rules, and writes the block.
//!
//! In ABNF a name is the same in any case, and a rule is its one `=` together with any `=/`, in any order.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use super::core_rules::{CORE_RULES, CoreRule};
use super::helpers::Helpers;
use super::lexer::{self, Definition, Token};
use super::notation::Expression;
use super::{docs, elements, fault};
use crate::base::diagnostic::{MAX_SHOWN, did_you_mean};
use crate::base::symbols::Alphabet;
use crate::check::names::generated;
use crate::driver::build::report::Finding;
use crate::syntax::printing::{context_free_rule, header, identifier};

pub struct Translation {
    /// The `bnf` block.
    pub text: String,
    /// For each rule of the file, in order: its range in `text`, and that of its name in the ABNF.
    pub origins: Vec<(Range<usize>, Range<usize>)>,
}

/// Translates the text `abnf` to a block of this `name`, or gives all its faults.
pub fn translate(abnf: &str, name: &str, alphabet: Alphabet) -> Result<Translation, Vec<Finding>> {
    let (preface, definitions) = lexer::definitions(abnf);
    let mut file = Rules::default();
    if definitions.is_empty() {
        let help = "write one as `name = \"text\"`";
        file.faults.push(fault(&(0..0), "this file holds no rule", help));
    }
    // A rule may be called before it is defined, so all the names come first.
    let definitions: Vec<Definition<'_>> =
        definitions.into_iter().filter(|definition| file.declare(definition)).collect();
    file.choose_names();
    for definition in &definitions {
        file.define(definition, alphabet);
    }
    file.check_bases();
    if !file.faults.is_empty() {
        return Err(file.faults);
    }
    Ok(file.write(docs::doc_comment(&preface, "") + &header("bnf", name, alphabet)))
}

#[derive(Default)]
struct Rule<'t> {
    /// As its first definition spells it, and where.
    abnf_name: &'t str,
    span: Range<usize>,
    /// As the block spells it.
    name: String,
    /// The alternatives of its `=`.
    base: Option<Vec<Expression>>,
    /// The alternatives of each `=/`.
    added: Vec<Expression>,
    comments: Vec<&'t str>,
}

#[derive(Default)]
struct Rules<'t> {
    /// In the order of their first definitions.
    rules: Vec<Rule<'t>>,
    /// The index of each rule, by its [`key`].
    indices: HashMap<String, usize>,
    /// The core rules that the file calls and does not define, by name.
    core_calls: BTreeMap<&'static str, &'static CoreRule>,
    helpers: Helpers,
    faults: Vec<Finding>,
}

/// What all the spellings of a name have in common.
fn key(name: &str) -> String {
    name.to_ascii_uppercase().replace('-', "_")
}

impl<'t> Rules<'t> {
    fn named(&self, name: &str) -> Option<&Rule<'t>> {
        self.indices.get(&key(name)).map(|&index| &self.rules[index])
    }

    /// Notes the rule that `definition` belongs to. It tells whether that is a definition at all.
    fn declare(&mut self, definition: &Definition<'t>) -> bool {
        let Token { text, span } = definition.tokens[0].clone();
        if !lexer::starts_rule(&definition.tokens) {
            let help = "write `name = …`, or indent a line that goes on with a rule, or start a comment with `;`";
            self.faults.push(fault(&span, "this line starts no rule", help));
            return false;
        }
        self.indices.entry(key(text)).or_insert_with(|| {
            self.rules.push(Rule { abnf_name: text, span, ..Rule::default() });
            self.rules.len() - 1
        });
        true
    }

    /// Gives each rule its name in the block: that of the ABNF, with `_` for `-`.
    ///
    /// The function for a rule `self` is called `self_`, which is also the name of a rule `self-`.
    /// The latter then gets further underscores, until no other rule has its name.
    fn choose_names(&mut self) {
        for index in 0..self.rules.len() {
            let mut name = self.rules[index].abnf_name.replace('-', "_");
            let namesake = name.strip_suffix('_').and_then(|stem| self.named(stem));
            if namesake
                .is_some_and(|other| generated(other.abnf_name) == name && other.abnf_name != name)
            {
                while self.named(&name).is_some() {
                    name.push('_');
                }
            }
            self.rules[index].name = identifier(&name);
        }
    }

    /// Adds the alternatives and the comments of a definition to its rule.
    fn define(&mut self, definition: &Definition<'t>, alphabet: Alphabet) {
        let mut helpers = std::mem::take(&mut self.helpers);
        let read = elements::alternatives(definition, alphabet, &mut helpers, &mut |call| {
            self.callee(call)
        });
        self.helpers = helpers;
        let alternatives = read.map_err(|error| self.faults.push(error)).unwrap_or_default();

        let Token { text: name, span } = &definition.tokens[0];
        let rule = &mut self.rules[self.indices[&key(name)]];
        match &rule.base {
            _ if definition.tokens[1].text == "=/" => rule.added.extend(alternatives),
            // An RFC may collect its rules again in an appendix.
            Some(base) if texts(base) == texts(&alternatives) => return,
            Some(_) => {
                let message = format!("`{}` is defined twice", rule.abnf_name);
                self.faults.push(fault(span, message, "write `=/` to add alternatives"));
            }
            None => rule.base = Some(alternatives),
        }
        // The empty comment ends the paragraph.
        rule.comments.extend(definition.comments.iter().chain(&[""]));
    }

    /// The block's name for the rule that `call` names.
    fn callee(&mut self, call: &Token<'t>) -> String {
        if let Some(rule) = self.named(call.text) {
            return rule.name.clone();
        }
        if let Some(core) = CoreRule::named(call.text) {
            self.core_calls.insert(core.name, core);
            return core.name.into();
        }
        let core_names = CORE_RULES.iter().map(|core| core.name);
        let known = self.rules.iter().map(|rule| rule.abnf_name).chain(core_names);
        // The search looks at every rule, so it is left out for faults that will not be shown.
        let guess = (self.faults.len() < MAX_SHOWN).then(|| did_you_mean(call.text, known));
        let help = guess.flatten().unwrap_or("add it, from the RFC that defines it".into());
        self.faults.push(fault(&call.span, format!("there is no rule `{}`", call.text), help));
        String::new()
    }

    /// Reports each rule that has only `=/`, unless it extends a core rule.
    fn check_bases(&mut self) {
        for Rule { abnf_name, span, base, .. } in &self.rules {
            if base.is_none() && CoreRule::named(abnf_name).is_none() {
                let message = format!("`{abnf_name}` has `=/`, and no `=` to add to");
                let help = "add the rule, from the RFC that defines it";
                self.faults.push(fault(span, message, help));
            }
        }
    }

    /// The block's name for the core rule `name`, if the file keeps its meaning and adds to it.
    fn extended_core_rule(&self, name: &str) -> Option<String> {
        let rule = self.named(name)?;
        let core = CoreRule::named(name)?;
        let keeps_meaning =
            rule.base.as_ref().is_none_or(|base| core.is_restated_by(&texts(base).join(" | ")));
        (keeps_meaning && !rule.added.is_empty()).then(|| rule.name.clone())
    }

    /// Completes the block whose first lines are `text`.
    fn write(mut self, mut text: String) -> Translation {
        let helpers = std::mem::take(&mut self.helpers);
        let core_body = |core: &CoreRule| core.body(&|name| self.extended_core_rule(name));
        let mut origins = Vec::new();
        for rule in &self.rules {
            let mut alternatives = match &rule.base {
                Some(base) => texts(base),
                None => CoreRule::named(rule.abnf_name).map(core_body).into_iter().collect(),
            };
            alternatives.extend(texts(&rule.added));
            let docs = docs::doc_comment(&rule.comments, "    ");
            if !docs.is_empty() && !origins.is_empty() {
                text.push('\n');
            }
            let start = text.len();
            text += &docs;
            text += &context_free_rule(&format!("pub {}", rule.name), &alternatives);
            origins.push((start..text.len(), rule.span.clone()));
        }

        let ows = self.named("OWS").map(|rule| {
            let alternatives = rule.base.iter().flatten().chain(&rule.added).cloned();
            (rule.name.as_str(), Expression::choice(alternatives))
        });
        let core_rules = self.core_calls.values().map(|core| (core.name.into(), core_body(core)));
        for (heading, rules) in [
            ("For lists, in the recipient's form of RFC 9110.", helpers.rules(ows)),
            ("Core rules of RFC 5234.", core_rules.collect()),
        ] {
            if !rules.is_empty() {
                text += &format!("\n    // {heading}\n");
            }
            text.extend(rules.into_iter().map(|(name, body)| context_free_rule(&name, &[body])));
        }
        Translation { text: text + "}\n", origins }
    }
}

fn texts(alternatives: &[Expression]) -> Vec<String> {
    alternatives.iter().map(|alternative| alternative.text.clone()).collect()
}
