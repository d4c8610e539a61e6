//! The public view of a `floyd` block's precedence matrix, and of its shifts and flushes.

use core::fmt::{self, Display, Formatter};

use unicode_width::UnicodeWidthStr;

use super::{END, MoveTables, NONE};

/// The tables of a `floyd` block, which its module exposes as `TABLES`.
///
/// Terminals go by their names: a literal's text, a token's name, or `#` for an end of the input.
/// It displays as its precedence matrix.
///
/// ```
/// use tmg::Precedence;
///
/// tmg::tmg! {
///     floyd sums {
///         token n = ['0'..='9']+;
///         pub e = e "+" t | t;
///         t = t "*" n | n;
///     }
/// }
///
/// let tables = sums::TABLES;
/// assert_eq!(tables.terminals(), ["#", "+", "*", "n"]);
/// assert_eq!(tables.precedence("+", "*"), Some(Precedence::Yields));
/// assert_eq!(tables.precedence("n", "n"), None);
///
/// // The moves for a lone `n`: a shift from the start, with no operand, and then a flush.
/// let state = tables.shift(0, 0, "n").unwrap();
/// let class = tables.flush(state, 0).unwrap();
/// assert!(tables.shift(0, class, "+").is_some() && tables.shift(0, class, "n").is_none());
/// ```
#[derive(Clone, Copy, Debug)]
pub struct FloydTables<'t>(#[doc(hidden)] pub MoveTables<'t>);

/// How a terminal stands to the next one, with at most an operand between them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Precedence {
    /// `<`: the second binds tighter, and starts a rule of its own.
    Yields,
    /// `=`: both belong to one rule.
    Equal,
    /// `>`: the first binds tighter, and its rule ends before the second.
    Takes,
}

impl<'t> FloydTables<'t> {
    /// `#`, and then the terminals in the order that rules first use them. If a token has been split,
    /// its use as a prefix comes last, under a name such as `prefix -`.
    #[inline]
    #[must_use]
    pub fn terminals(&self) -> &'t [&'t str] {
        self.0.names
    }

    /// A cell of the matrix. There is none if `right` cannot follow `left`, or is no terminal.
    #[inline]
    #[must_use]
    pub fn precedence(&self, left: &str, right: &str) -> Option<Precedence> {
        match self.0.relation(self.number(left)?, self.number(right)?) {
            b'<' => Some(Precedence::Yields),
            b'=' => Some(Precedence::Equal),
            b'>' => Some(Precedence::Takes),
            _ => None,
        }
    }

    /// The state after `state` has read an operand of `class` and then `terminal`. A rule starts in
    /// state 0, and class 0 is no operand.
    #[inline]
    #[must_use]
    pub fn shift(&self, state: usize, class: usize, terminal: &str) -> Option<usize> {
        self.checked_move(state, class, self.number(terminal).filter(|&number| number != END)?)
    }

    /// The class of the operand that a rule in `state` becomes, if it ends with an operand of `class`.
    #[inline]
    #[must_use]
    pub fn flush(&self, state: usize, class: usize) -> Option<usize> {
        self.checked_move(state, class, END)
    }

    #[inline]
    fn number(&self, name: &str) -> Option<u16> {
        self.0.names.iter().position(|&candidate| candidate == name).map(|number| number as u16)
    }

    #[inline]
    fn checked_move(&self, state: usize, class: usize, terminal: u16) -> Option<usize> {
        let exists = state < self.0.goto.len() / self.0.classes && class < self.0.classes;
        let next = exists.then(|| self.0.next(self.0.row(state as u16, class as u16), terminal));
        next.filter(|&next| next != NONE).map(usize::from)
    }
}

impl Display for FloydTables<'_> {
    #[inline]
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let widest = self.0.names.iter().map(|name| name.width()).max().unwrap_or(0);
        write!(f, "{:widest$}", "")?;
        self.0.names.iter().try_for_each(|name| write!(f, "  {name}"))?;
        for (name, row) in self.0.names.iter().zip(self.0.matrix.chunks(self.0.names.len())) {
            write!(f, "\n{name}")?;
            let mut gap = widest - name.width();
            for (column, &relation) in self.0.names.iter().zip(row) {
                let relation = if relation == b' ' { '.' } else { relation.into() };
                write!(f, "{:gap$}  {relation}", "")?;
                gap = column.width().saturating_sub(1);
            }
        }
        Ok(())
    }
}

/// `<`, `=` or `>`.
impl Display for Precedence {
    #[inline]
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(["<", "=", ">"][*self as usize])
    }
}
