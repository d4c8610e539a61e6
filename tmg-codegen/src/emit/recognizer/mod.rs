//! The recognizer: one function for each rule, from a position to the end of its match.

mod call;
mod choice;
mod code;
mod expr;
mod hook;
mod jump;
mod names;
mod repetition;
mod terminal;

use std::collections::{HashMap, HashSet};

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::constants::Constants;
use super::{Generics, number};
use crate::base::graph::{self, Graph};
use crate::ir::{Id, Origin, Program, RuleId, Runs};
use crate::passes::analysis::{Facts, Inlining, Recursion, facts};
use code::{Code, Name};
use jump::{Exits, Misses};

pub struct Recognizer {
    pub items: TokenStream,
    pub constants: Constants,
    names: HashMap<RuleId, Ident>,
}

impl Recognizer {
    pub fn name(&self, rule: RuleId) -> Ident {
        self.names[&rule].clone()
    }
}

/// `program` is what has become of the one `as_written`.
pub fn functions(
    program: &Program,
    as_written: &Program,
    recursion: &Recursion,
    inlining: &Inlining,
    generics: &Generics,
) -> Recognizer {
    let facts = facts(program);
    let mut rules = recursion.bottom_up.clone();
    loop {
        let mut emitter = Emitter::new(
            program,
            &facts,
            recursion,
            inlining,
            names::of(program, as_written, recursion),
        );
        let mut functions: HashMap<RuleId, TokenStream> =
            rules.iter().map(|&rule| (rule, emitter.function(rule, generics))).collect();
        let called = graph::postorder(&emitter.calls, program.roots());
        if called.len() == rules.len() {
            // A reader meets the entries first, then what they call, and last what only builders call.
            let mut order: Vec<RuleId> = called.into_iter().rev().collect();
            order.sort_by_key(|&rule| program.rules[rule].origin == Origin::Leaf);
            let functions = order.iter().filter_map(|rule| functions.remove(rule));
            let (sites, scans) = (number(emitter.site_count), number(emitter.scan_sites.len()));
            let (names, hooks) = (
                generics.in_recognizer().1,
                if generics.has_hooks { quote!(H) } else { quote!(()) },
            );
            let items = quote! {
                pub(super) const SITES: usize = #sites;
                pub(super) const SCANS: usize = #scans;
                pub(super) type State<#names> = Run<M, #hooks, SITES, SCANS>;
                #(#functions)*
            };
            return Recognizer { items, constants: emitter.constants, names: emitter.names };
        }
        // Code that the next byte rules out was not written, and has left functions with no caller.
        let called: HashSet<RuleId> = called.into_iter().collect();
        rules.retain(|rule| called.contains(rule));
    }
}

struct Emitter<'p> {
    program: &'p Program,
    facts: &'p Facts,
    recursion: &'p Recursion,
    inlining: &'p Inlining,
    constants: Constants,
    names: HashMap<RuleId, Ident>,
    /// For each function that has been written, how it can miss and what it calls.
    signatures: Vec<Misses>,
    calls: Graph,
    /// The first number of each memoized expression, among those of its kind.
    sites: HashMap<Id, usize>,
    site_count: usize,
    scan_sites: HashMap<Id, usize>,
    /// How many scans have been written.
    scans: usize,
    /// The function being written.
    rule: RuleId,
    labels: usize,
    input: Name,
    /// The variables of the early bindings in scope.
    spans: Vec<Name>,
    /// The function or closure being written.
    run: Name,
    misses: Misses,
}

impl<'p> Emitter<'p> {
    fn new(
        program: &'p Program,
        facts: &'p Facts,
        recursion: &'p Recursion,
        inlining: &'p Inlining,
        names: HashMap<RuleId, Ident>,
    ) -> Self {
        Self {
            program,
            facts,
            recursion,
            inlining,
            constants: Constants::default(),
            names,
            signatures: vec![Misses::NONE; program.rules.len()],
            calls: vec![Vec::new(); program.rules.len()],
            sites: HashMap::new(),
            site_count: 0,
            scan_sites: HashMap::new(),
            scans: 0,
            rule: 0,
            labels: 0,
            input: Name::variable("input"),
            spans: Vec::new(),
            run: Name::variable("run"),
            misses: Misses::NONE,
        }
    }

    fn function(&mut self, id: RuleId, generics: &Generics) -> TokenStream {
        let rule = &self.program.rules[id];
        (self.rule, self.labels, self.input, self.misses) =
            (id, 0, Name::variable("input"), Misses::NONE);
        self.spans = (0..rule.slots).map(|slot| Name::variable(&format!("outer{slot}"))).collect();
        let mut code = Code::new(0);
        let at = code.at.variable.clone();
        self.expr(&mut code, rule.body, &Exits::RETURN);
        // The runtime calls these, and needs them to have one type.
        let is_root = matches!(rule.origin, Origin::Whole | Origin::Prefix | Origin::Leaf);
        self.misses.other |= is_root || self.recursion.is_cut(id);
        self.signatures[id] = self.misses;
        let (result, body) = if self.misses == Misses::NONE {
            (quote!(usize), code.into_value())
        } else {
            (quote!(Outcome), code.into_outcome())
        };
        let (name, account, input, at) =
            (&self.names[&id], number(rule.account), self.input.pattern(), at.pattern());
        let inline = if self.inlining.is_forced[id] {
            quote!(#[cfg_attr(not(debug_assertions), inline(always))])
        } else {
            quote!(#[inline])
        };
        let ((generics, state), spans) =
            (generics.in_recognizer(), self.spans.iter().map(Name::pattern));
        let visibility = is_root.then(|| quote!(pub(super)));
        quote! {
            #inline
            #visibility fn #name<#generics>(
                run: &mut State<#state>, #input: &[u8], #at: usize #(, #spans: Span)*
            ) -> #result {
                const RULE: usize = #account;
                run.step(RULE);
                #body
            }
        }
    }

    fn label(&mut self, name: &str) -> Name {
        self.labels += 1;
        Name::label(name, self.labels)
    }

    /// The first of `count` memo sites for `id`.
    fn site(&mut self, id: Id, count: usize) -> TokenStream {
        number(*self.sites.entry(id).or_insert_with(|| {
            self.site_count += count;
            self.site_count - count
        }))
    }
}

/// A memo site, which counts only in the runs that need it.
fn gated(site: TokenStream, runs: Runs) -> TokenStream {
    if runs == Runs::All { site } else { quote!(M::if_rereading(#site)) }
}
