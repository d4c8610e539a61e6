//! A grammar in the notation.

use std::fmt::{self, Display, Formatter};

use super::{Expr, Grammar, is_token_rule, name, spelling};
use crate::model::joined;

impl Display for Grammar {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "#[allow(unused_rule, shadowed_alternative)]")?;
        writeln!(f, "pub floyd g(log: &mut Vec<(usize, core::ops::Range<usize>)>) {{")?;
        writeln!(f, "    skip space = ' '+;")?;
        for letter in self.terminals.iter().filter(|&&terminal| is_token_rule(terminal)) {
            writeln!(f, "    token {letter} = '{letter}';")?;
        }
        for (rule, alternatives) in self.rules.iter().enumerate() {
            let visibility = if rule == 0 { "pub " } else { "" };
            writeln!(f, "    {visibility}{} = {};", name(rule), self.choice(alternatives))?;
        }
        writeln!(f, "}}")
    }
}

impl Grammar {
    fn choice(&self, alternatives: &[Expr]) -> String {
        joined(alternatives.iter().map(|alternative| self.alternative(alternative)), " | ")
    }

    fn alternative(&self, expr: &Expr) -> String {
        match expr {
            Expr::Action(body, id) if self.has_actions => {
                format!("s@({}) => {{ log.push(({id}, s)); }}", self.alternative(body))
            }
            Expr::Action(body, _) => self.alternative(body),
            Expr::Sequence(parts) if !parts.is_empty() => {
                joined(parts.iter().map(|part| self.part(part)), " ")
            }
            _ => self.part(expr),
        }
    }

    fn part(&self, expr: &Expr) -> String {
        match expr {
            Expr::Optional(body) => format!("{}?", self.primary(body)),
            Expr::Loop { item, separator, may_be_empty } => {
                let (item, sign) = (self.primary(item), if *may_be_empty { '*' } else { '+' });
                match separator {
                    Some(separator) => format!("{item} {sign}{sign} {}", spelling(*separator)),
                    None => format!("{item}{sign}"),
                }
            }
            _ => self.primary(expr),
        }
    }

    fn primary(&self, expr: &Expr) -> String {
        match expr {
            Expr::Terminal(terminal) => spelling(*terminal),
            Expr::Call(rule) => name(*rule),
            Expr::Sequence(parts) if parts.is_empty() => "()".to_owned(),
            Expr::Choice(alternatives) => format!("({})", self.choice(alternatives)),
            _ => format!("({})", self.alternative(expr)),
        }
    }
}
