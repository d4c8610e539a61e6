//! Faults in a grammar, where a *fault* is an error or a warning. Every pass adds to one collector,
//! so that a run reports them all.

use proc_macro2::Span;

use super::collections::sort_by;
pub use super::spelling::did_you_mean;

/// Where a stretch of tokens stands in the source. Stable Rust can neither join nor compare spans, so
/// this keeps the spans of both ends, and a number to order by.
#[derive(Clone, Copy, Debug)]
pub struct Loc {
    /// The number of the file: 0 for the grammar file or macro call itself, and more for an import.
    pub file: usize,
    /// How many tokens of that file come before the first of the stretch.
    pub rank: usize,
    pub first: Span,
    pub last: Span,
}

/// What a lint does, as set by `#[allow]`, `#[warn]` or `#[deny]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Allow,
    Warn,
    Deny,
}

/// A kind of thing that compiles, but is probably a mistake. The manual describes each.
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

/// An error or a warning about a grammar.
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
    /// Two diagnostics with the same place and message are one fault.
    fn identity(&self) -> (usize, usize, &str) {
        (self.loc.file, self.loc.rank, &self.message)
    }

    pub fn note(&mut self, loc: Loc, note: String) -> &mut Self {
        self.notes.push((loc, note));
        self
    }

    pub fn help(&mut self, help: impl Into<String>) {
        self.help = Some(help.into());
    }
}

/// The most faults that one run shows. Finding the help for one can take a search of the whole grammar.
pub const MAX_SHOWN: usize = 100;

/// What to add to the last message that is shown, when `hidden` further faults are left out.
pub fn not_shown(hidden: usize) -> String {
    format!(" (and {hidden} more that are not shown)")
}

/// The faults found so far.
#[derive(Default)]
pub struct Diagnostics(Vec<Diagnostic>);

impl Diagnostics {
    /// Adds an error, and returns it so that the caller can add notes and help.
    pub fn error(&mut self, loc: Loc, message: impl Into<String>) -> &mut Diagnostic {
        self.add(loc, message.into())
    }

    pub fn lint(&mut self, lint: Lint, level: Level, loc: Loc, message: String, help: String) {
        if level != Level::Allow {
            let diagnostic = self.add(loc, message);
            diagnostic.help = Some(help);
            diagnostic.lint = Some(lint);
            diagnostic.is_error = level == Level::Deny;
        }
    }

    fn add(&mut self, loc: Loc, message: String) -> &mut Diagnostic {
        let index = self.0.len();
        self.0.push(Diagnostic {
            loc,
            message,
            notes: Vec::new(),
            help: None,
            lint: None,
            is_error: true,
        });
        &mut self.0[index]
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

    /// The faults to show, in the order of the source. If there are too many, errors go before warnings.
    pub fn into_sorted(mut self) -> Vec<Diagnostic> {
        sort_by(&mut self.0, &|a, b| a.identity().cmp(&b.identity()));
        // A fault in a template is found in each of its uses, and should be shown once.
        self.0.dedup_by(|a, b| a.identity() == b.identity());
        let hidden = self.0.len().saturating_sub(MAX_SHOWN);
        let mut room_for_warnings = MAX_SHOWN.saturating_sub(self.error_count());
        let mut shown = Vec::new();
        for diagnostic in self.0 {
            if shown.len() < MAX_SHOWN && (diagnostic.is_error || room_for_warnings > 0) {
                room_for_warnings -= usize::from(!diagnostic.is_error);
                shown.push(diagnostic);
            }
        }
        if hidden > 0
            && let Some(last) = shown.last_mut()
        {
            last.message += &not_shown(hidden);
        }
        shown
    }
}
