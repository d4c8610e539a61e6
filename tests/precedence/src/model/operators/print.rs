//! A table in the notation, with the rules around it.

use std::fmt::{self, Display, Formatter};

use super::{Kind, NAME_ACTION, Operator, Part, Table};
use crate::model::joined;

impl Display for Table {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "#[allow(unused_rule, shadowed_alternative)]")?;
        writeln!(f, "pub grammar g(log: &mut Vec<usize>) {{")?;
        if self.skips_blanks {
            writeln!(f, "    skip space = ' '+;")?;
        }
        writeln!(f, "    pub e -> String = operators(atom) {{")?;
        for level in self.operators.chunk_by(|a, b| a.level == b.level) {
            let operators = joined(level, "\n            / ");
            writeln!(f, "        {} {{ {operators} }}", level[0].kind)?;
        }
        let commit = if self.commits_to_parenthesis { "^ " } else { "" };
        writeln!(
            f,
            r#"    }};
    atom -> String = x / "(" {commit}e ")";
    token x -> String = name:['x'..='z'] => {{ log.push({NAME_ACTION}); name.to_owned() }};
    pub with_rest -> String = v:e .* => {{ v }};
    pub then_junk = e _junk;
    #[recover(.*)]
    _junk = "@" ^ "@";
}}"#
        )
    }
}

impl Display for Kind {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Left => "left",
            Self::Right => "right",
            Self::None => "none",
            Self::Prefix => "prefix",
            Self::Postfix => "postfix",
        })
    }
}

/// The action gives the operator's number and the values inside it, as in `(3 x y)`.
impl Display for Operator {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let left = self.has_left_operand().then_some(&Part::Operand);
        let mut values = Vec::new();
        for (part, binding) in left.into_iter().chain(&self.parts).zip('p'..) {
            match part {
                Part::Literal(text) => write!(f, "{text:?} ")?,
                Part::Commit => write!(f, "^ ")?,
                Part::Operand | Part::Call => {
                    write!(f, "{binding}:{} ", if *part == Part::Call { 'e' } else { '_' })?;
                    values.push(format!("{{{binding}}}"));
                }
            }
        }
        write!(f, r#"=> {{ log.push({0}); format!("({0} {1})") }}"#, self.id, values.join(" "))
    }
}
