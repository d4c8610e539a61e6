//! What the generated functions of a `pub` rule call.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::chart::{Chart, EarleyFault};
use super::derivation::Derivation;
use super::{EarleyGrammar, Next};
use crate::base::profile::{Meter, Profile, Tally};
use crate::error::{END_OF_INPUT, Error, ErrorKind, Found, Locator};
use crate::tree::Tree;

/// A tree whose rules go by their names.
#[cfg(feature = "interpreter")]
type NamedTree<'i, I> = Tree<'i, &'static str, I>;
/// The tree of a second derivation, and where it parts from the first.
#[cfg(feature = "interpreter")]
type Ambiguity<'i, I> = (NamedTree<'i, I>, Error);

/// A `pub` rule: its grammar, and the first dot of an extra alternative that only calls the rule.
#[derive(Clone, Copy)]
pub struct EarleyStart<'g>(pub &'g EarleyGrammar<'g>, pub u32);

impl EarleyStart<'_> {
    /// Whether the input is in the language, and within the limit on work.
    #[inline]
    #[must_use]
    pub fn matches(self, input: &[u8]) -> bool {
        Chart::<false>::new(self.0).run(self.1, input, None).is_ok()
    }

    /// Like [`Self::matches`], with an error that says why not.
    #[inline]
    pub fn recognize(self, input: &[u8]) -> Result<(), Error> {
        let ended = Chart::<false>::new(self.0).run(self.1, input, None);
        ended.map(|_| ()).map_err(|fault| self.describe(fault, input))
    }

    /// The tree of one derivation.
    pub fn tree<'i, I: AsRef<[u8]> + ?Sized, R>(
        self,
        source: &'i I,
        rules: &'static [R],
    ) -> Result<Tree<'i, R, I>, Error> {
        Ok(Tree::new(source, rules, self.derive(source.as_ref(), false)?.records))
    }

    /// Whether the input has more than one derivation.
    #[inline]
    pub fn is_ambiguous(self, input: &[u8]) -> Result<bool, Error> {
        Ok(self.derive(input, false)?.fork.is_some())
    }

    /// Counts one step for each item that is added or compared, and charges it to the rule whose
    /// item caused it.
    #[inline]
    #[must_use]
    pub fn profile(self, input: &[u8]) -> Profile {
        let mut chart = Chart::<false>::new(self.0);
        let mut tally = Tally::default();
        let mut rule = 0;
        chart.steps_by_dot = alloc::vec![0; self.0.dots.len()];
        _ = chart.run(self.1, input, None);
        chart.steps_by_dot[self.1 as usize] +=
            chart.steps - chart.steps_by_dot.iter().sum::<usize>();
        for (index, (dot, &steps)) in self.0.dots.iter().zip(&chart.steps_by_dot).enumerate().rev()
        {
            if let Next::End(nonterminal) = dot.0 {
                rule = self.0.nonterminals[nonterminal as usize].rule as usize;
            }
            tally.add(rule, steps, if index == self.1 as usize { chart.waiters.len() } else { 0 });
        }
        Profile::new(self.0.names, &tally, 0)
    }

    #[inline]
    fn derive(self, input: &[u8], takes_fork: bool) -> Result<Derivation, Error> {
        let mut chart = Chart::<true>::new(self.0);
        let derived = chart
            .run(self.1, input, None)
            .and_then(|accepted| chart.derive(accepted, input, takes_fork));
        drop(chart);
        derived.map_err(|fault| self.describe(fault, input))
    }

    #[inline]
    #[cold]
    fn describe(self, fault: EarleyFault, input: &[u8]) -> Error {
        let classes = &self.0.classes;
        let mut locator = Locator::new(input, self.0.classes.alphabet);
        let end = match fault {
            EarleyFault::Rejected(end) => end,
            EarleyFault::OutOfMemory => return Error::out_of_memory(),
            EarleyFault::TooMuchWork(at) => {
                let message = format!(
                    "the grammar takes more work on this input than its limit of {} steps a byte",
                    self.0.work
                );
                return Error::new(ErrorKind::TooLarge, locator.locate(at), message);
            }
        };
        // If every candidate is in the middle of a literal, the error moves back to the start of
        // that literal.
        let mut at = end;
        let mut expected = self.expected(input, end);
        if let Some(back @ 1..) = expected.iter().map(|&(_, before)| before).min() {
            at = classes.before(input, end, back as usize);
            expected = self.expected(input, at);
            expected.retain(|&(_, before)| before == 0);
        }
        let found = Found::new(&input[at..], classes.alphabet, 0, end - at);
        Error::syntax(
            locator.locate(at),
            expected.into_iter().map(|(name, _)| String::from(name)).collect(),
            &found,
        )
    }

    /// The terminals that may come at `at`, each with the number of its letters that lie before
    /// `at`.
    #[inline]
    fn expected(&self, input: &[u8], at: usize) -> Vec<(&str, u32)> {
        let mut chart = Chart::<false>::new(self.0);
        _ = chart.run(self.1, input, Some(at));
        let letters =
            chart.current_set().iter().filter_map(|item| match self.0.dots[item.dot as usize].0 {
                Next::Letter(letter) => Some(self.0.letters[letter as usize]),
                Next::End(_) if item.call == 0 => Some((END_OF_INPUT, 0)),
                _ => None,
            });
        letters.collect()
    }
}

