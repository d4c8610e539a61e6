//! The skipping and the constructors of a signature as one finite automaton.
//!
//! With such a lexer the counter reads each symbol a bounded number of times, and can take its
//! input in chunks. A state of the lexer holds the threads of all constructors side by side. The
//! states are found by reading every class of symbols in every state, until no new one turns up.

use tmg_tables::terms::{Arities, Step};

use super::constructors::Constructor;
use super::thread::{Progress, Thread, TokenSchema};
use crate::base::collections::{IntoVec, Map, Set};
use crate::base::graph;
use crate::base::symbols::{Alphabet, MAX_CLASSES, Partition, SymbolSet};
use crate::check::Checked;
use crate::check::clause::{Clause, ClauseKind};
use crate::kinds::schema::{Form, MARKER, Role, Schema, Shorthand};

/// The most symbols that the lexer may read past the end of a token.
const MAX_LOOKAHEAD: usize = 64;
/// The most cells of the table.
const MAX_CELLS: usize = 100_000;
/// The most steps of all threads. They have no memo, so a small token may take exponentially many.
const MAX_STEPS: usize = 10_000_000;

#[derive(Clone)]
pub struct Lexer {
    pub alphabet: Alphabet,
    pub partition: Partition,
    /// A row for each state, with a column for each class and a last one for the end of the input.
    pub steps: Vec<Step>,
}

/// A state: the threads that may still win, each with the arity of its constructor. The thread that
/// skips blanks has `None`. Of threads that read equally far, the first wins.
type Threads = Vec<(Option<u32>, Progress)>;

impl Lexer {
    /// Gives `None` if a token is recursive, or looks too far ahead, or the table is too large.
    pub fn new(checked: &Checked<'_>, block: usize, constructors: &[Constructor]) -> Option<Self> {
        let (tokens, start) = threads(checked, block, constructors)?;
        let alphabet = tokens.schema.alphabet;
        let mut sets = Vec::new();
        for variable in &tokens.schema.variables {
            if let Form::Read(read, _) = &variable.form
                && !read[0].set.contains(MARKER)
            {
                sets.push(&read[0].set);
            }
        }
        let partition = Partition::new(&alphabet.all(), sets);
        if partition.len() > MAX_CLASSES {
            return None;
        }
        // One symbol for each column. A class may be empty.
        let mut symbols = partition.members.iter().map(SymbolSet::first).into_vec();
        symbols.push(Some(MARKER));
        let width = symbols.len();
        // State 0 tells that no token has begun, so no step leads back to it. These are the others.
        let mut later_states: Set<Threads> = Set::new();
        let mut steps = Vec::new();
        let mut state = start;
        loop {
            for symbol in &symbols {
                let next = symbol.map_or(Vec::new(), |symbol| advance(&tokens, &state, symbol));
                if next.iter().any(|(_, progress)| progress.reach() > MAX_LOOKAHEAD)
                    || (1 + later_states.items().len()) * width > MAX_CELLS
                    || tokens.fuel.get() == 0
                {
                    return None;
                }
                steps.push(match next[..] {
                    [] => Step::Unknown,
                    [(None, Progress::Matched(back))] => Step::Skip(back as u8),
                    [(Some(arity), Progress::Matched(back))] => Step::Emit(arity, back as u8),
                    _ => Step::Go(((1 + later_states.number(next)) * width) as u32),
                });
            }
            let Some(next) = later_states.items().get(steps.len() / width - 1) else { break };
            state = next.clone();
        }
        let mut lexer = Self { alphabet, partition, steps };
        lexer.skip_single_blanks();
        Some(lexer)
    }

    /// The length of a row.
    pub fn width(&self) -> usize {
        self.partition.len() + 1
    }

