//! Converts the language of a block into another form, and combines languages, as `tmg convert`
//! does. This module needs the `convert` feature.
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
use std::sync::Arc;

use crate::Error;
use crate::kinds::bnf::Cfg;
use crate::kinds::pushdown::Pda;
use crate::kinds::schema::{Schema, TooLarge};
use crate::theory::constructions::schema::Transducer;
use crate::theory::description::{Description, deterministic_table};
use crate::tools::{EntryId, Grammars, on_large_stack};

/// The set of inputs that a `pub` rule accepts. It displays as a block of the notation, which has
/// the names of the block and the rule that it comes from.
#[derive(Clone)]
pub struct Language {
    /// The name of the block.
    name: String,
    description: Description,
    /// If this is a union of context-free languages, how to build its schema, should one be asked
    /// for. It is in postfix, so that a long chain of unions needs no recursion.
    union_steps: Vec<UnionStep>,
}

#[derive(Clone)]
enum UnionStep {
    /// Pushes the schema of a language that is no such union itself.
    Operand(Arc<Language>),
    /// Replaces the two latest schemata by their union.
    Unite,
}

/// A way to describe a language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// A TS: a `schema` whose rules are terminal, or of the form `A = B C / D`.
    Ts,
    /// A gTS: a `schema` whose rules are terminal, or of the form `A = if B then C else D`.
    Gts,
    /// A gTS that has no failures but those of recognition.
    Reduced,
    /// A `schema` that may have the rules of both a TS and a gTS.
    Schema,
    /// A `bnf` block with no repetition and no groups.
    Bnf,
    /// A `pushdown` block.
    Pushdown,
}

/// A marked generalized sequential machine: it reads a symbol at a time, and writes a string for
/// each and for the end. It starts in state 0, and rejects where it has no move.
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
pub struct Gsm(Transducer);

impl Gsm {
    /// A machine with no moves, which rejects every input.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a move: in the state `from`, the machine reads `symbol`, writes `output`, and goes to
    /// the state `to`. This replaces any earlier move of that state and symbol.
    pub fn on(mut self, from: usize, symbol: char, to: usize, output: &str) -> Self {
        self.0.moves.insert((from, symbol.into()), (to, output.chars().map(u32::from).collect()));
        self
    }

