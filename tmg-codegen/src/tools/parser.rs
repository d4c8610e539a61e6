//! A `pub` rule, ready to run without being compiled.

use std::cell::OnceCell;

use tmg_runtime::__private::{Interpreter, NeedsRust, Parse, Trace, Way};
use tmg_runtime::Profile;

use super::trace::Filter;
use super::{EntryId, Grammars, Sampler};
use crate::base::symbols::Alphabet;
use crate::check::clause::{Grammar, HookKind};
use crate::driver::build::report::{Finding, range};
use crate::emit::Call;
use crate::kinds::Job;
use crate::kinds::kind::tools::Interpretation;
use crate::syntax::ast::Role;

pub struct InterpretedParser<'p> {
    interpreter: Interpreter<'p>,
    job: &'p Job<'p>,
    grammars: &'p Grammars,
    id: EntryId,
    /// What samples are drawn from, and the index of its entry.
    drawn: OnceCell<(Grammar, usize)>,
    /// For each account.
    roles: Vec<Role>,
    flushed_names: Vec<&'p str>,
    /// The first hook of the block that is the user's Rust.
    pub needs_rust: Option<NeedsRust>,
}

impl<'p> InterpretedParser<'p> {
    pub(super) fn new(
        interpretation: Interpretation<'p>,
        job: &'p Job<'p>,
        grammars: &'p Grammars,
        id: EntryId,
    ) -> Self {
        let Interpretation { interpreter, roles, flushed_names, needs_rust } = interpretation;
        Self {
            interpreter,
            job,
            grammars,
            id,
            drawn: OnceCell::new(),
            roles,
            flushed_names,
            needs_rust,
        }
    }

    /// Whether it takes a `str`, and not bytes.
    pub fn reads_text(&self) -> bool {
        self.job.block.alphabet == Alphabet::Text
    }

    /// What `tree` or `recognize` gives; or `recover`, if the block has any `#[recover]`. Text must
    /// be given as a `str`.
    pub fn parse<'i, I: AsRef<[u8]> + ?Sized>(
        &self,
        input: &'i I,
        wants_tree: bool,
    ) -> Result<Parse<'i, I>, NeedsRust> {
        if self.job.kind.calls.contains(&Call::Tree) {
            return self.interpreter.parse(input, wants_tree);
        }
        // Generated code builds no trees for this kind of block, so the command shows a single node.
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
        self.flushed_names[usize::from(rule)]
    }

    /// Why a run could not go on, at the place in the grammar.
    pub fn finding(&self, NeedsRust(hook): NeedsRust) -> Finding {
        let hook = &self.job.checked.grammar.hooks[hook];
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
