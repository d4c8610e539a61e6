//! A tree, in each format.

use std::io::{self, Write};

use tmg_runtime::{Node, Tree};

use super::{Input, MAX_INDENT, overflow};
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
    // For each level, how many of its nodes are still to come.
    let mut left: Vec<usize> = Vec::new();
    for node in root.descendants() {
        while left.pop_if(|left| *left == 0).is_some() {}
        if let Some((own, above)) = left.split_last_mut() {
            *own -= 1;
            let guides: String = above
                .iter()
                .take(MAX_INDENT)
                .map(|&left| if left > 0 { "│  " } else { "   " })
                .collect();
            write!(
                out,
                "{faint}{guides}{}─ {}{faint:#}",
                if *own > 0 { '├' } else { '└' },
                overflow(above.len())
            )?;
        }
        let children = node.children().count();
        line(node, children == 0, out)?;
        left.push(children);
    }
    Ok(())
}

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
