//! What the kinds of block share in serving the `tmg` command: explanations, and interpreters.

use tmg_runtime::__private::support::{BlockTables, DEFAULT_DEPTH, Limits};
use tmg_runtime::__private::{Descent, Interpreter, NeedsRust, Way};
use tmg_tables::GrammarNode;

use super::Job;
use crate::check::clause::HookKind;
use crate::emit::Nodes;
use crate::ir::{Program, RuleId};
use crate::passes::{Compiled, quiet};
use crate::syntax::ast::Role;

/// What the command asks of a [`Model`](super::Model). The block has no error, and has an entry.
pub trait Inspect {
    /// What `tmg check --explain` says of the block.
    fn explain(&self, job: &Job<'_>) -> Vec<Row>;

    /// Sets up an interpreter for one entry, and hands it to the request.
    fn interpret(&self, job: &Job<'_>, request: &mut Request<'_>);
}

/// A line of an explanation: its label, and its text.
pub type Row = (&'static str, String);

/// Asks for an interpreter. That borrows tables which live only for the time of a call, so it is passed
/// to `work` and not returned.
pub struct Request<'r> {
    /// The index of the entry among those of its block.
    pub entry: usize,
    pub is_traced: bool,
    pub work: &'r mut dyn FnMut(Interpretation<'_>),
}

/// An interpreter, and the names that the command needs to show what it does.
pub struct Interpretation<'i> {
    pub interpreter: Interpreter<'i>,
    /// The role of each rule, by its number in profiles and traces.
    pub roles: Vec<Role>,
    /// For a `floyd` block, the names of its plain rules, by their numbers in traces.
    pub flushed_names: Vec<&'i str>,
    /// The first hook of the block that is the user's Rust.
    pub needs_rust: Option<NeedsRust>,
}

impl<'i> Interpretation<'i> {
    /// For a machine that reads only its own tables. `names` are those of the nodes of its trees.
    pub fn on_tables(job: &Job<'_>, way: Way<'i>, names: &[String]) -> Self {
        let depth = job.block.attributes.depth.unwrap_or(DEFAULT_DEPTH);
        // The interpreter keeps its stack on the heap, and builds no values.
        let limits = Limits { depth, value_depth: 0, level_bytes: 1 };
        let grammar = BlockTables {
            limits,
            alphabet: job.block.alphabet.into(),
            rules: &[],
            nodes: &[],
            packed: Default::default(),
        };
        // A tree needs `'static` names. Generated code has constants, and here they are leaked.
        let names: Vec<&str> = names.iter().map(|name| &*name.clone().leak()).collect();
        let interpreter =
            Interpreter { grammar, viable: &[], way, names: names.leak(), back_references: &[] };
        Self { interpreter, roles: Vec::new(), flushed_names: Vec::new(), needs_rust: None }
    }
}

/// The tables from which the interpreter runs what would otherwise be recognizer functions.
pub struct Interpreted<'i> {
    job: &'i Job<'i>,
    compiled: &'i Compiled<'i>,
    /// The unoptimized program, followed by a *quiet* copy of each rule: one that only recognizes,
    /// and does nothing to explain or recover from an error.
    program: &'i Program,
    /// What to add to a rule's number to get that of its quiet copy.
    copy: usize,
    pub table: &'i Nodes<'i>,
    nodes: &'i [GrammarNode<'i>],
    viable: Vec<[bool; 257]>,
    accounts: Vec<&'i str>,
    back_references: Vec<usize>,
}

impl Interpreted<'_> {
    pub fn with(
        job: &Job<'_>,
        compiled: &Compiled<'_>,
        is_traced: bool,
        work: impl FnOnce(&Interpreted<'_>),
    ) {
        let mut program = compiled.as_written.clone();
        let copy = quiet::add_copies(&mut program, is_traced);
        let program = &program;
        let table = &Nodes::new(program, program.roots());
        // A trace shows the calls that fail at once too.
        let viable = if is_traced { Vec::new() } else { quiet::viable(program, table.exprs()) };
        let accounts = program.accounts.iter().map(|(_, name)| name.as_str()).collect();
        let mut back_references = compiled.plan.hooks.clone();
        back_references.retain(|&hook| {
            matches!(job.checked.grammar.hooks[hook].kind, HookKind::BackReference)
        });
        table.with(|nodes| {
            work(&Interpreted {
                job,
                compiled,
                program,
                copy,
                table,
                nodes,
                viable,
                accounts,
                back_references,
            });
        });
    }

    /// The node that stands in for the recognizer function of `rule`.
    pub fn quiet(&self, rule: RuleId) -> u32 {
        self.table.node(rule + self.copy)
    }

    /// The nodes at which the interpreter starts on the entry with this index.
    pub fn descent(&self, entry: usize) -> Descent {
        let whole = self.compiled.as_written.entries[entry].whole;
        let rule = self.job.checked.grammar.entries_of(self.job.index)[entry].definition.rule;
        let recovers = self.nodes.iter().any(|node| matches!(node, GrammarNode::Recover(..)));
        Descent {
            quiet: self.quiet(whole),
            as_written: self.table.node(whole),
            recovers_as: recovers.then_some(rule as u32),
        }
    }

    pub fn interpretation<'w>(&'w self, way: Way<'w>) -> Interpretation<'w> {
        let Job { checked, index, .. } = *self.job;
        let names: Vec<String> =
            self.program.variants.iter().map(|&variant| checked.name_in(index, variant)).collect();
        let mut made = Interpretation::on_tables(self.job, way, &names);
        made.interpreter.grammar.rules = &self.accounts;
        made.interpreter.grammar.nodes = self.nodes;
        made.interpreter.viable = &self.viable;
        made.interpreter.back_references = &self.back_references;
        made.roles =
            self.program.accounts.iter().map(|&(rule, _)| checked.rule(rule).role).collect();
        let mut hooks = self.compiled.plan.hooks.iter().copied();
        made.needs_rust = hooks.find(|hook| !self.back_references.contains(hook)).map(NeedsRust);
        made
    }
}
