//! Parse trees: one flat vector, so that nothing about them recurses.

mod nodes;
#[cfg(feature = "serde")]
mod serialize;

use alloc::vec;
use alloc::vec::Vec;
use core::fmt::{self, Debug, Display, Formatter};
use core::iter::FusedIterator;
use core::ops::{Index, Range};

pub use nodes::Nodes;

/// The rules that matched an input, from a rule's `tree` or `recover` function.
///
/// `R` is the block's `Rule` enum, and `I` the type of the input. A tree of any depth is safe to
/// walk, print, compare and drop.
///
/// ```
/// tmg::tmg! {
///     grammar calc {
///         skip space = ' '+;
///         token number = ['0'..='9']+;
///         pub sum = sum "+" number / number;
///     }
/// }
///
/// let tree = calc::sum::tree("1 + 23")?;
/// assert_eq!(tree.to_string(), r#"(sum (sum (number "1")) (number "23"))"#);
///
/// let numbers = tree.root().descendants().filter(|node| node.rule() == calc::Rule::number);
/// assert_eq!(numbers.map(|node| node.span()).collect::<Vec<_>>(), [0..1, 4..6]);
/// # Ok::<(), tmg::Error>(())
/// ```
pub struct Tree<'i, R, I: ?Sized = str> {
    source: &'i I,
    /// Each node before its descendants. There is always a root.
    records: Vec<Record<R>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Record<R> {
    start: u32,
    end: u32,
    descendants: u32,
    rule: R,
    is_error: bool,
}

/// One match of a rule in a [`Tree`].
pub struct Node<'t, 'i, R, I: ?Sized = str> {
    source: &'i I,
    /// The node's own record, then those of its descendants.
    records: &'t [Record<R>],
}

impl<'i, R, I: ?Sized> Tree<'i, R, I> {
    /// A tree that is one error node.
    pub(crate) fn of_error(source: &'i I, rule: R, length: usize) -> Self {
        Self {
            source,
            records: vec![Record {
                start: 0,
                end: length as u32,
                descendants: 0,
                rule,
                is_error: true,
            }],
        }
    }

    /// The match of the rule that was called.
    #[must_use]
    pub fn root(&self) -> Node<'_, 'i, R, I> {
        Node { source: self.source, records: &self.records }
    }
}

impl<'t, 'i, R: Copy, I: ?Sized> Node<'t, 'i, R, I> {
    /// The rule that matched.
    #[must_use]
    pub fn rule(self) -> R {
        self.records[0].rule
    }

    /// Where the match stands, in bytes or tokens. It neither starts nor ends in skipped text.
    #[must_use]
    pub fn span(self) -> Range<usize> {
        self.records[0].start as usize..self.records[0].end as usize
    }

    /// The input in [`Self::span`].
    #[must_use]
    pub fn text(self) -> &'i I
    where
        I: Index<Range<usize>, Output = I>,
    {
        &self.source[self.span()]
    }

    /// Whether the rule did not match, and `recover` passed over this input instead. The children
    /// of such a node are what did match before the error.
    #[must_use]
    pub fn is_error(self) -> bool {
        self.records[0].is_error
    }

    /// The nodes directly inside this one, in order.
    #[must_use]
    pub fn children(self) -> impl FusedIterator<Item = Self> + Clone + use<'t, 'i, R, I> {
        let mut rest = &self.records[1..];
        let next = move || {
            let records = rest.split_off(..=rest.first()?.descendants as usize)?;
            Some(Self { records, ..self })
        };
        core::iter::from_fn(next).fuse()
    }

    /// This node and all the nodes inside it, each before its children.
    #[must_use]
    pub fn descendants(
        self,
    ) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone + use<'t, 'i, R, I> {
        let subtree = move |(index, record): (usize, &Record<R>)| Self {
            records: &self.records[index..=index + record.descendants as usize],
            ..self
        };
        self.records.iter().enumerate().map(subtree)
    }
}

impl<R, I: ?Sized> Clone for Node<'_, '_, R, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R, I: ?Sized> Copy for Node<'_, '_, R, I> {}

impl<R: Copy, I: ?Sized> Clone for Tree<'_, R, I> {
    fn clone(&self) -> Self {
        Self { source: self.source, records: self.records.clone() }
    }
}

/// Nodes are equal if they are the same node of the same tree.
impl<R, I: ?Sized> PartialEq for Node<'_, '_, R, I> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.records, other.records)
    }
}

impl<R, I: ?Sized> Eq for Node<'_, '_, R, I> {}

/// Trees are equal if they have equal inputs and equal nodes.
impl<R: PartialEq, I: PartialEq + ?Sized> PartialEq for Tree<'_, R, I> {
    fn eq(&self, other: &Self) -> bool {
        self.records == other.records && self.source == other.source
    }
}

impl<R: Eq, I: Eq + ?Sized> Eq for Tree<'_, R, I> {}

/// `(rule child …)`, or `(rule "text")` for a node with no children.
impl<R: Copy + Display, I: Index<Range<usize>, Output = I> + Debug + ?Sized> Display
    for Node<'_, '_, R, I>
{
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        // For each node that is still open, the index of its last descendant.
        let mut open: Vec<usize> = Vec::new();
        for (index, node) in self.descendants().enumerate() {
            write!(f, "{}({}", if index == 0 { "" } else { " " }, node.rule())?;
            if node.records.len() == 1 {
                write!(f, " {:?}", node.text())?;
            }
            open.push(index + node.records.len() - 1);
            while open.pop_if(|last| *last == index).is_some() {
                f.write_str(")")?;
            }
        }
        Ok(())
    }
}

impl<R: Copy + Display, I: Index<Range<usize>, Output = I> + Debug + ?Sized> Display
    for Tree<'_, R, I>
{
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(&self.root(), f)
    }
}

/// The rule and the span, without the descendants.
impl<R: Copy + Debug, I: ?Sized> Debug for Node<'_, '_, R, I> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{:?}@{:?}{}",
            self.rule(),
            self.span(),
            if self.is_error() { " (error)" } else { "" }
        )
    }
}

/// Every node, each before its children.
impl<R: Copy + Debug, I: ?Sized> Debug for Tree<'_, R, I> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.root().descendants()).finish()
    }
}
