//! A `pub` rule, ready to run without being compiled.

use std::cell::OnceCell;

use tmg_runtime::__private::support::{self as runtime, DEFAULT_DEPTH, Grammar, Limits};
use tmg_runtime::__private::{
    Descent, FloydWay, Interpreter, NeedsRust, Parse, TermsWay, Trace, Way,
};
use tmg_runtime::Profile;

use super::trace::Filter;
use super::{EntryId, Grammars, Sampler, quiet};
use crate::base::symbols::Next;
use crate::check::Checked;
use crate::check::clause::{Definition, Grammar as Terms, HookKind};
use crate::driver::build::report::{Finding, range};
use crate::driver::pipeline::{self, Options};
use crate::emit::Compiled;
use crate::ir::Program;
use crate::kinds::bnf::{Cfg, Tables};
use crate::kinds::floyd::Floyd;
use crate::kinds::model::{Machine, Model};
use crate::kinds::terms::Reading;
use crate::passes::plan::{FloydPlan, Survey};
use crate::syntax::ast::{BlockKind, Role};
use crate::tables::{
    Nodes, with_automaton, with_earley, with_goal, with_pushdown, with_schema, with_signature,
};

pub struct Parser<'p> {
    interpreter: Interpreter<'p>,
    checked: &'p Checked<'p>,
    grammars: &'p Grammars,
    id: EntryId,
    /// What samples are drawn from, and the index of its entry.
    drawn: OnceCell<(Terms, usize)>,
    /// For each account.
    roles: Vec<Role>,
    floyd_rules: Vec<&'p str>,
    /// The first hook of the block that is the user's Rust.
    pub needs_rust: Option<NeedsRust>,
}

impl<'p> Parser<'p> {
    fn new(
        interpreter: Interpreter<'p>,
        checked: &'p Checked<'p>,
        grammars: &'p Grammars,
        id: EntryId,
    ) -> Self {
        let (drawn, roles, floyd_rules) = Default::default();
        Self { interpreter, checked, grammars, id, drawn, roles, floyd_rules, needs_rust: None }
    }

    /// Whether it takes a `str`, and not bytes.
    pub fn reads_text(&self) -> bool {
        self.interpreter.grammar.alphabet == runtime::Alphabet::Text
    }

    /// What `tree` or `recognize` gives; or `recover`, if the block has any `#[recover]`. Text must
    /// be given as a `str`.
    pub fn parse<'i, I: AsRef<[u8]> + ?Sized>(
        &self,
        input: &'i I,
        wants_tree: bool,
    ) -> Result<Parse<'i, I>, NeedsRust> {
        if self.grammars.block(self.id.block).kind != BlockKind::Pushdown {
            return self.interpreter.parse(input, wants_tree);
        }
        // The nonterminals of an automaton's grammar are not the user's.
        let parse = self.interpreter.parse(input, false)?;
        Ok(Parse {
            tree: self
                .interpreter
                .lone_node(input)
                .filter(|_| wants_tree && parse.errors.is_empty()),
            ..parse
        })
    }

    /// Counts the work of recognition, and passes on all that it does outside tokens and skipping.
    pub fn trace(
        &self,
        input: &[u8],
        mut observe: impl FnMut(Trace<'_>),
    ) -> Result<Profile, NeedsRust> {
        if let Way::Floyd(_) = self.interpreter.way {
            return self.interpreter.trace(input, &mut |trace| {
                if let Trace::Shift(..) | Trace::Flush(_) = trace {
                    observe(trace);
                }
            });
        }
        let mut filter = Filter::new(&self.roles, observe);
        self.interpreter.trace(input, &mut |trace| filter.take(trace))
    }

    /// Of a [`Trace::Enter`].
    pub fn rule_name(&self, account: u32) -> &str {
        self.interpreter.grammar.rules[account as usize]
    }

    /// Of a [`Trace::Flush`].
    pub fn flushed_name(&self, rule: u16) -> &str {
        self.floyd_rules[usize::from(rule)]
    }

    /// Why a run could not go on, at the place in the grammar.
    pub fn finding(&self, NeedsRust(hook): NeedsRust) -> Finding {
        let hook = &self.checked.grammar.hooks[hook];
        let what =
            if let HookKind::Condition { .. } = hook.kind { "condition" } else { "computed count" };
        Finding {
            file: hook.loc.file,
            span: range(hook.loc),
            is_error: true,
            message: format!("matching needs this {what}, and the command runs no Rust"),
            notes: Vec::new(),
            help: Some("compile the grammar to try such input".into()),
            lint: None,
        }
    }

    pub fn sampler(&self, seed: u64) -> Sampler<'_> {
        let (grammar, entry) = self.drawn.get_or_init(|| self.grammars.clauses_to_draw(self.id));
        Sampler::new(self, grammar, &grammar.entries[*entry], seed)
    }
}

