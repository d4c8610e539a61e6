//! The rules of a file: names in any case, `=/`, and the core rules.

use std::collections::{BTreeSet, HashMap};

use super::expr::Reader;
use super::lexer::{Definition, Token, definitions};
use super::{Fault, docs};
use crate::base::diagnostic::{MAX_SHOWN, nearest};
use crate::base::symbols::Alphabet;
use crate::syntax::printing::{context_free_rule, identifier};

/// Appendix B.1 of RFC 5234. None calls another, so a file may give their names other meanings.
const CORE: [(&str, &str); 16] = [
    ("ALPHA", "['A'..='Z' | 'a'..='z']"),
    ("BIT", "['0' | '1']"),
    ("CHAR", r"['\x01'..='\x7F']"),
    ("CR", r#""\r""#),
    ("CRLF", r#""\r\n""#),
    ("CTL", r"['\0'..='\x1F' | '\x7F']"),
    ("DIGIT", "['0'..='9']"),
    ("DQUOTE", r#""\"""#),
    ("HEXDIG", "['0'..='9' | 'A'..='F' | 'a'..='f']"),
    ("HTAB", r#""\t""#),
    ("LF", r#""\n""#),
    ("LWSP", r#"("\r\n"? [' ' | '\t'])*"#),
    ("OCTET", "[0x00..=0xFF]"),
    ("SP", r#"" ""#),
    ("VCHAR", "['!'..='~']"),
    ("WSP", r"[' ' | '\t']"),
];

#[derive(Default)]
struct Rule<'t> {
    name: &'t str,
    span: std::ops::Range<usize>,
    /// Those of its `=`, and those of each `=/`.
    base: Option<Vec<String>>,
    added: Vec<String>,
    comments: Vec<&'t str>,
}

/// The same for all the spellings of a name.
fn key(name: &str) -> String {
    name.to_ascii_uppercase().replace('-', "_")
}

fn spelled(name: &str) -> String {
    identifier(&name.replace('-', "_"))
}

pub fn core(name: &str) -> Option<(&'static str, &'static str)> {
    CORE.into_iter().find(|(own, _)| own.eq_ignore_ascii_case(name))
}

/// The comments on the whole, and the inside of the block.
pub fn translate<'t>(
    text: &'t str,
    alphabet: Alphabet,
    faults: &mut Vec<Fault>,
) -> (Vec<&'t str>, String) {
    let (preface, mut definitions) = definitions(text);
    if definitions.is_empty() {
        faults.push(Fault::new(
            &(0..0),
            "this file holds no rule",
            "write one as `name = \"text\"`",
        ));
    }
    definitions.retain(|Definition { tokens, .. }| {
        let is_rule = tokens[0].is_name() && tokens.get(1).is_some_and(|sign| sign.text.starts_with('='));
        let help = "write `name = …`, or indent a line that goes on with a rule, or start a comment with `;`";
        faults.extend((!is_rule).then(|| Fault::new(&tokens[0].span, "this line starts no rule", help)));
        is_rule
    });
    let (mut rules, mut numbers): (Vec<Rule<'t>>, HashMap<String, usize>) = Default::default();
    for Token { text: name, span } in definitions.iter().map(|own| own.tokens[0].clone()) {
        numbers.entry(key(name)).or_insert_with(|| {
            rules.push(Rule { name, span, ..Rule::default() });
            rules.len() - 1
        });
    }
    let (names, mut used): (Vec<&str>, BTreeSet<(&str, &str)>) =
        (rules.iter().map(|rule| rule.name).collect(), BTreeSet::new());
    for Definition { tokens, comments, .. } in &definitions {
        let callee = &mut |token: &Token<'t>| {
            if let Some(&number) = numbers.get(&key(token.text)) {
                return spelled(names[number]);
            }
            used.extend(core(token.text));
            core(token.text).map(|(name, _)| name.into()).unwrap_or_else(|| {
                let known = names.iter().copied().chain(CORE.map(|(name, _)| name));
                let similar = nearest(token.text, known.take_while(|_| faults.len() < MAX_SHOWN));
                let help = similar
                    .map_or("add it, from the RFC that defines it".into(), |similar| {
                        format!("did you mean `{similar}`?")
                    });
                faults.push(Fault::new(
                    &token.span,
                    format!("there is no rule `{}`", token.text),
                    help,
                ));
                String::new()
            })
        };
        let read = Reader { tokens, at: 2, alphabet, callee }.alternatives();
        let (rule, alternatives) = (
            &mut rules[numbers[&key(tokens[0].text)]],
            read.map_err(|fault| faults.push(fault)).unwrap_or_default(),
        );
        match &rule.base {
            _ if tokens[1].text == "=/" => rule.added.extend(alternatives),
            // An RFC may collect its rules again in an appendix.
            Some(base) if *base == alternatives => continue,
            Some(_) => faults.push(Fault::new(
                &tokens[0].span,
                format!("`{}` is defined twice", rule.name),
                "write `=/` to add alternatives",
            )),
            None => rule.base = Some(alternatives),
        }
        rule.comments.extend(comments.iter().chain(&[""]));
    }
    let mut text = String::new();
    for Rule { name, span, base, added, comments } in rules {
        let base =
            base.or_else(|| core(name).map(|(_, body)| vec![body.into()])).unwrap_or_else(|| {
                faults.push(Fault::new(
                    &span,
                    format!("`{name}` has `=/`, and no `=` to add to"),
                    "add the rule, from the RFC that defines it",
                ));
                Vec::new()
            });
        let docs = docs::lines(&comments, "    ");
        text += if docs.is_empty() || text.is_empty() { "" } else { "\n" };
        text += &(docs
            + &context_free_rule(&format!("pub {}", spelled(name)), &[base, added].concat()));
    }
    text += if used.is_empty() { "" } else { "\n    // Core rules of RFC 5234.\n" };
    text.extend(used.into_iter().map(|(name, body)| context_free_rule(name, &[body.into()])));
    (preface, text)
}