#[cfg(feature = "interpreter")]
impl EarleyStart<'_> {
    /// The tree of one derivation, and if the input is ambiguous, that of another.
    pub(crate) fn trees<'i, I: AsRef<[u8]> + ?Sized>(
        self,
        source: &'i I,
        names: &'static [&'static str],
    ) -> Result<(NamedTree<'i, I>, Option<Ambiguity<'i, I>>), Error> {
        let Derivation { records, fork } = self.derive(source.as_ref(), false)?;
        let tree = Tree::new(source, names, records);
        let ambiguity = fork.map(|(rule, span)| {
            let other = Tree::new(source, names, self.derive(source.as_ref(), true)?.records);
            let parts = |node: crate::tree::Node<'_, 'i, &'static str, I>| -> Vec<_> {
                node.children().map(|child| (child.rule(), child.span())).collect()
            };
            let parting = tree
                .root()
                .descendants()
                .zip(other.root().descendants())
                .find(|&(one, two)| parts(one) != parts(two));
            let (at, message) = match parting {
                Some((node, _)) => (
                    node.span().start,
                    format!("`{}` matches {:?} in more than one way", node.rule(), node.span()),
                ),
                None => (
                    span.start,
                    format!(
                        "two derivations have this tree, and differ inside `{}` or what it calls",
                        names[rule as usize]
                    ),
                ),
            };
            Ok((
                other,
                Error::new(
                    ErrorKind::Syntax,
                    Locator::new(source.as_ref(), self.0.classes.alphabet).locate(at),
                    message,
                ),
            ))
        });
        let ambiguity = ambiguity.transpose()?;
        Ok((tree, ambiguity))
    }

    /// Passes each set and its items to `observe`. `label` spells out a dot.
    pub(crate) fn trace(
        self,
        label: &dyn Fn(u32) -> String,
        input: &[u8],
        observe: &mut dyn FnMut(crate::explain::Trace<'_>),
    ) {
        use crate::explain::{MAX_CONFIGURATIONS, Trace};
        let mut chart = Chart::<true>::new(self.0);
        _ = chart.run(self.1, input, None);
        let mut sets = chart.sets.iter().peekable();
        for (number, item) in (0..).zip(&chart.items).take(MAX_CONFIGURATIONS) {
            while let Some(&(at, _)) = sets.next_if(|&&(_, first)| first == number) {
                let (read, unread) = crate::error::around(input, at as usize);
                observe(Trace::Configuration(&format!("{at:>5}  {read}↑{unread}")));
            }
            let start = chart.calls[item.call as usize].start;
            observe(Trace::Configuration(&format!("         {}, from {start}", label(item.dot))));
        }
        if chart.items.len() > MAX_CONFIGURATIONS {
            observe(Trace::Cut);
        }
    }
}
