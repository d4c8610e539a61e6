//! The passes, in order. The macro, the build script and the command all come through here.

use std::collections::HashSet;

use proc_macro2::TokenStream;

use crate::base::diagnostic::Diagnostics;
use crate::base::symbols::Next;
use crate::check::{self, Checked};
use crate::emit;
use crate::ir::{Leaf, Lowering};
use crate::kinds::floyd::{self, Floyd};
use crate::kinds::model::{self, Model};
use crate::kinds::schema;
use crate::kinds::terms::Signature;
use crate::passes::analysis::{self, Memoization, Recursion};
use crate::passes::optimize;
use crate::passes::plan::{self, FloydPlan, Survey};
use crate::syntax::ast::Block;

/// How code is generated. Only tests turn anything off, to compare the results.
#[derive(Clone, Copy, Default)]
pub struct Options {
    pub unoptimized: bool,
    pub memoization: Memoization,
}

/// The Rust for a list of blocks. If they have errors, it holds only stubs.
pub fn generate(
    blocks: &[Block],
    runtime: &TokenStream,
    options: Options,
    diagnostics: &mut Diagnostics,
) -> TokenStream {
    let code = with_checked(blocks, diagnostics, |checked, floyds| {
        if let Some(loc) = check::size::excess(checked) {
            return Err(loc);
        }
        let survey = Survey::new(checked);
        let compiled = floyds
            .into_iter()
            .enumerate()
            .map(|(index, floyd)| compile(checked, &survey, index, floyd, options));
        Ok(blocks
            .iter()
            .zip(compiled)
            .map(|(block, compiled)| emit::block(checked, block, &compiled, runtime))
            .collect())
    });
    let code = code.and_then(|code| code.map_err(|loc| check::size::report(loc, diagnostics)).ok());
    code.unwrap_or_else(|| {
        let mut names = HashSet::new();
        let distinct =
            blocks.iter().filter(|block| names.insert(check::names::generated(&block.name.text)));
        distinct.map(|block| emit::stub(block, runtime)).collect()
    })
}

/// Runs the passes that can find a fault, and if there is no error then `work`, with the automaton of
/// each block that has one.
pub fn with_checked<T>(
    blocks: &[Block],
    diagnostics: &mut Diagnostics,
    work: impl for<'g> FnOnce(&Checked<'g>, Vec<Option<Floyd<'g>>>) -> T,
) -> Option<T> {
    let (mut grammar, unused) = check::expand(blocks, diagnostics);
    model::extract(blocks, &mut grammar, diagnostics);
    let checked = check::check(blocks, &grammar, &unused, diagnostics)?;
    let floyds =
        (0..blocks.len()).map(|index| floyd::build(&checked, index, diagnostics)).collect();
    (!diagnostics.has_errors()).then(|| work(&checked, floyds))
}

pub fn compile<'g>(
    checked: &Checked<'g>,
    survey: &Survey,
    block: usize,
    floyd: Option<Floyd<'g>>,
    options: Options,
) -> emit::Compiled<'g> {
    let mut lowering = Lowering::new(checked, block);
    let model = &checked.grammar.models[block];
    let signature =
        matches!(model, Model::Terms).then(|| Signature::new(checked, block, &mut lowering));
    let plan = plan::plan(checked, survey, block, floyd, &mut lowering);
    let mut as_written = lowering.program;
    let mut optimized = as_written.clone();
    let mut memoization = options.memoization;
    if let Model::Schema(own) = model {
        schema::lower(own, block, &mut optimized);
        // The analysis of revisits takes it that no rule calls itself with nothing read.
        if memoization == Memoization::Analysed {
            memoization = Memoization::Unanalysed;
        }
    }
    // Of the leaves, only those of a lexer can have a part in a rejection.
    let lexer = plan
        .floyd
        .iter()
        .flat_map(FloydPlan::lexer_rules)
        .chain(signature.iter().flat_map(Signature::leaves));
    as_written.leaves = lexer
        .map(|rule| Leaf { rule, follow: Next::ALL, is_reread: true, is_only_in_builders: false })
        .collect();
    if !options.unoptimized {
        optimize::optimize(&mut optimized);
    }
    let recursion = Recursion::new(&optimized);
    let memos = analysis::memoize(&mut optimized, &recursion, memoization);
    // Describing a rejection tries alternatives that the recognizer rules out by their first byte.
    let cold = if options.memoization == Memoization::Everything {
        options.memoization
    } else {
        Memoization::Unanalysed
    };
    let cold_recursion = Recursion::new(&as_written);
    analysis::memoize(&mut as_written, &cold_recursion, cold);
    emit::Compiled { block, as_written, optimized, recursion, plan, signature, memos }
}
