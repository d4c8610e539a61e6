//! The grammar as written, as a table. A `u32` is the index of another node.

/// One expression.
#[derive(Clone, Copy)]
#[cfg_attr(test, derive(Debug, PartialEq))]
pub enum Node<'g> {
    /// `()`.
    Empty,
    /// `fail`.
    Fail,
    /// `fail("…")`.
    Stop(&'g str),
    /// `fail(rule)`, with the number of its target.
    Unwind(u32),
    /// `$`.
    End,
    /// These bytes, under this name in errors.
    Literal(&'g str, &'g [u8]),
    /// One symbol of a class, under this name. A class lists where membership flips.
    Class(&'g str, &'g [u32]),
    /// A symbol of each class in turn, and then none of the last: a literal with a suffix.
    Word(&'g str, &'g [&'g [u32]], &'g [u32]),
    /// Each in turn.
    Sequence(&'g [u32]),
    /// The first that matches.
    Choice(&'g [u32]),
    /// `if b then c else d`.
    If(u32, u32, u32),
    /// `e*`.
    Star(u32),
    /// `e*`, where `e` reads a binding from outside it, and so has no one result for a position.
    Loop(u32),
    /// A hook's number and bindings, and the `e` that it counts the turns of. A binding is given by
    /// how many others in scope came after it.
    Counted(u32, &'g [u32], u32),
    /// The same for `.` over bytes or tokens, under this name.
    Take(&'g str, u32, &'g [u32]),
    /// A hook that matches or fails, under this name if it is not empty.
    Hook(&'g str, u32, &'g [u32]),
    /// An early binding, and what follows it in its sequence.
    Bind(u32, u32),
    /// `e{min,max}`, where `max` is not zero.
    Count(u32, u32, u32),
    /// Left recursion, from stage 0.
    Grow(&'g [Stage<'g>]),
    /// `&e`.
    And(u32),
    /// `!e`: the skipping that leads to its start, and `e`.
    Not(u32, u32),
    /// Inside `&`: nothing, if the first matches, and the second does not match as far.
    Farther(u32, u32),
    /// What follows a `^`.
    Commit(u32),
    /// The number of a target of `fail(rule)`, and that rule's body.
    Catch(u32, u32),
    /// The body of a memoized rule.
    Memoized(u32),
    /// `#[expected]`: the name, the skipping that leads to the rule's start, and the body.
    Label(&'g str, u32, u32),
    /// Skipping, whose failures are not reported.
    Skip(u32),
    /// A call that is a node of the tree: the number of its rule, whether it shows only as an error
    /// node, and its body.
    Rule(u32, bool, u32),
    /// The stage of left recursion that ends here is a node of this rule.
    Stage(u32),
    /// An operator of this level starts here. A prefix has the highest level there is.
    Operator(u32),
    /// The operator's first part ends here, and its application is a node of this rule.
    SignEnd(u32),
    /// A right operand starts here, which holds the levels from this one on.
    Operand(u32),
    /// `#[recover(e)]`: the skipping that leads to the rule's start, the body, and `e`.
    Recover(u32, u32, u32),
    /// A call that is a level of nesting. Only a table that stands in for generated code has it.
    Nest(u32),
    /// The account and the body of a rule whose calls the host hears of.
    Traced(u32, u32),
}

/// A stage of left recursion.
#[derive(Clone, Copy)]
#[cfg_attr(test, derive(Debug, PartialEq))]
pub struct Stage<'g> {
    /// If the stage counts as the called rule, the rules of the nodes that lead up to that.
    pub finish: Option<&'g [u32]>,
    /// Each extension, and the stage that it leads to.
    pub steps: &'g [[u32; 2]],
}
