//! The functions of a plan: which there are, and what each is for.

use std::collections::HashMap;

use super::Survey;
use super::step::*;
use crate::base::graph::Graph;
use crate::base::symbols::Next;
use crate::check::clause::{BindingId, Clause, ClauseKind, Definition, Entry, InstanceId, Origin};
use crate::check::stages::BranchId;
use crate::check::{Checked, Gives};
use crate::ir::Lowering;

/// What a function is for.
type Subject = (Product, InstanceId, Piece);

/// Of an instance.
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
    ids: HashMap<Subject, FunctionId>,
    pending: Vec<(FunctionId, Subject)>,
    /// What is being planned, and the instance whose clauses these are.
    pub product: Product,
    pub site: InstanceId,
    pub callees: Vec<FunctionId>,
    pub has_loop: bool,
    /// The early bindings in scope.
    pub in_scope: Vec<BindingId>,
}

/// What a clause is planned for.
#[derive(Clone, Copy)]
pub struct Goal<'w> {
    pub follow: Next,
    pub wants_value: bool,
    /// At the start of a branch of left recursion: the ways that it takes, and whether a head ends
    /// them.
    pub way: Option<(&'w [usize], bool)>,
    /// The cursor has just been moved over the skipping.
    pub is_skipped: bool,
}

impl Goal<'_> {
    pub fn new(follow: Next, wants_value: bool) -> Self {
        Self { follow, wants_value, way: None, is_skipped: false }
    }
}

impl<'p, 'c, 'g> Planner<'p, 'c, 'g> {
    pub fn new(
        checked: &'p Checked<'g>,
        survey: &'p Survey,
        lowering: &'p mut Lowering<'c, 'g>,
    ) -> Self {
        let (functions, calls, pending, callees, in_scope) = Default::default();
        Self {
            checked,
            survey,
            lowering,
            functions,
            calls,
            ids: HashMap::new(),
            pending,
            product: Product::Tree,
            site: 0,
            callees,
            has_loop: false,
            in_scope,
        }
    }

    /// The root of a tree is a node, whatever its rule's name.
    pub fn entry(&mut self, entry: &'g Entry) -> (FunctionId, Option<FunctionId>) {
        self.product = Product::Value;
        let (id, gives) = (entry.instance, self.gives_of(entry.instance));
        let has_value = gives.is_some() || self.checked.values.has_actions[id];
        let mut root = |product: Product| {
            (self.product, self.site) = (product, id);
            let skipping =
                self.checked.skipping_of_block(id).filter(|_| !self.checked.is_skip_rule(id));
            let goal = Goal::new(Next::END, product == Product::Value && gives.is_some());
            let call = entry.prefix.parts().pop().unwrap_or(&entry.prefix);
            let mut step = self.unwrapped_call(call, id, Goal { follow: Next::ALL, ..goal });
            if product == Product::Tree {
                let start = if self.checked.grammar.instances[id].skips {
                    self.start(call, goal)
                } else {
                    Start::Here
                };
                step = self.node(id, start, step);
            }
            let before = skipping
                .filter(|_| entry.prefix.is_after_skipping())
                .map(|skipping| Step::Read(self.skip_leaf(&[skipping])));
            let after = Step::Read(self.leaf(&entry.whole.children()[1..], Next::NONE, false));
            let parts: Vec<Part<'g>> = before
                .into_iter()
                .chain([step, after])
                .map(|step| Part { step, names: None })
                .collect();
            let gives_part =
                if goal.wants_value { Yield::Part(parts.len() - 2) } else { Yield::Nothing };
            let function = self.add_function(
                entry.definition,
                gives.clone().filter(|_| goal.wants_value),
                Context::None,
                false,
            );
            self.complete(function, Step::Sequence(parts, gives_part));
            function
        };
        (root(Product::Tree), has_value.then(|| root(Product::Value)))
    }

    pub fn rebuild(&mut self, binding: BindingId) -> Step<'g> {
        let binding = &self.checked.grammar.bindings[binding];
        (self.product, self.site) = (Product::PureValue, binding.instance);
        let step = self.step(&binding.body, Goal::new(Next::ALL, true));
        self.callees.clear();
        step
    }

    pub fn plan_pending(&mut self) {
        while let Some((function, (product, id, piece))) = self.pending.pop() {
            (self.product, self.site, self.has_loop) = (product, id, false);
            let (body, wants_value) = (
                &self.checked.grammar.instances[id].body,
                self.functions[function].gives.is_some() && !self.checked.is_unit(id),
            );
            let step = match (self.checked.cycle_of(id), piece) {
                (_, Piece::Climb) => self.climb(id, wants_value),
                (Some(cycle), Piece::Branch(branch)) => {
                    let (branch, follow) = (
                        &cycle.branches[branch],
                        self.survey.lookahead.after_stage(self.checked, cycle),
                    );
                    self.step(
                        body,
                        Goal {
                            way: Some((&branch.path, branch.head.is_some())),
                            ..Goal::new(follow, wants_value)
                        },
                    )
                }
                (Some(cycle), Piece::Whole) => self.grow(cycle, id),
                (None, _) => {
                    self.step(body, Goal::new(self.survey.lookahead.follow(id), wants_value))
                }
            };
            self.complete(function, step);
        }
    }

    fn complete(&mut self, function: FunctionId, body: Step<'g>) {
        (self.functions[function].body, self.functions[function].has_loop) = (body, self.has_loop);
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
            is_rule,
            has_loop: false,
        });
        self.calls.push(Vec::new());
        self.functions.len() - 1
    }

    /// What the function of an instance returns. A caller takes a slice by itself.
    pub fn gives_of(&self, id: InstanceId) -> Option<Gives> {
        Some(self.checked.values.of_instance(id))
            .filter(|gives| self.product != Product::Tree && !gives.is_slice() && gives.is_known())
            .cloned()
    }

    /// The function for a piece of an instance, which the current one calls.
    pub fn function(&mut self, id: InstanceId, piece: Piece) -> FunctionId {
        let function = self.find_function(id, piece);
        self.callees.push(function);
        function
    }

    /// The same for a call that sees to its own nesting.
    pub fn find_function(&mut self, id: InstanceId, piece: Piece) -> FunctionId {
        let subject = (self.product, id, piece);
        self.ids.get(&subject).copied().unwrap_or_else(|| {
            let gives = |id: InstanceId| self.gives_of(id);
            let context = match (piece, self.checked.cycle_of(id)) {
                (Piece::Branch(branch), Some(cycle)) => {
                    Context::Previous(cycle.branches[branch].head.and_then(gives))
                }
                (Piece::Climb, _) => Context::Floor,
                _ => Context::None,
            };
            let instance = &self.checked.grammar.instances[id];
            let function = self.add_function(
                instance.definition,
                gives(id),
                context,
                piece == Piece::Whole && instance.origin == Origin::Rule,
            );
            self.ids.insert(subject, function);
            self.pending.push((function, subject));
            function
        })
    }

    /// Whether there is more to do for `clause` than to read it.
    pub fn has_work(&self, clause: &Clause) -> bool {
        let mut has_work = false;
        clause.walk_built(&mut |clause| {
            has_work |= match clause.kind {
                ClauseKind::Call(callee) => self.node_of(callee) || self.callee_has_work(callee),
                ClauseKind::Action { .. } => self.product != Product::Tree,
                ClauseKind::Operand(..) => true,
                ClauseKind::SignEnd(table) => self.node_of(table),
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

    pub fn node_of(&self, callee: InstanceId) -> bool {
        self.product == Product::Tree
            && self.checked.grammar.instances[self.site].skips
            && self.checked.is_node(callee)
    }
}
