//! Each plain rule as a graph, with one path for each way to match it.
//!
//! Groups, counts, lists and the arguments of templates all become part of their rule's graph. So
//! the items of a list stand side by side in one handle, which lets the chunks of a long list be
//! parsed apart. For example, `list = "[" item* "]"` becomes:
//!
//! ```text
//! start ── read "[" ──▶ • ── read "]" ──▶ end
//!                      ↺ call item
//! ```

mod values;

use super::lexicon::{Lexicon, TerminalId};
use super::limits::{MAX_CELLS, Refusal};
use super::network::PlainRuleId;
use super::operations::{Operation, Operations, StoreId};
use super::syntax;
use crate::base::collections::{Set, sort_by_key};
use crate::base::diagnostic::{Diagnostics, Loc};
use crate::base::graph;
use crate::check::capture::bound_by;
use crate::check::clause::{Clause, ClauseKind, InstanceId, Origin, Repetition};
use crate::check::{Checked, Gives};
use crate::syntax::MAX_NESTING;

/// An index into [`Paths::arcs`]. The vertices of a rule are numbered in the order of its text.
pub type Vertex = usize;

/// What happens on the way from one vertex to the next.
#[derive(Clone, Copy)]
pub enum ArcKind {
    Pass,
    Run(Operation),
    Call(PlainRuleId, Loc),
    Read(TerminalId, Loc),
}

pub struct Paths {
    /// The plain rules that the entries lead to.
    pub rules: Vec<InstanceId>,
    /// The rule of each entry.
    pub goals: Vec<PlainRuleId>,
    /// The arcs that leave each vertex. Vertex `n` starts rule `n`, and one with no arcs ends a
    /// rule.
    pub arcs: Vec<Vec<(ArcKind, Vertex)>>,
}

/// Gives the graphs of the block with this index, and the terminals and operations on their arcs.
pub fn build(
    checked: &Checked<'_>,
    block: usize,
    diagnostics: &mut Diagnostics,
) -> Result<(Paths, Lexicon, Operations), Refusal> {
    let errors = diagnostics.error_count();
    syntax::check_headers(&checked.blocks[block], diagnostics);
    let instances = &checked.grammar.instances;
    let mut goals = Vec::new();
    for entry in checked.grammar.entries_of(block) {
        if instances[entry.instance].is_run_by_machine {
            goals.push(entry.instance);
        }
    }
    let mut rules = graph::postorder(&checked.grammar.call_graph(), goals.iter().copied());
    rules.retain(|&id| instances[id].is_run_by_machine && instances[id].origin == Origin::Rule);
    // Rules go in the order of the text. But rustc must meet a template whose type it infers before
    // the actions that use it, so those come first, each after its callees.
    sort_by_key(&mut rules, |&id| {
        if checked.values.of_instance(id).is_inferred() {
            0
        } else {
            1 + instances[id].definition.rule
        }
    });
    let mut numbers = Set::new();
    for &id in &rules {
        numbers.insert(id);
    }
    let mut builder = PathBuilder {
        checked,
        numbers,
        arcs: vec![Vec::new(); rules.len()],
        lexicon: Lexicon::default(),
        operations: Operations::new(),
        home: 0,
        in_scope: Vec::new(),
        depth: 0,
        is_too_large: false,
        diagnostics,
    };
    for (start, &id) in rules.iter().enumerate() {
        builder.rule(id, start);
    }
    if builder.diagnostics.error_count() > errors {
        return Err(Refusal::Reported);
    }
    if builder.is_too_large {
        return Err(Refusal::TooLarge);
    }
    for goal in &mut goals {
        *goal = builder.numbers.number(*goal);
    }
    Ok((Paths { rules, goals, arcs: builder.arcs }, builder.lexicon, builder.operations))
}

/// Builds the graphs. Its methods add the paths of a clause. They start at a vertex `at` that has
/// no arcs yet, and give another such vertex, where the paths end. If there is a store `to`, each
/// path pushes the value of the clause on it.
struct PathBuilder<'b, 'g> {
    checked: &'b Checked<'g>,
    /// The plain rules, by their numbers.
    numbers: Set<InstanceId>,
    arcs: Vec<Vec<(ArcKind, Vertex)>>,
    lexicon: Lexicon,
    operations: Operations,
    /// The instance that the current clause stands in.
    home: InstanceId,
    /// The names that the sequences around the current clause have bound so far.
    in_scope: Vec<String>,
    /// How deep the current clause is. It can exceed the parser's limit, since the arguments of
    /// templates are written out in place.
    depth: usize,
    is_too_large: bool,
    diagnostics: &'b mut Diagnostics,
}

