//! The constructions of the theory, on the languages that blocks describe. It needs the `convert`
//! feature, and does what `tmg convert` does.
//!
//! ```
//! use tmg_codegen::convert::{Form, Language};
//!
//! let even = Language::parse(r#"schema even { pub S = A $; A = "aa" A / (); }"#, None)?;
//! let odd = even.complement()?.to(Form::Gts)?;
//! assert!(odd.to_string().starts_with("pub schema even {\n    pub S = if "));
//! # Ok::<(), tmg_codegen::Error>(())
//! ```

use std::fmt::{self, Display, Formatter};
use std::path::Path;

use crate::Error;
use crate::base::symbols::Alphabet;
use crate::kinds::bnf::Cfg;
use crate::kinds::pushdown::Automaton;
use crate::kinds::schema::{Schema, TooLarge};
use crate::theory::constructions::schema as birman;
use crate::theory::description::{Description, table};
use crate::tools::{EntryId, Grammars, on_large_stack};

/// What a `pub` rule accepts. It displays as a block of the notation, with the names of the block and
/// the rule that it comes from.
#[derive(Clone)]
pub struct Language {
    name: String,
    description: Description,
}

/// A way to describe a language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// A `schema` whose calls are all `A = B C / D`.
    Ts,
    /// A `schema` whose calls are all `A = if B then C else D`.
    Gts,
    /// Such a gTS with no failures but those of recognition.
    Reduced,
    /// A `schema` with calls of both kinds.
    Schema,
    /// A `bnf` block with no repetition and no groups.
    Bnf,
    /// A `pushdown` block.
    Pushdown,
}

/// A marked generalized sequential machine: it reads a symbol at a time, and writes a string for each
/// and for the end. It starts in state 0, and rejects where it has no move.
///
/// ```
/// use tmg_codegen::convert::{Gsm, Language};
///
/// let double = Gsm::new().on(0, 'x', 0, "aa").at_end(0, "");
/// let even = Language::parse(r#"schema even { pub S = "aa"* $; }"#, None)?;
/// let every_x = even.inverse_image(&double)?;
/// # Ok::<(), tmg_codegen::Error>(())
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Gsm(birman::Gsm);

impl Gsm {
    /// With no moves.
    pub fn new() -> Self {
        Self::default()
    }

    /// In the state `from`, it reads `symbol`, writes `output`, and goes to the state `to`. This replaces
    /// any earlier move of that state and symbol.
    pub fn on(mut self, from: usize, symbol: char, to: usize, output: &str) -> Self {
        self.0.moves.insert((from, symbol.into()), (to, output.chars().map(u32::from).collect()));
        self
    }

    /// If the input ends in this `state`, it writes `output`.
    pub fn at_end(mut self, state: usize, output: &str) -> Self {
        self.0.endings.insert(state, output.chars().map(u32::from).collect());
        self
    }
}

impl From<TooLarge> for Error {
    fn from(cause: TooLarge) -> Self {
        Self::plain(&String::from(cause))
    }
}

fn refusal(message: String) -> Error {
    Error::plain(&message)
}

impl Language {
    /// The language of a rule of some blocks. `rule` is `block::rule`, `rule` or `block`, and by default
    /// the first `pub` rule. Actions are left out.
    ///
    /// # Errors
    ///
    /// If the blocks have a fault, there is no such rule, or matching it needs Rust.
    pub fn parse(source: &str, rule: Option<&str>) -> Result<Self, Error> {
        on_large_stack(|| {
            let grammars = Grammars::new(Path::new("grammar.tmg"), source.as_bytes())
                .map_err(|error| Error::plain(&error.to_string()))?;
            if let Some(finding) = grammars.findings().iter().find(|finding| finding.is_error) {
                return Err(Error::report(grammars.render(finding, false)));
            }
            Self::of(&grammars, grammars.entry(rule).map_err(refusal)?)
        })
    }

    #[doc(hidden)]
    pub fn of(grammars: &Grammars, entry: EntryId) -> Result<Self, Error> {
        let description = match grammars.describe(entry).map_err(refusal)? {
            Description::Schema(schema) => Description::Schema(schema.to_binary()?),
            other => other,
        };
        Ok(Self { name: grammars.block(entry.block).name.ident.to_string(), description })
    }

    fn with(&self, description: Description) -> Self {
        Self { name: self.name.clone(), description }
    }

    fn with_schema(&self, schema: Schema) -> Self {
        self.with(Description::Schema(schema))
    }

    fn schema(&self) -> Result<Schema, Error> {
        Ok(self.description.schema(&self.name).map_err(refusal)?.to_binary()?)
    }

    fn cfg(&self) -> Result<Cfg, Error> {
        self.description.cfg(&self.name).map_err(refusal)
    }

    fn automaton(&self) -> Result<Automaton, Error> {
        self.description.automaton(&self.name).map_err(refusal)
    }

    fn is_context_free(&self) -> bool {
        !matches!(self.description, Description::Schema(_))
    }

    fn alphabet(&self) -> Alphabet {
        self.description.alphabet()
    }