    /// Lets the input end in this `state`. The machine then writes `output`.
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
    /// The language of a `pub` rule of the blocks in `source`. `rule` names it as `block::rule`,
    /// `rule` or `block`; by default it is the first. Actions are left out.
    ///
    /// # Errors
    ///
    /// If the blocks have a fault, there is no such rule, or matching it needs Rust.
    pub fn parse(source: &str, rule: Option<&str>) -> Result<Self, Error> {
        on_large_stack(|| {
            let grammars = Grammars::of_text(source).map_err(|error| refusal(error.to_string()))?;
            if let Some(report) = grammars.first_error() {
                return Err(Error::report(report));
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
        let name = grammars.block(entry.block).name.ident.to_string();
        Ok(Self { name, description, union_steps: Vec::new() })
    }

    /// The result of a construction, which keeps the name of this language.
    fn with(&self, description: Description) -> Self {
        Self { name: self.name.clone(), description, union_steps: Vec::new() }
    }

    fn with_schema(&self, schema: Schema) -> Self {
        self.with(Description::Schema(schema))
    }

    fn with_automaton(&self, automaton: Pda) -> Self {
        self.with(Description::Pushdown(automaton, None))
    }

    fn schema(&self) -> Result<Schema, Error> {
        match self.schema_of_union() {
            Some(schema) => Ok(schema),
            None => Ok(self.description.schema(&self.name).map_err(refusal)?.to_binary()?),
        }
    }

    /// Follows the `union_steps`. Gives `None` if there are none, or if one of them fails.
    fn schema_of_union(&self) -> Option<Schema> {
        let mut schemata: Vec<Schema> = Vec::new();
        for step in &self.union_steps {
            let schema = match step {
                UnionStep::Operand(language) => language.schema().ok()?,
                UnionStep::Unite => {
                    let second = schemata.pop()?;
                    schemata.pop()?.union(&second).ok()?.to_binary().ok()?
                }
            };
            schemata.push(schema);
        }
        schemata.pop()
    }

    /// The steps that push the schema of this language.
    fn as_union_operand(&self) -> Vec<UnionStep> {
        if self.union_steps.is_empty() {
            vec![UnionStep::Operand(Arc::new(self.clone()))]
        } else {
            self.union_steps.clone()
        }
    }

    fn cfg(&self) -> Result<Cfg, Error> {
        self.description.cfg(&self.name).map_err(refusal)
    }

    fn automaton(&self) -> Result<Pda, Error> {
        self.description.automaton(&self.name).map_err(refusal)
    }

    fn is_context_free(&self) -> bool {
        !matches!(self.description, Description::Schema(_))
    }

    fn check_alphabet(&self, other: &Self) -> Result<(), Error> {
        if self.description.alphabet() == other.description.alphabet() {
            return Ok(());
        }
        Err(refusal(format!(
            "of `{}` and `{}`, one reads `str` and one `[u8]`",
            self.name, other.name
        )))
    }

    /// Checks that marks, or the symbols of a [`Gsm`], are in the alphabet. They are given as
    /// characters, so for a block over bytes their codes must be below 256.
    fn check_symbols(&self, symbols: impl IntoIterator<Item = u32>) -> Result<(), Error> {
        let all = self.description.alphabet().all();
        match symbols.into_iter().find(|&symbol| !all.contains(symbol)) {
            Some(symbol) => {
                Err(refusal(format!("`{}` reads bytes, and U+{symbol:04X} is none", self.name)))
            }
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
            Form::Pushdown => self.with_automaton(self.automaton()?),
        })
    }

    /// The strings that are not in the language. For a deterministic automaton the result is one
    /// too, and for anything else it is a schema.
    ///
    /// # Errors
    ///
    /// See [`Self::to`].
    pub fn complement(&self) -> Result<Self, Error> {
        if let Description::Pushdown(automaton, _) = &self.description {
            let table = deterministic_table(automaton, &self.name).map_err(refusal)?;
            return Ok(self.with_automaton(automaton.complement(&table)?));
        }
        Ok(self.with_schema(self.schema()?.complement()?))
    }

    /// The strings that are in both. A context-free language and an automaton that never changes
    /// its stack give an automaton, and any other two a schema.
    ///
    /// # Errors
    ///
    /// See [`Self::to`].
    pub fn intersection(&self, other: &Self) -> Result<Self, Error> {
        self.check_alphabet(other)?;
        for (language, finite) in [(self, other), (other, self)] {
            if let Description::Pushdown(finite, _) = &finite.description
                && finite.is_finite()
                && language.is_context_free()
            {
                return Ok(self.with_automaton(language.automaton()?.intersection(finite)?));
            }
        }
        Ok(self.with_schema(self.schema()?.intersection(&other.schema()?)?))
    }

    /// The strings that are in either. Two context-free languages give a `bnf` block, and any other
    /// two a schema.
    ///
    /// # Errors
    ///
    /// See [`Self::to`].
    pub fn union(&self, other: &Self) -> Result<Self, Error> {
        self.check_alphabet(other)?;
        if self.is_context_free() && other.is_context_free() {
            let mut union = self.with(Description::Bnf(self.cfg()?.union(&other.cfg()?), None));
            union.union_steps =
                [self.as_union_operand(), other.as_union_operand(), vec![UnionStep::Unite]]
                    .concat();
            return Ok(union);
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

    /// Any number of strings of this language, each with the `mark` before it and none inside it.
    ///
    /// # Errors
    ///
    /// See [`Self::to`].
    pub fn marked_star(&self, mark: char) -> Result<Self, Error> {
        self.check_symbols([mark.into()])?;
        Ok(self.with_schema(self.schema()?.marked_star(mark.into())?))
    }

    /// The inputs for which a machine writes a string of this language.
    ///
    /// # Errors
    ///
    /// If the machine's states and the suffixes of its outputs number more than 256. See also
    /// [`Self::to`].
    pub fn inverse_image(&self, Gsm(gsm): &Gsm) -> Result<Self, Error> {
        let outputs = gsm.moves.values().map(|(_, output)| output).chain(gsm.endings.values());
        self.check_symbols(outputs.flatten().copied())?;
        self.check_symbols(gsm.moves.keys().map(|&(_, symbol)| symbol))?;
        if gsm.backlogs().is_err() {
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