impl<'g> PathBuilder<'_, 'g> {
    fn rule(&mut self, id: InstanceId, start: Vertex) {
        let body = &self.checked.grammar.instances[id].body;
        let register = self.operations.register(self.checked, id);
        self.home = id;
        let end = if self.checked.is_unit(id) {
            let end = self.clause(body, start, None);
            self.run_on(end, register, Operation::Unit, body.loc)
        } else {
            self.clause(body, start, register)
        };
        self.run_on(end, register, Operation::Give, body.loc);
    }

    /// Adds an arc to a new vertex.
    fn arc(&mut self, at: Vertex, kind: ArcKind) -> Vertex {
        let next = self.arcs.len();
        self.arcs.push(Vec::new());
        self.arcs[at].push((kind, next));
        self.is_too_large |= next > MAX_CELLS;
        next
    }

    fn run(&mut self, at: Vertex, operation: Operation, loc: Loc) -> Vertex {
        self.operations.origins.get_or_insert_with(operation, || loc);
        self.arc(at, ArcKind::Run(operation))
    }

    /// Runs an `operation` on the store `to`, if there is one.
    fn run_on(
        &mut self,
        at: Vertex,
        to: Option<StoreId>,
        operation: fn(StoreId) -> Operation,
        loc: Loc,
    ) -> Vertex {
        if let Some(to) = to { self.run(at, operation(to), loc) } else { at }
    }

    /// Leads all the `ends` to one new vertex.
    fn join(&mut self, ends: &[Vertex]) -> Vertex {
        let joined = self.arc(ends[0], ArcKind::Pass);
        for &end in &ends[1..] {
            self.arcs[end].push((ArcKind::Pass, joined));
        }
        joined
    }

    fn clause(&mut self, clause: &'g Clause, at: Vertex, to: Option<StoreId>) -> Vertex {
        self.is_too_large |= self.depth > 8 * MAX_NESTING;
        if self.is_too_large {
            return at;
        }
        self.depth += 1;
        let end = match to.map(|to| (to, self.checked.values.gives(clause))) {
            Some((to, Gives::Slice)) => self.slice(clause, at, to),
            Some((_, Gives::Never)) => self.by_kind(clause, at, None),
            _ => self.by_kind(clause, at, to),
        };
        self.depth -= 1;
        end
    }

    fn by_kind(&mut self, clause: &'g Clause, mut at: Vertex, to: Option<StoreId>) -> Vertex {
        let checked = self.checked;
        match &clause.kind {
            ClauseKind::Empty | ClauseKind::Skip(_) => at,
            ClauseKind::Terminal(literal) if literal.letters.is_empty() => at,
            ClauseKind::Terminal(literal) if literal.is_literal => {
                let terminal =
                    self.lexicon.of_literal(checked, clause, self.home, literal, self.diagnostics);
                self.arc(at, ArcKind::Read(terminal, clause.loc))
            }
            &ClauseKind::Call(callee) if !checked.is_skip_rule(callee) => {
                self.call(clause, callee, at, to)
            }
            ClauseKind::Bind { body, .. } => self.clause(body, at, to),
            ClauseKind::Action { body, code } => self.action(body, code, at, to),
            ClauseKind::Sequence(_) => {
                let parts = clause.children();
                let giving = checked.values.giving_part(&parts);
                let outer = self.in_scope.len();
                for (index, part) in parts.iter().enumerate() {
                    at = self.clause(part, at, if giving == Some(index) { to } else { None });
                    self.in_scope.extend(bound_by(checked.grammar, &[part]));
                }
                self.in_scope.truncate(outer);
                at
            }
            ClauseKind::Choice(alternatives) => {
                let mut ends = Vec::new();
                for alternative in alternatives {
                    let start = self.arc(at, ArcKind::Pass);
                    ends.push(self.clause(alternative, start, to));
                }
                self.join(&ends)
            }
            &ClauseKind::Repeat { ref body, min, max, form: Repetition::Vec } => {
                self.repeat(body, min, max, at, to)
            }
            &ClauseKind::Repeat { ref body, form, .. } => self.optional(body, form, at, to),
            ClauseKind::List { item, separator } => {
                at = self.run_on(at, to, Operation::NoItems, clause.loc);
                self.turns(item, Some(separator), at, to)
            }
            _ => {
                syntax::refuse(checked, clause, self.diagnostics);
                at
            }
        }
    }

    /// A call of a token, of the argument of a template, or of a plain rule.
    fn call(
        &mut self,
        clause: &'g Clause,
        callee: InstanceId,
        at: Vertex,
        to: Option<StoreId>,
    ) -> Vertex {
        let checked = self.checked;
        let instance = &checked.grammar.instances[callee];
        if !instance.is_run_by_machine {
            let terminal =
                self.lexicon.of_rule(checked, clause, self.home, callee, self.diagnostics);
            let at = self.arc(at, ArcKind::Read(terminal, clause.loc));
            return self.token_value(clause, callee, at, to);
        }
        if instance.origin == Origin::Argument {
            let home = std::mem::replace(&mut self.home, callee);
            let in_scope = std::mem::take(&mut self.in_scope);
            let end = self.clause(&instance.body, at, to);
            self.home = home;
            self.in_scope = in_scope;
            return end;
        }
        let rule = self.numbers.number(callee);
        let at = self.arc(at, ArcKind::Call(rule, clause.loc));
        match (self.operations.register(checked, callee), to) {
            (Some(register), Some(to)) => {
                self.run(at, Operation::Take { register, to }, clause.loc)
            }
            _ => at,
        }
    }

    /// `body?`. Its value is an `Option`, unless `body` is a list: then it is that list or an empty
    /// one.
    fn optional(
        &mut self,
        body: &'g Clause,
        form: Repetition,
        at: Vertex,
        to: Option<StoreId>,
    ) -> Vertex {
        let is_option = matches!(form, Repetition::Option);
        let start = self.arc(at, ArcKind::Pass);
        let present = if is_option {
            self.item(body, start, to, |from, to| Operation::Present { from, to })
        } else {
            self.clause(body, start, to)
        };
        let start = self.arc(at, ArcKind::Pass);
        let nothing = if is_option { Operation::Absent } else { Operation::NoItems };
        let absent = self.run_on(start, to, nothing, body.loc);
        self.join(&[present, absent])
    }

    /// `body`, and then the operation by which `add` puts its value into an `Option` or a `Vec`.
    fn item(
        &mut self,
        body: &'g Clause,
        at: Vertex,
        to: Option<StoreId>,
        add: fn(StoreId, StoreId) -> Operation,
    ) -> Vertex {
        let Some(to) = to else { return self.clause(body, at, None) };
        let gives = self.checked.values.gives(body);
        let from = self.operations.store(self.checked, body, gives, Some(to));
        let end = self.clause(body, at, Some(from));
        self.run(end, add(from, to), body.loc)
    }

    /// `body{min, max}`, as one copy of `body` for each turn. With no `max`, the last copy loops.
    fn repeat(
        &mut self,
        body: &'g Clause,
        min: u32,
        max: Option<u32>,
        mut at: Vertex,
        to: Option<StoreId>,
    ) -> Vertex {
        at = self.run_on(at, to, Operation::NoItems, body.loc);
        let mut ends = Vec::new();
        let copies = max.unwrap_or(min.max(1));
        for turn in 0..copies {
            if self.is_too_large {
                break;
            }
            if turn >= min {
                ends.push(at);
            }
            at = self.arc(at, ArcKind::Pass);
            at = match max {
                None if turn + 1 == copies => self.turns(body, None, at, to),
                _ => self.item(body, at, to, |from, to| Operation::Append { from, to }),
            };
        }
        ends.insert(0, at);
        self.join(&ends)
    }

    /// A loop of one or more items, each of which is added to the `Vec` on top of `to`.
    fn turns(
        &mut self,
        item: &'g Clause,
        separator: Option<&'g Clause>,
        at: Vertex,
        to: Option<StoreId>,
    ) -> Vertex {
        let head = self.arc(at, ArcKind::Pass);
        let start = self.arc(head, ArcKind::Pass);
        let end = self.item(item, start, to, |from, to| Operation::Append { from, to });
        let mut again = self.arc(end, ArcKind::Pass);
        if let Some(separator) = separator {
            again = self.clause(separator, again, None);
        }
        self.arcs[again].push((ArcKind::Pass, head));
        self.arc(end, ArcKind::Pass)
    }
}
