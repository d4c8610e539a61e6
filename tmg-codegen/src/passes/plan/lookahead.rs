//! FIRST and FOLLOW sets for builders, over the clauses as written.
//!
//! Where a rule skips, the sets speak of the next byte *after skipping*. A set may hold too many bytes,
//! which only costs a probe, but never too few.

use crate::base::collections::IntoVec;
use crate::base::graph::{self, Worklist};
use crate::base::symbols::Next;
use crate::check::clause::{
    Binding, Clause, ClauseKind, HookKind, InstanceId, OperatorTable, Origin,
};
use crate::check::{Checked, Cycle};
use crate::syntax::ast::{Operand, Side};

/// How a clause can start.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct First {
    /// A match that reads starts with one of these.
    starts: Next,
    /// On these it may stop or unwind.
    stops: Next,
    is_nullable: bool,
    /// It may look at the input before skipping, as a call of a `skip` rule does.
    is_raw: bool,
    pub foreign: Foreign,
}

/// Whether the skipping of another block comes before the first token, as it does in a call of that
/// block's rule.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Foreign {
    /// There is no first token.
    #[default]
    NoToken,
    Always(InstanceId),
    NotAlways,
}

impl Foreign {
    fn or(self, other: Self) -> Self {
        match (self, other) {
            (Self::NoToken, either) | (either, Self::NoToken) => either,
            _ if self == other => self,
            _ => Self::NotAlways,
        }
    }
}

impl First {
    const EMPTY: Self = Self {
        starts: Next::NONE,
        stops: Next::NONE,
        is_nullable: true,
        is_raw: false,
        foreign: Foreign::NoToken,
    };

    /// The bytes on which the clause is worth trying. On any other it certainly fails.
    pub fn viable(self) -> Next {
        self.before(Next::ALL) | self.stops
    }

    /// The bytes on which it may match and go on to something that starts with `follow`.
    pub fn before(self, follow: Next) -> Next {
        match (self.is_raw, self.is_nullable) {
            (true, _) => Next::ALL,
            (false, true) => self.starts | follow,
            (false, false) => self.starts,
        }
    }

    /// Whether it does the same if the cursor is first moved over the skipping.
    pub fn starts_with_token(self) -> bool {
        !self.is_nullable && !self.is_raw
    }

    fn or(self, other: Self) -> Self {
        Self {
            starts: self.starts | other.starts,
            stops: self.stops | other.stops,
            is_nullable: self.is_nullable || other.is_nullable,
            is_raw: self.is_raw || other.is_raw,
            foreign: self.foreign.or(other.foreign),
        }
    }

    fn or_nullable(self, is_nullable: bool) -> Self {
        Self { is_nullable: self.is_nullable || is_nullable, ..self }
    }

    fn then(self, next: &dyn Fn() -> Self) -> Self {
        if self.is_nullable { Self { is_nullable: false, ..self }.or(next()) } else { self }
    }
}

pub struct Lookahead {
    firsts: Vec<First>,
    /// What may come after a call of each instance. The call that starts a branch of left recursion
    /// is not counted, since builders never make it.
    follows: Vec<Next>,
}

impl Lookahead {
    pub fn new(checked: &Checked<'_>) -> Self {
        let grammar = checked.grammar;
        let count = grammar.instances.len();
        let mut lookahead =
            Self { firsts: vec![First::default(); count], follows: vec![Next::NONE; count] };
        let calls = grammar.call_graph();
        let callers = graph::reversed(&calls);
        let mut order = graph::postorder(&calls, (0..count).into_vec());
        let is_skipping = |id: InstanceId| grammar.instances[id].origin == Origin::Skipping;
        // What a call of another block's rule starts with depends on that block's skipping too, though
        // it does not call that. So skippings come first, and a change in one concerns every instance.
        let mut worklist =
            Worklist::new(count, (0..count).filter(|&id| is_skipping(id)).into_vec());
        worklist.extend(order.clone());
        while let Some(id) = worklist.pop() {
            let first =
                lookahead.firsts[id].or(lookahead.first(checked, id, &grammar.instances[id].body));
            if std::mem::replace(&mut lookahead.firsts[id], first) != first {
                worklist.extend(if is_skipping(id) { &order } else { &callers[id] }.clone());
            }
        }
        // FOLLOW sets flow the other way, from callers to callees.
        order.reverse();
        let mut worklist = Worklist::new(count, order);
        for entry in &grammar.entries {
            lookahead.spread(checked, entry.instance, &entry.prefix, None, &mut worklist);
        }
        // A hook may rebuild a value on a path that is then given up, so anything may follow that.
        for hook in 0..grammar.hooks.len() {
            for binding in checked.rebuilt_by(hook) {
                let Binding { instance, body, .. } = &grammar.bindings[binding];
                lookahead.spread(checked, *instance, body, Some(Next::ALL), &mut worklist);
            }
        }
        while let Some(id) = worklist.pop() {
            let Some(cycle) = checked.cycle_of(id) else {
                let follow = Some(lookahead.follows[id]);
                lookahead.spread(checked, id, &grammar.instances[id].body, follow, &mut worklist);
                continue;
            };
            let after = lookahead.after_stage(checked, cycle);
            for branch in &cycle.branches {
                for (part, follow) in lookahead.in_sequence(checked, id, &branch.rest, after) {
                    lookahead.spread(checked, id, part, Some(follow), &mut worklist);
                }
            }
        }
        lookahead
    }

