//! Runs a `pub` rule without compiling it, on the runtime's interpreter.

use std::cell::OnceCell;

use tmg_runtime::__private::{NeedsRust, Parse, Trace, Way};
use tmg_runtime::Profile;

use super::trace::TraceFilter;
use super::{EntryId, Grammars, Sampler};
use crate::base::symbols::Alphabet;
use crate::check::clause::{Grammar, HookKind};
use crate::driver::build::report::{Finding, range};
use crate::emit::Call;
use crate::kinds::Job;
use crate::kinds::kind::tools::{Interpretation, Request};

/// A parser for one entry. It runs none of the user's Rust: actions are left out, and a run that
/// comes to a condition or a computed count ends with [`NeedsRust`].
pub struct InterpretedParser<'p> {
    interpretation: Interpretation<'p>,
    job: &'p Job<'p>,
    grammars: &'p Grammars,
    id: EntryId,
    /// The rules that samples are drawn from, and the index of this entry among theirs.
    sampled: OnceCell<(Grammar, usize)>,
    /// The block's first condition or computed count, if it has any.
    pub needs_rust: Option<NeedsRust>,
}

/// Runs `work` with a parser for the first `pub` rule of `source`, or reports its first error.
pub fn interpret<T>(
    source: &str,
    work: impl FnOnce(&InterpretedParser<'_>) -> T,
) -> Result<T, String> {
    let grammars = Grammars::of_text(source).map_err(|error| error.to_string())?;
    match grammars.first_error() {
        Some(report) => Err(report),
        None => grammars.with_parser(grammars.entry(None)?, false, work),
    }
}

impl Grammars {
    /// Runs `work` with a parser for an entry. Set `is_traced` for one whose
    /// [`trace`](InterpretedParser::trace) shows every call, which makes it slower.
    pub fn with_parser<T>(
        &self,
        id: EntryId,
        is_traced: bool,
        work: impl FnOnce(&InterpretedParser<'_>) -> T,
    ) -> Result<T, String> {
        let block = self.block(id.block);
        if block.alphabet == Alphabet::Tokens {
            return Err(format!(
                "`{}` reads `{}`, and only Rust can make such tokens and match their patterns",
                block.name.text,
                block.input_name()
            ));
        }
        // A request takes a `dyn FnMut` that returns nothing, so both go through an `Option`.
        let mut work = Some(work);
        let mut result = None;
        self.with_job(id.block, |model, job| {
            let work = &mut |interpretation: Interpretation<'_>| {
                let parser = InterpretedParser {
                    needs_rust: interpretation.needs_rust,
                    interpretation,
                    job,
                    grammars: self,
                    id,
                    sampled: OnceCell::new(),
                };
                result = work.take().map(|work| work(&parser));
            };
            model.interpret(job, &mut Request { entry: id.index, is_traced, work });
        });
        Ok(result.expect("every kind of block answers a request"))
    }
}

impl InterpretedParser<'_> {
    /// Whether the input is a `str`, and not bytes.
    pub fn reads_text(&self) -> bool {
        self.job.block.alphabet == Alphabet::Text
    }

    /// Does what the generated `tree` does if `wants_tree`, and else what `recognize` does. In a
    /// block that has a `#[recover]`, it recovers from errors. Text must be given as a `str`.
    pub fn parse<'i, I: AsRef<[u8]> + ?Sized>(
        &self,
        input: &'i I,
        wants_tree: bool,
    ) -> Result<Parse<'i, I>, NeedsRust> {
        let interpreter = &self.interpretation.interpreter;
        if self.job.kind.calls.contains(&Call::Tree) {
            return interpreter.parse(input, wants_tree);
        }
        // This kind of block has no trees, so the command shows one node for the whole input.
        let parse = interpreter.parse(input, false)?;
        let tree = interpreter.lone_node(input).filter(|_| wants_tree && parse.errors.is_empty());
        Ok(Parse { tree, ..parse })
    }

    /// Recognizes `input`, and counts the work. `observe` sees each step, apart from skipping and
    /// the steps inside tokens.
    pub fn trace(
        &self,
        input: &[u8],
        mut observe: impl FnMut(Trace<'_>),
    ) -> Result<Profile, NeedsRust> {
        let Interpretation { interpreter, roles, .. } = &self.interpretation;
        if let Way::Floyd(_) = interpreter.way {
            // All calls are those of the automaton's lexer.
            return interpreter.trace(input, &mut |trace| {
                if let Trace::Shift(..) | Trace::Flush(_) = trace {
                    observe(trace);
                }
            });
        }
        let mut filter = TraceFilter::new(roles, observe);
        interpreter.trace(input, &mut |trace| filter.feed(trace))
    }

    /// The name of the rule that a [`Trace::Enter`] gives by its number.
    pub fn rule_name(&self, account: u32) -> &str {
        self.interpretation.interpreter.grammar.rules[account as usize]
    }

    /// The name of a rule that a [`Trace::Flush`] gives by its number.
    pub fn flushed_name(&self, rule: u16) -> &str {
        self.interpretation.flushed_names[usize::from(rule)]
    }

    /// The error for a run that could not go on. It points at the Rust that the run needed.
    pub fn finding(&self, NeedsRust(hook): NeedsRust) -> Finding {
        let hook = &self.job.checked.grammar.hooks[hook];
        let what =
            if let HookKind::Condition { .. } = hook.kind { "condition" } else { "computed count" };
        let message = format!("matching needs this {what}, and the command runs no Rust");
        let help = "compile the grammar to try such input".into();
        Finding::error(hook.loc.file, range(hook.loc), message, Some(help))
    }

    /// Random inputs that the rule accepts. The same `seed` gives the same ones.
    pub fn sampler(&self, seed: u64) -> Sampler<'_> {
        let (grammar, entry) = self.sampled.get_or_init(|| self.grammars.rules_to_sample(self.id));
        Sampler::new(self, grammar, &grammar.entries[*entry].prefix, seed)
    }
}
