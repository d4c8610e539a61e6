//! The methods of the runtime's `Language` that turn a lookup in a table into branches on
//! constants.
//!
//! The automaton calls `perform` at several places, each with a constant *phase*: the kind of move
//! that it makes there. `perform` names each step by a constant too. So each place inlines only the
//! code of the steps that can run there.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use crate::base::collections::Bits;
use crate::emit::number;
use crate::kinds::floyd::block::Floyd;
use crate::kinds::floyd::lexicon::END;

/// The method `atom`, if the block has any *atom*: a token that is only ever a whole handle, as a
/// number is. The automaton shifts and flushes such a token in one move.
pub fn atom(Floyd { lexicon, network, automaton, .. }: &Floyd) -> TokenStream {
    let mut is_atom = vec![true; lexicon.len()];
    for edge in &network.edges {
        is_atom[edge.terminal] &= edge.starts_rule() && edge.slot.is_none();
    }
    let mut arms = TokenStream::new();
    for shift in &automaton.rows[automaton.states[0].goto[0]].moves {
        let is_token = shift.terminal <= lexicon.tokens.len();
        if is_token && is_atom[shift.terminal] && automaton.states[shift.next].is_complete {
            let token = number(shift.terminal);
            arms.extend(quote!(#token => Some(const { UNFUSED.atom(#token) }),));
        }
    }
    if arms.is_empty() {
        return arms;
    }
    quote! {
        #[inline(always)]
        fn atom(self, token: u16) -> Option<floyd::Action> {
            match token { #arms _ => None }
        }
    }
}

/// The method `perform`, which runs the steps of a program. It is left out if no program has any.
pub fn perform(floyd: &Floyd) -> TokenStream {
    let mut branches = TokenStream::new();
    for (phase, programs) in &programs_by_phase(floyd) {
        let mut steps_of_programs = Vec::new();
        for index in programs.members() {
            let program = &floyd.programs.programs.items()[index];
            let steps = if *phase == "Shifted" { &program.after } else { &program.before };
            if !steps.is_empty() {
                steps_of_programs.push((index, &steps[..]));
            }
        }
        if !steps_of_programs.is_empty() {
            let phase = format_ident!("{phase}");
            let search = search(&steps_of_programs);
            branches.extend(quote!(if phase == floyd::Phase::#phase { #search }));
        }
    }
    if branches.is_empty() {
        return branches;
    }
    quote! {
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn perform(
            self,
            phase: floyd::Phase,
            program: u16,
            mut step: impl FnMut(u16) -> Result<(), Miss>,
        ) -> Result<(), Miss> {
            #branches
            Ok(())
        }
    }
}

/// A binary search for `program` among these, which runs its steps. Branches are predicted better
/// than the jump table that one long `match` would become.
fn search(programs: &[(usize, &[usize])]) -> TokenStream {
    if programs.len() > 3 {
        let (lower, upper) = programs.split_at(programs.len() / 2);
        let middle = number(upper[0].0);
        let (lower, upper) = (search(lower), search(upper));
        return quote!(if program < #middle { #lower } else { #upper });
    }
    let mut branches = Vec::new();
    for &(program, steps) in programs {
        let program = number(program);
        let steps = steps.iter().map(|&step| number(step));
        branches.push(quote!(if program == #program { #(step(#steps)?;)* }));
    }
    quote!(#(#branches)else*)
}

/// Each variant of the runtime's `Phase`, and the programs that can run in it.
fn programs_by_phase(floyd: &Floyd) -> [(&'static str, Bits); 6] {
    let Floyd { network, automaton, programs, .. } = floyd;
    let [mut open, mut go_on, mut shifted, mut rename]: [Bits; 4] = Default::default();
    for (id, edge) in network.edges.iter().enumerate() {
        let program = programs.of_edges[id];
        if edge.is_renaming() {
            rename.insert(program);
        } else if !edge.ends_rule() {
            let phase = if edge.starts_rule() { &mut open } else { &mut go_on };
            phase.insert(program);
            shifted.insert(program);
        }
    }
    // A complete handle is closed right after its last shift. Any other waits for the next token.
    let flushes = |is_complete: bool| {
        let mut rows = Bits::default();
        let mut found = Bits::default();
        for state in &automaton.states {
            for &row in &state.goto {
                if state.is_complete == is_complete
                    && rows.insert(row)
                    && let Some(flush) = automaton.rows[row].moves.first()
                    && flush.terminal == END
                {
                    for &id in &flush.edges {
                        found.insert(programs.of_edges[id]);
                    }
                }
            }
        }
        found
    };
    [
        ("Close", flushes(true)),
        ("Flush", flushes(false)),
        ("GoOn", go_on),
        ("Open", open),
        ("Rename", rename),
        ("Shifted", shifted),
    ]
}