    /// The bytes that a skipping may start with.
    pub fn blanks(&self, skipping: InstanceId) -> Next {
        self.firsts[skipping].starts
    }

    pub fn follow(&self, id: InstanceId) -> Next {
        self.follows[id]
    }

    /// What may come after a step of `cycle`: an extension, or what follows any of its rules.
    pub fn after_stage(&self, checked: &Checked<'_>, cycle: &Cycle<'_>) -> Next {
        let mut after = Next::NONE;
        for branch in &cycle.branches {
            after = after | self.follows[branch.owner];
            if branch.head.is_some() {
                after = after
                    | self.of_sequence(checked, branch.owner, &branch.rest).before(Next::NONE);
            }
        }
        after
    }

    /// What may come after an operand of `table`: an operator, or what follows the table.
    pub fn after_operand(
        &self,
        checked: &Checked<'_>,
        table: &OperatorTable,
        follow: Next,
    ) -> Next {
        let mut after = follow;
        for operator in table.suffixes() {
            after = after
                | self.of_sequence(checked, table.instance, &operator.rest()).before(Next::NONE);
        }
        after
    }

    pub fn of_sequence(&self, checked: &Checked<'_>, home: InstanceId, parts: &[&Clause]) -> First {
        let mut first = First::EMPTY;
        for part in parts {
            first = first.then(&|| self.first(checked, home, part));
        }
        first
    }

    /// For `clause`, which stands in the instance `home`.
    pub fn first(&self, checked: &Checked<'_>, home: InstanceId, clause: &Clause) -> First {
        let of = |clause: &Clause| self.first(checked, home, clause);
        let token =
            |starts: Next| First { starts, foreign: Foreign::NotAlways, ..First::default() };
        match &clause.kind {
            ClauseKind::Fail => First::default(),
            ClauseKind::Stop(_) | ClauseKind::Unwind(_) => {
                First { stops: Next::ALL, ..First::default() }
            }
            ClauseKind::Empty | ClauseKind::End | ClauseKind::Skip(_) | ClauseKind::SignEnd(_) => {
                First::EMPTY
            }
            ClauseKind::Terminal(terminal) => {
                let alphabet =
                    checked.blocks[checked.grammar.instances[home].definition.block].alphabet;
                terminal
                    .letters
                    .first()
                    .map_or(First::EMPTY, |letter| token(alphabet.leads(letter).possible))
            }
            ClauseKind::Hook(hook) => match checked.grammar.hooks[*hook].kind {
                HookKind::Condition { .. } => First { stops: Next::ALL, ..First::EMPTY },
                _ => First {
                    stops: Next::ALL,
                    is_nullable: checked.nullable.clause(clause),
                    ..token(!Next::END)
                },
            },
            ClauseKind::Call(callee) | ClauseKind::Operand(callee, _) => {
                self.of_call(checked, home, *callee)
            }
            ClauseKind::Table(table) => {
                table.prefixes().map(|operator| of(&operator.body)).fold(of(&table.atom), First::or)
            }
            ClauseKind::Sequence(_) => self.of_sequence(checked, home, &clause.children()),
            ClauseKind::List { item, separator } => {
                of(item).then(&|| of(separator).or_nullable(true))
            }
            ClauseKind::Choice(alternatives) => {
                alternatives.iter().map(of).fold(First::default(), First::or)
            }
            ClauseKind::If(clauses) => {
                of(&clauses[0]).then(&|| of(&clauses[1])).or(of(&clauses[2]))
            }
            ClauseKind::Repeat { body, min, .. } => of(body).or_nullable(*min == 0),
            ClauseKind::Counted { body, .. } => {
                First { stops: Next::ALL, ..of(body).or_nullable(true) }
            }
            // A lookahead reads nothing, and turns a stop into a failure. But a `fail(rule)` inside
            // it still unwinds through it.
            ClauseKind::And(body) | ClauseKind::Not { body, .. } => {
                let body = of(body);
                First {
                    stops: if checked.targets.is_empty() { Next::NONE } else { body.viable() },
                    is_raw: body.is_raw,
                    ..First::EMPTY
                }
            }
            ClauseKind::Commit(body) => First { stops: Next::ALL, ..of(body) },
            ClauseKind::Farther(parts) => of(&parts[0]).or(of(&parts[1])).or_nullable(true),
            ClauseKind::Action { body, .. } => of(body),
            ClauseKind::Bind { body, .. } => of(body),
        }
    }

