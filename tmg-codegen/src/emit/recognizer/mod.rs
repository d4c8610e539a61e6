//! Writes the recognizer: one function for each rule, from a position to the end of its match.
//!
//! rustc's time on a grammar grows with the number of statements written here. So whatever is the
//! same in every grammar, such as the loop around a memoized site, is a function of the runtime.

mod call;
mod choice;
mod code;
mod expr;
mod function;
mod hook;
mod jump;
mod names;
mod repetition;
mod terminal;

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::constants::Constants;
use super::{Generics, number};
use crate::base::collections::{Map, Set};
use crate::base::graph::{self, Graph};
use crate::ir::{Id, Origin, Program, RuleId, Runs};
use crate::passes::analysis::{Facts, Inlining, Recursion, facts};
use function::{Function, Scope};
use jump::Misses;
use names::Names;

pub struct Recognizer {
    pub items: TokenStream,
    pub constants: Constants,
    names: Names,
}

impl Recognizer {
    /// The function of an entry or a leaf.
    pub fn name(&self, rule: RuleId) -> Ident {
        self.names.of(rule).clone()
    }
}

/// `program` is the optimized form of the one `as_written`, which serves to name its leaves.
pub fn functions(
    program: &Program,
    as_written: &Program,
    recursion: &Recursion,
    inlining: &Inlining,
    generics: &Generics,
) -> Recognizer {
    let rule_count = program.rules.len();
    let mut emitter = Emitter {
        program,
        facts: &facts(program),
        recursion,
        inlining,
        constants: Constants::default(),
        names: Names::new(program, as_written, recursion),
        misses: vec![Misses::NONE; rule_count],
        calls: vec![Vec::new(); rule_count],
        sites: Map::new(),
        site_count: 0,
        scan_sites: Set::new(),
        scan_count: 0,
        rule: 0,
        helpers: TokenStream::new(),
        scope: Scope::new(0),
    };
    // Callees come first, because a call is written according to how its callee can miss.
    let mut functions: Vec<Option<Function>> = Vec::new();
    functions.resize_with(rule_count, || None);
    for &rule in &recursion.bottom_up {
        functions[rule] = emitter.function(rule);
    }
    // Code that the next byte rules out was not written, so some functions may have no caller.
    let called = graph::postorder(&emitter.calls, program.roots());
    let mut is_exported = vec![false; rule_count];
    for root in program.roots() {
        is_exported[root] = true;
        if functions[root].is_none() {
            is_exported[emitter.calls[root][0]] = true;
        }
    }
    let site_count = number(emitter.site_count);
    let scan_count = number(emitter.scan_sites.items().len());
    let state = generics.state();
    let mut items = quote! {
        pub(super) const SITES: usize = #site_count;
        pub(super) const SCANS: usize = #scan_count;
        #state
    };
    // A reader meets the entries first, then what they call, and last what only builders call.
    let mut leaves = TokenStream::new();
    for &rule in called.iter().rev() {
        let Some(function) = functions[rule].take() else { continue };
        emitter.constants.keep(&function.constants);
        let origin = program.rules[rule].origin;
        let section = if origin == Origin::Leaf { &mut leaves } else { &mut items };
        section.extend(function.into_items(origin, is_exported[rule], generics));
    }
    items.extend(leaves);
    Recognizer { items, constants: emitter.constants, names: emitter.names }
}

struct Emitter<'p> {
    program: &'p Program,
    facts: &'p Facts,
    recursion: &'p Recursion,
    inlining: &'p Inlining,
    constants: Constants,
    names: Names,
    /// For each rule that has been written, how its function can miss.
    misses: Vec<Misses>,
    /// The calls that have been written.
    calls: Graph,
    /// The first site number of each memoized expression that is not a scan.
    sites: Map<Id, usize>,
    site_count: usize,
    /// The memoized scans, by their site numbers. Scans are numbered apart from the other sites.
    scan_sites: Set<Id>,
    /// How many scans have been written, memoized or not.
    scan_count: usize,
    /// The rule being written.
    rule: RuleId,
    /// The helper functions of that rule so far.
    helpers: TokenStream,
    /// The function being written: the rule's own, or one of its helpers.
    scope: Scope,
}

impl Emitter<'_> {
    /// The number of the memo site for `id`, which takes `count` numbers in a row.
    fn site(&mut self, id: Id, count: usize) -> TokenStream {
        let first = *self.sites.get_or_insert_with(id, || self.site_count);
        self.site_count = self.site_count.max(first + count);
        number(first)
    }

    /// An expression for the number of `site`. If only some `runs` revisit the site, in the others
    /// it gives a number that turns memoization off.
    fn site_in(&self, site: TokenStream, runs: Runs) -> TokenStream {
        let run = &self.scope.run;
        if runs == Runs::All { site } else { quote!(#run.if_rereading(#site)) }
    }
}
