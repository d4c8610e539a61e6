//! What the `tmg` command needs of the generator. It changes without notice.
//!
//! Use it all inside one [`on_large_stack`].

pub mod convert;
mod describe;
mod hazards;
mod import;
mod macro_calls;
mod matrix;
mod parser;
mod sample;
mod trace;

use std::any::Any;
use std::ops::Range;
use std::path::{Path, PathBuf};

pub use import::import;
pub use matrix::{MatrixCell, RecognitionMatrix};
pub use parser::InterpretedParser;
use proc_macro2::TokenStream;
pub use sample::Sampler;
pub use tmg_runtime::__private::{MAX_CONFIGURATIONS, NeedsRust, Parse, Trace};
use tmg_runtime::FloydTables;

use crate::base::diagnostic;
use crate::base::diagnostic::{Diagnostics, Loc};
pub use crate::base::files::{File, NotText, printable};
pub use crate::base::symbols::Alphabet;
pub use crate::driver::build::on_large_stack;
pub use crate::driver::build::report::Finding;
use crate::driver::build::report::range;
use crate::driver::build::source::Source;
use crate::driver::build::translation::{format, runtime_path};
use crate::driver::build::version_check::route_through_imports;
pub use crate::driver::build::writing::{is_same_file, write_file};
use crate::driver::pipeline;
use crate::kinds::floyd::{self, FloydModel};
use crate::kinds::kind::tools::{Interpretation, Request};
pub use crate::kinds::pushdown::syntax::{WrittenAutomaton, WrittenMove};
use crate::kinds::schema::Schema;
pub use crate::kinds::schema::syntax::OutcomeForm;
pub use crate::kinds::terms::syntax::WrittenSignature;
use crate::kinds::{Job, Model};
use crate::passes::Options;
pub use crate::syntax::ast;

/// A grammar file or a Rust file, with all that it imports.
pub struct Grammars {
    source: Source,
    /// The blocks of the grammar file, or of each macro call.
    units: Vec<Vec<ast::Block>>,
    proofs: Vec<String>,
}

/// A block of some [`Grammars`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct BlockId {
    unit: usize,
    block: usize,
}

/// A `pub` rule, by its place among those of its block.
#[derive(Clone, Copy)]
pub struct EntryId {
    pub block: BlockId,
    entry: usize,
}

