//! Reads and checks a file, and gives access to its blocks and to what was found wrong with them.

use std::any::Any;
use std::path::{Path, PathBuf};

use super::{hazards, macro_calls};
use crate::base::diagnostic::{Diagnostics, Loc};
use crate::base::files::{File, NotText};
use crate::driver::build::report::{Finding, range};
use crate::driver::build::source::Source;
use crate::driver::pipeline;
use crate::kinds::schema::Schema;
use crate::kinds::{Job, Model};
use crate::passes::Options;
use crate::syntax::ast::{Attributes, Block};

/// A grammar file or a Rust file, with all that it imports.
///
/// If it [has errors](Self::has_errors), only its findings and its files may be used.
pub struct Grammars {
    pub(super) source: Source,
    /// A *unit* is the blocks that are compiled together, and so can call one another. A grammar
    /// file is one unit, and a Rust file has one for each `tmg!` call.
    pub(super) units: Vec<Vec<Block>>,
    proofs: Vec<String>,
}

/// A block of some [`Grammars`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct BlockId {
    pub(super) unit: usize,
    /// The block's place in its unit.
    pub(super) index: usize,
}

impl Grammars {
    /// Reads and checks `bytes`, which are the contents of the file at `path`.
    pub fn new(path: &Path, bytes: &[u8]) -> Result<Self, NotText> {
        let mut file = File::new(path, bytes)?;
        let is_rust =
            path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("rs"));
        if is_rust {
            // Imports start at the folder of the file's path, and a macro's start at its package.
            file.path = macro_calls::package_root(path).join("tmg!");
        }
        let mut source = Source::new(file);
        let tokens = source.tokenize(0);
        let mut units = Vec::new();
        let mut proofs = Vec::new();
        for tokens in if is_rust { macro_calls::find(tokens) } else { vec![tokens] } {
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
            units.push(blocks);
        }
        Ok(Self { source, units, proofs })
    }

    /// Reads and checks a grammar that is in no file. Reports call it `grammar.tmg`.
    pub(super) fn of_text(text: &str) -> Result<Self, NotText> {
        Self::new(Path::new("grammar.tmg"), text.as_bytes())
    }

    /// The errors and the warnings.
    pub fn findings(&self) -> &[Finding] {
        &self.source.findings
    }

    pub fn has_errors(&self) -> bool {
        self.source.has_errors()
    }

    /// The report on the first error, if there is one, without colours.
    pub(super) fn first_error(&self) -> Option<String> {
        let error = self.findings().iter().find(|finding| finding.is_error)?;
        Some(self.render(error, false))
    }

    /// The report on a finding, with the lines of the source that it is about.
    pub fn render(&self, finding: &Finding, is_styled: bool) -> String {
        finding.with_snippet(&self.source.files, is_styled)
    }

    /// Sentences that say which kinds of failure each schema certainly lacks.
    pub fn proofs(&self) -> &[String] {
        &self.proofs
    }

    /// The files that were imported, directly or by way of others.
    pub fn imports(&self) -> &[PathBuf] {
        &self.source.imports
    }

    /// The file that has this number in a location. Number 0 is the one that was given.
    pub fn file(&self, number: usize) -> &File {
        &self.source.files.0[number]
    }

    /// The source text at a location.
    pub fn text(&self, loc: Loc) -> &str {
        self.file(loc.file).text.get(range(loc)).unwrap_or_default()
    }

    /// The doc comments of a rule or a block, as one text.
    pub fn docs(&self, attributes: &Attributes) -> String {
        let lines =
            attributes.docs.iter().filter_map(|doc| syn::parse2::<syn::LitStr>(doc.clone()).ok());
        lines.map(|line| line.value()).collect::<Vec<String>>().join("\n")
    }

    pub fn blocks(&self) -> impl Iterator<Item = (BlockId, &Block)> {
        self.units.iter().enumerate().flat_map(|(unit, blocks)| {
            blocks.iter().enumerate().map(move |(index, block)| (BlockId { unit, index }, block))
        })
    }

    pub fn block(&self, id: BlockId) -> &Block {
        &self.units[id.unit][id.index]
    }

    /// The block that `name` means in a call from the block `from`.
    pub fn neighbour(&self, from: BlockId, name: &str) -> Option<BlockId> {
        let index = self.units[from.unit].iter().position(|block| block.name.text == name)?;
        Some(BlockId { index, ..from })
    }

    /// Runs `work` on the model of a block and the job of compiling it. A job borrows from the
    /// syntax trees, so it cannot be stored beside them, and the unit is checked again each time.
    pub(super) fn with_job<T>(
        &self,
        id: BlockId,
        work: impl FnOnce(&dyn Model, &Job<'_>) -> T,
    ) -> T {
        let blocks = &self.units[id.unit];
        let result = pipeline::check(blocks, &mut Diagnostics::default(), |sound, _| {
            work(&*sound.models[id.index], &sound.job(id.index, Options::default()))
        });
        result.expect("the grammar has no errors")
    }
}

/// The model of a block, if its kind is the one that has models of type `M`.
pub fn model_as<M: Model>(model: &dyn Model) -> Option<&M> {
    (model as &dyn Any).downcast_ref()
}
