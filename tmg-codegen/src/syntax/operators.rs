//! Parses operator tables, and checks that each operator has the shape that its level requires.
//!
//! ```text
//! expr = operators(atom) {
//!     left { _ "+" _ / _ "-" _ }   // level 1, the loosest
//!     prefix { "-" _ }             // level 2
//! };
//! ```

use proc_macro2::Delimiter;

use super::ast::{Expr, ExprKind, Fixity, Operand, Operator, Side};
use super::parser::{Parsed, Parser, Reported};
use crate::base::diagnostic::Loc;

/// The most levels in one table. Each `none` level gets a loop over all the tighter ones, so the
/// generated code may grow with the square of their number.
const MAX_LEVELS: usize = 100;

/// The keyword of each kind of level, with an example of its operators for error messages.
const FIXITIES: [(&str, Fixity, &str); 5] = [
    ("left", Fixity::Left, r#"_ "+" _"#),
    ("right", Fixity::Right, r#"_ "^" _"#),
    ("none", Fixity::None, r#"_ "<" _"#),
    ("prefix", Fixity::Prefix, r#""-" _"#),
    ("postfix", Fixity::Postfix, r#"_ "!""#),
];

impl Parser<'_> {
    /// Parses a table. The keyword `operators` comes next.
    pub fn table(&mut self) -> Parsed<Expr> {
        let start = self.loc();
        self.bump();
        if !self.sees_group(0, Delimiter::Parenthesis) {
            self.expected_with("`(`").help("say what an operand is, as in `operators(atom) { … }`");
            return Err(Reported);
        }
        let atom = Box::new(self.inside(Delimiter::Parenthesis, Self::choice)?);
        let operators = self.inside(Delimiter::Brace, Self::levels)?;
        if !self.is_done() && !self.sees(0, ";") && !self.sees_rule() {
            return Err(self.table_in_a_part(self.since(start)));
        }
        Ok(self.expr(start, ExprKind::Table { atom, operators }))
    }

    /// Reports a table that is only a part of a rule's body.
    pub fn table_in_a_part(&mut self, loc: Loc) -> Reported {
        let help = "give it a rule of its own, which names the nodes of its tree";
        self.refuse(loc, "an operator table is the whole body of a rule", help)
    }

    /// Parses what stands between the braces of a table.
    fn levels(&mut self) -> Parsed<Vec<Operator<Expr>>> {
        let mut operators = Vec::new();
        let mut has_fault = false;
        for level in 1.. {
            let Some(&(word, fixity, form)) =
                FIXITIES.iter().find(|(word, ..)| self.sees_word(0, word))
            else {
                let help = "list the levels from the loosest to the tightest, \
                            as in `left { _ \"+\" _ }`";
                self.expected_with("`left`, `right`, `none`, `prefix` or `postfix`").help(help);
                return Err(Reported);
            };
            if level > MAX_LEVELS {
                let message = format!("this table has more than {MAX_LEVELS} levels");
                let help = "make the tighter ones a table of their own, and that the atom";
                return Err(self.refuse(self.loc(), message, help));
            }
            self.bump();
            // Each `_` starts out as an inner operand. `mark_operands` corrects those at the ends.
            let inner =
                Operand { side: Side::Inner, floor: level + 1, nests: fixity == Fixity::Prefix };
            self.operand = Some(inner);
            let choice = self.inside(Delimiter::Brace, Self::choice);
            self.operand = None;
            let bodies = match choice {
                Ok(Expr { kind: ExprKind::Choice(bodies), .. }) => bodies,
                Ok(only) => vec![only],
                Err(Reported) => Vec::new(),
            };
            has_fault |= bodies.is_empty();
            for body in bodies {
                let mut operator = Operator { level, fixity, body };
                if let Err(message) = mark_operands(&mut operator) {
                    let help = format!("an operator of a `{word}` level has the form `{form}`");
                    self.refuse(operator.body.loc, message, help);
                    has_fault = true;
                }
                operators.push(operator);
            }
            let _ = self.eat(",") || self.eat(";");
            if self.is_done() {
                break;
            }
        }
        if has_fault { Err(Reported) } else { Ok(operators) }
    }
}

/// Marks the operands at the ends of an operator as left and right, and inserts
/// [`ExprKind::SignEnd`]. Gives an error message if the operands do not suit the operator's fixity.
fn mark_operands(
    Operator { level, fixity, body }: &mut Operator<Expr>,
) -> Result<(), &'static str> {
    let loc = body.loc;
    let has_left = *fixity != Fixity::Prefix;
    let body = if let ExprKind::Action { body, .. } = &mut body.kind { &mut **body } else { body };
    if let ExprKind::Bind { body, .. } = &body.kind
        && matches!(body.kind, ExprKind::Sequence(_))
    {
        return Err("an operator cannot be bound as a whole; \
             bind its first and last parts, as in `s@_ \"+\" t@_`");
    }
    let ExprKind::Sequence(parts) = &mut body.kind else {
        return Err("an operator needs both an operand, `_`, and something to match");
    };
    match (operand_in(&mut parts[0]), has_left) {
        (Some(operand), true) => operand.side = Side::Left,
        (Some(_), false) => return Err("this operator starts with `_`, so it is no prefix"),
        (None, true) => return Err("this operator has no `_` at its start"),
        (None, false) => {}
    }
    let sign = usize::from(has_left);
    if matches!(parts[sign].kind, ExprKind::Commit(_)) {
        return Err(
            "this `^` comes before the operator, so that nothing else could follow an operand",
        );
    }
    let sign_end = match (last_operand(parts), *fixity) {
        (Some(_), Fixity::Postfix) => {
            return Err("this operator ends with `_`, so it is no postfix");
        }
        (None, Fixity::Postfix) => sign + 1,
        (None, _) => return Err("this operator has no `_` at its end"),
        (Some(operand), _) => {
            operand.side = Side::Right;
            if *fixity == Fixity::Right {
                operand.floor = *level;
                operand.nests = true;
            }
            // In `_ _` the sign is empty.
            (sign + 1).min(parts.len() - 1)
        }
    };
    parts.insert(sign_end, Expr { kind: ExprKind::SignEnd, loc });
    Ok(())
}

/// The operand that `part` is, perhaps under a binding.
fn operand_in(part: &mut Expr) -> Option<&mut Operand> {
    match &mut part.kind {
        ExprKind::Operand(operand) => Some(operand),
        ExprKind::Bind { body, .. } => operand_in(body),
        _ => None,
    }
}

/// The operand that `parts` end with, perhaps after a `^`.
fn last_operand(parts: &mut [Expr]) -> Option<&mut Operand> {
    match parts.last_mut()? {
        Expr { kind: ExprKind::Commit(rest), .. } => match &mut **rest {
            Expr { kind: ExprKind::Sequence(parts), .. } => last_operand(parts),
            only => operand_in(only),
        },
        last => operand_in(last),
    }
}
