//! Turns a program that has not been optimized into the table of nodes that the runtime interprets.

use tmg_tables::{GrammarNode, Stage};

use super::tables::narrow;
use crate::base::collections::Set;
use crate::base::symbols::SymbolSet;
use crate::ir::{Expr, Id, Note, Program, RuleId};

pub struct Nodes<'p> {
    program: &'p Program,
    /// The expression of each node.
    exprs: Set<Id>,
    /// For each node, the lists that it borrows.
    lists: Vec<Lists<'p>>,
}

#[derive(Default)]
struct Lists<'p> {
    children: Vec<u32>,
    slots: Vec<u32>,
    /// The class of each letter of a terminal.
    letters: Vec<&'p [u32]>,
    /// The bytes of a terminal, if each of its letters is one symbol.
    bytes: Option<Vec<u8>>,
    stages: Vec<OwnedStage>,
}

struct OwnedStage {
    finish: Option<Vec<u32>>,
    steps: Vec<[u32; 2]>,
}

impl<'p> Nodes<'p> {
    /// The nodes that the `roots` lead to.
    pub fn new(program: &'p Program, roots: Vec<RuleId>) -> Self {
        let mut table = Self { program, exprs: Set::new(), lists: Vec::new() };
        for root in roots {
            table.index(program.rules[root].body);
        }
        // Making the lists of a node numbers its children, which then get their turn.
        while let Some(&id) = table.exprs.items().get(table.lists.len()) {
            let lists = table.lists_of(id);
            table.lists.push(lists);
        }
        table
    }

    /// The node of one of the roots.
    pub fn node(&self, root: RuleId) -> u32 {
        let place = self.exprs.place_of(&self.resolve(self.program.rules[root].body));
        place.expect("each root has a node") as u32
    }

    /// The expression of each node.
    #[cfg(feature = "tools")]
    pub fn exprs(&self) -> &[Id] {
        self.exprs.items()
    }

