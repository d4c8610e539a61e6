//! The lints of clippy that generated code is excused from, by name.
//!
//! Its functions have the shape of the grammar, and the signatures that the user's block gives
//! them. No lint of rustc is allowed on a module, so the warnings about an action all show.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

pub const RECOGNIZER: &str = "collapsible_else_if collapsible_if explicit_counter_loop identity_op \
    if_not_else if_same_then_else inline_always match_same_arms needless_return redundant_else \
    redundant_locals single_match_else too_many_arguments too_many_lines unnecessary_wraps";

pub const BUILDER: &str = "bool_to_int_with_if collapsible_else_if collapsible_if \
    elidable_lifetime_names extra_unused_type_parameters if_same_then_else ifs_same_cond \
    implicit_hasher inline_always let_and_return let_unit_value match_same_arms \
    needless_late_init needless_lifetimes needless_pass_by_value no_effect_underscore_binding \
    ptr_arg redundant_else same_functions_in_if_condition semicolon_if_nothing_returned \
    single_match single_match_else too_many_arguments too_many_lines trivially_copy_pass_by_ref \
    type_complexity unit_arg unnecessary_wraps while_let_loop";

pub const ENTRY_POINTS: &str = "elidable_lifetime_names needless_lifetimes type_complexity";

pub fn allow(lints: &str) -> TokenStream {
    let lints = lints.split(' ').map(|lint| format_ident!("{lint}"));
    quote!(#[allow(#(clippy::#lints),*)])
}
