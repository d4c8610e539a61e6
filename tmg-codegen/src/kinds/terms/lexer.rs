//! The skipping and the constructors of a signature as one finite automaton. Its states are those of
//! all their threads side by side.

use std::collections::HashMap;

use tmg_tables::terms::{Arities, Step};

use super::constructors::Constructor;
use super::thread::{Progress, Thread, Tokens};
use crate::base::collections::IntoVec;
use crate::base::graph;
use crate::base::symbols::{Alphabet, MAX_CLASSES, Partition, SymbolSet};
use crate::check::Checked;
use crate::check::clause::{Clause, ClauseKind, InstanceId};
use crate::kinds::schema::{Form, MARKER, Role, Schema, Shorthand};

/// The most symbols that a token may look ahead, and the most cells of the table.
const MAX_LOOKAHEAD: usize = 64;
const MAX_CELLS: usize = 100_000;
/// Threads have no memo, so a small token may take exponentially many.
const MAX_STEPS: usize = 10_000_000;

#[derive(Clone)]
pub struct Lexer {
    pub alphabet: Alphabet,
    pub partition: Partition,
    /// A row for each state, with a last column for the end of the input.
    pub steps: Vec<Step>,
}

/// The threads that may still win, by their arities. Skipping has none. Of those that read equally far,
/// the first wins.
type State = Vec<(Option<u32>, Progress)>;

impl Lexer {
    /// Gives `None` if a token is recursive, or looks too far ahead, or the table is too large.
    pub fn new(checked: &Checked<'_>, block: usize, constructors: &[Constructor]) -> Option<Self> {
        let (tokens, start) = threads(checked, block, constructors)?;
        let sets = tokens.schema.variables.iter().filter_map(|own| match &own.form {
            Form::Read(sets, _) if !sets[0].set.contains(MARKER) => Some(&sets[0].set),
            _ => None,
        });
        let (alphabet, mut steps) = (tokens.schema.alphabet, Vec::new());
        let partition =
            Some(Partition::new(&alphabet.all(), sets)).filter(|own| own.len() <= MAX_CLASSES)?;
        let symbols: Vec<Option<u32>> =
            partition.members.iter().map(SymbolSet::first).chain([Some(MARKER)]).into_vec();
        // No step leads back to state 0, which tells that no token has begun.
        let (mut states, mut numbers) = (vec![start], HashMap::new());
        while let Some(state) = states.get(steps.len() / symbols.len()).cloned() {
            for symbol in &symbols {
                let next = symbol.map_or(State::new(), |symbol| advance(&tokens, &state, symbol));
                let reach = |(_, progress): &(_, Progress)| match progress {
                    Progress::Running(thread) => thread.reach(),
                    Progress::Matched(back) => *back,
                    Progress::Failed => 0,
                };
                if next.iter().any(|thread| reach(thread) > MAX_LOOKAHEAD)
                    || states.len() * symbols.len() > MAX_CELLS
                    || tokens.fuel.get() == 0
                {
                    return None;
                }
                steps.push(match next[..] {
                    [] => Step::Unknown,
                    [(None, Progress::Matched(back))] => Step::Skip(back as u8),
                    [(Some(arity), Progress::Matched(back))] => Step::Emit(arity, back as u8),
                    _ => Step::Go(*numbers.entry(next).or_insert_with_key(|next| {
                        states.push(next.clone());
                        ((states.len() - 1) * symbols.len()) as u32
                    })),
                });
            }
        }
        Some(Self { alphabet, partition, steps }.with_single_blanks())
    }

    pub fn width(&self) -> usize {
        self.partition.len() + 1
    }

    /// If skipping only takes runs of symbols that each start such a run, it may take them one by one.
    fn with_single_blanks(mut self) -> Self {
        let width = self.width();
        let row = |start: u32| &self.steps[start as usize..][..width];
        let is_run = |start: u32, is_blank: &dyn Fn(usize) -> bool| {
            row(start).iter().enumerate().all(|(class, &step)| match step {
                Step::Go(_) | Step::Skip(0) => is_blank(class),
                Step::Unknown => self.partition.members.get(class).is_some_and(SymbolSet::is_empty),
                _ => step == Step::Skip(1),
            })
        };
        let target = |step: &Step| if let Step::Go(start) = *step { Some(start) } else { None };
        let calls: graph::Graph = self
            .steps
            .chunks(width)
            .map(|own| own.iter().filter_map(target).map(|start| start as usize / width).into_vec())
            .into_vec();
        let mut blanks: Vec<bool> = self.steps[..width]
            .iter()
            .map(|step| matches!(step, Step::Go(_) | Step::Skip(0)))
            .into_vec();
        let is_spoiled = |class: usize, blanks: &[bool]| {
            let states = graph::postorder(
                &calls,
                target(&self.steps[class]).map(|start| start as usize / width),
            );
            !states.into_iter().all(|state| is_run((state * width) as u32, &|class| blanks[class]))
        };
        while let Some(class) =
            (0..width).find(|&class| blanks[class] && is_spoiled(class, &blanks))
        {
            blanks[class] = false;
        }
        for (step, _) in self.steps.iter_mut().zip(blanks).filter(|&(_, is_blank)| is_blank) {
            *step = Step::Skip(0);
        }
        if self.steps[..width].iter().all(|step| target(step).is_none()) {
            self.steps.truncate(width);
        }
        self
    }

