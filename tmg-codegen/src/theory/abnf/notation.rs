//! Builds expressions of tmg's notation as text, with no more parentheses than they need.

/// How tightly an expression holds together, from loosest to tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Tightness {
    Choice,
    Sequence,
    Repetition,
    Atom,
}

#[derive(Clone, PartialEq, Eq)]
pub struct Expression {
    pub text: String,
    tightness: Tightness,
}

impl Expression {
    /// A name, a literal or a class.
    pub fn atom(text: impl Into<String>) -> Self {
        Self { text: text.into(), tightness: Tightness::Atom }
    }

    pub fn sequence(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::join(parts, " ", Tightness::Sequence)
    }

    pub fn choice(alternatives: impl IntoIterator<Item = Self>) -> Self {
        Self::join(alternatives, " | ", Tightness::Choice)
    }

    /// Repeats it at least `min` times, and at most `max` if that is given.
    pub fn repeated(self, min: u32, max: Option<u32>) -> Self {
        let suffix = match (min, max) {
            (0, None) => "*".into(),
            (1, None) => "+".into(),
            (0, Some(1)) => "?".into(),
            (_, None) => format!("{{{min},}}"),
            (_, Some(max)) if min == max => format!("{{{min}}}"),
            (_, Some(max)) => format!("{{{min},{max}}}"),
        };
        Self { text: self.inside(Tightness::Atom) + &suffix, tightness: Tightness::Repetition }
    }

    pub fn optional(self) -> Self {
        self.repeated(0, Some(1))
    }

    pub fn is_atom(&self) -> bool {
        self.tightness == Tightness::Atom
    }

    /// Whether it has the form `e*`.
    pub fn is_starred(&self) -> bool {
        self.tightness == Tightness::Repetition && self.text.ends_with('*')
    }

    /// Its text as the operand of something that needs the given `tightness`.
    fn inside(self, tightness: Tightness) -> String {
        if self.tightness < tightness { format!("({})", self.text) } else { self.text }
    }

    fn join(parts: impl IntoIterator<Item = Self>, separator: &str, tightness: Tightness) -> Self {
        let mut parts: Vec<Self> = parts.into_iter().collect();
        if parts.len() <= 1 {
            return parts.pop().unwrap_or_else(|| Self::atom("()"));
        }
        let texts: Vec<String> = parts.into_iter().map(|part| part.inside(tightness)).collect();
        Self { text: texts.join(separator), tightness }
    }
}
