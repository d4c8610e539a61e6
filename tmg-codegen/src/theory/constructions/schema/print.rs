//! Writes a schema as a `schema` block.

use crate::kinds::schema::{Form, MARKER, SUCCESS, Schema};
use crate::syntax::printing::{header, identifier};
use crate::theory::constructions::callers_first;

impl Schema {
    /// The block is called `name`. The schema may have only the rules of a TS and of a gTS, as
    /// [`Self::to_binary`] gives them.
    pub fn print(&self, name: &str) -> String {
        let labels: Vec<String> = self.labels().iter().map(|label| identifier(label)).collect();
        let mut text = header("schema", name, self.alphabet);
        for id in callers_first(self.call_graph(), self.start()) {
            let body = match &self.variables[id].form {
                Form::Missing => continue,
                Form::Outcome(SUCCESS) => "()".into(),
                Form::Outcome(_) => "fail".into(),
                Form::Read(cases, otherwise) => {
                    let set = self.read_with(cases, *otherwise, SUCCESS);
                    if set.contains(MARKER) { "$".into() } else { self.alphabet.spell(&set) }
                }
                &Form::Either(first, then, otherwise) => {
                    format!("{} {} / {}", labels[first], labels[then], labels[otherwise])
                }
                Form::Branch(first, arms) => {
                    let [first, then, otherwise] = [*first, arms[0], arms[1]].map(|id| &labels[id]);
                    format!("if {first} then {then} else {otherwise}")
                }
            };
            let visibility = if id == self.start() { "pub " } else { "" };
            text += &format!("    {visibility}{} = {body};\n", labels[id]);
        }
        text + "}\n"
    }
}
