//! Cuts the pages of an RFC into definitions, each with its tokens and comments.
//!
//! RFC 5234 has a rule start in the first column and go on in indented lines. Pasted text is
//! indented as a whole, and by different amounts from page to page. So here any line that starts
//! with `name =` starts a definition, and indentation counts only relative to that line.

use std::ops::Range;

#[derive(Clone)]
pub struct Token<'t> {
    pub text: &'t str,
    pub span: Range<usize>,
}

/// One `name = …` or `name =/ …`, or any other text that stands where one should.
#[derive(Default)]
pub struct Definition<'t> {
    /// There is at least one.
    pub tokens: Vec<Token<'t>>,
    /// Those above it and inside it, without their `;`. An empty one ends a paragraph.
    pub comments: Vec<&'t str>,
    /// The indentation of its first line, in columns.
    indent: usize,
}

impl Token<'_> {
    pub fn is_name(&self) -> bool {
        self.text.starts_with(|c: char| c.is_ascii_alphabetic())
    }
}

/// Whether the tokens start with `name =` or `name =/`.
pub fn starts_rule(tokens: &[Token<'_>]) -> bool {
    matches!(tokens, [name, sign, ..] if name.is_name() && sign.text.starts_with('='))
}

/// The comments on the file as a whole, and its definitions. The former are those that a blank line
/// separates from the first definition, and those after the last.
pub fn definitions(text: &str) -> (Vec<&str>, Vec<Definition<'_>>) {
    let mut preface = Vec::new();
    let mut definitions: Vec<Definition<'_>> = Vec::new();
    // Comments that wait for the next line of ABNF, to go with its definition.
    let mut waiting = Vec::new();
    let mut is_after_blank = false;
    let mut line_start = 0;
    for line in text.split('\n') {
        let (tokens, comment) =
            if is_page_furniture(line) { Default::default() } else { tokens(line, line_start) };
        line_start += line.len() + 1;
        let blanks = line.chars().take_while(|c| c.is_whitespace());
        let indent = blanks.map(|c| if c == '\t' { 8 } else { 1 }).sum();
        let is_indented = definitions.last().is_some_and(|last| indent > last.indent);
        let starts_definition = match &tokens[..] {
            [] if comment.is_none() => {
                // A blank line ends the paragraph of any waiting comments.
                waiting.extend(waiting.last().map(|_| ""));
                if definitions.is_empty() {
                    preface.append(&mut waiting);
                }
                is_after_blank = true;
                continue;
            }
            [] if !is_indented || is_after_blank => {
                waiting.extend(comment);
                continue;
            }
            [] => false,
            // A line that starts with a word and is not indented is stray prose, to be reported.
            [first, ..] => {
                starts_rule(&tokens)
                    || definitions.is_empty()
                    || (!is_indented && first.text.starts_with(char::is_alphanumeric))
            }
        };
        if starts_definition {
            definitions.push(Definition { indent, ..Definition::default() });
        }
        if let Some(last) = definitions.last_mut() {
            last.tokens.extend(tokens);
            last.comments.extend(waiting.drain(..).chain(comment));
        }
        is_after_blank = false;
    }
    preface.append(&mut waiting);
    (preface, definitions)
}

/// Whether the line is the header or the footer of a page, or a mark around code. No line of ABNF
/// looks like those.
fn is_page_furniture(line: &str) -> bool {
    let is_number = |word: &str| !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit());
    match line.split_whitespace().collect::<Vec<&str>>()[..] {
        _ if line.contains(';') => false,
        [.., "[Page", number] => number.strip_suffix(']').is_some_and(is_number),
        ["RFC", number, ..] => is_number(number),
        ["Internet-Draft", .., year] => is_number(year),
        ["<CODE", "BEGINS>" | "ENDS>", ..] => true,
        [mark] => {
            mark == "^L" || (mark.len() > 3 && mark.bytes().all(|byte| b"_-".contains(&byte)))
        }
        _ => false,
    }
}

/// The tokens of a line that starts at the offset `start`, and its comment. A string or a prose
/// value that is not closed takes the rest of the line, for the reader to report.
fn tokens(line: &str, start: usize) -> (Vec<Token<'_>>, Option<&str>) {
    // An RFC in HTML has this mark after each figure.
    let line = line.trim_end().trim_end_matches('¶');
    let mut tokens = Vec::new();
    let mut rest = line.trim_start();
    while let Some(first) = rest.chars().next() {
        let length_while = |is_part: fn(char) -> bool| {
            rest[1..].find(|c| !is_part(c)).map_or(rest.len(), |end| end + 1)
        };
        let length_through = |from: usize, last: char| {
            rest[from..].find(last).map_or(rest.len(), |end| from + end + 1)
        };
        let length = match (first, rest.as_bytes()) {
            (';', _) => return (tokens, Some(rest.trim_start_matches(';').trim_end())),
            ('"', _) => length_through(1, '"'),
            ('<', _) => length_through(1, '>'),
            (_, [b'%', b's' | b'S' | b'i' | b'I', b'"', ..]) => length_through(3, '"'),
            (_, [b'=', b'/', ..]) => 2,
            ('%', _) => length_while(|c| c.is_ascii_alphanumeric() || c == '.' || c == '-'),
            ('0'..='9' | '*' | '#', _) => {
                length_while(|c| c.is_ascii_digit() || c == '*' || c == '#')
            }
            ('a'..='z' | 'A'..='Z', _) => {
                length_while(|c| c.is_ascii_alphanumeric() || c == '-' || c == '_')
            }
            _ => first.len_utf8(),
        };
        let at = start + line.len() - rest.len();
        tokens.push(Token { text: &rest[..length], span: at..at + length });
        rest = rest[length..].trim_start();
    }
    (tokens, None)
}
