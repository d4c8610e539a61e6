//! The grammar as written, as the table of nodes from which the runtime describes a rejection.

use std::collections::HashMap;

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::constants::Constants;
use super::number;
use crate::check::term::Terminal;
use crate::ir::{Expr, Id, Note, Program, RuleId};
use crate::symbols::SymbolSet;

pub struct Table<'p> {
    program: &'p Program,
    pub nodes: Vec<TokenStream>,
    indices: HashMap<Id, usize>,
    /// The expression of each node, numbered or written.
    exprs: Vec<Id>,
}

pub fn nodes<'p>(program: &'p Program, constants: &mut Constants) -> Table<'p> {
    let mut table =
        Table { program, nodes: Vec::new(), indices: HashMap::new(), exprs: Vec::new() };
    for root in program.roots() {
        table.index(program.rules[root].body);
    }
    while let Some(&id) = table.exprs.get(table.nodes.len()) {
        let node = table.write(id, constants);
        table.nodes.push(node);
    }
    table
}

impl Table<'_> {
    /// The node of an entry's rule.
    pub fn node(&self, root: RuleId) -> usize {
        self.indices[&self.resolve(self.program.rules[root].body)]
    }

    /// A call is its rule's body, and the runtime memoizes every loop by itself.
    fn resolve(&self, mut id: Id) -> Id {
        loop {
            id = match self.program[id] {
                Expr::Call(callee) => self.program.rules[callee].body,
                Expr::Memoized(body, _) if matches!(self.program[body], Expr::Star(_)) => body,
                _ => return id,
            };
        }
    }

    fn index(&mut self, id: Id) -> TokenStream {
        let id = self.resolve(id);
        number(*self.indices.entry(id).or_insert_with(|| {
            self.exprs.push(id);
            self.exprs.len() - 1
        }))
    }

    fn write(&mut self, id: Id, constants: &mut Constants) -> TokenStream {
        let program = self.program;
        let children: Vec<TokenStream> = match &program[id] {
            Expr::Noted(Note::Terminal(terminal), _) => return self.terminal(terminal, constants),
            Expr::Noted(Note::Message(message), _) => return quote!(Node::Stop(#message)),
            Expr::Noted(Note::Refusal { skip }, not) => {
                [vec![*skip], program[*not].children()].concat()
            }
            expr => expr.children(),
        }
        .into_iter()
        .map(|child| self.index(child))
        .collect();
        let node = match &program[id] {
            Expr::Empty => quote!(Empty),
            Expr::Fail => quote!(Fail),
            Expr::End => quote!(End),
            Expr::Unwind(target) => {
                let target = number(*target);
                quote!(Unwind(#target))
            }
            Expr::Sequence(_) => quote!(Sequence(&[#(#children),*])),
            Expr::Choice(_) => quote!(Choice(&[#(#children),*])),
            Expr::If(..) => quote!(If(#(#children),*)),
            Expr::Hook(hook) | Expr::Counted(hook, _) => {
                let (name, slots, hook) =
                    (&hook.name, hook.slots.iter().map(|&slot| number(slot)), number(hook.number));
                match program[id] {
                    Expr::Hook(_) => quote!(Hook(#name, #hook, &[#(#slots),*])),
                    Expr::Counted(_, None) => quote!(Take(#name, #hook, &[#(#slots),*])),
                    _ => quote!(Counted(#hook, &[#(#slots),*], #(#children)*)),
                }
            }
            Expr::Bind(..) => quote!(Bind(#(#children),*)),
            Expr::Noted(Note::Node { variant, is_hidden }, _) => {
                let variant = number(*variant);
                quote!(Rule(#variant, #is_hidden, #(#children)*))
            }
            Expr::Noted(Note::Stage(variant), _) => {
                let variant = number(*variant);
                quote!(Stage(#variant))
            }
            Expr::Noted(Note::Operator(level), _) => {
                let level = level.map_or_else(|| quote!(u32::MAX), number);
                quote!(Operator(#level))
            }
            Expr::Noted(Note::SignEnd(variant), _) => {
                let variant = number(*variant);
                quote!(SignEnd(#variant))
            }
            Expr::Noted(Note::Operand(floor), _) => {
                let floor = number(*floor);
                quote!(Operand(#floor))
            }
            Expr::Noted(Note::Recover { .. }, _) => quote!(Recover(#(#children),*)),
            Expr::Star(_) if program.slots(id) > 0 => quote!(Loop(#(#children)*)),
            Expr::Star(_) => quote!(Star(#(#children)*)),
            &Expr::Count { turns, is_exact, .. } => {
                let (min, max) =
                    (number(if is_exact { turns as usize } else { 0 }), number(turns as usize));
                quote!(Count(#(#children)*, #min, #max))
            }
            Expr::Grow(stages) => {
                let mut children = children.iter();
                let stages = stages.iter().map(|stage| {
                    let finish =
                        stage.finish.as_ref().map(|rules| rules.iter().map(|&rule| number(rule)));
                    let finish =
                        finish.map_or_else(|| quote!(None), |rules| quote!(Some(&[#(#rules),*])));
                    let steps = stage
                        .steps
                        .iter()
                        .map(|&(_, next)| number(next))
                        .zip(&mut children)
                        .map(|(next, step)| quote!((#step, #next)));
                    quote!(Stage { finish: #finish, steps: &[#(#steps),*] })
                });
                quote!(Grow(&[#(#stages),*]))
            }
            Expr::And(_) => quote!(And(#(#children)*)),
            Expr::Commit(_) => quote!(Commit(#(#children)*)),
            Expr::Catch(target, _) => {
                let target = number(*target);
                quote!(Catch(#target, #(#children)*))
            }
            Expr::Memoized(..) => quote!(Memoized(#(#children)*)),
            Expr::Noted(Note::Skipping, _) => quote!(Skip(#(#children)*)),
            Expr::Noted(Note::Label { name, .. }, _) => quote!(Label(#name, #(#children),*)),
            Expr::Noted(Note::Refusal { .. }, _) => quote!(Not(#(#children),*)),
            Expr::Noted(Note::Terminal(_) | Note::Message(_), _)
            | Expr::Stop
            | Expr::Class(_)
            | Expr::Scan(_)
            | Expr::Not(_)
            | Expr::Call(_) => {
                unreachable!("before optimization these stand only inside a note")
            }
        };
        quote!(Node::#node)
    }

    fn terminal(
        &self,
        Terminal { name, letters, not_before, .. }: &Terminal,
        constants: &mut Constants,
    ) -> TokenStream {
        let symbols: Option<Vec<u32>> = letters.iter().map(SymbolSet::only).collect();
        match (symbols, &letters[..], not_before) {
            (Some(symbols), _, None) => {
                let mut bytes = Vec::new();
                symbols
                    .into_iter()
                    .for_each(|symbol| self.program.alphabet.encode(symbol, &mut bytes));
                let bytes = Literal::byte_string(&bytes);
                quote!(Node::Literal(#name, #bytes))
            }
            (_, [class], None) => {
                let class = constants.class(class);
                quote!(Node::Class(#name, #class))
            }
            _ => {
                let not_before = constants.class(&not_before.clone().unwrap_or_default());
                let letters = letters.iter().map(|letter| constants.class(letter));
                quote!(Node::Word(#name, &[#(#letters),*], #not_before))
            }
        }
    }
}
