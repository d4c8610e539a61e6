//! The names of recognizer functions. A verb in front keeps each clear of Rust's keywords and of the
//! runtime's names.

use proc_macro2::{Ident, Span};

use crate::base::collections::Map;
use crate::emit::snake_case;
use crate::ir::{Expr, Id, Note, Origin, Program, RuleId};
use crate::passes::analysis::Recursion;

/// The names of the punctuation marks of ASCII, in the order of their codes.
const MARKS: &str = "bang quote hash dollar percent ampersand apostrophe open_paren close_paren star plus \
    comma minus dot slash colon semicolon less equals greater question at open_bracket backslash \
    close_bracket caret underscore backtick open_brace bar close_brace tilde";

pub struct Names {
    of_rules: Vec<Option<Ident>>,
    /// How often each plain name, such as `read_block`, has been asked for.
    counts: Map<String, usize>,
}

impl Names {
    /// Names the live rules. `program` is the optimized form of the one `as_written`.
    pub fn new(program: &Program, as_written: &Program, recursion: &Recursion) -> Self {
        let mut names = Self { of_rules: vec![None; program.rules.len()], counts: Map::new() };
        for &rule in recursion.bottom_up.iter().rev() {
            let account = program.account_name(rule);
            let name = match program.rules[rule].origin {
                Origin::Rule => names.fresh("read", account),
                Origin::Part => names.fresh("part", account),
                Origin::Skipping => names.fresh("skip", account),
                Origin::Peeled => names.fresh("pass", account),
                Origin::Prefix => names.fresh("prefix", account),
                Origin::Whole => names.fresh("whole", account),
                Origin::Leaf => match of_leaf(as_written, as_written.rules[rule].body) {
                    Some((verb, subject)) => names.fresh(verb, &subject),
                    None => names.fresh("inside", account),
                },
            };
            names.of_rules[rule] = Some(name);
        }
        names
    }

    pub fn of(&self, rule: RuleId) -> &Ident {
        self.of_rules[rule].as_ref().expect("only live rules are called")
    }

    /// Lets `leaf` go by the name of `callee`.
    pub fn share(&mut self, leaf: RuleId, callee: RuleId) {
        self.of_rules[leaf] = self.of_rules[callee].clone();
    }

    /// A new name: `read_block` at first, and then `read2_block`. The number follows the verb,
    /// where it cannot be mistaken for a part of a rule's name.
    pub fn fresh(&mut self, verb: &str, subject: &str) -> Ident {
        let subject = snake_case(subject);
        let count = self.counts.get_or_insert_with(format!("{verb}_{subject}"), || 0);
        *count += 1;
        let number = if *count == 1 { String::new() } else { count.to_string() };
        Ident::new(&format!("{verb}{number}_{subject}"), Span::call_site())
    }
}

/// A leaf that reads one thing is named for it: `next_comma` if it skips first, else `take_comma`.
fn of_leaf(program: &Program, body: Id) -> Option<(&'static str, String)> {
    let is_skip = |id: Id| matches!(program[id], Expr::Noted(Note::Skipping, _));
    match *program.parts(&body) {
        [skip] if is_skip(skip) => Some(("pass", "blanks".into())),
        [skip, only] if is_skip(skip) => Some(("next", subject(program, only)?)),
        [only] => Some(("take", subject(program, only)?)),
        _ => None,
    }
}

/// Words for `id`, if it is the end of the input, a call or a short literal.
fn subject(program: &Program, id: Id) -> Option<String> {
    const MAX_LETTERS: usize = 20;
    match program[id] {
        Expr::End => Some("end".into()),
        Expr::Call(rule) if program.rules[rule].origin == Origin::Rule => {
            Some(program.account_name(rule).into())
        }
        Expr::Noted(Note::Terminal(ref terminal), _)
            if terminal.is_literal && terminal.letters.len() <= MAX_LETTERS =>
        {
            let mut words = String::new();
            for letter in &terminal.letters {
                let letter = u8::try_from(letter.first()?).ok()?;
                if letter.is_ascii_alphanumeric() {
                    words.push(letter.into());
                } else if letter.is_ascii_punctuation() {
                    let earlier_marks = (0..letter).filter(u8::is_ascii_punctuation).count();
                    words += &format!(" {} ", MARKS.split(' ').nth(earlier_marks)?);
                } else {
                    return None;
                }
            }
            Some(words)
        }
        Expr::Noted(_, body) | Expr::Memoized(body, _) => subject(program, body),
        _ => None,
    }
}
