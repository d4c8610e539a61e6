//! Turns the expressions of a rule into the nodes of its diagram. Bindings and actions are left out.

use railroad::{
    Choice, Comment, Empty, LabeledBox, Link, Node, NonTerminal, Optional, Repeat, Sequence,
    SimpleEnd, SimpleStart, Stack, Terminal,
};
use tmg_codegen::tools::ast::{Argument, Expr, ExprKind, Fixity, Name, Operator, Rule};
use tmg_codegen::tools::{
    BlockId, OutcomeForm, WrittenAutomaton, WrittenMove, WrittenSignature, printable,
};

use super::Drawing;

/// The drawing of one expression.
pub type Rail = Box<dyn Node>;

/// The greatest width of a sequence, in pixels. A longer one continues on a further line.
const MAX_WIDTH: i64 = 760;
/// The most characters in a label.
const MAX_LABEL: usize = 60;

/// Draws the expressions of one rule.
pub struct Rails<'r> {
    pub drawing: &'r Drawing<'r>,
    pub block: BlockId,
    pub rule: &'r Rule,
    /// Whether a call links to its rule. Only a page has anchors to link to.
    pub has_links: bool,
}

impl Rails<'_> {
    /// The body of the rule, between a start mark and an end mark.
    pub fn whole(&self) -> Rail {
        Box::new(Sequence::<Rail>::new(vec![
            Box::new(SimpleStart),
            self.rail(&self.rule.body),
            Box::new(SimpleEnd),
        ]))
    }

    fn rail(&self, expr: &Expr) -> Rail {
        match &expr.kind {
            ExprKind::Literal(_) | ExprKind::Class { .. } | ExprKind::Pattern(_) => {
                Box::new(Terminal::new(self.text(expr)))
            }
            ExprKind::Any => Box::new(Terminal::new("anything".into())),
            ExprKind::End => remark("end of input"),
            ExprKind::Empty | ExprKind::SignEnd | ExprKind::Invalid => Box::new(Empty),
            ExprKind::Fail
            | ExprKind::FailRule(_)
            | ExprKind::FailMessage(_)
            | ExprKind::Condition { .. } => remark(&self.text(expr)),
            ExprKind::BackReference(name) => remark(&format!("the same as {}", name.text)),
            ExprKind::Call { block, name, arguments } => self.call(block.as_ref(), name, arguments),
            ExprKind::Bind { body, .. }
            | ExprKind::Action { body, .. }
            | ExprKind::Commit(body) => self.rail(body),
            ExprKind::Optional(body) => Box::new(Optional::new(self.rail(body))),
            ExprKind::Counted { body, code } => {
                repeat(self.rail(body), remark(&shorten(&format!("{} times", code.text()))), false)
            }
            &ExprKind::Repeat { ref body, min, max } => {
                let count = match (min, max) {
                    (0 | 1, None) => Box::new(Empty),
                    (_, None) => remark(&format!("at least {min} times")),
                    (_, Some(max)) if min == max => remark(&format!("{min} times")),
                    (_, Some(max)) => remark(&format!("{min} to {max} times")),
                };
                repeat(self.rail(body), count, min == 0)
            }
            ExprKind::List { item, separator, may_be_empty } => {
                repeat(self.rail(item), self.rail(separator), *may_be_empty)
            }
            ExprKind::And(body) => framed(self.rail(body), "only before"),
            ExprKind::Not(body) => framed(self.rail(body), "not before"),
            ExprKind::Sequence(parts) => self.sequence(parts),
            ExprKind::If(parts) => {
                let then =
                    Sequence::new(vec![framed(self.rail(&parts[0]), "if"), self.rail(&parts[1])]);
                Box::new(Choice::<Rail>::new(vec![
                    Box::new(then),
                    framed(self.rail(&parts[2]), "else"),
                ]))
            }
            ExprKind::Choice(alternatives) | ExprKind::Union(alternatives) => {
                choice(alternatives.iter().map(|expr| self.rail(expr)))
            }
            ExprKind::Table { atom, operators } => {
                let levels =
                    operators.chunk_by(|a, b| a.level == b.level).map(|level| self.level(level));
                choice(levels.chain([self.rail(atom)]))
            }
            ExprKind::Operand(_) => self.call(None, &self.rule.name, &[]),
            ExprKind::Missing => remark("no rule"),
            ExprKind::Special(_) => self.special(expr),
        }
    }

    /// A form that only one kind of block has.
    fn special(&self, expr: &Expr) -> Rail {
        if let Some(WrittenSignature(constructors)) = expr.special() {
            choice(constructors.chunk_by(|a, b| a.1 == b.1).map(|run| self.constructors(run)))
        } else if let Some(automaton) = expr.special() {
            self.moves(automaton)
        } else if let Some(form) = expr.special() {
            self.outcome_form(form)
        } else {
            remark(&self.text(expr))
        }
    }

    fn outcome_form(&self, form: &OutcomeForm) -> Rail {
        match form {
            OutcomeForm::Outcome(outcome) => remark(&format!("outcome {}", outcome + 1)),
            OutcomeForm::Match { subject, arms } => {
                let arm = |(outcome, arm): (usize, &Expr)| {
                    framed(self.rail(arm), &format!("on {}", outcome + 1))
                };
                Box::new(Sequence::new(vec![
                    self.rail(subject),
                    choice(arms.iter().enumerate().map(arm)),
                ]))
            }
            OutcomeForm::Read(sets) => choice(sets.iter().map(|(outcome, set)| {
                let set = set.as_ref().map_or_else(|| remark("any other"), |set| self.rail(set));
                framed(set, &format!("outcome {}", outcome + 1))
            })),
        }
    }

    /// The expression as it is written, as a label.
    fn text(&self, expr: &Expr) -> String {
        shorten(self.drawing.grammars.text(expr.loc))
    }

    fn call(&self, block: Option<&Name>, name: &Name, arguments: &[Argument]) -> Rail {
        let label = block
            .map_or_else(|| name.text.clone(), |block| format!("{}::{}", block.text, name.text));
        let is_parameter = block.is_none()
            && self.rule.parameters.iter().any(|parameter| parameter.text == name.text);
        let callee_block = block.map_or(Some(self.block), |block| {
            self.drawing.grammars.neighbour(self.block, &block.text)
        });
        let anchor = callee_block
            .filter(|_| self.has_links && !is_parameter)
            .and_then(|block| self.drawing.anchor(block, &name.text));
        let call: Rail = match anchor {
            Some(anchor) => Box::new(Link::new(NonTerminal::new(label), format!("#{anchor}"))),
            None => Box::new(NonTerminal::new(label)),
        };
        if arguments.is_empty() {
            return call;
        }
        let arguments: Vec<String> =
            arguments.iter().map(|argument| self.text(&argument.expr)).collect();
        Box::new(Sequence::new(vec![
            call,
            remark(&shorten(&format!("<{}>", arguments.join(", ")))),
        ]))
    }

    fn sequence(&self, parts: &[Expr]) -> Rail {
        let mut lines: Vec<Sequence<Rail>> = Vec::new();
        // The width of the last line.
        let mut width = 0;
        for rail in flatten(parts).into_iter().map(|part| self.rail(part)) {
            width += rail.width();
            match lines.last_mut().filter(|_| width <= MAX_WIDTH) {
                Some(line) => _ = line.push(rail),
                None => {
                    width = rail.width();
                    lines.push(Sequence::new(vec![rail]));
                }
            }
        }
        match lines.len() {
            1 => Box::new(lines.remove(0)),
            _ => Box::new(Stack::new(lines)),
        }
    }

    /// A choice of the constructors in `run`, which have the same arity, followed by their operands.
    fn constructors(&self, run: &[(Expr, u32)]) -> Rail {
        let operand = || self.call(None, &self.rule.name, &[]);
        let mut parts = vec![choice(run.iter().map(|(expr, _)| self.rail(expr)))];
        match run[0].1 {
            arity @ ..=4 => parts.extend((0..arity).map(|_| operand())),
            arity => parts.push(repeat(operand(), remark(&format!("{arity} times")), false)),
        }
        Box::new(Sequence::new(parts))
    }

    /// A pushdown automaton, as a loop over its moves. Each shows its input between the state and stack
    /// top that it needs, and those that it leaves.
    fn moves(
        &self,
        WrittenAutomaton { start, accepting, needs_empty_stack, moves }: &WrittenAutomaton,
    ) -> Rail {
        let list = |names: &[Name], between: &str| {
            names.iter().map(|name| name.text.as_str()).collect::<Vec<&str>>().join(between)
        };
        let rail = |WrittenMove { from, top, input, to, pushed, .. }: &WrittenMove| -> Rail {
            let from = format!("{}, {}", from.text, top.text);
            let to = format!("{}, [{}]", to.text, list(pushed, " "));
            Box::new(Sequence::new(vec![remark(&from), self.rail(input), remark(&shorten(&to))]))
        };
        let end = [
            (!accepting.is_empty()).then(|| format!("state {}", list(accepting, ", "))),
            needs_empty_stack.then(|| "empty".into()),
        ];
        let end =
            format!("accept {}", end.into_iter().flatten().collect::<Vec<String>>().join(" and "));
        let moves = (!moves.is_empty())
            .then(|| repeat(choice(moves.iter().map(rail)), Box::new(Empty), true));
        let start = remark(&format!("start {}, {}", start.0.text, start.1.text));
        Box::new(Sequence::new(
            [start].into_iter().chain(moves).chain([remark(&shorten(&end))]).collect(),
        ))
    }

    /// The operators of one level of a table, in a frame that says how they group.
    fn level(&self, operators: &[Operator<Expr>]) -> Rail {
        let fixity = match operators[0].fixity {
            Fixity::Left => "to the left",
            Fixity::Right => "to the right",
            Fixity::None => "not chained",
            Fixity::Prefix => "prefix",
            Fixity::Postfix => "postfix",
        };
        let rails = operators.iter().map(|operator| self.rail(&operator.body));
        framed(choice(rails), &format!("level {}, {fixity}", operators[0].level))
    }
}

