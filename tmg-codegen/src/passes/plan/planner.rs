//! The functions of a plan: which there are, and what each is for.

use super::Survey;
use super::step::*;
use crate::base::collections::Map;
use crate::base::graph::Graph;
use crate::base::symbols::Next;
use crate::check::clause::{BindingId, Clause, ClauseKind, Definition, Entry, InstanceId, Origin};
use crate::check::stages::BranchId;
use crate::check::{Checked, Gives};
use crate::ir::Lowering;
use crate::passes::analysis::Fitness;

/// What a function is for.
type Subject = (Product, InstanceId, Piece);

/// The piece of an instance that a function builds.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Piece {
    Whole,
    /// One branch of its left recursion.
    Branch(BranchId),
    /// An operand of its table.
    Climb,
}

pub struct Planner<'p, 'c, 'g> {
    pub checked: &'p Checked<'g>,
    pub survey: &'p Survey,
    pub lowering: &'p mut Lowering<'c, 'g>,
    pub functions: Vec<Function<'g>>,
    pub calls: Graph,
    ids: Map<Subject, FunctionId>,
    pending: Vec<(FunctionId, Subject)>,
    /// What the current function makes.
    pub product: Product,
    /// The instance whose clauses are being planned.
    pub home: InstanceId,
    /// The calls of the current function so far, and whether it has a loop.
    pub callees: Vec<FunctionId>,
    pub has_loop: bool,
    /// The early bindings in scope.
    pub in_scope: Vec<BindingId>,
}

/// What a clause is planned for.
#[derive(Clone, Copy)]
pub struct Goal<'w> {
    /// What may come after it, as in [`super::lookahead`].
    pub follow: Next,
    pub wants_value: bool,
    /// `Some` if the clause is at the start of a branch of left recursion, or of an operator.
    pub entered: Option<Entered<'w>>,
    /// The cursor has just been moved over the skipping.
    pub is_skipped: bool,
}

/// The start of a branch that has been chosen already, so that the builder has nothing to decide there.
#[derive(Clone, Copy)]
pub struct Entered<'w> {
    /// The alternative to take at each choice on the way in.
    pub path: &'w [usize],
    /// The path ends at a call, or a left operand, that has been read and built before.
    pub has_head: bool,
}

impl Goal<'_> {
    /// At a choice, the alternative that has been chosen already, and the goal inside it.
    pub(super) fn chosen(self) -> Option<(usize, Self)> {
        let entered = self.entered?;
        let (&alternative, path) = entered.path.split_first()?;
        Some((alternative, Self { entered: Some(Entered { path, ..entered }), ..self }))
    }

    pub fn new(follow: Next, wants_value: bool) -> Self {
        Self { follow, wants_value, entered: None, is_skipped: false }
    }
}

impl<'p, 'c, 'g> Planner<'p, 'c, 'g> {
    pub fn new(
        checked: &'p Checked<'g>,
        survey: &'p Survey,
        lowering: &'p mut Lowering<'c, 'g>,
    ) -> Self {
        Self {
            checked,
            survey,
            lowering,
            functions: Vec::new(),
            calls: Vec::new(),
            ids: Map::new(),
            pending: Vec::new(),
            product: Product::Tree,
            home: 0,
            callees: Vec::new(),
            has_loop: false,
            in_scope: Vec::new(),
        }
    }

    /// The function for the tree of an entry, and the one for its value if it needs one.
    pub fn entry(&mut self, entry: &'g Entry) -> (FunctionId, Option<FunctionId>) {
        let tree = self.root(entry, Product::Tree);
        self.product = Product::Value;
        let has_value = self.gives_of(entry.instance).is_some()
            || self.checked.values.has_actions[entry.instance];
        (tree, has_value.then(|| self.root(entry, Product::Value)))
    }

    /// A function that calls the rule of `entry`, and requires the end of the input after it.
    fn root(&mut self, entry: &'g Entry, product: Product) -> FunctionId {
        let id = entry.instance;
        self.product = product;
        self.home = id;
        let gives = self.gives_of(id);
        let goal = Goal::new(Next::END, gives.is_some());
        let call = entry.prefix.parts().pop().unwrap_or(&entry.prefix);
        let mut step = self.unwrapped_call(call, id, Goal { follow: Next::ALL, ..goal });
        // The root of a tree is a node, even if its rule's name would hide it.
        if product == Product::Tree {
            let skips = self.checked.grammar.instances[id].skips;
            let start = if skips { self.start(call, goal) } else { Start::Here };
            step = self.node(id, start, step);
        }
        let mut steps = Vec::new();
        if let Some(skipping) = self.checked.skipping_of_block(id)
            && !self.checked.is_skip_rule(id)
            && entry.prefix.is_after_skipping()
        {
            steps.push(Step::Read(self.skip_leaf(&[skipping])));
        }
        let given = goal.wants_value.then_some(steps.len());
        steps.push(step);
        steps.push(Step::Read(self.leaf(&entry.whole.children()[1..], Next::NONE, false)));
        let function = self.add_function(entry.definition, gives, Context::None, false);
        self.complete(function, Step::chain(steps, given));
        function
    }