    /// Runs `work` on the table, which borrows too much to be returned.
    pub fn with<T>(&self, work: impl FnOnce(&[GrammarNode<'_>]) -> T) -> T {
        let mut stages = Vec::new();
        for lists in &self.lists {
            for OwnedStage { finish, steps } in &lists.stages {
                stages.push(Stage { finish: finish.as_deref(), steps });
            }
        }
        let mut later_stages = &stages[..];
        let mut nodes = Vec::new();
        for (&id, lists) in self.exprs.items().iter().zip(&self.lists) {
            let (stages, rest) = later_stages.split_at(lists.stages.len());
            later_stages = rest;
            nodes.push(self.node_of(id, lists, stages));
        }
        work(&nodes)
    }

    /// The expression whose node stands for `id`. A call has no node, and stands for its rule's
    /// body. Nor has the `Memoized` around a loop, since the explainer memoizes every loop anyway.
    fn resolve(&self, mut id: Id) -> Id {
        loop {
            id = match self.program[id] {
                Expr::Call(callee) => self.program.rules[callee].body,
                Expr::Memoized(body, _) if matches!(self.program[body], Expr::Star(_)) => body,
                _ => return id,
            };
        }
    }

    fn index(&mut self, id: Id) -> u32 {
        self.exprs.number(self.resolve(id)) as u32
    }

    fn lists_of(&mut self, id: Id) -> Lists<'p> {
        let program = self.program;
        let mut lists = Lists::default();
        let children: &[Id] = match program[id] {
            Expr::Noted(Note::Terminal(_) | Note::Message(_), _) => &[],
            Expr::Noted(Note::Refusal { skip }, not) => &[skip, program.children(not)[0]],
            _ => program.children(id),
        };
        for &child in children {
            lists.children.push(self.index(child));
        }
        match &program[id] {
            Expr::Hook(hook) | Expr::Counted(hook, _) => lists.slots = narrow(&hook.slots),
            Expr::Noted(Note::Terminal(terminal), _) => {
                lists.bytes = Some(Vec::new());
                for letter in &terminal.letters {
                    lists.letters.push(letter.flips());
                    match (letter.only(), &mut lists.bytes) {
                        (Some(symbol), Some(bytes)) => program.alphabet.encode(symbol, bytes),
                        _ => lists.bytes = None,
                    }
                }
            }
            Expr::Grow(stages) => {
                for stage in stages {
                    let mut steps = Vec::new();
                    for &(step, next) in &stage.steps {
                        steps.push([self.index(step), next as u32]);
                    }
                    lists
                        .stages
                        .push(OwnedStage { finish: stage.finish.as_deref().map(narrow), steps });
                }
            }
            _ => {}
        }
        lists
    }

    fn node_of<'n>(
        &'n self,
        id: Id,
        lists: &'n Lists<'_>,
        stages: &'n [Stage<'n>],
    ) -> GrammarNode<'n> {
        let Lists { children, slots, letters, bytes, .. } = lists;
        match &self.program[id] {
            Expr::Empty => GrammarNode::Empty,
            Expr::Fail => GrammarNode::Fail,
            Expr::End => GrammarNode::End,
            &Expr::Unwind(target) => GrammarNode::Unwind(target as u32),
            Expr::Sequence(_) => GrammarNode::Sequence(children),
            Expr::Choice(_) => GrammarNode::Choice(children),
            Expr::If(..) => GrammarNode::If(children[0], children[1], children[2]),
            Expr::Hook(hook) => GrammarNode::Hook(&hook.name, hook.number as u32, slots),
            Expr::Counted(hook, None) => GrammarNode::Take(&hook.name, hook.number as u32, slots),
            Expr::Counted(hook, Some(_)) => {
                GrammarNode::Counted(hook.number as u32, slots, children[0])
            }
            Expr::Bind(..) => GrammarNode::Bind(children[0], children[1]),
            Expr::Star(_) if self.program.slots(id) > 0 => GrammarNode::Loop(children[0]),
            Expr::Star(_) => GrammarNode::Star(children[0]),
            &Expr::Count { turns, is_exact, .. } => {
                GrammarNode::Count(children[0], if is_exact { turns } else { 0 }, turns)
            }
            Expr::Grow(_) => GrammarNode::Grow(stages),
            Expr::And(_) => GrammarNode::And(children[0]),
            Expr::Commit(_) => GrammarNode::Commit(children[0]),
            Expr::Farther(..) => GrammarNode::Farther(children[0], children[1]),
            &Expr::Catch(target, _) => GrammarNode::Catch(target as u32, children[0]),
            Expr::Memoized(..) => GrammarNode::Memoized(children[0]),
            Expr::Noted(note, _) => match note {
                Note::Terminal(terminal) => match (bytes, &letters[..], &terminal.not_before) {
                    (Some(bytes), _, None) => GrammarNode::Literal(&terminal.name, bytes),
                    (_, [class], None) => GrammarNode::Class(&terminal.name, class),
                    (.., not_before) => GrammarNode::Word(
                        &terminal.name,
                        letters,
                        not_before.as_ref().map_or(&[], SymbolSet::flips),
                    ),
                },
                Note::Message(message) => GrammarNode::Stop(message),
                &Note::Node { variant, is_hidden } => {
                    GrammarNode::Rule(variant as u32, is_hidden, children[0])
                }
                &Note::Stage(variant) => GrammarNode::Stage(variant as u32),
                Note::Operator(level) => {
                    GrammarNode::Operator(level.map_or(u32::MAX, |level| level as u32))
                }
                &Note::SignEnd(variant) => GrammarNode::SignEnd(variant as u32),
                &Note::Operand(floor) => GrammarNode::Operand(floor as u32),
                Note::Recover { .. } => GrammarNode::Recover(children[0], children[1], children[2]),
                Note::Skipping => GrammarNode::Skip(children[0]),
                Note::Label { name, .. } => GrammarNode::Label(name, children[0], children[1]),
                Note::Refusal { .. } => GrammarNode::Not(children[0], children[1]),
                #[cfg(feature = "tools")]
                Note::Nest => GrammarNode::Nest(children[0]),
                #[cfg(feature = "tools")]
                &Note::Traced(account) => GrammarNode::Traced(account as u32, children[0]),
            },
            Expr::Stop | Expr::Class(_) | Expr::Scan(_) | Expr::Not(_) | Expr::Call(_) => {
                unreachable!("before optimization these stand only inside a note")
            }
            Expr::Guard(_) => unreachable!("a schema has a table of its own"),
        }
    }
}
