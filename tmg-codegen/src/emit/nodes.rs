//! A program that has not been optimized, as the table of nodes that the runtime interprets.

use std::collections::HashMap;

use tmg_tables::{GrammarNode, Stage};

use super::tables::narrow;
use crate::base::symbols::SymbolSet;
use crate::ir::{Expr, Id, Note, Program, RuleId};

pub struct Nodes<'p> {
    program: &'p Program,
    indices: HashMap<Id, u32>,
    /// The expression of each node, and for those that have been met in turn, what they borrow.
    exprs: Vec<Id>,
    parts: Vec<Parts<'p>>,
}

#[derive(Default)]
struct Parts<'p> {
    children: Vec<u32>,
    slots: Vec<u32>,
    letters: Vec<&'p [u32]>,
    /// If each of the letters is one symbol.
    bytes: Option<Vec<u8>>,
    stages: Vec<OwnedStage>,
}

struct OwnedStage {
    finish: Option<Vec<u32>>,
    steps: Vec<[u32; 2]>,
}

impl<'p> Nodes<'p> {
    /// The nodes that the `roots` lead to.
    pub fn new(program: &'p Program, roots: impl Iterator<Item = RuleId>) -> Self {
        let mut table =
            Self { program, indices: HashMap::new(), exprs: Vec::new(), parts: Vec::new() };
        roots.for_each(|root| _ = table.index(program.rules[root].body));
        while let Some(&id) = table.exprs.get(table.parts.len()) {
            let parts = table.parts_of(id);
            table.parts.push(parts);
        }
        table
    }

    /// The node of one of the roots.
    pub fn node(&self, root: RuleId) -> u32 {
        self.indices[&self.resolve(self.program.rules[root].body)]
    }

    /// The expression of each node.
    #[cfg(feature = "tools")]
    pub fn exprs(&self) -> &[Id] {
        &self.exprs
    }

    pub fn with<T>(&self, work: impl FnOnce(&[GrammarNode<'_>]) -> T) -> T {
        let stages: Vec<Vec<Stage<'_>>> = (self.parts.iter())
            .map(|parts| {
                parts
                    .stages
                    .iter()
                    .map(|stage| Stage { finish: stage.finish.as_deref(), steps: &stage.steps })
                    .collect()
            })
            .collect();
        let nodes = self.exprs.iter().zip(&self.parts).zip(&stages);
        work(
            &nodes
                .map(|((&id, parts), stages)| self.node_of(id, parts, stages))
                .collect::<Vec<GrammarNode<'_>>>(),
        )
    }

    /// A call is its rule's body, and the runtime memoizes every loop by itself.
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
        let id = self.resolve(id);
        *self.indices.entry(id).or_insert_with(|| {
            self.exprs.push(id);
            self.exprs.len() as u32 - 1
        })
    }

    fn parts_of(&mut self, id: Id) -> Parts<'p> {
        let (program, mut parts) = (self.program, Parts::default());
        let children = match &program[id] {
            Expr::Noted(Note::Terminal(_) | Note::Message(_), _) => Vec::new(),
            Expr::Noted(Note::Refusal { skip }, not) => {
                [vec![*skip], program[*not].children()].concat()
            }
            expr => expr.children(),
        };
        parts.children = children.into_iter().map(|child| self.index(child)).collect();
        match &program[id] {
            Expr::Hook(hook) | Expr::Counted(hook, _) => parts.slots = narrow(&hook.slots),
            Expr::Noted(Note::Terminal(terminal), _) => {
                parts.letters = terminal.letters.iter().map(SymbolSet::flips).collect();
                parts.bytes = terminal.letters.iter().try_fold(Vec::new(), |mut bytes, letter| {
                    program.alphabet.encode(letter.only()?, &mut bytes);
                    Some(bytes)
                });
            }
            Expr::Grow(stages) => {
                let mut children = parts.children.iter();
                parts.stages.extend(stages.iter().map(|stage| {
                    OwnedStage {
                        finish: stage.finish.as_deref().map(narrow),
                        steps: stage
                            .steps
                            .iter()
                            .zip(&mut children)
                            .map(|(&(_, next), &step)| [step, next as u32])
                            .collect(),
                    }
                }));
            }
            _ => {}
        }
        parts
    }

    fn node_of<'n>(
        &'n self,
        id: Id,
        parts: &'n Parts<'_>,
        stages: &'n [Stage<'n>],
    ) -> GrammarNode<'n> {
        let Parts { children, slots, letters, bytes, .. } = parts;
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
