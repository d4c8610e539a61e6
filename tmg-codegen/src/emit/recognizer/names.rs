//! The names of recognizer functions. A verb in front keeps each clear of Rust's keywords and of the
//! runtime's names.

use std::collections::HashMap;

use proc_macro2::Ident;
use quote::format_ident;

use crate::emit::snake_case;
use crate::ir::{Expr, Id, Note, Origin, Program, RuleId};
use crate::passes::analysis::Recursion;

/// The marks of ASCII, in order.
const MARKS: &str = "bang quote hash dollar percent ampersand apostrophe open_paren close_paren star plus \
    comma minus dot slash colon semicolon less equals greater question at open_bracket backslash \
    close_bracket caret underscore backtick open_brace bar close_brace tilde";

pub fn of(
    program: &Program,
    as_written: &Program,
    recursion: &Recursion,
) -> HashMap<RuleId, Ident> {
    let (mut names, mut counts) = (HashMap::new(), HashMap::new());
    for &id in recursion.bottom_up.iter().rev() {
        let rule = &program.rules[id];
        let own = |verb: &'static str| (verb, snake_case(&program.accounts[rule.account].1));
        let (verb, stem) = match rule.origin {
            Origin::Rule => own("read"),
            Origin::Part => own("part"),
            Origin::Skipping => own("skip"),
            Origin::Prefix => own("prefix"),
            Origin::Whole => own("whole"),
            Origin::Leaf => {
                of_leaf(as_written, as_written.rules[id].body).unwrap_or_else(|| own("inside"))
            }
        };
        let count: &mut usize = counts.entry((verb, stem.clone())).or_default();
        *count += 1;
        // A number after the verb cannot be mistaken for a part of a rule's name.
        names.insert(
            id,
            if *count == 1 {
                format_ident!("{verb}_{stem}")
            } else {
                format_ident!("{verb}{}_{stem}", *count)
            },
        );
    }
    names
}

/// A leaf that reads one thing goes by that: with `next` if it skips first, and else with `take`.
fn of_leaf(program: &Program, body: Id) -> Option<(&'static str, String)> {
    let is_skip = |id: Id| matches!(program[id], Expr::Noted(Note::Skipping, _));
    match program.parts(body)[..] {
        [skip] if is_skip(skip) => Some(("pass", "blanks".into())),
        [skip, only] if is_skip(skip) => Some(("next", subject(program, only)?)),
        [only] => Some(("take", subject(program, only)?)),
        _ => None,
    }
}

fn subject(program: &Program, id: Id) -> Option<String> {
    const MAX_LETTERS: usize = 20;
    match program[id] {
        Expr::End => Some("end".into()),
        Expr::Call(rule) if program.rules[rule].origin == Origin::Rule => {
            Some(snake_case(&program.accounts[program.rules[rule].account].1))
        }
        Expr::Noted(Note::Terminal(ref terminal), _)
            if terminal.is_literal && terminal.letters.len() <= MAX_LETTERS =>
        {
            let spell = |letter: &crate::base::symbols::SymbolSet| {
                let letter = char::from_u32(letter.first()?)?;
                let mark = ('!'..='~')
                    .filter(char::is_ascii_punctuation)
                    .zip(MARKS.split(' '))
                    .find(|&(mark, _)| mark == letter);
                mark.map(|(_, name)| format!(" {name} "))
                    .or_else(|| letter.is_ascii_alphanumeric().then(|| letter.into()))
            };
            Some(snake_case(&terminal.letters.iter().map(spell).collect::<Option<String>>()?))
        }
        Expr::Noted(_, body) | Expr::Memoized(body, _) => subject(program, body),
        _ => None,
    }
}
