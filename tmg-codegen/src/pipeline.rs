//! The passes, in order. The macro and the build script both come through here.

use std::collections::HashSet;

use proc_macro2::TokenStream;

use crate::analysis::{self, Memoization, Recursion};
use crate::check::{self, Checked};
use crate::diagnostic::Diagnostics;
use crate::floyd::{self, Floyd};
use crate::ir::{Leaf, Lowering};
use crate::plan::{self, FloydPlan, Survey};
use crate::symbols::Next;
use crate::syntax::{self, FrontEnd};
use crate::{emit, optimize};

/// How code is generated. Only tests turn anything off, to compare the results.
#[derive(Clone, Copy, Default)]
pub struct Options {
    pub unoptimized: bool,
    pub memoization: Memoization,
}

/// The Rust for a list of blocks. If they have errors, it holds only stubs.
pub fn generate(
    tokens: TokenStream,
    front_end: &mut dyn FrontEnd,
    runtime: &TokenStream,
    options: Options,
    diagnostics: &mut Diagnostics,
) -> TokenStream {
    let blocks = syntax::parse(tokens, front_end, diagnostics);
    let (grammar, unused) = check::expand(&blocks, diagnostics);
    let checked = check::check(&blocks, &grammar, &unused, diagnostics);
    let floyds: Vec<Option<Floyd<'_>>> = (0..blocks.len())
        .map(|index| floyd::build(checked.as_ref()?, index, diagnostics))
        .collect();
    let Some(checked) = checked.filter(|_| !diagnostics.has_errors()) else {
        let mut names = HashSet::new();
        let distinct =
            blocks.iter().filter(|block| names.insert(check::names::generated(&block.name.text)));
        return distinct.map(|block| emit::stub(block, runtime)).collect();
    };
    let survey = Survey::new(&checked);
    (blocks.iter().zip(floyds).enumerate())
        .map(|(index, (block, floyd))| {
            emit::block(
                &checked,
                block,
                &compile(&checked, &survey, index, floyd, options),
                runtime,
            )
        })
        .collect()
}

fn compile<'g>(
    checked: &Checked<'g>,
    survey: &Survey,
    block: usize,
    floyd: Option<Floyd<'g>>,
    options: Options,
) -> emit::Compiled<'g> {
    let mut lowering = Lowering::new(checked, block);
    let plan = plan::plan(checked, survey, block, floyd, &mut lowering);
    let mut as_written = lowering.program;
    let mut optimized = as_written.clone();
    // Of the leaves, only those of a lexer can have a part in a rejection.
    let lexer = plan.floyd.iter().flat_map(FloydPlan::lexer_rules);
    as_written.leaves = lexer
        .map(|rule| Leaf { rule, follow: Next::ALL, is_reread: true, is_only_in_builders: false })
        .collect();
    if !options.unoptimized {
        optimize::optimize(&mut optimized);
    }
    let recursion = Recursion::new(&optimized);
    analysis::memoize(&mut optimized, &recursion, options.memoization);
    // Describing a rejection tries alternatives that the recognizer rules out by their first byte.
    let cold = if options.memoization == Memoization::Everything {
        options.memoization
    } else {
        Memoization::Unanalysed
    };
    let cold_recursion = Recursion::new(&as_written);
    analysis::memoize(&mut as_written, &cold_recursion, cold);
    emit::Compiled { as_written, optimized, recursion, plan }
}
