//! Turns the comments of ABNF into doc comments.
//!
//! rustdoc reads those as Markdown, and would take `<b>` for HTML and an indented line for a test.
//! So a paragraph that is more than plain sentences goes into a fenced block of text.

use crate::base::files::printable;

/// The lines of a doc comment, each after `indent`. An empty comment ends a paragraph.
pub fn doc_comment(comments: &[&str], indent: &str) -> String {
    let paragraphs =
        comments.split(|line| line.trim().is_empty()).filter(|lines| !lines.is_empty());
    let paragraphs: Vec<Vec<String>> = paragraphs.map(paragraph).collect();
    let line = |line: &String| format!("{indent}/// {line}").trim_end().to_owned() + "\n";
    paragraphs.join(&String::new()).iter().map(line).collect()
}

fn paragraph(lines: &[&str]) -> Vec<String> {
    if lines.iter().all(|line| is_plain(line)) {
        return lines.iter().map(|line| line.trim().into()).collect();
    }
    let indent = |line: &&str| line.bytes().take_while(|&byte| byte == b' ').count();
    let margin = lines.iter().map(indent).min().unwrap_or(0);
    // rustc refuses a comment that changes the direction of text.
    let changes_direction = |c| matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    let cleaned = |line: &&str| {
        printable(&line[margin..].replace('\t', " ")).replace(changes_direction, "\u{FFFD}")
    };
    // The fence must be longer than any run of backticks inside it.
    let longest_run =
        lines.iter().flat_map(|line| line.split(|c| c != '`')).map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(3.max(longest_run + 1));
    [format!("{fence}text")].into_iter().chain(lines.iter().map(cleaned)).chain([fence]).collect()
}

/// Whether Markdown shows the line as it is: it holds no markup or link, and starts no list.
fn is_plain(line: &str) -> bool {
    let is_prose = |c: char| c.is_alphanumeric() || " .,:;'\"()-/=%+!?".contains(c);
    let first_word = line.split_whitespace().next().unwrap_or("");
    let is_list_mark = first_word.chars().all(|c| c.is_ascii_digit() || ".)-+=".contains(c));
    line.chars().all(is_prose) && !is_list_mark && !line.contains("://")
}
