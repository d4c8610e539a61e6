//! Faults in a grammar. Every pass adds to one collector, so that a run reports them all.

use proc_macro2::Span;

/// A stretch of tokens. Stable Rust cannot join or compare spans, so this keeps both ends and the
/// rank of the first in the source.
#[derive(Clone, Copy, Debug)]
pub struct Loc {
    /// Not zero in an imported file.
    pub file: usize,
    pub rank: usize,
    pub first: Span,
    pub last: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Allow,
    Warn,
    Deny,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lint {
    UnusedRule,
    ShadowedAlternative,
    UnusedAction,
    GreedyRepetition,
    SplitToken,
    SubroutineFailure,
    EndFailure,
    LoopFailure,
}

impl Lint {
    pub const ALL: [Self; 8] = [
        Self::UnusedRule,
        Self::ShadowedAlternative,
        Self::UnusedAction,
        Self::GreedyRepetition,
        Self::SplitToken,
        Self::SubroutineFailure,
        Self::EndFailure,
        Self::LoopFailure,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::UnusedRule => "unused_rule",
            Self::ShadowedAlternative => "shadowed_alternative",
            Self::UnusedAction => "unused_action",
            Self::GreedyRepetition => "greedy_repetition",
            Self::SplitToken => "split_token",
            Self::SubroutineFailure => "subroutine_failure",
            Self::EndFailure => "end_failure",
            Self::LoopFailure => "loop_failure",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub loc: Loc,
    /// What is wrong, in lower case.
    pub message: String,
    /// The places in the same file that take part in it, and how.
    pub notes: Vec<(Loc, String)>,
    /// What to write instead.
    pub help: Option<String>,
    pub lint: Option<Lint>,
    pub is_error: bool,
}

impl Diagnostic {
    pub fn note(&mut self, loc: Loc, note: String) -> &mut Self {
        self.notes.push((loc, note));
        self
    }

    pub fn help(&mut self, help: impl Into<String>) {
        self.help = Some(help.into());
    }
}

/// The most faults that one run shows. Each costs time in the size of the grammar.
pub const MAX_SHOWN: usize = 100;

#[derive(Default)]
pub struct Diagnostics(Vec<Diagnostic>);

impl Diagnostics {
    pub fn error(&mut self, loc: Loc, message: impl Into<String>) -> &mut Diagnostic {
        let index = self.0.len();
        self.0.push(Diagnostic {
            loc,
            message: message.into(),
            notes: Vec::new(),
            help: None,
            lint: None,
            is_error: true,
        });
        &mut self.0[index]
    }

    pub fn lint(&mut self, lint: Lint, level: Level, loc: Loc, message: String, help: String) {
        if level != Level::Allow {
            let is_error = level == Level::Deny;
            let (notes, help, lint) = (Vec::new(), Some(help), Some(lint));
            self.0.push(Diagnostic { loc, message, notes, help, lint, is_error });
        }
    }

    pub fn error_count(&self) -> usize {
        self.0.iter().filter(|diagnostic| diagnostic.is_error).count()
    }

    pub fn has_errors(&self) -> bool {
        self.error_count() > 0
    }

    /// Whether further faults are unlikely to be shown, and so need no costly help.
    pub fn is_full(&self) -> bool {
        self.0.len() > MAX_SHOWN
    }

    /// In the order of the source. A fault in a template is found in each use, and reported once.
    pub fn into_sorted(mut self) -> Vec<Diagnostic> {
        self.0.sort_by(|a, b| {
            (a.loc.file, a.loc.rank, &a.message).cmp(&(b.loc.file, b.loc.rank, &b.message))
        });
        self.0.dedup_by(|a, b| {
            (a.loc.file, a.loc.rank, &a.message) == (b.loc.file, b.loc.rank, &b.message)
        });
        let (hidden, mut warnings) =
            (self.0.len().saturating_sub(MAX_SHOWN), MAX_SHOWN.saturating_sub(self.error_count()));
        self.0.retain(|own| {
            let is_shown = own.is_error || warnings > 0;
            warnings = warnings.saturating_sub(usize::from(!own.is_error));
            is_shown
        });
        self.0.truncate(MAX_SHOWN);
        if let Some(last) = self.0.last_mut().filter(|_| hidden > 0) {
            last.message += &format!(" (and {hidden} more that are not shown)");
        }
        self.0
    }
}

/// The candidate that `name` is most likely a slip for.
pub fn nearest<'c>(name: &str, candidates: impl IntoIterator<Item = &'c str>) -> Option<&'c str> {
    let name = name.to_lowercase();
    let limit = (name.chars().count() / 3).max(1);
    candidates
        .into_iter()
        .filter(|candidate| candidate.len().abs_diff(name.len()) <= 4 * limit)
        .map(|candidate| (strsim::osa_distance(&name, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= limit && distance < name.chars().count())
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}
