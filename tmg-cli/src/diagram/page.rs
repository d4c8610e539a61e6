//! Puts diagrams, docs and matrices into one HTML page, which needs no other file and no script.

use railroad::Diagram;
use railroad::svg::encode_minimal;
use tmg_codegen::tools::ast::{Expr, ExprKind, Rule};
use tmg_codegen::tools::printable;
use tmg_runtime::FloydTables;

use super::rails::Rails;
use super::{Drawing, RAIL_STYLE, Section, modifiers, title};

const PAGE_STYLE: &str = include_str!("page.css");

pub fn page(drawing: &Drawing<'_>) -> String {
    let names: Vec<&str> =
        drawing.sections.iter().map(|section| section.block.name.text.as_str()).collect();
    let title = escape(&names.join(", "));
    let mut index = String::new();
    let mut main = String::new();
    for section in &drawing.sections {
        let anchor = escape(&section.anchor);
        let name = escape(&section.block.name.text);
        let kind = section.block.dialect.word;
        index += &format!("<a class=\"block\" href=\"#{anchor}\">{name}</a>\n");
        index.extend(section.rules.iter().map(|rule| link(section, rule) + "\n"));
        main += &format!("<h1 id=\"{anchor}\"><small>{kind}</small> {name}</h1>\n");
        main += &prose(&drawing.grammars.docs(&section.block.attributes));
        main.extend(section.rules.iter().map(|rule| article(drawing, section, rule)));
        main.extend(drawing.grammars.with_tables(section.id, |tables, _| matrix(tables)));
    }
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>{title}</title>\n\
         <style>\n{PAGE_STYLE}{RAIL_STYLE}</style>\n<nav>\n{index}</nav>\n<main>\n{main}</main>\n</html>\n"
    )
}

/// A rule's heading, docs and diagram, and links to the rules that call it.
fn article(drawing: &Drawing<'_>, section: &Section<'_>, rule: &Rule) -> String {
    let anchor = escape(&section.rule_anchor(&rule.name.text));
    let words: String = modifiers(rule).map(|word| format!("<small>{word}</small> ")).collect();
    let diagram = Diagram::new(Rails { drawing, block: section.id, rule, has_links: true }.whole());
    let width = railroad::Node::width(&diagram);
    let callers = section.rules.iter().filter(|caller| calls(&caller.body, &rule.name.text));
    let callers: Vec<String> = callers.map(|caller| link(section, caller)).collect();
    let callers = if callers.is_empty() {
        String::new()
    } else {
        format!("<p class=\"callers\">Used by {}.</p>\n", callers.join(", "))
    };
    format!(
        "<article id=\"{anchor}\">\n<h2>{words}{}</h2>\n{}<figure style=\"max-width: {width}px\">{diagram}</figure>\n{callers}</article>\n",
        escape(&title(rule)),
        prose(&drawing.grammars.docs(&rule.attributes)),
    )
}

/// Whether `expr` calls a `rule` of its own block.
fn calls(expr: &Expr, rule: &str) -> bool {
    matches!(&expr.kind, ExprKind::Call { block: None, name, .. } if name.text == rule)
        || expr.children().into_iter().any(|child| calls(child, rule))
}

fn link(section: &Section<'_>, rule: &Rule) -> String {
    let name = &rule.name.text;
    format!("<a href=\"#{}\">{}</a>", escape(&section.rule_anchor(name)), escape(name))
}

fn matrix(tables: FloydTables<'_>) -> String {
    let terminals = tables.terminals();
    let headings: String =
        terminals.iter().map(|name| format!("<th>{}</th>", escape(name))).collect();
    let row = |left: &&str| {
        let cell = |right: &&str| {
            let relation = tables.precedence(left, right).map(|relation| relation.to_string());
            format!("<td>{}</td>", escape(&relation.unwrap_or_default()))
        };
        format!(
            "<tr><th>{}</th>{}</tr>\n",
            escape(left),
            terminals.iter().map(cell).collect::<String>()
        )
    };
    format!(
        "<article>\n<h2>Precedence matrix</h2>\n\
         <p>How the terminal of a row stands to the next one: &lt; yields, = belongs with it, &gt; binds tighter. \
         # is an end of the input.</p>\n<table>\n<tr><td></td>{headings}</tr>\n{}</table>\n</article>\n",
        terminals.iter().map(row).collect::<String>()
    )
}

/// Turns doc comments into paragraphs of HTML. Backticks make code, and all other markup stays text.
fn prose(docs: &str) -> String {
    let lines: Vec<&str> = docs.lines().map(str::trim_end).collect();
    let paragraph = |lines: &[&str]| {
        if let [first, inside @ .., last] = lines
            && [first, last].iter().all(|line| line.trim().starts_with("```"))
        {
            return format!(
                "<pre>{}</pre>\n",
                inside.iter().map(|line| escape(line) + "\n").collect::<String>()
            );
        }
        let text = escape(&lines.iter().map(|line| line.trim()).collect::<Vec<&str>>().join(" "));
        // Of the pieces between backticks, every second one is code.
        let piece = |(index, piece): (usize, &str)| {
            if index % 2 == 1 { format!("<code>{piece}</code>") } else { piece.into() }
        };
        let is_balanced = text.matches('`').count().is_multiple_of(2);
        format!(
            "<p>{}</p>\n",
            if is_balanced { text.split('`').enumerate().map(piece).collect() } else { text }
        )
    };
    lines.split(|line| line.is_empty()).filter(|lines| !lines.is_empty()).map(paragraph).collect()
}

fn escape(text: &str) -> String {
    encode_minimal(&printable(text)).into_owned()
}
