//! From terms to steps.

use std::collections::HashMap;

use super::Survey;
use super::lookahead::Foreign;
use super::step::*;
use crate::check::stages::BranchId;
use crate::check::term::{
    BindingId, Definition, Entry, InstanceId, Origin, Repetition, Term, TermKind,
};
use crate::check::{Checked, Gives};
use crate::graph::Graph;
use crate::ir::{self, Lowering};
use crate::symbols::Next;

/// What a function is for: an instance, or one branch of its left recursion.
pub(super) type Subject = (Product, InstanceId, Option<BranchId>);

pub(super) struct Planner<'p, 'c, 'g> {
    pub checked: &'p Checked<'g>,
    pub survey: &'p Survey,
    pub lowering: &'p mut Lowering<'c, 'g>,
    pub functions: Vec<Function<'g>>,
    pub calls: Graph,
    ids: HashMap<Subject, FunctionId>,
    pending: Vec<(FunctionId, Subject)>,
    /// What is being planned, and the instance whose terms these are.
    pub product: Product,
    pub site: InstanceId,
    pub callees: Vec<FunctionId>,
    pub has_loop: bool,
    /// The early bindings in scope.
    pub in_scope: Vec<BindingId>,
}

/// What a term is planned for.
#[derive(Clone, Copy)]
pub(super) struct Goal<'w> {
    pub follow: Next,
    pub wants_value: bool,
    /// At the start of a branch of left recursion: the ways that it takes, and whether a head ends them.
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
                step = Step::Node(self.lowering.variant(entry.definition), start, Box::new(step));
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
                None,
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
        while let Some((function, (product, id, branch))) = self.pending.pop() {
            (self.product, self.site, self.has_loop) = (product, id, false);
            let (body, wants_value) = (
                &self.checked.grammar.instances[id].body,
                self.wants_value_of(id, self.functions[function].gives.as_ref()),
            );
            let step = match (self.checked.cycle_of(id), branch) {
                (Some(cycle), Some(branch)) => {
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
                (Some(cycle), None) => self.grow(cycle, id),
                (None, _) => {
                    self.step(body, Goal::new(self.survey.lookahead.follow(id), wants_value))
                }
            };
            self.complete(function, step);
        }
    }

    /// A rule of type `()` need not give anything.
    fn wants_value_of(&self, id: InstanceId, gives: Option<&Gives>) -> bool {
        let is_unit = |definition: Definition| {
            self.checked.rule(definition).gives.as_ref().is_some_and(|gives| gives.text() == "()")
        };
        let is_typed =
            || self.checked.values.gives(&self.checked.grammar.instances[id].body).is_typed();
        gives.is_some_and(|gives| {
            !matches!(*gives, Gives::Declared(definition) if is_unit(definition)) || is_typed()
        })
    }

    fn complete(&mut self, function: FunctionId, body: Step<'g>) {
        (self.functions[function].body, self.functions[function].has_loop) = (body, self.has_loop);
        self.calls[function] = std::mem::take(&mut self.callees);
    }

    fn add_function(
        &mut self,
        definition: Definition,
        gives: Option<Gives>,
        previous: Option<Option<Gives>>,
        is_rule: bool,
    ) -> FunctionId {
        self.functions.push(Function {
            product: self.product,
            definition,
            gives,
            previous,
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

    /// The function for an instance, or for a branch of it, which the current one calls.
    pub fn function(&mut self, id: InstanceId, branch: Option<BranchId>) -> FunctionId {
        let subject = (self.product, id, branch);
        let function = self.ids.get(&subject).copied().unwrap_or_else(|| {
            let gives = |id: InstanceId| self.gives_of(id);
            let head = branch
                .zip(self.checked.cycle_of(id))
                .map(|(branch, cycle)| cycle.branches[branch].head.and_then(gives));
            let instance = &self.checked.grammar.instances[id];
            let function = self.add_function(
                instance.definition,
                gives(id),
                head,
                branch.is_none() && instance.origin == Origin::Rule,
            );
            self.ids.insert(subject, function);
            self.pending.push((function, subject));
            function
        });
        self.callees.push(function);
        function
    }

    /// Whether there is more to do for `term` than to read it.
    pub fn has_work(&self, term: &Term) -> bool {
        let mut has_work = false;
        term.walk_built(&mut |term| {
            has_work |= match term.kind {
                TermKind::Call(callee) => self.node_of(callee) || self.callee_has_work(callee),
                TermKind::Action { .. } => self.product != Product::Tree,
                _ => self.checked.is_hollow(term),
            };
        });
        has_work
    }

    fn callee_has_work(&self, callee: InstanceId) -> bool {
        if self.product == Product::Tree {
            self.survey.has_nodes[callee]
        } else {
            self.survey.has_values[callee]
        }
    }

    fn node_of(&self, callee: InstanceId) -> bool {
        self.product == Product::Tree
            && self.checked.grammar.instances[self.site].skips
            && self.checked.is_node(callee)
    }

    /// `follow` is as in [`super::lookahead`]. A probe is read again by whatever builds it.
    pub fn leaf(&mut self, terms: &[&Term], follow: Next, is_probe: bool) -> Leaf {
        let skipping = self.checked.grammar.instances[self.site].skipping;
        let blanks = skipping.map_or(Next::NONE, |skipping| self.survey.lookahead.blanks(skipping));
        let body = self
            .lowering
            .in_context(self.site, &self.in_scope, |lowering| lowering.sequence(terms));
        self.leaf_of(body, follow | blanks, is_probe)
    }

    pub fn skip_leaf(&mut self, skippings: &[InstanceId]) -> Leaf {
        let body = self.lowering.skippings(skippings);
        self.leaf_of(body, Next::ALL, true)
    }

    pub fn leaf_of(&mut self, body: ir::Id, follow: Next, is_reread: bool) -> Leaf {
        // A hook may rebuild a value at the same place many times, and in any run.
        let is_pure = self.product == Product::PureValue;
        let rule = self.lowering.leaf(self.site, body, follow, is_reread || is_pure, !is_pure);
        let spans =
            self.in_scope[self.in_scope.len() - self.lowering.program.rules[rule].slots..].to_vec();
        Leaf { rule, spans }
    }

    /// Where the span of `term` starts.
    pub fn start(&mut self, term: &Term, goal: Goal<'_>) -> Start {
        if goal.way.is_some() {
            return Start::Seed;
        }
        let first = self.survey.lookahead.first(self.checked, self.site, term);
        let own = self.checked.skipping_before(self.site, term).filter(|_| !goal.is_skipped);
        let foreign =
            if let Foreign::Always(foreign) = first.foreign { Some(foreign) } else { None };
        let skippings: Vec<InstanceId> = own.into_iter().chain(foreign).collect();
        if skippings.is_empty() {
            return Start::Here;
        }
        Start::Skipped {
            skip: self.skip_leaf(&skippings),
            moves: foreign.is_none() && first.starts_with_token(),
        }
    }

    /// The start of `term`, and the goal for it once that has been found.
    pub fn spanned<'w>(&mut self, term: &Term, goal: Goal<'w>) -> (Start, Goal<'w>) {
        let start = self.start(term, goal);
        let is_skipped = goal.is_skipped || matches!(start, Start::Skipped { moves: true, .. });
        (start, Goal { is_skipped, ..goal })
    }

    pub fn step(&mut self, term: &'g Term, mut goal: Goal<'_>) -> Step<'g> {
        goal.way = goal.way.filter(|&(ways, has_head)| has_head || !ways.is_empty());
        let no_value = Goal { wants_value: false, ..goal };
        match goal.wants_value.then(|| self.checked.values.gives(term)) {
            Some(Gives::Never) => {
                let parts =
                    [self.step(term, no_value), Step::Fail].map(|step| Part { step, names: None });
                return Step::Sequence(parts.into(), Yield::Part(1));
            }
            Some(Gives::Slice) => {
                let (start, goal) = self.spanned(term, no_value);
                return Step::Slice(start, Box::new(self.step(term, goal)), term.loc);
            }
            None if goal.way.is_none() && !self.has_work(term) => return self.read(&[term], goal),
            _ => {}
        }
        let inside = self.survey.lookahead.inside(self.checked, self.site, term, goal.follow);
        match &term.kind {
            TermKind::Call(callee) => self.call(term, *callee, goal),
            TermKind::Choice(alternatives) => match goal.way {
                Some((&[way, ref ways @ ..], has_head)) => {
                    self.step(&alternatives[way], Goal { way: Some((ways, has_head)), ..goal })
                }
                _ => self.choice(alternatives, goal),
            },
            TermKind::If(terms) => self.conditional(terms, goal),
            &TermKind::Repeat {
                ref body,
                form: form @ (Repetition::Option | Repetition::EmptyList),
                ..
            } => self.optional(body, form, goal),
            &TermKind::Repeat { min, max, .. } if Some(min) == max => {
                self.repeat(inside[0], &[], goal, |_| Turns::Between(min, max))
            }
            &TermKind::Repeat { min, max, .. } => {
                self.repeat(inside[0], &[inside[0].0], goal, |_| Turns::Between(min, max))
            }
            TermKind::List { item, separator } => {
                self.repeat(inside[0], &[separator, item], goal, |planner| {
                    Turns::Separated(planner.step(separator, Goal::new(inside[1].1, false)))
                })
            }
            &TermKind::Counted { hook, .. } => {
                let spans =
                    self.checked.grammar.hooks[hook].uses.iter().map(|used| used.binding).collect();
                self.repeat(inside[0], &[], goal, |_| Turns::Counted(hook, spans))
            }
            TermKind::Action { body, code } => self.action(term, body, code, goal),
            TermKind::Bind { body, .. } => self.step(body, goal),
            _ if term.is_after_skipping() => self.after_skipping(term, goal),
            _ => self.sequence(&term.parts(), None, goal),
        }
    }

    pub fn read(&mut self, terms: &[&'g Term], goal: Goal<'_>) -> Step<'g> {
        let mut terms = terms.to_vec();
        if goal.is_skipped && terms[0].is_after_skipping() {
            terms[0] = terms[0].children()[1];
        }
        if terms.iter().all(|term| matches!(term.kind, TermKind::Empty)) {
            Step::Nothing
        } else {
            Step::Read(self.leaf(&terms, goal.follow, false))
        }
    }

    /// A token, or a call of another block, or else `$`.
    fn after_skipping(&mut self, term: &'g Term, goal: Goal<'_>) -> Step<'g> {
        let [skip, token] = term.children()[..] else {
            unreachable!("skipping comes before one term")
        };
        let step = self.step(token, Goal { is_skipped: true, ..goal });
        if goal.is_skipped {
            return step;
        }
        let skip = self.skip_leaf(skip.callee().as_slice());
        if self.checked.is_hollow(term) {
            return Step::Hollow(skip, Box::new(step));
        }
        let parts = [Step::Read(skip), step].map(|step| Part { step, names: None });
        Step::Sequence(parts.into(), if goal.wants_value { Yield::Part(1) } else { Yield::Nothing })
    }

    fn call(&mut self, term: &'g Term, callee: InstanceId, goal: Goal<'_>) -> Step<'g> {
        let head = || if goal.wants_value { Step::Previous } else { Step::Nothing };
        if !self.node_of(callee) {
            return if goal.way.is_some() {
                head()
            } else {
                self.unwrapped_call(term, callee, goal)
            };
        }
        let (start, goal) = self.spanned(term, goal);
        let step =
            if goal.way.is_some() { head() } else { self.unwrapped_call(term, callee, goal) };
        Step::Node(
            self.lowering.variant(self.checked.grammar.instances[callee].definition),
            start,
            Box::new(step),
        )
    }

    /// A call, without its node.
    fn unwrapped_call(&mut self, term: &'g Term, callee: InstanceId, goal: Goal<'_>) -> Step<'g> {
        if !goal.wants_value && !self.callee_has_work(callee) {
            return self.read(&[term], goal);
        }
        let gives = self.checked.values.of_instance(callee);
        if self.product != Product::Tree && gives.is_inferred() {
            let (site, in_scope) =
                (std::mem::replace(&mut self.site, callee), std::mem::take(&mut self.in_scope));
            let step = self.step(
                &self.checked.grammar.instances[callee].body,
                Goal::new(self.survey.lookahead.follow(callee), goal.wants_value),
            );
            (self.site, self.in_scope) = (site, in_scope);
            return step;
        }
        let function = self.function(callee, None);
        let call = Step::Call(function, term.loc);
        if goal.wants_value || self.functions[function].gives.is_none() {
            call
        } else {
            Step::Discard(Box::new(call))
        }
    }
}
