//! A grammar in tmg's notation.

use std::fmt::{self, Display, Formatter};

use super::{Expr, Grammar, Role, action_id, name};

impl Display for Grammar {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "pub grammar g(log: &mut Vec<(usize, std::ops::Range<usize>)>) for {} {{",
            if self.over_bytes { "[u8]" } else { "str" }
        )?;
        for (index, rule) in self.rules.iter().enumerate() {
            let label = if rule.is_labelled {
                format!("#[expected(\"label {index}\")] ")
            } else {
                String::new()
            };
            let role = match rule.role {
                Role::Plain => "",
                Role::Token => "token ",
                Role::Skip => "skip ",
            };
            let recover = rule
                .recover
                .as_ref()
                .map_or_else(String::new, |instead| format!("#[recover({instead})] "));
            let with_action = |(place, expr): (usize, &Expr)| {
                if rule.has_actions {
                    Expr::Action(Box::new(expr.clone()), action_id(index, place))
                } else {
                    expr.clone()
                }
            };
            let alternatives: Vec<Expr> =
                rule.alternatives.iter().enumerate().map(with_action).collect();
            let visibility = if index == 0 { "pub " } else { "" };
            writeln!(
                f,
                "    {label}{recover}{visibility}{role}{} = {};",
                name(index),
                join(&alternatives, " / ")
            )?;
        }
        writeln!(f, "    t<p> = {};\n}}", self.template)
    }
}

impl Display for Expr {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Literal { text, any_case, whole_word } => {
                write!(
                    f,
                    "{text:?}{}{}",
                    if *any_case { "i" } else { "" },
                    if *whole_word { "w" } else { "" }
                )
            }
            Self::Class { is_negated, members } => {
                let members: Vec<String> =
                    members.iter().map(|member| format!("{member:?}")).collect();
                write!(f, "[{}{}]", if *is_negated { "^ " } else { "" }, members.join(" | "))
            }
            Self::Any => write!(f, "(.)"),
            Self::End => write!(f, "$"),
            Self::Empty => write!(f, "()"),
            Self::Fail => write!(f, "(fail)"),
            Self::FailRule(rule) => write!(f, "fail({})", name(*rule)),
            Self::FailMessage => write!(f, "fail(\"stopped\")"),
            Self::Call(rule) => write!(f, "{}", name(*rule)),
            Self::Template(argument) => write!(f, "t<{argument}>"),
            Self::Parameter => write!(f, "p"),
            Self::Repeat(body, 0, Some(1)) => write!(f, "({body}?)"),
            Self::Repeat(body, 0, None) => write!(f, "({body}*)"),
            Self::Repeat(body, 1, None) => write!(f, "({body}+)"),
            Self::Repeat(body, min, None) => write!(f, "({body}{{{min},}})"),
            Self::Repeat(body, min, Some(max)) => write!(f, "({body}{{{min},{max}}})"),
            Self::List { item, separator, may_be_empty } => {
                write!(f, "({item} {} {separator})", if *may_be_empty { "**" } else { "++" })
            }
            Self::Action(body, id) => write!(f, "(s@{body} => {{ log.push(({id}, s)); }})"),
            Self::Echo(parts) => write!(f, "(v:{} {} =v)", parts[0], parts[1]),
            Self::Even(body) => write!(f, "(n@{body} &{{ n.len().is_multiple_of(2) }})"),
            Self::And(body) => write!(f, "(&{body})"),
            Self::Not(body) => write!(f, "(!{body})"),
            Self::Sequence(parts) => write!(f, "({})", join(parts, " ")),
            Self::Commit(parts) => write!(f, "({} ^ {})", parts[0], parts[1]),
            Self::If(parts) => write!(f, "(if {} then {} else {})", parts[0], parts[1], parts[2]),
            Self::Choice(alternatives) => write!(f, "({})", join(alternatives, " / ")),
        }
    }
}

fn join(exprs: &[Expr], separator: &str) -> String {
    exprs.iter().map(Expr::to_string).collect::<Vec<String>>().join(separator)
}
