//! A TS or a gTS as a block of the notation.

use std::fmt::Write;

use crate::base::graph;
use crate::kinds::schema::{Form, MARKER, SUCCESS, Schema};
use crate::syntax::printing::{header, identifier};

impl Schema {
    pub fn print(&self, name: &str) -> String {
        let labels: Vec<String> = self.labels().iter().map(|label| identifier(label)).collect();
        let mut text = header("schema", name, self.alphabet);
        // Callers come before what they call.
        let mut calls = self.call_graph();
        calls.iter_mut().for_each(|callees| callees.reverse());
        for id in graph::postorder(&calls, [self.start()]).into_iter().rev() {
            let body = match &self.variables[id].form {
                Form::Missing => continue,
                Form::Outcome(SUCCESS) => "()".into(),
                Form::Outcome(_) => "fail".into(),
                Form::Read(sets, otherwise) => match self.read_with(sets, *otherwise, SUCCESS) {
                    set if set.contains(MARKER) => "$".into(),
                    set => self.alphabet.spell(&set),
                },
                &Form::Either(first, then, otherwise) => {
                    format!("{} {} / {}", labels[first], labels[then], labels[otherwise])
                }
                Form::Branch(first, arms) => {
                    format!(
                        "if {} then {} else {}",
                        labels[*first], labels[arms[0]], labels[arms[1]]
                    )
                }
            };
            let visibility = if id == self.start() { "pub " } else { "" };
            _ = writeln!(text, "    {visibility}{} = {body};", labels[id]);
        }
        text + "}\n"
    }
}
