//! The lists of HTTP, such as `1#token`, and the helper rules that their translation adds.
//!
//! RFC 9110, section 5.6.1.2, has a recipient accept `[ e ] *( OWS "," OWS [ e ] )`, where only the
//! elements that are present count. That form is ambiguous, since blanks between two commas may
//! belong to either `OWS`. So a whole run of commas becomes one separator, and `1#e` becomes
//! `_commas? e (_commas e)* _commas?`, which has the same language.
//!
//! The name of a helper starts with `_`, so it makes no node in a tree, and no rule of ABNF has it.

use std::collections::HashMap;

use super::notation::Expression;

const COMMAS: &str = "_commas";

#[derive(Default)]
pub struct Helpers {
    has_list: bool,
    /// The number of the helper for each element, by its text. A rule that is repeated unchanged
    /// must translate to the same text again.
    elements: HashMap<String, usize>,
}

impl Helpers {
    /// A list of at least `min` elements, and at most `max` if that is given.
    pub fn list(&mut self, element: Expression, min: u32, max: Option<u32>) -> Expression {
        self.has_list = true;
        let commas = Expression::atom(COMMAS);
        let edge = commas.clone().optional();
        if max == Some(0) {
            return edge;
        }
        // The element is written twice, so nested lists would double in size with each level.
        let element = if element.is_atom() { element } else { self.name(element) };
        let further = Expression::sequence([commas, element.clone()])
            .repeated(min.saturating_sub(1), max.map(|max| max - 1));
        let elements = Expression::sequence([element, further, edge.clone()]);
        Expression::sequence([edge, if min == 0 { elements.optional() } else { elements }])
    }

    fn name(&mut self, element: Expression) -> Expression {
        let next = self.elements.len() + 1;
        Expression::atom(format!("_element{}", self.elements.entry(element.text).or_insert(next)))
    }

    /// The name and the body of each helper. `ows` is the file's rule `OWS` if it has one: its name
    /// in the block, and its body.
    pub fn rules(self, ows: Option<(&str, Expression)>) -> Vec<(String, String)> {
        let commas = match ows {
            None => r#"[' ' | '\t']* ("," [' ' | '\t']*)+"#.into(),
            Some((ows, body)) if body.is_starred() => format!(r#"{ows} ("," {ows})+"#),
            // Two of any other `OWS` in a row may match more than one does.
            Some((ows, _)) => format!(r#"({ows} "," {ows})+"#),
        };
        let mut elements: Vec<(String, usize)> = self.elements.into_iter().collect();
        elements.sort_by_key(|&(_, number)| number);
        let elements =
            elements.into_iter().map(|(body, number)| (format!("_element{number}"), body));
        self.has_list.then(|| (COMMAS.into(), commas)).into_iter().chain(elements).collect()
    }
}
