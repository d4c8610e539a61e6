//! What the generator needs to know about the user's Rust, judged from its tokens alone.
//!
//! The macro has no parser for Rust, so these are approximations. Each says which way it errs.

use proc_macro2::{TokenStream, TokenTree};

use super::ast::Rust;
use super::parser::unraw;
use crate::base::collections::{IntoVec, Set};

impl Rust {
    /// The names that this code may use as variables. That is every identifier that does not follow
    /// `.` or `::`, and every `{name}` in a literal, which may be a format string. So there may be
    /// too many.
    pub fn mentions(&self) -> Set<String> {
        let mut names = Set::new();
        self.add_mentions(&mut names);
        names
    }

    /// Adds the [mentions](Self::mentions) of this code to `names`.
    pub fn add_mentions(&self, names: &mut Set<String>) {
        for_each_token(&self.tokens, &mut |before, token, _| match token {
            TokenTree::Ident(ident) => {
                let is_member = ends_with(before, ".") && !ends_with(before, "..");
                if !is_member && !ends_with(before, "::") {
                    names.insert(unraw(ident));
                }
            }
            TokenTree::Literal(literal) => {
                for placeholder in literal.to_string().split('{').skip(1) {
                    if let Some((name, _)) = placeholder.split_once(['}', ':']) {
                        names.insert(name.into());
                    }
                }
            }
            _ => {}
        });
    }

    /// Whether this code may leave its function early, by `return` or `?`. Any call of a macro
    /// counts, since it may hide either.
    pub fn may_return(&self) -> bool {
        let mut may_return = false;
        for_each_token(&self.tokens, &mut |_, token, after| {
            may_return |= match (token, after) {
                (TokenTree::Ident(ident), _) if ident == "return" => true,
                (TokenTree::Ident(_), [mark, TokenTree::Group(_), ..]) => is_punct(mark, '!'),
                _ => is_punct(token, '?'),
            };
        });
        may_return
    }

    /// The variables that this pattern binds, such as `n` in `Token::Number(n)`. They are told from
    /// constants and variants by Rust's convention that those start with a capital.
    pub fn binders(&self) -> Vec<String> {
        let mut names = Vec::new();
        for_each_token(&self.tokens, &mut |_, token, after| {
            let TokenTree::Ident(ident) = token else { return };
            let name = ident.to_string();
            // The name of a module, a field, a macro or a constructor.
            let is_item = after.first().is_some_and(|next| {
                is_punct(next, ':') || is_punct(next, '!') || matches!(next, TokenTree::Group(_))
            });
            let is_keyword = matches!(name.as_str(), "_" | "ref" | "mut" | "true" | "false");
            if !is_item && !is_keyword && !name.starts_with(char::is_uppercase) {
                names.push(unraw(ident));
            }
        });
        names
    }

    /// The code as text for messages, spaced roughly as a person would write it.
    pub fn text(&self) -> String {
        const TIGHT: [(&str, &str); 7] = [
            (" :: ", "::"),
            (" (", "("),
            (" ,", ","),
            (" : ", ": "),
            (" ..= ", "..="),
            ("& ", "&"),
            ("- ", "-"),
        ];
        // The parser has doubled each leading `super`.
        let mut text =
            self.tokens.to_string().replace('\n', " ").replace("super :: super", "super");
        // Inside a literal a space is part of the value, so code that has a literal gets only the
        // first two replacements.
        let has_literal = text.contains(['"', '\'']);
        for (loose, tight) in if has_literal { &TIGHT[..2] } else { &TIGHT } {
            text = text.replace(loose, tight);
        }
        text
    }
}

/// Takes the earlier tokens of a group, one token, and the later tokens of that group.
type Visit<'v> = dyn FnMut(&[TokenTree], &TokenTree, &[TokenTree]) + 'v;

/// Calls `visit` on each token, at any depth, without recursing.
fn for_each_token(tokens: &TokenStream, visit: &mut Visit<'_>) {
    let mut streams = vec![tokens.clone()];
    while let Some(stream) = streams.pop() {
        let tokens = stream.into_iter().into_vec();
        for (index, token) in tokens.iter().enumerate() {
            if let TokenTree::Group(group) = token {
                streams.push(group.stream());
            }
            visit(&tokens[..index], token, &tokens[index + 1..]);
        }
    }
}

pub fn is_punct(token: &TokenTree, mark: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == mark)
}

/// Whether the last of the `tokens` are these punctuation marks.
pub fn ends_with(tokens: &[TokenTree], marks: &str) -> bool {
    let Some(start) = tokens.len().checked_sub(marks.len()) else { return false };
    marks.chars().enumerate().all(|(index, mark)| is_punct(&tokens[start + index], mark))
}
