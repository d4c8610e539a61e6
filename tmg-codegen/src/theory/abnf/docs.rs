//! Comments as doc comments. Whatever Markdown would read as markup goes into a block of text.

use crate::base::files::printable;

/// An empty comment ends a paragraph.
pub fn lines(comments: &[&str], indent: &str) -> String {
    let paragraphs =
        comments.split(|line| line.trim().is_empty()).filter(|lines| !lines.is_empty());
    let paragraphs: Vec<Vec<String>> = paragraphs.map(paragraph).collect();
    let line = |line: &String| format!("{indent}/// {line}").trim_end().to_owned() + "\n";
    paragraphs.join(&String::new()).iter().map(line).collect()
}

fn paragraph(lines: &[&str]) -> Vec<String> {
    let is_plain = |line: &&str| {
        let is_prose = |c: char| c.is_alphanumeric() || " .,:;'\"()-/=%+!?".contains(c);
        let first = line.split_whitespace().next().unwrap_or("");
        let is_item = first
            .trim_start_matches(|c: char| c.is_ascii_digit() || ".)-+=".contains(c))
            .is_empty();
        line.chars().all(is_prose) && !is_item && !line.contains("://")
    };
    if lines.iter().all(is_plain) {
        return lines.iter().map(|line| line.trim().into()).collect();
    }
    let margin = lines
        .iter()
        .map(|line| line.bytes().take_while(|&byte| byte == b' ').count())
        .min()
        .unwrap_or(0);
    // rustc refuses a comment that changes the direction of text.
    let text = |line: &&str| {
        printable(&line[margin..].replace('\t', " "))
            .replace(|c| matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}'), "\u{FFFD}")
    };
    let ticks =
        lines.iter().flat_map(|line| line.split(|c| c != '`')).map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(3.max(ticks + 1));
    [format!("{fence}text")].into_iter().chain(lines.iter().map(text)).chain([fence]).collect()
}
