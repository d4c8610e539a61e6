//! The steps that a builder is made of. They move its *cursor*, the position up to which it has
//! read. A step that is not asked for a value gives `()`.

use crate::base::diagnostic::Loc;
use crate::base::symbols::Next;
use crate::check::Gives;
use crate::check::clause::{BindingId, Definition, HookId};
use crate::ir::RuleId;
use crate::passes::analysis::Fitness;
use crate::syntax::ast::{Operand, Operator, Rust};

/// An index into [`super::Plan::functions`].
pub type FunctionId = usize;

/// What a builder makes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Product {
    Tree,
    Value,
    /// The value of an early binding, which a hook builds during recognition. The arguments of the
    /// block are not available there.
    PureValue,
}

pub struct Function<'g> {
    pub product: Product,
    pub definition: Definition,
    /// What it returns, unless that is `()`.
    pub gives: Option<Gives>,
    pub context: Context,
    pub body: Step<'g>,
    /// How well it serves as a place to count nesting.
    pub fitness: Fitness,
}

/// What a function takes from its caller, beside the cursor.
pub enum Context {
    None,
    /// It is a branch of left recursion, and the stage before it gives this.
    Previous(Option<Gives>),
    /// It builds an operand of a table: it takes a floor, and a place for the operator that ends it.
    Floor,
}

/// A rule of the recognizer, and the spans that it takes, latest last.
#[derive(Clone)]
pub struct Leaf {
    pub rule: RuleId,
    pub spans: Vec<BindingId>,
}

/// Where a span starts.
#[derive(Clone)]
pub enum Start {
    Here,
    /// After this skipping. The cursor `moves` over it only if a token certainly follows, because a span
    /// must not end in skipped text.
    Skipped {
        skip: Leaf,
        moves: bool,
    },
    /// Where the left recursion, or the left operand, started.
    Seed,
}

pub enum Step<'g> {
    Nothing,
    /// Moves the cursor over what the leaf matches.
    Read(Leaf),
    /// Skipping, and then something that may match the empty string, such as `$`. If it reads
    /// nothing, the spans around it end before the skipping.
    Hollow(Leaf, Box<Self>),
    Call(FunctionId, Loc),
    /// Fails, where a value is wanted.
    Fail,
    Sequence(Vec<Part<'g>>, Yield<'g>),
    /// The first arm whose test holds, or else `last`. The tests look at the byte after `skip`.
    Choice {
        skip: Option<Leaf>,
        arms: Vec<(Test, Self)>,
        last: Box<Self>,
    },
    Repeat(Box<Repeat<'g>>),
    /// Gives the input that the step reads.
    Slice(Start, Box<Self>, Loc),
    /// A node of the variant of `Rule` with this number.
    Node(usize, Start, Box<Self>),
    /// The same for a call of an operator table. If the whole call is one application of an
    /// operator, that node stands for the call, and none is added.
    TableNode(usize, Start, Box<Self>),
    /// `Some` of the step's value.
    Present(Box<Self>),
    /// `None`, of this type if it is known.
    Absent(Option<Gives>),
    /// An empty `Vec`.
    NoItems,
    /// Drops the step's value.
    Discard(Box<Self>),
    Grow(Box<Grow<'g>>),
    /// The value of the stage before, or of the left operand.
    Previous,
    /// Calls a branch of left recursion, on the value of a stage.
    Branch(FunctionId, Box<Self>),
    /// Goes on to the stage of this number, with this value.
    Stage(usize, Box<Self>),
    /// Ends the left recursion with this value.
    Finish(Box<Self>),
    Climb(Box<Climb<'g>>),
    /// Calls the function of a table.
    Operand(FunctionId, Operand),
    /// An operator with its operands, as a node of this variant. The start is that of its *sign*,
    /// such as the `+` in `a + b`.
    Application(usize, Start, Box<Self>),
    /// The sign of the current operator ends here.
    SignEnd,
}

impl Step<'_> {
    /// The `steps` one after another, with the value of the one at the index `given`.
    pub(super) fn chain(steps: Vec<Self>, given: Option<usize>) -> Self {
        let mut parts = Vec::new();
        for step in steps {
            parts.push(Part { step, names: None });
        }
        Self::Sequence(parts, given.map_or(Yield::Nothing, Yield::Part))
    }
}

/// An operand of a table, and then each operator that is not below the floor.
pub struct Climb<'g> {
    pub start: Start,
    /// An application of a prefix operator, or an atom.
    pub operand: Step<'g>,
    pub skip: Option<Leaf>,
    /// The first whose test holds is the next operator.
    pub operators: Vec<(Test, Operator<Step<'g>>)>,
}

pub struct Part<'g> {
    pub step: Step<'g>,
    /// Which names it binds, and from where.
    pub names: Option<(Names, Start)>,
}

/// Which of the user's variables to declare for a binding.
#[derive(Clone, Copy)]
pub struct Names {
    pub binding: BindingId,
    pub span: bool,
    pub value: bool,
    pub pattern: bool,
    /// They are declared just before the action, since nothing before it uses them.
    pub are_deferred: bool,
}

/// What a sequence gives.
pub enum Yield<'g> {
    Nothing,
    Part(usize),
    /// The value of an action. If that fails, its error stands at this start.
    Action(&'g Rust, Start),
}

/// Whether to take an arm, or another turn.
#[derive(Default)]
pub struct Test {
    /// The next byte, after skipping, must be one of these.
    pub next: Option<Next>,
    /// This must match.
    pub probe: Option<Leaf>,
    /// The probe starts at the next byte, after the skipping, and not at the cursor.
    pub probes_next_token: bool,
    /// The cursor must have reached [`Grow::end`]. Such a test asks nothing else.
    pub is_grown: bool,
    /// If it holds, the cursor may move over the skipping.
    pub moves: bool,
}

pub struct Repeat<'g> {
    pub turns: Turns<'g>,
    pub body: Step<'g>,
    pub skip: Option<Leaf>,
    pub test: Test,
    /// Whether it gives a `Vec` of what the body gives.
    pub collects: bool,
}

pub enum Turns<'g> {
    /// The least and the most. The test comes before each turn past the least.
    Between(u32, Option<u32>),
    /// The test and this separator come between turns.
    Separated(Step<'g>),
    /// As many as this hook says, given the spans of these bindings.
    Counted(HookId, Vec<BindingId>),
}

/// Left recursion: a seed, and then a loop from stage to stage.
pub struct Grow<'g> {
    pub start: Start,
    /// A leaf for the whole rule, if the builder needs the recognizer to tell it where to stop.
    pub end: Option<Leaf>,
    pub seed: Step<'g>,
    /// For each stage from 1 on, what it gives and what to do next.
    pub stages: Vec<(Option<Gives>, Step<'g>)>,
}