    /// Makes the lexer skip blanks one by one, where that comes to the same as skipping a run of
    /// them, as it does for `skip space = ' '+`. Then each token may be a single byte.
    fn skip_single_blanks(&mut self) {
        let width = self.width();
        let mut successors = vec![Vec::new(); self.steps.len() / width];
        for (cell, step) in self.steps.iter().enumerate() {
            if let Step::Go(row) = *step {
                successors[cell / width].push(row as usize / width);
            }
        }
        // A class is a blank if all that the lexer can do after it is to skip it and more blanks.
        // Start from every class that might be one, and strike out those that prove not to be.
        let may_be_blank = |step: &Step| matches!(step, Step::Go(_) | Step::Skip(0));
        let mut is_blank = self.steps[..width].iter().map(may_be_blank).into_vec();
        let only_skips = |state: usize, is_blank: &[bool]| {
            (0..width).all(|class| match self.steps[state * width + class] {
                Step::Go(_) | Step::Skip(0) => is_blank[class],
                Step::Unknown => self.partition.members.get(class).is_some_and(SymbolSet::is_empty),
                step => step == Step::Skip(1),
            })
        };
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for class in 0..width {
                if is_blank[class]
                    && let Step::Go(row) = self.steps[class]
                {
                    let states = graph::postorder(&successors, vec![row as usize / width]);
                    is_blank[class] = states.iter().all(|&state| only_skips(state, &is_blank));
                    has_changed |= !is_blank[class];
                }
            }
        }
        for (class, &is_blank) in is_blank.iter().enumerate() {
            if is_blank {
                self.steps[class] = Step::Skip(0);
            }
        }
        if !self.steps[..width].iter().any(|step| matches!(step, Step::Go(_))) {
            self.steps.truncate(width);
        }
    }

    /// The most symbols that the lexer reads past the end of a token.
    pub fn lookahead(&self) -> usize {
        let mut most = 0;
        for step in &self.steps {
            if let Step::Emit(_, back) | Step::Skip(back) = *step {
                most = most.max(back.into());
            }
        }
        most
    }

    /// Each byte that is a token, with its arity, if all tokens are single bytes of small arity.
    /// Then vector code can do the counting. A blank has the arity 1, which leaves the rank as it
    /// is.
    pub fn bytes(&self) -> Option<Vec<(u8, u8)>> {
        let last_byte = if self.alphabet == Alphabet::Text { 0x7F } else { 0xFF };
        let mut known = Vec::new();
        for (class, members) in self.partition.members.iter().enumerate() {
            let arity = match self.steps[class] {
                Step::Unknown => continue,
                Step::Skip(0) => 1,
                Step::Emit(arity @ ..=Arities::MAX, 0) => arity as u8,
                _ => return None,
            };
            if members.last() > Some(last_byte) {
                return None;
            }
            for (low, high) in members.ranges() {
                for byte in low..=high {
                    known.push((byte as u8, arity));
                }
            }
        }
        Some(known)
    }
}

/// The gTS of a block's tokens, and their threads at the start. Gives `None` if a token is
/// recursive, or has a `fail(rule)`.
fn threads(
    checked: &Checked<'_>,
    block: usize,
    constructors: &[Constructor],
) -> Option<(TokenSchema, Threads)> {
    let grammar = checked.grammar;
    // One turn of skipping, the literals and classes, and the tokens: the order in which ties are
    // won.
    let mut roots: Vec<(Option<u32>, &Clause)> = Vec::new();
    if let Some(skipping) = grammar.skippings[block] {
        roots.push((None, grammar.instances[skipping].body.children()[0]));
    }
    for is_token in [false, true] {
        for constructor in constructors {
            if constructor.clause.callee().is_some() == is_token {
                roots.push((Some(constructor.arity), &constructor.clause));
            }
        }
    }
    let mut callees = Vec::new();
    for (_, root) in &roots {
        callees.append(&mut root.callees());
    }
    let mut out = Shorthand::new(Schema::new(checked.blocks[block].alphabet, vec![String::new()]));
    // Each instance comes after its callees, so a call that has no variable yet is recursive.
    let mut variables = Map::new();
    for id in graph::postorder(&grammar.call_graph(), callees) {
        let clause = &grammar.instances[id].body;
        if clause.holds(&|kind| matches!(kind, ClauseKind::Unwind(_))) {
            return None;
        }
        let body = out.clause(clause, &|callee| variables.get(&callee).copied())?;
        let variable = out.declare(Role::Hidden, 0);
        out.define(variable, body);
        variables.insert(id, variable);
    }
    let mut start = Vec::new();
    for (arity, root) in roots {
        let variable = out.clause(root, &|callee| variables.get(&callee).copied())?;
        start.push((arity, Progress::Running(Thread::new(variable))));
    }
    let schema = out.schema.with_branches();
    let possible = schema.possible_outcomes();
    Some((TokenSchema { schema, possible, fuel: MAX_STEPS.into() }, start))
}

/// The state after `symbol`, without the threads that can no longer win.
fn advance(tokens: &TokenSchema, state: &Threads, symbol: u32) -> Threads {
    let mut alive = Vec::new();
    for (arity, progress) in state {
        let progress = progress.read(tokens, symbol);
        if progress != Progress::Failed {
            alive.push((*arity, progress));
        }
    }
    // Skipping comes before any constructor, however long that is.
    if matches!(alive.first(), Some((None, progress)) if progress.is_sure(tokens)) {
        alive.truncate(1);
    }
    // A thread that is sure to match ends at most its `reach` symbols back. Find the least such
    // reach: a thread that has ended farther back than that can no longer be the longest.
    let mut best = (usize::MAX, 0);
    for (index, (_, progress)) in alive.iter().enumerate() {
        if progress.reach() < best.0 && progress.is_sure(tokens) {
            best = (progress.reach(), index);
        }
    }
    let mut next = Vec::new();
    for (index, thread) in alive.into_iter().enumerate() {
        if !matches!(thread.1, Progress::Matched(back) if best < (back, index)) {
            next.push(thread);
        }
    }
    next
}
