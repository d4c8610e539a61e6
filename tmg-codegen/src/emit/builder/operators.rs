//! Operator tables, by precedence climbing.
//!
//! The function of a table takes a `floor`, and reads the operators from that level on. It finds the
//! next operator only once: if that is below its floor, it leaves the operator's number in `ahead`
//! for its caller.

use proc_macro2::{Span, TokenStream};
use quote::quote;

use super::sequence::bind;
use super::{Code, Writer};
use crate::emit::number;
use crate::passes::plan::{Climb, FunctionId, Product};
use crate::syntax::ast::{Fixity, Operand, Side};

impl<'g> Writer<'_, '_, 'g> {
    pub(super) fn climb(&mut self, climb: &Climb<'g>, expected: Option<&TokenStream>) -> Code {
        let mut statements = self.seed(&climb.start);
        let operand = self.step(&climb.operand, expected);
        if climb.operators.is_empty() {
            statements.extend(operand.statements);
            return Code { statements, value: operand.value };
        }
        let has_value = operand.value.is_some();
        statements.extend(match expected {
            Some(expected) if has_value => bind(&quote!(mut __tmg_previous: #expected), operand),
            _ => operand.contents(),
        });
        let path = self.path.clone();
        let table =
            if self.product == Product::Tree { quote!(LEVELS) } else { quote!(__TMG_LEVELS) };
        let ahead = self.local("ahead");
        let found = self.local("found");
        let mut levels = Vec::new();
        let mut tests = Vec::new();
        // For each level, the arm that shifts each of its operators.
        let mut shifts: Vec<Vec<(usize, TokenStream)>> = Vec::new();
        for (index, (test, operator)) in climb.operators.iter().enumerate() {
            let level = number(operator.level);
            let mut body = self.step(&operator.body, expected);
            if has_value {
                body = body.map(&|value| quote!(__tmg_previous = #value;));
            }
            let mut shift = self.catch_up(test);
            shift.extend(body.contents());
            if operator.fixity == Fixity::None {
                shift.extend(quote! {
                    if #ahead.is_some_and(|#found| #table[#found] == #level) {
                        return #path Err(#path STOP);
                    }
                });
            }
            shifts.resize(shifts.len().max(operator.level + 1), Vec::new());
            shifts[operator.level].push((index, shift));
            tests.push((test, number(index)));
            levels.push(level);
        }
        // The number after the last operator's stands for none at all, which is below every floor.
        let find = self.first_operator(climb.skip.as_ref(), tests, &number(levels.len()));
        let length = number(levels.len() + 1);
        let operator = self.local("operator");
        let level = self.local("level");
        let floor = self.local("floor");
        // Two small choices become branches, which are predicted better than one jump table.
        let mut by_level = Vec::new();
        for (level, arms) in shifts.into_iter().enumerate() {
            if !arms.is_empty() {
                by_level.push((level, dispatch(&quote!(#operator), arms)));
            }
        }
        let shift = dispatch(&quote!(#level), by_level);
        let statements = quote! {
            const #table: &[u32; #length] = &[#(#levels,)* 0];
            #statements
            loop {
                let #operator = if let #path Some(#found) = #ahead.take() { #found } else { #find };
                let #level = #table[#operator];
                if #level < #floor {
                    *#ahead = #path Some(#operator);
                    break;
                }
                #shift
            }
        };
        Code { statements, value: has_value.then(|| quote!(__tmg_previous)) }
    }

    /// A call of the function of a table.
    pub(super) fn operand(&mut self, callee: FunctionId, operand: Operand) -> Code {
        let floor = number(operand.floor);
        let ahead = self.local("ahead");
        let path = &self.path;
        // Only a right operand ends at an operator that its caller goes on with.
        let context = if operand.side == Side::Right {
            quote!(, #floor, #ahead)
        } else {
            quote!(, #floor, &mut #path None)
        };
        if self.function != Some(callee) {
            return self.call(callee, &context, Span::call_site());
        }
        // A call that does not nest raises the floor, so the number of levels bounds its depth.
        let method = if operand.nests { "nest" } else { "with_stack" };
        self.call_through(Some(method), callee, &context, Span::call_site())
    }
}

/// Code that runs the arm whose number equals `subject`. Some arm must have that number, so the
/// last needs no test.
fn dispatch(subject: &TokenStream, mut arms: Vec<(usize, TokenStream)>) -> TokenStream {
    let (_, last) = arms.pop().unwrap_or_default();
    if arms.is_empty() {
        return last;
    }
    let mut written = TokenStream::new();
    for (key, statements) in arms {
        let key = number(key);
        written.extend(quote!(#key => { #statements }));
    }
    quote!(match #subject { #written _ => { #last } })
}
