//! The grammar as written, before any optimization, as a table that the runtime interprets to
//! explain errors.
//!
//! Unless a variant says otherwise, a `u32` is the index of a child in the table, and a `&str` is
//! what errors call the node. A *class* is the ascending list of the codes at which membership
//! flips, so `[48, 58]` is the digits. A *hook* is a numbered piece of the user's Rust. It comes
//! with the early bindings that it reads, each given by how many others in scope came after it.

/// One expression.
#[derive(Clone, Copy)]
#[cfg_attr(test, derive(Debug, PartialEq))]
pub enum GrammarNode<'g> {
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
    /// These bytes.
    Literal(&'g str, &'g [u8]),
    /// One symbol of this class.
    Class(&'g str, &'g [u32]),
    /// A literal with a suffix, such as `"if"w` or `"if"i`: one symbol of each class in the list,
    /// not followed by a symbol of the last class.
    Word(&'g str, &'g [&'g [u32]], &'g [u32]),
    /// Each child in turn.
    Sequence(&'g [u32]),
    /// The first child that matches.
    Choice(&'g [u32]),
    /// `if b then c else d`.
    If(u32, u32, u32),
    /// `e*`.
    Star(u32),
    /// `e*`, where `e` reads a binding from outside the loop. Its result then depends on more than
    /// the position, so it cannot be memoized.
    Loop(u32),
    /// `e{ n }` with a computed count: the hook that gives the count, its bindings, and `e`.
    Counted(u32, &'g [u32], u32),
    /// `.{ n }` over bytes or tokens, which takes one step: the hook that gives the count, and its
    /// bindings.
    Take(&'g str, u32, &'g [u32]),
    /// A condition, a back-reference or a token pattern: its hook and the bindings. Errors leave it
    /// out if its name is empty.
    Hook(&'g str, u32, &'g [u32]),
    /// The expression of an early binding, and the rest of its sequence, in which the binding is in
    /// scope.
    Bind(u32, u32),
    /// `e{min,max}`, where `max` is not zero.
    Count(u32, u32, u32),
    /// A left-recursive rule, as stages. A match starts at stage 0.
    Grow(&'g [Stage<'g>]),
    /// `&e`.
    And(u32),
    /// `!e`: the skipping that leads to its start, and `e`.
    Not(u32, u32),
    /// Matches nothing, if the first child matches and the second does not match as far. It stands
    /// only inside `&`.
    Farther(u32, u32),
    /// What follows a `^`. Its failure stops the parse.
    Commit(u32),
    /// A rule that `fail(rule)` names: its number as a target, and its body.
    Catch(u32, u32),
    /// The body of a memoized rule.
    Memoized(u32),
    /// `#[expected]`: the name, the skipping that leads to the rule's start, and the body.
    Label(&'g str, u32, u32),
    /// Skipping, whose failures are not reported.
    Skip(u32),
    /// A call that makes a node of the tree: the number of its rule, whether it is hidden unless it
    /// has an error, and its body.
    Rule(u32, bool, u32),
    /// Marks that the stage of left recursion which ends here is a node of the rule with this
    /// number.
    Stage(u32),
    /// Marks the start of an operator of this level. A prefix operator has the highest level there
    /// is.
    Operator(u32),
    /// Marks the end of the operator's first token. Its application is a node of the rule with this
    /// number.
    SignEnd(u32),
    /// Marks the start of a right operand, which takes in the operators of this level and tighter
    /// ones.
    Operand(u32),
    /// `#[recover(e)]`: the skipping that leads to the rule's start, the body, and `e`.
    Recover(u32, u32, u32),
    /// A call that counts as a level of nesting. Only the `tmg` command's tables have it.
    Nest(u32),
    /// A rule whose calls a trace shows: its index among the block's rule names, and its body.
    Traced(u32, u32),
}

/// One state of a left-recursive rule: what has been matched so far, and how it can be extended.
#[derive(Clone, Copy)]
#[cfg_attr(test, derive(Debug, PartialEq))]
pub struct Stage<'g> {
    /// `Some` if the match so far counts as one of the called rule. It lists the rules of the nodes
    /// that must be wrapped around the match for that, innermost first.
    pub finish: Option<&'g [u32]>,
    /// Each extension, as the index of its node and the stage that it leads to.
    pub steps: &'g [[u32; 2]],
}
