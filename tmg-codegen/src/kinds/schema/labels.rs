//! Names for the variables of a schema.

use std::collections::HashSet;

use super::{FAILURE, Form, MARKER, SUCCESS, Schema, Variable};

impl Schema {
    /// A distinct name for each variable. A rule of the source keeps its name, and its parts are
    /// numbered after it: `A`, `A_1`, `A_2`.
    pub fn labels(&self) -> Vec<String> {
        let mut labels = vec![String::new(); self.variables.len()];
        let mut taken = HashSet::new();
        let mut counts = vec![0; self.names.len()];
        // Several variables may claim a name. Whole rules choose first, and among those the starts.
        let mut order: Vec<usize> = self.starts.iter().copied().chain(0..labels.len()).collect();
        order.sort_by_key(|&id| !self.variables[id].is_named());
        for id in order {
            let variable = &self.variables[id];
            let stem = self.names[variable.rule].replace("::", "_");
            let mut label = match variable.form {
                _ if !labels[id].is_empty() => continue,
                _ if variable.is_named() => Some(stem.clone()),
                Form::Outcome(SUCCESS) if self.is_binary() => Some("Empty".into()),
                Form::Outcome(FAILURE) if self.is_binary() => Some("Fail".into()),
                _ => None,
            };
            while label.as_ref().is_none_or(|label| !taken.insert(label.clone())) {
                counts[variable.rule] += 1;
                label = Some(format!("{stem}_{}", counts[variable.rule]));
            }
            labels[id] = label.unwrap_or_default();
        }
        labels
    }

    /// The same for a trace, where a part that makes no call goes by what it does.
    pub fn trace_labels(&self) -> Vec<String> {
        let label = |(variable, label): (&Variable, String)| match &variable.form {
            _ if variable.is_named() || !self.is_binary() => label,
            Form::Outcome(SUCCESS) => "ε".into(),
            Form::Outcome(FAILURE) => "f".into(),
            Form::Outcome(raised) => format!("fail({})", self.names[raised - 2]),
            Form::Read(sets, _) if sets[0].set.contains(MARKER) => "$".into(),
            Form::Read(sets, _) => sets[0].name.clone(),
            _ => label,
        };
        self.variables.iter().zip(self.labels()).map(label).collect()
    }
}