/// The parts of a sequence. The syntax tree nests whatever follows a `^`, but a diagram shows no `^`,
/// so those parts join the others, and can wrap with them.
fn flatten(parts: &[Expr]) -> Vec<&Expr> {
    let parts_of = |part| match part {
        &Expr { kind: ExprKind::Commit(ref rest), .. } => flatten(std::slice::from_ref(&**rest)),
        Expr { kind: ExprKind::Sequence(parts), .. } => flatten(parts),
        Expr { kind: ExprKind::SignEnd, .. } => Vec::new(),
        _ => vec![part],
    };
    parts.iter().flat_map(parts_of).collect()
}

fn choice(alternatives: impl Iterator<Item = Rail>) -> Rail {
    let mut alternatives: Vec<Rail> = alternatives.collect();
    if alternatives.len() == 1 {
        alternatives.remove(0)
    } else {
        Box::new(Choice::new(alternatives))
    }
}

fn repeat(body: Rail, between: Rail, may_be_empty: bool) -> Rail {
    let repeat = Repeat::new(body, between);
    if may_be_empty { Box::new(Optional::new(repeat)) } else { Box::new(repeat) }
}

fn framed(inside: Rail, label: &str) -> Rail {
    Box::new(LabeledBox::new(inside, remark(label)))
}

/// Text on the track, which matches nothing itself.
fn remark(text: &str) -> Rail {
    Box::new(Comment::new(text.into()))
}

/// Makes a label of `text`: one short line, with nothing that XML cannot hold.
fn shorten(text: &str) -> String {
    let line = text.lines().map(str::trim).collect::<Vec<&str>>().join(" ");
    let line = printable(&line).replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}");
    line.char_indices()
        .nth(MAX_LABEL)
        .map_or_else(|| line.clone(), |(end, _)| format!("{}…", &line[..end]))
}