    /// The step by which a hook builds the value of an early binding again.
    pub fn rebuild(&mut self, binding: BindingId) -> Step<'g> {
        let binding = &self.checked.grammar.bindings[binding];
        self.product = Product::PureValue;
        self.home = binding.instance;
        let step = self.step(&binding.body, Goal::new(Next::ALL, true));
        self.callees.clear();
        step
    }

    /// Plans the bodies of the functions that have been called.
    pub fn plan_pending(&mut self) {
        while let Some((function, (product, id, piece))) = self.pending.pop() {
            self.product = product;
            self.home = id;
            self.has_loop = false;
            let lookahead = &self.survey.lookahead;
            let body = &self.checked.grammar.instances[id].body;
            let wants_value = self.functions[function].gives.is_some() && !self.checked.is_unit(id);
            let step = match (self.checked.cycle_of(id), piece) {
                (_, Piece::Climb) => self.climb(id, wants_value),
                (Some(cycle), Piece::Branch(branch)) => {
                    let branch = &cycle.branches[branch];
                    let entered = Entered { path: &branch.path, has_head: branch.head.is_some() };
                    let goal = Goal::new(lookahead.after_stage(self.checked, cycle), wants_value);
                    self.step(body, Goal { entered: Some(entered), ..goal })
                }
                (Some(cycle), Piece::Whole) => self.grow(cycle, id),
                (None, _) => self.step(body, Goal::new(lookahead.follow(id), wants_value)),
            };
            self.complete(function, step);
        }
    }

    fn complete(&mut self, function: FunctionId, body: Step<'g>) {
        self.functions[function].body = body;
        self.functions[function].fitness.has_loop = self.has_loop;
        self.calls[function] = std::mem::take(&mut self.callees);
    }

    fn add_function(
        &mut self,
        definition: Definition,
        gives: Option<Gives>,
        context: Context,
        is_rule: bool,
    ) -> FunctionId {
        self.functions.push(Function {
            product: self.product,
            definition,
            gives,
            context,
            body: Step::Nothing,
            fitness: Fitness { is_rule, has_loop: false },
        });
        self.calls.push(Vec::new());
        self.functions.len() - 1
    }

    /// What the function of an instance returns. It never returns a slice: a caller takes that itself.
    pub fn gives_of(&self, id: InstanceId) -> Option<Gives> {
        let gives = self.checked.values.of_instance(id);
        let is_returned = self.product != Product::Tree && !gives.is_slice() && gives.is_known();
        is_returned.then(|| gives.clone())
    }

    /// The function for a piece of an instance, which the current one calls.
    pub fn function(&mut self, id: InstanceId, piece: Piece) -> FunctionId {
        let function = self.find_function(id, piece);
        self.callees.push(function);
        function
    }

    /// The same, but the call is left out of the graph from which nesting is chosen. It is for the
    /// operands of a table, which say themselves whether they nest.
    pub fn find_function(&mut self, id: InstanceId, piece: Piece) -> FunctionId {
        let subject = (self.product, id, piece);
        if let Some(&function) = self.ids.get(&subject) {
            return function;
        }
        let context = match (piece, self.checked.cycle_of(id)) {
            (Piece::Branch(branch), Some(cycle)) => {
                Context::Previous(cycle.branches[branch].head.and_then(|head| self.gives_of(head)))
            }
            (Piece::Climb, _) => Context::Floor,
            _ => Context::None,
        };
        let instance = &self.checked.grammar.instances[id];
        let is_rule = piece == Piece::Whole && instance.origin == Origin::Rule;
        let function = self.add_function(instance.definition, self.gives_of(id), context, is_rule);
        self.ids.insert(subject, function);
        self.pending.push((function, subject));
        function
    }

    /// Whether there is more to do for `clause` than to read it.
    pub fn has_work(&self, clause: &Clause) -> bool {
        let mut has_work = false;
        clause.walk_built(&mut |clause| {
            has_work |= match clause.kind {
                ClauseKind::Call(callee) => self.makes_node(callee) || self.callee_has_work(callee),
                ClauseKind::Action { .. } => self.product != Product::Tree,
                ClauseKind::Operand(..) => true,
                ClauseKind::SignEnd(table) => self.makes_node(table),
                _ => self.checked.is_hollow(clause),
            };
        });
        has_work
    }

    pub fn callee_has_work(&self, callee: InstanceId) -> bool {
        if self.product == Product::Tree {
            self.survey.has_nodes[callee]
        } else {
            self.survey.has_values[callee]
        }
    }

    /// `step`, as the node of a call of `id`.
    pub fn node(&mut self, id: InstanceId, start: Start, step: Step<'g>) -> Step<'g> {
        let instance = &self.checked.grammar.instances[id];
        let node = if instance.table().is_some() { Step::TableNode } else { Step::Node };
        node(self.lowering.variant(instance.definition), start, Box::new(step))
    }

    /// Whether a call of `callee` makes a node here.
    pub fn makes_node(&self, callee: InstanceId) -> bool {
        self.product == Product::Tree
            && self.checked.grammar.instances[self.home].skips
            && self.checked.is_node(callee)
    }
}