/// The names of the rules of an automaton.
pub(super) fn floyd_rules<'g>(checked: &Checked<'g>, plan: &FloydPlan<'_>) -> Vec<&'g str> {
    let name =
        |&id: &usize| checked.rule(checked.grammar.instances[id].definition).name.text.as_str();
    plan.floyd.network.rules.iter().map(name).collect()
}

/// A tree borrows its names for ever, as it does the variants of an enum.
fn leak(names: impl Iterator<Item = String>) -> &'static [&'static str] {
    names.map(|name| &*name.leak()).collect::<Vec<&str>>().leak()
}

pub(super) fn with<'g, T, W: FnOnce(&Parser<'_>) -> T>(
    grammars: &Grammars,
    checked: &Checked<'g>,
    floyd: Option<Floyd<'g>>,
    id: EntryId,
    is_traced: bool,
    work: W,
) -> T {
    let (block, own) = (grammars.block(id.block), id.block.block);
    let depth = block.attributes.depth.unwrap_or(DEFAULT_DEPTH);
    // The interpreter keeps its stack on the heap, and builds no values.
    let limits = Limits { depth, value_depth: 0, level_bytes: 1 };
    let grammar = Grammar { limits, alphabet: block.alphabet.into(), rules: &[], nodes: &[] };
    let on_tables = |way: Way<'_>, names: &[String], work: W| {
        let (grammar, names) = (Grammar { ..grammar }, leak(names.iter().cloned()));
        let interpreter = Interpreter { grammar, viable: &[], way, names, back_references: &[] };
        work(&Parser::new(interpreter, checked, grammars, id))
    };
    match &checked.grammar.models[own] {
        Model::Schema(schema) => with_schema(schema, |table| {
            let labels = schema.trace_labels();
            let labels: Vec<&str> = labels.iter().map(String::as_str).collect();
            let start = runtime::schema::SchemaStart(table, schema.starts[id.entry] as u32);
            on_tables(Way::Schema(start, &labels), &schema.names, work)
        }),
        Model::Bnf(cfg, Some(_)) | Model::Pushdown(_, Machine::Earley(cfg, _)) => {
            let (tables, labels) = (Tables::new(cfg), OnceCell::new());
            let item = |dot: u32| item(cfg, &tables, labels.get_or_init(|| cfg.labels()), dot);
            with_earley(block, cfg, &tables, |table| {
                let start = runtime::earley::EarleyStart(table, tables.starts[id.entry] as u32);
                on_tables(Way::Earley(start, &item), &cfg.names, work)
            })
        }
        Model::Pushdown(automaton, Machine::Table(table)) => {
            with_pushdown(automaton, table, |table| {
                on_tables(Way::Pushdown(table), &["word".into()], work)
            })
        }
        Model::Rules | Model::Terms | Model::Bnf(_, None) => {
            let compiled =
                pipeline::compile(checked, &Survey::new(checked), own, floyd, Options::default());
            with_nodes(grammars, checked, &compiled, &grammar, (id, is_traced), work)
        }
    }
}

/// The alternative that a dot of Earley's algorithm stands in, with that dot.
fn item(cfg: &Cfg, tables: &Tables, labels: &[String], dot: u32) -> String {
    if let Some(entry) = tables.starts.iter().rposition(|&start| start <= dot as usize) {
        let label = &labels[cfg.starts[entry]];
        return if tables.starts[entry] == dot as usize {
            format!("· {label}")
        } else {
            format!("{label} ·")
        };
    }
    let id = tables
        .alternatives
        .iter()
        .rposition(|(firsts, _)| firsts.first().is_some_and(|&first| first <= dot))
        .unwrap_or(0);
    let index = tables.alternatives[id].0.partition_point(|&first| first <= dot) - 1;
    let (before, after) = cfg.nonterminals[id].alternatives[index]
        .split_at((dot - tables.alternatives[id].0[index]) as usize);
    let words = [cfg.spell(before, labels), vec!["·".into()], cfg.spell(after, labels)];
    format!("{} = {}", labels[id], words.concat().join(" "))
}

