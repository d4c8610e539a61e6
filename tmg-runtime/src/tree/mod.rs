//! Parse trees. A tree is one flat vector, so that no operation on it recurses.

mod nodes;
#[cfg(feature = "serde")]
mod serialize;

use alloc::vec::Vec;
use core::cmp::Reverse;
use core::fmt::{self, Debug, Display, Formatter};
use core::iter::FusedIterator;
use core::ops::{Index, Range};

pub use nodes::Nodes;

use crate::error::Error;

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
pub struct Tree<'i, R: 'static, I: ?Sized = str> {
    source: &'i I,
    /// The variants of the `Rule` enum, by number.
    rules: &'static [R],
    records: Records,
}

/// The nodes of a tree, without its input and its rules.
#[derive(Clone, Default, PartialEq, Eq)]
pub(crate) struct Records {
    /// In a finished tree, each node comes before its descendants, and there is always a root.
    nodes: Vec<Record>,
    /// One for each *application*, which is the node of an operator with its operands, in the order
    /// in which they end. An application is longer than those inside it, so no two have the same
    /// span, and a binary search by span finds the sign.
    signs: Vec<Sign>,
}

/// The first token of an operator, and the application that it belongs to. It is kept apart from
/// [`Record`], so that other nodes need no room for it.
#[derive(Clone, PartialEq, Eq)]
struct Sign {
    application: Range<u32>,
    span: Range<u32>,
}

/// One node.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Record {
    start: u32,
    end: u32,
    /// The number of nodes inside this one.
    descendants: u32,
    /// The number of the rule, shifted left by [`FLAG_BITS`] to make room for the flags below.
    kind: u32,
}

const IS_ERROR: u32 = 1;
const IS_APPLICATION: u32 = 2;
const FLAG_BITS: u32 = 2;

/// One match of a rule in a [`Tree`].
pub struct Node<'t, 'i, R: 'static, I: ?Sized = str> {
    tree: &'t Tree<'i, R, I>,
    index: usize,
}

impl<'i, R, I: ?Sized> Tree<'i, R, I> {
    pub(crate) fn new(source: &'i I, rules: &'static [R], records: Records) -> Self {
        Self { source, rules, records }
    }

    /// The result of `recover` for a kind of block that cannot recover: the `parsed` tree, or else
    /// a single error node of the rule numbered `root`.
    #[doc(hidden)]
    pub fn or_error(
        parsed: Result<Self, Error>,
        source: &'i I,
        rules: &'static [R],
        root: u32,
    ) -> (Self, Vec<Error>)
    where
        I: AsRef<[u8]>,
    {
        let lone = || Self::new(source, rules, Nodes::lone_error(root, source.as_ref().len()));
        parsed.map_or_else(|error| (lone(), Vec::from([error])), |tree| (tree, Vec::new()))
    }

    /// The match of the rule that was called.
    #[must_use]
    pub fn root(&self) -> Node<'_, 'i, R, I> {
        Node { tree: self, index: 0 }
    }
}

impl<'t, 'i, R: Copy, I: ?Sized> Node<'t, 'i, R, I> {
    fn record(self) -> Record {
        self.tree.records.nodes[self.index]
    }

    /// The index after the last descendant.
    fn end(self) -> usize {
        self.index + 1 + self.record().descendants as usize
    }

    /// The rule that matched.
    #[must_use]
    pub fn rule(self) -> R {
        self.tree.rules[(self.record().kind >> FLAG_BITS) as usize]
    }

    /// Where the match stands, in bytes or tokens. It neither starts nor ends in skipped text.
    #[must_use]
    pub fn span(self) -> Range<usize> {
        self.record().start as usize..self.record().end as usize
    }

    /// The input in [`Self::span`].
    #[must_use]
    pub fn text(self) -> &'i I
    where
        I: Index<Range<usize>, Output = I>,
    {
        &self.tree.source[self.span()]
    }

    /// Whether the rule did not match, and `recover` passed over this input instead. The children
    /// of such a node are what did match before the error.
    #[must_use]
    pub fn is_error(self) -> bool {
        self.record().kind & IS_ERROR != 0
    }

    /// If this is an application of an operator of an `operators` table, the operator's first token.
    ///
    /// ```
    /// tmg::tmg! {
    ///     grammar calc {
    ///         token n = ['0'..='9']+;
    ///         pub e = operators(n) {
    ///             right { _ "?" e ":" _ }
    ///             left  { _ "+" _ }
    ///         };
    ///     }
    /// }
    ///
    /// let tree = calc::e::tree("1+2?3:4")?;
    /// let operators = tree.root().descendants().filter_map(|node| node.operator());
    /// assert_eq!(operators.collect::<Vec<_>>(), ["?", "+"]);
    /// # Ok::<(), tmg::Error>(())
    /// ```
    #[must_use]
    pub fn operator(self) -> Option<&'i I>
    where
        I: Index<Range<usize>, Output = I>,
    {
        let Record { start, end, kind, .. } = self.record();
        let signs = &self.tree.records.signs;
        if kind & IS_APPLICATION == 0 {
            return None;
        }
        let order = |sign: &Sign| (sign.application.end, Reverse(sign.application.start));
        let span = &signs[signs.binary_search_by_key(&(end, Reverse(start)), order).ok()?].span;
        Some(&self.tree.source[span.start as usize..span.end as usize])
    }

    /// The nodes directly inside this one, in order.
    #[must_use]
    pub fn children(self) -> impl FusedIterator<Item = Self> + Clone + use<'t, 'i, R, I> {
        let child_at = move |index: usize| (index < self.end()).then_some(Self { index, ..self });
        core::iter::successors(child_at(self.index + 1), move |child| child_at(child.end()))
    }

    /// This node and all the nodes inside it, each before its children.
    #[must_use]
    pub fn descendants(
        self,
    ) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone + use<'t, 'i, R, I> {
        (self.index..self.end()).map(move |index| Self { index, ..self })
    }
}

impl<R, I: ?Sized> Clone for Node<'_, '_, R, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R, I: ?Sized> Copy for Node<'_, '_, R, I> {}

impl<R, I: ?Sized> Clone for Tree<'_, R, I> {
    fn clone(&self) -> Self {
        Self { records: self.records.clone(), ..*self }
    }
}

/// Nodes are equal if they are the same node of the same tree.
impl<R, I: ?Sized> PartialEq for Node<'_, '_, R, I> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.tree, other.tree) && self.index == other.index
    }
}

impl<R, I: ?Sized> Eq for Node<'_, '_, R, I> {}

/// Trees are equal if they have equal inputs and equal nodes.
impl<R, I: PartialEq + ?Sized> PartialEq for Tree<'_, R, I> {
    fn eq(&self, other: &Self) -> bool {
        self.records == other.records && self.source == other.source
    }
}

impl<R, I: Eq + ?Sized> Eq for Tree<'_, R, I> {}

/// `(rule child …)`, or `(rule "text")` for a node with no children.
impl<R: Copy + Display, I: Index<Range<usize>, Output = I> + Debug + ?Sized> Display
    for Node<'_, '_, R, I>
{
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        // Where each node that is still open ends.
        let mut open: Vec<usize> = Vec::new();
        for node in self.descendants() {
            write!(f, "{}({}", if node == *self { "" } else { " " }, node.rule())?;
            if node.end() == node.index + 1 {
                write!(f, " {:?}", node.text())?;
            }
            open.push(node.end());
            while open.pop_if(|end| *end == node.index + 1).is_some() {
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
