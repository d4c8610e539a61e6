//! The recognizer: one function for each rule, from a position to the end of its match.

mod call;
mod choice;
mod code;
mod expr;
mod hook;
mod jump;
mod repetition;
mod terminal;

use std::collections::{HashMap, HashSet};

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::constants::Constants;
use super::{Generics, number, snake_case};
use crate::analysis::{Facts, Inlining, Recursion, facts};
use crate::graph::{self, Graph};
use crate::ir::{Id, Origin, Program, RuleId, Runs};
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

pub fn functions(
    program: &Program,
    recursion: &Recursion,
    inlining: &Inlining,
    generics: &Generics,
) -> Recognizer {
    let facts = facts(program);
    let mut rules = recursion.bottom_up.clone();
    loop {
        let mut emitter = Emitter::new(program, &facts, recursion, inlining);
        let mut functions: HashMap<RuleId, TokenStream> =
            rules.iter().map(|&rule| (rule, emitter.function(rule, generics))).collect();
        let called = graph::postorder(&emitter.calls, program.roots());
        if called.len() == rules.len() {
            let functions = called.iter().rev().filter_map(|rule| functions.remove(rule));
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
    ) -> Self {
        Self {
            program,
            facts,
            recursion,
            inlining,
            constants: Constants::default(),
            names: names(program, recursion),
            signatures: vec![Misses::NONE; program.rules.len()],
            calls: vec![Vec::new(); program.rules.len()],
            sites: HashMap::new(),
            site_count: 0,
            scan_sites: HashMap::new(),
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

/// A verb in front keeps each name clear of Rust's keywords and of the runtime's names.
fn names(program: &Program, recursion: &Recursion) -> HashMap<RuleId, Ident> {
    let (mut names, mut counts) = (HashMap::new(), HashMap::new());
    for &id in recursion.bottom_up.iter().rev() {
        let rule = &program.rules[id];
        let verb = match rule.origin {
            Origin::Rule => "read",
            Origin::Part => "part",
            Origin::Skipping => "skip",
            Origin::Prefix => "prefix",
            Origin::Whole => "whole",
            Origin::Leaf => "leaf",
        };
        let stem = snake_case(&program.accounts[rule.account].1);
        let count: &mut usize = counts.entry((verb, stem.clone())).or_default();
        *count += 1;
        // A number after the verb cannot be mistaken for a part of a rule's name.
        names.insert(
            id,
            if *count == 1 {
                format_ident!("{verb}_{stem}")
            } else {
                format_ident!("{verb}{}_{stem}", *count)
            },
        );
    }
    names
}

/// A memo site, which counts only in the runs that need it.
fn gated(site: TokenStream, runs: Runs) -> TokenStream {
    if runs == Runs::All { site } else { quote!(M::if_rereading(#site)) }
}