/// For a block whose rules or tokens are recognizer functions. `bare` lacks only its tables.
fn with_nodes<T>(
    grammars: &Grammars,
    checked: &Checked<'_>,
    Compiled { as_written, plan, signature, .. }: &Compiled<'_>,
    bare: &Grammar<'_>,
    (id, is_traced): (EntryId, bool),
    work: impl FnOnce(&Parser<'_>) -> T,
) -> T {
    let (block, own) = (grammars.block(id.block), id.block.block);
    let mut entries = checked.grammar.entries.iter().filter(|entry| entry.definition.block == own);
    let entry = entries.nth(id.entry).expect("each `pub` rule is an entry");
    let mut program: Program = as_written.clone();
    let copy = quiet::add_copies(&mut program, is_traced);
    let table = Nodes::new(&program, program.roots());
    // A trace shows the calls that fail at once too.
    let viable = if is_traced { Vec::new() } else { quiet::viable(&program, table.exprs()) };
    let accounts: Vec<&str> = program.accounts.iter().map(|(_, name)| name.as_str()).collect();
    let is_back_reference =
        |&hook: &usize| matches!(checked.grammar.hooks[hook].kind, HookKind::BackReference);
    let back_references: Vec<usize> =
        plan.hooks.iter().copied().filter(is_back_reference).collect();
    let names = leak(
        program.variants.iter().map(|&definition: &Definition| checked.name_in(own, definition)),
    );
    table.with(|nodes| {
        let run = |way: Way<'_>| {
            let grammar = Grammar { rules: &accounts, nodes, ..*bare };
            let interpreter = Interpreter {
                grammar,
                viable: &viable,
                way,
                names,
                back_references: &back_references,
            };
            work(&Parser {
                needs_rust: plan
                    .hooks
                    .iter()
                    .copied()
                    .find(|hook| !is_back_reference(hook))
                    .map(NeedsRust),
                roles: program
                    .accounts
                    .iter()
                    .map(|&(definition, _)| checked.rule(definition).role)
                    .collect(),
                floyd_rules: plan
                    .floyd
                    .as_ref()
                    .map_or_else(Vec::new, |plan| floyd_rules(checked, plan)),
                ..Parser::new(interpreter, checked, grammars, id)
            })
        };
        let Some(plan) = &plan.floyd else {
            let whole = as_written.entries[id.entry].whole;
            let recovers = nodes.iter().any(|node| matches!(node, runtime::Node::Recover(..)));
            let recovers_as = recovers.then_some(entry.definition.rule as u32);
            let descent = Descent {
                quiet: table.node(whole + copy),
                as_written: table.node(whole),
                recovers_as,
            };
            let Some(signature) = signature else { return run(Way::Descent(descent)) };
            let (skip, constructors): (u32, Vec<(u32, u32)>) = match &signature.reading {
                Reading::Lexer(_) => Default::default(),
                Reading::Functions(skip, runs) => (
                    table.node(skip + copy),
                    runs.iter().map(|&(leaf, arity)| (table.node(leaf + copy), arity)).collect(),
                ),
            };
            return with_signature(block, signature, |signature| {
                run(Way::Terms(TermsWay { signature, skip, constructors: &constructors, descent }))
            });
        };
        let token = |index: usize| (index as u16 + 1, table.node(plan.tokens[index].rule + copy));
        let tokens: Vec<Vec<(u16, u32)>> = (0..=u8::MAX)
            .map(|byte| plan.tokens_at(Next::range(byte, byte)).into_iter().map(token).collect())
            .collect();
        with_automaton(block, plan, &table, |automaton| {
            let skip = table.node(plan.skip.rule + copy);
            with_goal(plan, id.entry, |goal| {
                run(Way::Floyd(FloydWay { automaton, goal, skip, tokens: &tokens }))
            })
        })
    })
}
