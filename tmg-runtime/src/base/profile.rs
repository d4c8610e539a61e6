//! Counts of the work that a recognizer does.

use alloc::string::String;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::fmt;

/// Receives the counts of a run. Generated functions are generic over it, so a run that counts
/// nothing pays nothing.
pub trait Meter: Default {
    /// Whether the run may read input again where recognizing a whole input would not, and so needs
    /// more memo sites. A builder does, since it asks the recognizer about input before it reads
    /// it. So does `prefix`, which may skip blanks and then find that no token follows.
    const REREADS: bool = false;

    /// Charges steps and memo entries to a rule.
    fn add(&mut self, rule: usize, steps: usize, memo_entries: usize);
}

impl Meter for () {
    #[inline(always)]
    fn add(&mut self, _rule: usize, _steps: usize, _memo_entries: usize) {}
}

/// The meter of a builder or of `prefix`. It counts nothing.
#[derive(Default)]
pub struct Rereading;

impl Meter for Rereading {
    const REREADS: bool = true;

    #[inline(always)]
    fn add(&mut self, _rule: usize, _steps: usize, _memo_entries: usize) {}
}

/// The meter of a profile: the steps and the memo entries of each rule, by its number.
#[derive(Default)]
pub struct Tally(Vec<(usize, usize)>);

impl Meter for Tally {
    fn add(&mut self, rule: usize, steps: usize, memo_entries: usize) {
        if rule >= self.0.len() {
            self.0.resize(rule + 1, (0, 0));
        }
        let account = &mut self.0[rule];
        *account = (account.0.saturating_add(steps), account.1.saturating_add(memo_entries));
    }
}

/// The work done to recognize one input, from a rule's `profile` function.
///
/// The counts are those of the optimized recognizer, and do not depend on the machine. A profile
/// displays as a table.
///
/// ```
/// tmg::tmg! {
///     grammar list {
///         pub words = ['a'..='z']+ ++ ",";
///     }
/// }
///
/// let profile = list::words::profile("one,two,three");
/// assert!(profile.steps() < 20);
/// assert_eq!(profile.memo_entries(), 0);
/// assert_eq!(profile.rules()[0].name(), "words");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Profile {
    rules: Vec<RuleProfile>,
    error_steps: usize,
}

/// One rule's share of a [`Profile`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RuleProfile {
    name: String,
    steps: usize,
    memo_entries: usize,
}

impl Profile {
    // Inline, so that only a program that asks for a profile compiles the sort.
    #[inline]
    pub(crate) fn new(names: &[&str], tally: &Tally, error_steps: usize) -> Self {
        let mut rules: Vec<RuleProfile> = (names.iter().zip(&tally.0))
            .filter(|&(_, &(steps, _))| steps > 0)
            .map(|(&name, &(steps, memo_entries))| RuleProfile {
                name: name.into(),
                steps,
                memo_entries,
            })
            .collect();
        rules.sort_by_key(|rule| Reverse(rule.steps));
        Self { rules, error_steps }
    }

    /// The number of rule calls, loop turns and bytes scanned.
    #[must_use]
    pub fn steps(&self) -> usize {
        self.rules.iter().map(RuleProfile::steps).fold(0, usize::saturating_add)
    }

    /// The number of results stored for a later visit. It is zero unless input was reread.
    #[must_use]
    pub fn memo_entries(&self) -> usize {
        self.rules.iter().map(RuleProfile::memo_entries).sum()
    }

    /// The rules that ran, costliest first. A rule small enough to be merged into its callers
    /// counts as part of them.
    #[must_use]
    pub fn rules(&self) -> &[RuleProfile] {
        &self.rules
    }

    /// The steps that it took to find the error for a rejected input. Tests hold it to linear growth.
    #[doc(hidden)]
    #[must_use]
    pub fn error_steps(&self) -> usize {
        self.error_steps
    }
}

impl RuleProfile {
    /// The rule's name, as in the grammar.
    #[must_use]
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The rule's own steps, without those of the rules that it calls.
    #[must_use]
    pub fn steps(&self) -> usize {
        self.steps
    }

    /// The results stored for the rule and its loops.
    #[must_use]
    pub fn memo_entries(&self) -> usize {
        self.memo_entries
    }
}

impl fmt::Display for Profile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{:>12}  {:>12}  rule", "steps", "memo entries")?;
        for rule in &self.rules {
            writeln!(f, "{:>12}  {:>12}  {}", rule.steps, rule.memo_entries, rule.name)?;
        }
        write!(f, "{:>12}  {:>12}  (total)", self.steps(), self.memo_entries())
    }
}