    fn check_alphabet(&self, other: &Self) -> Result<(), Error> {
        if self.alphabet() == other.alphabet() {
            return Ok(());
        }
        Err(Error::plain(&format!(
            "of `{}` and `{}`, one reads `str` and one `[u8]`",
            self.name, other.name
        )))
    }

    /// Over bytes, a character stands for the byte of its code.
    fn check_symbols(&self, symbols: impl IntoIterator<Item = u32>) -> Result<(), Error> {
        let all = self.alphabet().all();
        match symbols.into_iter().find(|&symbol| !all.contains(symbol)) {
            Some(symbol) => Err(Error::plain(&format!(
                "`{}` reads bytes, and U+{symbol:04X} is none",
                self.name
            ))),
            None => Ok(()),
        }
    }

    /// The same language, in another form.
    ///
    /// # Errors
    ///
    /// If the theory has no such construction, or the result would be too large. The same goes for
    /// the other constructions.
    pub fn to(&self, form: Form) -> Result<Self, Error> {
        Ok(match form {
            Form::Ts => self.with_schema(self.schema()?.to_ts()?),
            Form::Gts => self.with_schema(self.schema()?.to_gts()?),
            Form::Reduced => self.with_schema(self.schema()?.reduced()?),
            Form::Schema => self.with_schema(self.schema()?),
            Form::Bnf => self.with(Description::Bnf(self.cfg()?, None)),
            Form::Pushdown => self.with(Description::Pushdown(self.automaton()?, None)),
        })
    }

    /// The strings that are not in the language. A deterministic automaton gives one, and anything else a
    /// schema.
    ///
    /// # Errors
    ///
    /// See [`Self::to`].
    pub fn complement(&self) -> Result<Self, Error> {
        if let Description::Pushdown(automaton, _) = &self.description {
            let table = table(automaton, &self.name).map_err(refusal)?;
            return Ok(self.with(Description::Pushdown(automaton.complement(&table)?, None)));
        }
        Ok(self.with_schema(self.schema()?.complement()?))
    }

    /// The strings that are in both. A context-free language and an automaton that never changes its stack
    /// give an automaton, and any other two a schema.
    ///
    /// # Errors
    ///
    /// See [`Self::to`].
    pub fn intersection(&self, other: &Self) -> Result<Self, Error> {
        self.check_alphabet(other)?;
        for (own, finite) in [(self, other), (other, self)] {
            if let Description::Pushdown(finite, _) = &finite.description
                && finite.is_finite()
                && own.is_context_free()
            {
                return Ok(
                    self.with(Description::Pushdown(own.automaton()?.intersection(finite)?, None))
                );
            }
        }
        Ok(self.with_schema(self.schema()?.intersection(&other.schema()?)?))
    }

    /// The strings that are in either. Two context-free languages give a `bnf` block, and any other two a
    /// schema.
    ///
    /// # Errors
    ///
    /// See [`Self::to`].
    pub fn union(&self, other: &Self) -> Result<Self, Error> {
        self.check_alphabet(other)?;
        if self.is_context_free() && other.is_context_free() {
            let either = || self.schema().ok()?.union(&other.schema().ok()?).ok();
            return Ok(self.with(Description::Bnf(self.cfg()?.union(&other.cfg()?), either())));
        }
        Ok(self.with_schema(self.schema()?.union(&other.schema()?)?))
    }

    /// The first mark and then a string of this language, or the second and one of the `other`.
    ///
    /// # Errors
    ///
    /// If the marks are equal. See also [`Self::to`].
    pub fn marked_union(&self, other: &Self, marks: [char; 2]) -> Result<Self, Error> {
        self.check_alphabet(other)?;
        self.check_symbols(marks.map(u32::from))?;
        if marks[0] == marks[1] {
            return Err(Error::plain("a marked union needs two different marks"));
        }
        Ok(self.with_schema(self.schema()?.marked_union(&other.schema()?, marks.map(u32::from))?))
    }

    /// Any number of the language's strings that do not hold the `mark`, each after that mark.
    ///
    /// # Errors
    ///
    /// See [`Self::to`].
    pub fn marked_star(&self, mark: char) -> Result<Self, Error> {
        self.check_symbols([mark.into()])?;
        Ok(self.with_schema(self.schema()?.marked_star(mark.into())?))
    }

    /// The strings for which a machine writes one of the language.
    ///
    /// # Errors
    ///
    /// If the machine's states and the suffixes of its outputs number more than 256. See also
    /// [`Self::to`].
    pub fn inverse_image(&self, Gsm(gsm): &Gsm) -> Result<Self, Error> {
        let outputs = gsm.moves.values().map(|(_, output)| output).chain(gsm.endings.values());
        self.check_symbols(
            outputs.flatten().copied().chain(gsm.moves.keys().map(|&(_, symbol)| symbol)),
        )?;
        if gsm.places().is_err() {
            return Err(Error::plain(
                "the machine has more than 256 states and suffixes of outputs",
            ));
        }
        Ok(self.with_schema(self.schema()?.inverse_image(gsm)?))
    }
}

impl Display for Language {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&self.description.print(&self.name))
    }
}