/// Runs `work` with an interpreter of the first `pub` rule of a sound grammar.
pub fn interpret<T>(
    source: &str,
    work: impl FnOnce(&InterpretedParser<'_>) -> T,
) -> Result<T, String> {
    let grammars = Grammars::new(Path::new("grammar.tmg"), source.as_bytes())
        .map_err(|error| error.to_string())?;
    match grammars.findings().iter().find(|finding| finding.is_error) {
        Some(finding) => Err(grammars.render(finding, false)),
        None => grammars.with_parser(grammars.entry(None)?, false, work),
    }
}

impl Grammars {
    /// Reads and checks the `bytes` of a file.
    pub fn new(path: &Path, bytes: &[u8]) -> Result<Self, NotText> {
        let mut file = File::new(path, bytes)?;
        let is_rust =
            path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("rs"));
        if is_rust {
            file.path = macro_calls::package_root(path).join("tmg!");
        }
        let mut source = Source::new(file);
        let tokens = source.tokenize(0);
        let units = if is_rust { macro_calls::find(tokens) } else { vec![tokens] };
        let mut proofs = Vec::new();
        let read = |tokens: TokenStream| {
            let mut diagnostics = Diagnostics::default();
            source.files.begin_unit();
            let blocks = pipeline::parse(tokens, &mut source, &mut diagnostics);
            let mut warnings = Diagnostics::default();
            pipeline::check(&blocks, &mut diagnostics, |sound, _| {
                for (index, model) in sound.models.iter().enumerate() {
                    if let Some(schema) = model_as::<Schema>(&**model) {
                        proofs.extend(hazards::check(&blocks, index, schema, &mut warnings));
                    }
                }
            });
            source.add(warnings);
            source.add(diagnostics);
            blocks
        };
        let units = units.into_iter().map(read).collect();
        Ok(Self { source, units, proofs })
    }

    /// The errors and lints. If there is an error, nothing but these and the files can be used.
    pub fn findings(&self) -> &[Finding] {
        &self.source.findings
    }

    /// A sentence on each schema that certainly lacks some kind of failure.
    pub fn proofs(&self) -> &[String] {
        &self.proofs
    }

    /// The files that were imported, directly or by way of others.
    pub fn imports(&self) -> &[PathBuf] {
        &self.source.imports
    }

    pub fn has_errors(&self) -> bool {
        self.source.has_errors()
    }

    pub fn render(&self, finding: &Finding, is_styled: bool) -> String {
        finding.with_snippet(&self.source.files, is_styled)
    }

    pub fn file(&self, number: usize) -> &File {
        &self.source.files.0[number]
    }

    /// The text of something, as it is written.
    pub fn text(&self, loc: Loc) -> &str {
        let span: Range<usize> = range(loc);
        self.file(loc.file).text.get(span).unwrap_or_default()
    }

    /// The doc comments of a rule or a block.
    pub fn docs(&self, attributes: &ast::Attributes) -> String {
        let lines =
            attributes.docs.iter().filter_map(|doc| syn::parse2::<syn::LitStr>(doc.clone()).ok());
        lines.map(|line| line.value()).collect::<Vec<String>>().join("\n")
    }

    pub fn blocks(&self) -> impl Iterator<Item = (BlockId, &ast::Block)> {
        let of_unit = |(unit, blocks)| {
            (0..).zip(blocks).map(move |(block, own)| (BlockId { unit, block }, own))
        };
        self.units.iter().enumerate().flat_map(of_unit)
    }

    pub fn block(&self, id: BlockId) -> &ast::Block {
        &self.units[id.unit][id.block]
    }

    /// The block of this name that the block `from` sees.
    pub fn neighbour(&self, from: BlockId, name: &str) -> Option<BlockId> {
        let block = self.units[from.unit].iter().position(|block| block.name.text == name)?;
        Some(BlockId { block, ..from })
    }

    /// The `pub` rule that `name` stands for, as `block::rule`, `rule` or `block`; or else the first.
    pub fn entry(&self, name: Option<&str>) -> Result<EntryId, String> {
        let mut all: Vec<(EntryId, &str, &str)> = Vec::new();
        for (block, own) in self.blocks() {
            let rules = own.rules.iter().filter(|rule| rule.is_entry()).enumerate();
            all.extend(rules.map(|(entry, rule)| {
                (EntryId { block, entry }, &*own.name.text, &*rule.name.text)
            }));
        }
        let Some(&(first, ..)) = all.first() else {
            return Err(format!("`{}` has no `pub` rule to start from", self.file(0).name));
        };
        let Some(name) = name else { return Ok(first) };
        // That is how an imported RFC spells it.
        let name = &*name.replace('-', "_");
        let find = |is_named: &dyn Fn(&str, &str) -> bool| {
            all.iter().find(|(_, block, rule)| is_named(block, rule))
        };
        let found =
            find(&|block, rule| name == rule || name.split_once("::") == Some((block, rule)));
        found.or_else(|| find(&|block, _| name == block)).map(|&(id, ..)| id).ok_or_else(|| {
            let names: Vec<String> =
                all.iter().map(|(_, block, rule)| format!("{block}::{rule}")).collect();
            let hint = match diagnostic::nearest(
                name,
                names.iter().map(String::as_str).chain(all.iter().map(|&(.., rule)| rule)),
            ) {
                Some(similar) => format!("did you mean `{similar}`?"),
                None => format!("there are `{}`", names.join("`, `")),
            };
            format!("there is no `pub` rule `{name}`; {hint}")
        })
    }

    /// The name of a `pub` rule, as `block::rule`, if its block has others too.
    pub fn among_several(&self, id: EntryId) -> Option<String> {
        let block = self.block(id.block);
        let entries: Vec<&ast::Rule> = block.rules.iter().filter(|rule| rule.is_entry()).collect();
        (entries.len() > 1).then(|| format!("{}::{}", block.name.text, entries[id.entry].name.text))
    }

    /// Rust source to check in. rustfmt leaves it alone, so it stays as it was generated.
    pub fn generate(mut self, runtime: &str) -> Result<String, String> {
        let runtime = runtime_path(runtime)?;
        let version_check = route_through_imports(self.units.iter_mut().flatten(), &runtime);
        let mut code = TokenStream::new();
        for blocks in &self.units {
            let mut diagnostics = Diagnostics::default();
            let unit = pipeline::generate(blocks, &runtime, Options::default(), &mut diagnostics);
            if let Some(error) = diagnostics.into_sorted().into_iter().find(|own| own.is_error) {
                return Err(Finding::from(error).one_line(&self.source.files));
            }
            // Each block is one item, which ends with its braces.
            let mut is_first = true;
            for token in unit {
                code.extend(is_first.then(|| quote::quote!(#[rustfmt::skip])));
                is_first = matches!(&token, proc_macro2::TokenTree::Group(group) if group.delimiter() == proc_macro2::Delimiter::Brace);
                code.extend([token]);
            }
        }
        format(&version_check, code, &self.file(0).name)
    }

    /// The machine of a block, its bound, and why each memoized rule is so.
    pub fn explain(&self, id: BlockId) -> String {
        let block = self.block(id);
        let rows = match block.rules.iter().any(ast::Rule::is_entry) {
            true => self.with_job(id, |model, job| model.explain(job)),
            false => vec![("machine", "none of its own, since no rule is `pub`".into())],
        };
        let title = format!("{} {}", block.dialect.word, block.name.text);
        rows.into_iter().fold(title, |text, (label, row)| format!("{text}\n  {label:9} {row}"))
    }

    /// Runs `work` on the tables of a block, if it has any, and the rules of each class of operands.
    pub fn with_tables<T>(
        &self,
        id: BlockId,
        work: impl FnOnce(FloydTables<'_>, &[Vec<&str>]) -> T,
    ) -> Option<T> {
        if !self.block(id).rules.iter().any(ast::Rule::is_entry) {
            return None;
        }
        self.with_job(id, |model, job| {
            Some(floyd::tools::with_tables(model_as::<FloydModel>(model)?.floyd(), job, work))
        })
    }

    /// Runs `work` with an interpreter of a rule. One that `is_traced` is slower.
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
        let mut work = Some(work);
        let mut result = None;
        self.with_job(id.block, |model, job| {
            let work = &mut |interpretation: Interpretation<'_>| {
                result = work
                    .take()
                    .map(|work| work(&InterpretedParser::new(interpretation, job, self, id)));
            };
            model.interpret(job, &mut Request { entry: id.entry, is_traced, work });
        });
        Ok(result.expect("every kind of block answers a request"))
    }

    fn with_job<T>(&self, id: BlockId, work: impl FnOnce(&dyn Model, &Job<'_>) -> T) -> T {
        let made =
            pipeline::check(&self.units[id.unit], &mut Diagnostics::default(), |sound, _| {
                work(&*sound.models[id.block], &sound.job(id.block, Options::default()))
            });
        made.expect("the grammar has no errors")
    }
}

/// The model of a block, if its kind is the one that has models of type `M`.
fn model_as<M: Model>(model: &dyn Model) -> Option<&M> {
    (model as &dyn Any).downcast_ref()
}
