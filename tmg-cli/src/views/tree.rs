//! Shows a tree, in each format.

use std::io::{self, Write};

use tmg_runtime::{Node, Tree};

use super::{Input, MAX_INDENT, depth_label};
use crate::arguments::TreeFormat;
use crate::terminal::{BAD, FAINT, NAME, NOTE, Output, TEXT};

pub fn show<I: Input + ?Sized>(
    tree: &Tree<'_, &str, I>,
    format: TreeFormat,
    out: &mut Output,
) -> io::Result<()> {
    match format {
        TreeFormat::Tree => indented(tree.root(), out),
        TreeFormat::Sexp => writeln!(out, "{tree}"),
        TreeFormat::Json => serde_json::to_writer(&mut *out, tree)
            .map_err(io::Error::from)
            .and_then(|()| writeln!(out)),
        TreeFormat::None => Ok(()),
    }
}

fn indented<I: Input + ?Sized>(root: Node<'_, '_, &str, I>, out: &mut Output) -> io::Result<()> {
    let [faint] = out.styles([FAINT]);
    // The nodes come in preorder. This has an item for each ancestor of the next one: how many of
    // that ancestor's children are still to come.
    let mut children_to_come: Vec<usize> = Vec::new();
    for node in root.descendants() {
        while children_to_come.pop_if(|count| *count == 0).is_some() {}
        if let Some((later_siblings, further_up)) = children_to_come.split_last_mut() {
            *later_siblings -= 1;
            let guide = |&count: &usize| if count > 0 { "│  " } else { "   " };
            let guides: String = further_up.iter().take(MAX_INDENT).map(guide).collect();
            let branch = if *later_siblings > 0 { '├' } else { '└' };
            write!(out, "{faint}{guides}{branch}─ {}{faint:#}", depth_label(further_up.len()))?;
        }
        let children = node.children().count();
        line(node, children == 0, out)?;
        children_to_come.push(children);
    }
    Ok(())
}

/// Writes what a node's line says after its indentation.
fn line<I: Input + ?Sized>(
    node: Node<'_, '_, &str, I>,
    is_leaf: bool,
    out: &mut Output,
) -> io::Result<()> {
    let [name, bad, note, text, faint] = out.styles([NAME, BAD, NOTE, TEXT, FAINT]);
    write!(out, "{name}{}{name:#}", node.rule())?;
    if node.is_error() {
        write!(out, " {bad}(error){bad:#}")?;
    }
    if let Some(operator) = node.operator() {
        write!(out, " {note}operator {}{note:#}", operator.quoted())?;
    }
    if is_leaf || node.is_error() {
        write!(out, " {text}{}{text:#}", node.text().quoted())?;
    }
    writeln!(out, "  {faint}{:?}{faint:#}", node.span())
}
