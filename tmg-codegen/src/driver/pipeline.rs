//! The passes, in order. The macro, the build script and the command all come through here.

use std::cell::OnceCell;

use proc_macro2::{Span, TokenStream};

use crate::base::collections::Set;
use crate::base::diagnostic::Diagnostics;
use crate::check::{self, Checked, Expander};
use crate::emit;
use crate::kinds::{Job, Kind, Model, bnf, floyd, grammar, pushdown, schema, terms};
use crate::passes::Options;
use crate::passes::plan::Survey;
use crate::syntax::ast::Block;
use crate::syntax::{self, FrontEnd};

/// Every kind of block, in the order that messages list them.
static KINDS: &[Kind] =
    &[grammar::KIND, schema::KIND, floyd::KIND, terms::KIND, bnf::KIND, pushdown::KIND];

fn kind_of(block: &Block) -> &'static Kind {
    let kind = KINDS.iter().find(|kind| kind.dialect.word == block.dialect.word);
    kind.expect("a block is parsed by the dialect of some kind")
}

/// The blocks of a file or macro call, and then those of all that it imports.
pub fn parse(
    tokens: TokenStream,
    front_end: &mut dyn FrontEnd,
    diagnostics: &mut Diagnostics,
) -> Vec<Block> {
    let mut dialects = Vec::new();
    for kind in KINDS {
        dialects.push(&kind.dialect);
    }
    syntax::parse(tokens, &dialects, front_end, diagnostics)
}

/// Resolves names, expands templates and spells out skipping.
pub fn expand<'s, 'd>(blocks: &'s [Block], diagnostics: &'d mut Diagnostics) -> Expander<'s, 'd> {
    let mut specials = Vec::new();
    for block in blocks {
        specials.push(kind_of(block).expand_special);
    }
    check::expand(blocks, specials, diagnostics)
}

/// The blocks of a file or macro call, once they are known to have no error.
pub struct Sound<'s> {
    pub checked: Checked<'s>,
    /// The model of each block.
    pub models: Vec<Box<dyn Model>>,
    /// The facts about the whole grammar that the planner of builders needs. They are found on
    /// first use, so that a run which only checks does not pay for them.
    survey: OnceCell<Survey>,
}

impl Sound<'_> {
    pub fn job(&self, index: usize, options: Options) -> Job<'_> {
        let checked = &self.checked;
        let survey = self.survey.get_or_init(|| Survey::new(checked));
        let block = &checked.blocks[index];
        Job { kind: kind_of(block), checked, survey, index, block, options }
    }
}

/// Runs every pass that can find a fault, and then `work` if there is no error.
pub fn check<T>(
    blocks: &[Block],
    diagnostics: &mut Diagnostics,
    work: impl FnOnce(&Sound<'_>, &mut Diagnostics) -> T,
) -> Option<T> {
    let mut expander = expand(blocks, diagnostics);
    let mut models = Vec::new();
    for (index, block) in blocks.iter().enumerate() {
        let model = (kind_of(block).model)(&mut expander, index);
        for instance in &mut expander.grammar.instances {
            if instance.definition.block == index
                && model.as_ref().is_none_or(|model| model.takes_over(instance))
            {
                instance.body.kind = check::unknown();
                instance.is_run_by_machine = true;
            }
        }
        // A block has no model only after an error, and then `models` is never read.
        models.extend(model);
    }
    let grammar = expander.grammar;
    let checked = check::check(blocks, &grammar, diagnostics)?;
    for (index, model) in models.iter_mut().enumerate() {
        model.check(&checked, index, diagnostics);
    }
    if diagnostics.has_errors() {
        return None;
    }
    Some(work(&Sound { checked, models, survey: OnceCell::new() }, diagnostics))
}

/// The Rust for a list of blocks. If they have errors, it holds only stubs. Only the macro has a
/// [`emit::stable_span`].
pub fn generate(
    blocks: &[Block],
    runtime: &TokenStream,
    stable_span: Option<Span>,
    options: Options,
    diagnostics: &mut Diagnostics,
) -> TokenStream {
    let code = check(blocks, diagnostics, |sound, diagnostics| {
        let extra_size = |block: usize| sound.models[block].extra_size();
        check::size::fits(&sound.checked, &extra_size, diagnostics)
            .then(|| modules(sound, runtime, stable_span, options))
    });
    code.flatten().unwrap_or_else(|| stubs(blocks, runtime))
}

fn modules(
    sound: &Sound<'_>,
    runtime: &TokenStream,
    stable_span: Option<Span>,
    options: Options,
) -> TokenStream {
    let mut code = TokenStream::new();
    for (index, block) in sound.checked.blocks.iter().enumerate() {
        code.extend(if block.has_entries() {
            sound.models[index].emit(&sound.job(index, options)).finish(runtime, stable_span)
        } else {
            emit::api::module(block, &TokenStream::new())
        });
    }
    code
}

fn stubs(blocks: &[Block], runtime: &TokenStream) -> TokenStream {
    let mut code = TokenStream::new();
    let mut names = Set::new();
    for block in blocks {
        if names.insert(check::names::generated(&block.name.text)) {
            let kind = kind_of(block);
            code.extend(emit::stub(block, kind.calls, (kind.stubs)(block), runtime));
        }
    }
    code
}
