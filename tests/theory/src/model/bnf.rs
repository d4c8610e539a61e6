//! Random context-free grammars, with empty rules, cycles and ambiguity.

use std::fmt::{self, Display, Formatter};

use fastrand::Rng;

#[derive(Clone)]
enum Expr {
    Literal(&'static str),
    Any,
    Call(usize),
    Sequence(Vec<Expr>),
    Union(Vec<Expr>),
    Repeat(Box<Expr>, usize, Option<usize>),
    List(Box<[Expr; 2]>),
}

pub struct Grammar(Vec<Expr>);

/// For each start and end, the number of derivations, where 2 stands for more.
type Counts = Vec<Vec<u8>>;

fn table(size: usize, cell: impl Fn(usize, usize) -> u8) -> Counts {
    (0..size)
        .map(|start| {
            (0..size).map(|end| if end < start { 0 } else { cell(start, end).min(2) }).collect()
        })
        .collect()
}

fn sum(a: &Counts, b: &Counts) -> Counts {
    table(a.len(), |start, end| a[start][end] + b[start][end])
}

fn product(a: &Counts, b: &Counts) -> Counts {
    table(a.len(), |start, end| (start..=end).map(|cut| a[start][cut] * b[cut][end]).sum())
}

fn least_fixed_point<T: PartialEq>(mut value: T, step: impl Fn(&T) -> T) -> T {
    loop {
        let next = step(&value);
        if next == value {
            return value;
        }
        value = next;
    }
}

impl Expr {
    fn counts(&self, input: &[u8], rules: &[Counts]) -> Counts {
        let (size, of) = (input.len() + 1, |expr: &Self| expr.counts(input, rules));
        let (none, empty) =
            (table(size, |_, _| 0), table(size, |start, end| u8::from(start == end)));
        let star =
            |turn: &Counts| least_fixed_point(none.clone(), |own| sum(&empty, &product(own, turn)));
        match self {
            Self::Literal(text) => {
                table(size, |start, end| u8::from(&input[start..end] == text.as_bytes()))
            }
            Self::Any => {
                table(size, |start, end| u8::from(matches!(input[start..end], [b'a'..=b'z'])))
            }
            Self::Call(rule) => rules[*rule].clone(),
            Self::Sequence(parts) => {
                parts.iter().fold(empty.clone(), |all, part| product(&all, &of(part)))
            }
            Self::Union(parts) => parts.iter().fold(none.clone(), |all, part| sum(&all, &of(part))),
            &Self::Repeat(ref body, min, max) => {
                let body = of(body);
                let rest = max.map_or_else(
                    || star(&body),
                    |max| {
                        (min..max)
                            .fold(empty.clone(), |rest, _| sum(&empty, &product(&body, &rest)))
                    },
                );
                (0..min).fold(rest, |rest, _| product(&body, &rest))
            }
            Self::List(parts) => {
                product(&of(&parts[0]), &star(&product(&of(&parts[1]), &of(&parts[0]))))
            }
        }
    }
}

impl Grammar {
    /// Every other one leans towards LL(1).
    pub fn random(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let count = rng.usize(1..4);
        let mut rule = |_| match seed % 2 {
            0 => Expr::Union((0..rng.usize(1..4)).map(|_| Self::expr(rng, 2, count)).collect()),
            _ => {
                let mut alternatives: Vec<Expr> = ["a", "b"]
                    .map(|first| {
                        Expr::Sequence(vec![Expr::Literal(first), Self::expr(rng, 1, count)])
                    })
                    .into();
                alternatives[rng.usize(..2)] =
                    rng.choice([Expr::Sequence(Vec::new()), Expr::Literal("c")]).unwrap();
                Expr::Union(alternatives)
            }
        };
        Self((0..count).map(&mut rule).collect())
    }

    fn expr(rng: &mut Rng, depth: usize, count: usize) -> Expr {
        let parts = |rng: &mut Rng, length: usize| {
            (0..length).map(|_| Self::expr(rng, depth - 1, count)).collect::<Vec<Expr>>()
        };
        match if depth == 0 { rng.u8(..7) } else { rng.u8(2..17) } {
            0..3 => Expr::Literal(rng.choice(["a", "b", "a", "b", "ab", "c"]).unwrap()),
            3..6 => Expr::Call(rng.usize(..count)),
            6 => rng
                .choice([Expr::Any, Expr::Sequence(Vec::new()), Expr::Sequence(Vec::new())])
                .unwrap(),
            7..10 => Expr::Sequence(parts(rng, 2)),
            10..12 => Expr::Sequence(parts(rng, 3)),
            12 => Expr::Union(parts(rng, 2)),
            13 => Expr::List(Box::new([0, 1].map(|_| parts(rng, 1).remove(0)))),
            _ => {
                let (min, max) = rng
                    .choice([
                        (0, None),
                        (1, None),
                        (0, Some(1)),
                        (2, Some(3)),
                        (0, Some(9)),
                        (5, Some(5)),
                    ])
                    .unwrap();
                Expr::Repeat(Box::new(parts(rng, 1).remove(0)), min, max)
            }
        }
    }

    /// Of the whole input, from the first rule.
    pub fn derivations(&self, input: &str) -> u8 {
        let none = vec![table(input.len() + 1, |_, _| 0); self.0.len()];
        least_fixed_point(none, |rules| {
            self.0.iter().map(|body| body.counts(input.as_bytes(), rules)).collect()
        })[0][0][input.len()]
    }

    /// Whether a rule derives this in one step. A digit stands for the rule of that number.
    pub fn derives(&self, rule: usize, form: &str) -> bool {
        let call = |rule: usize| {
            table(form.len() + 1, |start, end| u8::from(form[start..end] == rule.to_string()))
        };
        self.0[rule].counts(form.as_bytes(), &Vec::from_iter((0..self.0.len()).map(call)))[0]
            [form.len()]
            > 0
    }
}

impl Display for Expr {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let joined = |parts: &[Self], between: &str| {
            parts.iter().map(Self::to_string).collect::<Vec<String>>().join(between)
        };
        match self {
            Self::Literal(text) => write!(f, "{text:?}"),
            Self::Any => write!(f, "['a'..='z']"),
            Self::Call(rule) => write!(f, "R{rule}"),
            Self::Sequence(parts) => write!(f, "({})", joined(parts, " ")),
            Self::Union(parts) => write!(f, "({})", joined(parts, " | ")),
            Self::Repeat(body, min, max) => write!(
                f,
                "({body}{{{min},{}}})",
                max.map(|max| max.to_string()).unwrap_or_default()
            ),
            Self::List(parts) => write!(f, "({})", joined(&parts[..], " ++ ")),
        }
    }
}

impl Display for Grammar {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "#[allow(unused_rule)]\npub bnf g {{\n    pub ")?;
        self.0
            .iter()
            .enumerate()
            .try_for_each(|(index, body)| writeln!(f, "R{index} = {body};"))?;
        writeln!(f, "}}")
    }
}
