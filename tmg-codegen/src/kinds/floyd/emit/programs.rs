//! From the number of a program to its steps. Each step is named by a constant, so that where the
//! machine moves, just the code of the steps that can run there is inlined.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use crate::base::collections::IntoVec;
use crate::emit::number;
use crate::kinds::floyd::{END, Floyd};

/// The method `atom` of the runtime's `Language`, if some token is one.
pub fn atom(floyd: &Floyd) -> Option<TokenStream> {
    let atoms: Vec<TokenStream> = floyd.atoms().map(number).into_vec();
    (!atoms.is_empty()).then(|| {
        quote! {
            #[inline(always)]
            fn atom(self, token: u16) -> Option<floyd::Action> {
                match token { #(#atoms => Some(const { UNFUSED.atom(#atoms) }),)* _ => None }
            }
        }
    })
}

/// The method `perform` of the runtime's `Language`, unless there is nothing to do.
pub fn perform(floyd: &Floyd) -> Option<TokenStream> {
    let mut by_phase: BTreeMap<&str, Vec<(usize, &[usize])>> = BTreeMap::new();
    for (phase, number) in phases(floyd) {
        let program = &floyd.programs.programs[number];
        let steps = if phase == "Shifted" { &program.after } else { &program.before };
        if !steps.is_empty() {
            by_phase.entry(phase).or_default().push((number, steps));
        }
    }
    let arms = by_phase.iter().map(|(phase, programs)| {
        let (phase, search) = (format_ident!("{phase}"), search(programs));
        quote!(if phase == floyd::Phase::#phase { #search })
    });
    (!by_phase.is_empty()).then(|| quote! {
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn perform(self, phase: floyd::Phase, program: u16, mut step: impl FnMut(u16) -> Result<(), Miss>) -> Result<(), Miss> {
            #(#arms)*
            Ok(())
        }
    })
}

/// Runs the steps of `program`, if it is among these. Branches are predicted better than the jump
/// table that one long `match` would become.
fn search(programs: &[(usize, &[usize])]) -> TokenStream {
    if programs.len() > 3 {
        let (lower, upper) = programs.split_at(programs.len() / 2);
        let (middle, lower, upper) = (number(upper[0].0), search(lower), search(upper));
        return quote!(if program < #middle { #lower } else { #upper });
    }
    let arms = programs.iter().map(|&(program, steps)| {
        let (program, steps) = (number(program), steps.iter().map(|&step| number(step)));
        quote!(if program == #program { #(step(#steps)?;)* })
    });
    quote!(#(#arms)else*)
}

/// Each program, with each variant of the runtime's `Phase` that it can run in.
fn phases(Floyd { network, automaton, programs, .. }: &Floyd) -> BTreeSet<(&'static str, usize)> {
    let mut phases = BTreeSet::new();
    for (edge, &program) in network.edges.iter().zip(&programs.of_edges) {
        let own: &[&str] = match (edge.starts_rule(), edge.ends_rule()) {
            (true, true) => &["Rename"],
            (true, false) => &["Open", "Shifted"],
            (false, false) => &["GoOn", "Shifted"],
            (false, true) => &[],
        };
        phases.extend(own.iter().map(|&phase| (phase, program)));
    }
    let rows: BTreeSet<(bool, usize)> = automaton
        .states
        .iter()
        .flat_map(|state| state.goto.iter().map(|&row| (state.is_complete, row)))
        .collect();
    for (is_complete, row) in rows {
        let edges = automaton.rows[row].moves.get(&END).into_iter().flat_map(|(edges, _)| edges);
        phases.extend(
            edges.map(|&edge| {
                (if is_complete { "Close" } else { "Flush" }, programs.of_edges[edge])
            }),
        );
    }
    phases
}
