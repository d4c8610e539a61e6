//! Operator tables, each the rule `e` of a small `grammar` block. Spans count bytes.

mod inputs;
mod print;
mod random;
pub mod reference;

/// What the action of a name logs. Operators count from 1.
const NAME_ACTION: usize = 0;

pub struct Table {
    /// In the order written, so from the loosest level to the tightest.
    pub operators: Vec<Operator>,
    pub skips_blanks: bool,
    /// Whether the atom has a `^` after its `"("`.
    pub commits_to_parenthesis: bool,
}

pub struct Operator {
    pub id: usize,
    pub level: usize,
    pub kind: Kind,
    /// All of it but its left operand.
    pub parts: Vec<Part>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Left,
    Right,
    None,
    Prefix,
    Postfix,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Part {
    Literal(&'static str),
    /// `_`.
    Operand,
    /// A call of `e`.
    Call,
    /// `^`.
    Commit,
}

impl Operator {
    /// The literal that it starts with. Juxtaposition has none.
    fn sign(&self) -> &'static str {
        if let Part::Literal(text) = self.parts[0] { text } else { "" }
    }

    fn has_left_operand(&self) -> bool {
        self.kind != Kind::Prefix
    }
}
