//! Random signatures, with constructors that overlap.

use std::fmt::{self, Display, Formatter};

use fastrand::Rng;

/// How it is written, its rank in a tie, and the length that it matches at the start of a text.
type Constructor = (&'static str, u8, fn(&str) -> Option<usize>);

fn run(text: &str, letter: char) -> usize {
    text.len() - text.trim_start_matches(letter).len()
}

/// The first four are one byte each.
const CONSTRUCTORS: [Constructor; 11] = [
    (r#""a""#, 2, |text| text.starts_with('a').then_some(1)),
    (r#""b""#, 2, |text| text.starts_with('b').then_some(1)),
    (r#""c""#, 2, |text| text.starts_with('c').then_some(1)),
    ("['b' | 'c']", 1, |text| text.starts_with(['b', 'c']).then_some(1)),
    (r#""é""#, 2, |text| text.starts_with('é').then_some(2)),
    (r#""ab""#, 2, |text| text.starts_with("ab").then_some(2)),
    (r#""aéc""#, 2, |text| text.starts_with("aéc").then_some(4)),
    ("cs", 0, |text| Some(run(text, 'c')).filter(|&length| length > 0)),
    ("abs", 0, |text| text.strip_prefix('a').map(|rest| 1 + run(rest, 'b'))),
    ("far", 0, |text| text[run(text, 'a')..].starts_with('c').then(|| run(text, 'a') + 1)),
    ("deep", 0, |text| {
        Some(run(text, 'b'))
            .filter(|&open| open > 0 && run(&text[open..], 'a') >= open)
            .map(|open| 2 * open)
    }),
];

const TOKENS: &str =
    r#"token cs = "c"+; token abs = "a" "b"*; token far = "a"* "c"; token deep = "b" deep? "a";"#;

pub struct Signature {
    constructors: Vec<(Constructor, usize)>,
    skips: bool,
}

/// Why a string is no term, and where.
pub type Fault = (&'static str, usize);

impl Signature {
    pub fn random(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let mut pool = CONSTRUCTORS[..[4, 7, 9, 11][rng.usize(..4)]].to_vec();
        rng.shuffle(&mut pool);
        pool.truncate(rng.usize(2..6));
        let mut constructors: Vec<(Constructor, usize)> =
            pool.into_iter().map(|own| (own, rng.choice([0, 0, 1, 2, 2, 3]).unwrap())).collect();
        constructors[0].1 = 0;
        Self { constructors, skips: rng.bool() }
    }

    /// The start, the end and the arity of the next constructor, if anything is left.
    fn next(&self, input: &str, at: usize) -> Result<Option<(usize, usize, usize)>, Fault> {
        let at = at + if self.skips { run(&input[at..], ' ') } else { 0 };
        let matches = self
            .constructors
            .iter()
            .rev()
            .filter_map(|&((_, rank, read), arity)| Some((read(&input[at..])?, rank, arity)));
        match matches.max_by_key(|&(length, rank, _)| (length, rank)) {
            Some((length, _, arity)) => Ok(Some((at, at + length, arity))),
            None if at == input.len() => Ok(None),
            None => Err(("unknown symbol", at)),
        }
    }

    /// Adds the span of each subterm, and gives the end of the whole.
    pub fn term(
        &self,
        input: &str,
        at: usize,
        spans: &mut Vec<(usize, usize)>,
    ) -> Result<usize, Fault> {
        let ((start, mut end, arity), index) =
            (self.next(input, at)?.ok_or(("missing", input.len()))?, spans.len());
        spans.push((start, 0));
        for _ in 0..arity {
            end = self.term(input, end, spans)?;
        }
        spans[index].1 = end;
        Ok(end)
    }

    pub fn whole(&self, input: &str) -> Result<Vec<(usize, usize)>, Fault> {
        let mut spans = Vec::new();
        match self.next(input, self.term(input, 0, &mut spans)?)? {
            Some((start, ..)) => Err(("ended early", start)),
            None => Ok(spans),
        }
    }

    pub fn rank(&self, input: &str) -> Option<i64> {
        let (mut rank, mut at) = (1, 0);
        while let Some((_, end, arity)) = self.next(input, at).ok()? {
            (rank, at) = (rank + arity as i64 - 1, end);
        }
        Some(rank)
    }
}

impl Display for Signature {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "#[allow(unused_rule)]\npub terms g {{\n    {TOKENS}{}",
            if self.skips { " skip blank = ' '+;" } else { "" }
        )?;
        self.constructors
            .iter()
            .try_for_each(|((text, ..), arity)| writeln!(f, "    arity {arity} = {text};"))?;
        writeln!(f, "}}")
    }
}
