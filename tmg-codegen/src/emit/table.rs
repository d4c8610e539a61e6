//! A node of the table from which the runtime describes a rejection.

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use tmg_tables::{Node, Stage};

use super::constants::Constants;
use super::number;

pub fn node(node: Node<'_>, constants: &mut Constants) -> TokenStream {
    let (variant, fields): (TokenStream, Vec<TokenStream>) = match node {
        Node::Empty => return quote!(Node::Empty),
        Node::Fail => return quote!(Node::Fail),
        Node::End => return quote!(Node::End),
        Node::Stop(message) => (quote!(Stop), vec![quote!(#message)]),
        Node::Unwind(target) => (quote!(Unwind), each([target])),
        Node::Literal(name, bytes) => {
            let bytes = Literal::byte_string(bytes);
            (quote!(Literal), vec![quote!(#name, #bytes)])
        }
        Node::Class(name, class) => (quote!(Class), vec![quote!(#name), constants.class(class)]),
        Node::Word(name, letters, not_before) => {
            let not_before = constants.class(not_before);
            let letters = letters.iter().map(|letter| constants.class(letter));
            (quote!(Word), vec![quote!(#name, &[#(#letters),*], #not_before)])
        }
        Node::Sequence(parts) => (quote!(Sequence), vec![list(parts)]),
        Node::Choice(alternatives) => (quote!(Choice), vec![list(alternatives)]),
        Node::If(condition, then, otherwise) => (quote!(If), each([condition, then, otherwise])),
        Node::Star(body) => (quote!(Star), each([body])),
        Node::Loop(body) => (quote!(Loop), each([body])),
        Node::Counted(hook, slots, body) => {
            (quote!(Counted), vec![one(hook), list(slots), one(body)])
        }
        Node::Take(name, hook, slots) => {
            (quote!(Take), vec![quote!(#name), one(hook), list(slots)])
        }
        Node::Hook(name, hook, slots) => {
            (quote!(Hook), vec![quote!(#name), one(hook), list(slots)])
        }
        Node::Bind(body, rest) => (quote!(Bind), each([body, rest])),
        Node::Count(body, min, max) => (quote!(Count), each([body, min, max])),
        Node::Grow(stages) => {
            let stages = stages.iter().map(stage);
            (quote!(Grow), vec![quote!(&[#(#stages),*])])
        }
        Node::And(body) => (quote!(And), each([body])),
        Node::Not(skip, body) => (quote!(Not), each([skip, body])),
        Node::Farther(first, second) => (quote!(Farther), each([first, second])),
        Node::Commit(body) => (quote!(Commit), each([body])),
        Node::Catch(target, body) => (quote!(Catch), each([target, body])),
        Node::Memoized(body) => (quote!(Memoized), each([body])),
        Node::Label(name, skip, body) => (quote!(Label), vec![quote!(#name), one(skip), one(body)]),
        Node::Skip(body) => (quote!(Skip), each([body])),
        Node::Rule(rule, is_hidden, body) => {
            (quote!(Rule), vec![one(rule), quote!(#is_hidden), one(body)])
        }
        Node::Stage(rule) => (quote!(Stage), each([rule])),
        Node::Operator(level) => (quote!(Operator), each([level])),
        Node::SignEnd(rule) => (quote!(SignEnd), each([rule])),
        Node::Operand(floor) => (quote!(Operand), each([floor])),
        Node::Recover(skip, body, instead) => (quote!(Recover), each([skip, body, instead])),
        Node::Nest(body) => (quote!(Nest), each([body])),
        Node::Traced(rule, body) => (quote!(Traced), each([rule, body])),
    };
    quote!(Node::#variant(#(#fields),*))
}

fn stage(&Stage { finish, steps }: &Stage<'_>) -> TokenStream {
    let finish = finish.map(list).map_or_else(|| quote!(None), |rules| quote!(Some(#rules)));
    let (steps, nexts): (Vec<TokenStream>, Vec<TokenStream>) =
        steps.iter().map(|&(step, next)| (one(step), one(next))).unzip();
    quote!(Stage { finish: #finish, steps: &[#((#steps, #nexts)),*] })
}

fn one(value: u32) -> TokenStream {
    if value == u32::MAX { quote!(u32::MAX) } else { number(value as usize) }
}

fn each<const N: usize>(values: [u32; N]) -> Vec<TokenStream> {
    values.map(one).into()
}

fn list(values: &[u32]) -> TokenStream {
    let values = values.iter().copied().map(one);
    quote!(&[#(#values),*])
}