    fn of_call(&self, checked: &Checked<'_>, home: InstanceId, callee: InstanceId) -> First {
        let instances = &checked.grammar.instances;
        let first = self.firsts[callee];
        match (instances[home].skipping, instances[callee].skipping) {
            (ours, theirs) if ours == theirs => first,
            (_, None) => First { is_raw: checked.is_skip_rule(callee), ..first },
            // The callee skips in its own way, so the byte starts one of its blanks or its first token.
            (_, Some(theirs)) => {
                let blanks = self.firsts[theirs];
                let starts = first.before(Next::NONE) | blanks.starts;
                First {
                    starts,
                    stops: first.stops | blanks.stops,
                    is_raw: false,
                    foreign: Foreign::Always(theirs),
                    ..first
                }
            }
        }
    }

    /// Each part, with what may come after it.
    pub fn in_sequence<'t>(
        &self,
        checked: &Checked<'_>,
        home: InstanceId,
        parts: &[&'t Clause],
        mut follow: Next,
    ) -> Vec<(&'t Clause, Next)> {
        let mut with_follows = Vec::new();
        for &part in parts.iter().rev() {
            with_follows.push((part, follow));
            follow = self.first(checked, home, part).before(follow);
        }
        with_follows.reverse();
        with_follows
    }

    /// Each child of `clause`, with what may come after it.
    pub fn inside<'t>(
        &self,
        checked: &Checked<'_>,
        home: InstanceId,
        clause: &'t Clause,
        follow: Next,
    ) -> Vec<(&'t Clause, Next)> {
        let before =
            |clause: &Clause, follow: Next| self.first(checked, home, clause).before(follow);
        match &clause.kind {
            ClauseKind::Sequence(_) => self.in_sequence(checked, home, &clause.children(), follow),
            ClauseKind::If(clauses) => vec![
                (&clauses[0], before(&clauses[1], follow)),
                (&clauses[1], follow),
                (&clauses[2], follow),
            ],
            ClauseKind::Repeat { body, max: Some(0 | 1), .. } => vec![(body, follow)],
            ClauseKind::Repeat { body, .. } | ClauseKind::Counted { body, .. } => {
                vec![(body, follow | before(body, follow))]
            }
            ClauseKind::List { item, separator } => {
                let after_item = follow | before(separator, before(item, follow));
                vec![(item, after_item), (separator, before(item, after_item))]
            }
            ClauseKind::And(_) | ClauseKind::Not { .. } => Vec::new(),
            ClauseKind::Table(table) => {
                let after = self.after_operand(checked, table, follow);
                clause.children().into_iter().map(|child| (child, after)).into_vec()
            }
            _ => clause.children().into_iter().map(|child| (child, follow)).into_vec(),
        }
    }

    /// Adds to the FOLLOW sets of what `clause` calls. With no `follow`, it is the call of an entry.
    fn spread(
        &mut self,
        checked: &Checked<'_>,
        home: InstanceId,
        clause: &Clause,
        follow: Option<Next>,
        worklist: &mut Worklist,
    ) {
        let instances = &checked.grammar.instances;
        let (ClauseKind::Call(callee)
        | ClauseKind::Operand(callee, Operand { side: Side::Inner, .. })) = clause.kind
        else {
            for (child, inner) in self.inside(checked, home, clause, follow.unwrap_or(Next::END)) {
                self.spread(checked, home, child, follow.map(|_| inner), worklist);
            }
            return;
        };
        let ours = if follow.is_some() {
            instances[home].skipping
        } else {
            checked.skipping_of_block(home)
        };
        let follow = match (ours, instances[callee].skipping) {
            // A lexer reads a token whatever comes after it.
            _ if instances[home].is_run_by_machine => Next::ALL,
            (ours, theirs) if ours == theirs => follow.unwrap_or(Next::END),
            (Some(ours), None) => follow.unwrap_or(Next::END) | self.blanks(ours),
            _ => Next::ALL,
        };
        if !self.follows[callee].includes(follow) {
            self.follows[callee] = self.follows[callee] | follow;
            worklist.extend(vec![callee]);
        }
    }
}