    pub fn lookahead(&self) -> usize {
        let back =
            |step: &Step| if let Step::Emit(_, back) | Step::Skip(back) = *step { back } else { 0 };
        self.steps.iter().map(back).max().unwrap_or(0).into()
    }

    /// Each byte that it knows and its arity, if the vectors can do its work.
    pub fn bytes(&self) -> Option<Vec<(u8, u8)>> {
        let (mut known, last) =
            (Vec::new(), if self.alphabet == Alphabet::Text { 0x7F } else { 0xFF });
        for (members, step) in self.partition.members.iter().zip(&self.steps) {
            let arity = match *step {
                Step::Unknown => continue,
                Step::Skip(0) => 1,
                Step::Emit(arity @ ..=Arities::MAX, 0) => arity as u8,
                _ => return None,
            };
            if members.last() > Some(last) {
                return None;
            }
            known.extend(
                members.ranges().flat_map(|(low, high)| low..=high).map(|byte| (byte as u8, arity)),
            );
        }
        Some(known)
    }
}

/// The gTS of a block's tokens, and their threads at the start.
fn threads(
    checked: &Checked<'_>,
    block: usize,
    constructors: &[Constructor],
) -> Option<(Tokens, State)> {
    let grammar = checked.grammar;
    let mut constructors: Vec<&Constructor> = constructors.iter().into_vec();
    constructors.sort_by_key(|own: &&Constructor| own.is_token);
    let turn =
        grammar.skippings[block].map(|skipping| grammar.instances[skipping].body.children()[0]);
    let own = constructors.iter().map(|own| (Some(own.arity), &own.clause));
    let roots: Vec<(Option<u32>, &Clause)> =
        turn.map(|turn| (None, turn)).into_iter().chain(own).into_vec();
    let mut callees: Vec<InstanceId> = Vec::new();
    roots.iter().for_each(|(_, root)| root.walk(&mut |clause| callees.extend(clause.callee())));
    let mut out = Shorthand::new(Schema::new(checked.blocks[block].alphabet, vec![String::new()]));
    // Each comes after its callees, so a call that has no variable yet is recursive.
    let mut variables = HashMap::new();
    for id in graph::postorder(&grammar.call_graph(), callees) {
        let mut unwinds = false;
        grammar.instances[id]
            .body
            .walk(&mut |clause| unwinds |= matches!(clause.kind, ClauseKind::Unwind(_)));
        let body = out
            .clause(&grammar.instances[id].body, &|callee| variables.get(&callee).copied())
            .filter(|_| !unwinds)?;
        let variable = out.declare(Role::Hidden, 0);
        out.define(variable, body);
        variables.insert(id, variable);
    }
    let thread = |&(arity, root): &(Option<u32>, &Clause)| {
        Some((
            arity,
            Progress::Running(Thread::new(
                out.clause(root, &|callee| variables.get(&callee).copied())?,
            )),
        ))
    };
    let start = roots.iter().map(thread).collect::<Option<State>>()?;
    let schema = out.schema.with_branches();
    Some((Tokens { possible: schema.possible(), schema, fuel: MAX_STEPS.into() }, start))
}

/// Reads a symbol, and drops the threads that can no longer win.
fn advance(tokens: &Tokens, state: &State, symbol: u32) -> State {
    let read = |(arity, progress): &(Option<u32>, Progress)| match progress {
        Progress::Running(thread) => (*arity, thread.read(tokens, symbol)),
        Progress::Matched(back) => (*arity, Progress::Matched(back + 1)),
        Progress::Failed => (*arity, Progress::Failed),
    };
    let mut state: State =
        state.iter().map(read).filter(|(_, progress)| *progress != Progress::Failed).into_vec();
    // How far back a thread ends at worst, if it is sure to match.
    let sure = |progress: &Progress| match progress {
        Progress::Running(thread) => (!thread.may_fail(tokens)).then(|| thread.reach()),
        Progress::Matched(back) => Some(*back),
        Progress::Failed => None,
    };
    if state.first().is_some_and(|(arity, progress)| arity.is_none() && sure(progress).is_some()) {
        state.truncate(1);
    }
    let best = state
        .iter()
        .enumerate()
        .filter_map(|(index, (_, progress))| Some((sure(progress)?, index)))
        .min();
    let mut indices = 0..;
    state.retain(|(_, progress)| {
        let index = indices.next().unwrap_or(0);
        !matches!(*progress, Progress::Matched(back) if best.is_some_and(|best| best < (back, index)))
    });
    state
}
