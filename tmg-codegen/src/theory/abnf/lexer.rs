//! From the pages of an RFC to the tokens and the comments of each rule.

use std::ops::Range;

#[derive(Clone)]
pub struct Token<'t> {
    pub text: &'t str,
    pub span: Range<usize>,
}

/// One `name = …` or `name =/ …`, or any other text that stands where one should.
#[derive(Default)]
pub struct Definition<'t> {
    pub tokens: Vec<Token<'t>>,
    /// Without their `;`. An empty one ends a paragraph.
    pub comments: Vec<&'t str>,
    indent: usize,
}

impl Token<'_> {
    pub fn is_name(&self) -> bool {
        self.text.starts_with(|c: char| c.is_ascii_alphabetic())
    }
}

/// Gives the comments that stand apart at the top too.
pub fn definitions(text: &str) -> (Vec<&str>, Vec<Definition<'_>>) {
    let (mut preface, mut definitions): (Vec<&str>, Vec<Definition<'_>>) = Default::default();
    let (mut waiting, mut is_after_blank, mut start) = (Vec::new(), false, 0);
    for line in text.split('\n') {
        let (tokens, comment) =
            if is_furniture(line) { Default::default() } else { tokens(line, start) };
        let indent = line
            .chars()
            .take_while(|c| c.is_whitespace())
            .map(|c| if c == '\t' { 8 } else { 1 })
            .sum();
        let is_inside = definitions.last().is_some_and(|last| indent > last.indent);
        start += line.len() + 1;
        let starts = match &tokens[..] {
            [] if comment.is_none() => {
                waiting.extend(waiting.last().map(|_| ""));
                if definitions.is_empty() {
                    preface.append(&mut waiting);
                }
                is_after_blank = true;
                continue;
            }
            [] if !is_inside || is_after_blank => {
                waiting.extend(comment);
                continue;
            }
            [name, sign, ..] if name.is_name() && sign.text.starts_with('=') => true,
            _ => {
                definitions.is_empty()
                    || (!is_inside && tokens[0].text.starts_with(char::is_alphanumeric))
            }
        };
        definitions.extend(starts.then(|| Definition { indent, ..Definition::default() }));
        if let Some(last) = definitions.last_mut() {
            last.tokens.extend(tokens);
            last.comments.extend(waiting.drain(..).chain(comment));
        }
        is_after_blank = false;
    }
    preface.append(&mut waiting);
    (preface, definitions)
}

/// Whether it is the header or the footer of a page, or a mark around code. No line of ABNF looks so.
fn is_furniture(line: &str) -> bool {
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

/// The tokens of a line that starts at an offset, and its comment.
fn tokens(line: &str, start: usize) -> (Vec<Token<'_>>, Option<&str>) {
    // An RFC in HTML has this mark after each figure.
    let line = line.trim_end().trim_end_matches('¶');
    let (mut tokens, mut rest) = (Vec::new(), line.trim_start());
    while let Some(first) = rest.chars().next() {
        let run = |is_part: fn(char) -> bool| {
            rest[1..].find(|c| !is_part(c)).map_or(rest.len(), |end| end + 1)
        };
        let through = |from: usize, last: char| {
            rest[from..].find(last).map_or(rest.len(), |end| from + end + 1)
        };
        let length = match (first, rest.as_bytes()) {
            (';', _) => return (tokens, Some(rest.trim_start_matches(';').trim_end())),
            ('"', _) => through(1, '"'),
            ('<', _) => through(1, '>'),
            (_, [b'%', b's' | b'S' | b'i' | b'I', b'"', ..]) => through(3, '"'),
            (_, [b'=', b'/', ..]) => 2,
            ('%', _) => run(|c| c.is_ascii_alphanumeric() || c == '.' || c == '-'),
            ('0'..='9' | '*', _) => run(|c| c.is_ascii_digit() || c == '*'),
            ('a'..='z' | 'A'..='Z', _) => {
                run(|c| c.is_ascii_alphanumeric() || c == '-' || c == '_')
            }
            _ => first.len_utf8(),
        };
        let at = start + line.len() - rest.len();
        tokens.push(Token { text: &rest[..length], span: at..at + length });
        rest = rest[length..].trim_start();
    }
    (tokens, None)
}
