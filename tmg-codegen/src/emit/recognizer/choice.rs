//! A choice, as a `match` on the next byte.
//!
//! Alternatives that cannot start on the same byte go into one *layer*, which is one `match`. Those
//! that can are in successive layers, and a failure falls from one layer to the next. For example,
//! `"if" / "(" / name` has `"if"` and `"("` in its first layer and `name` in its second. No
//! alternative is written twice.

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::code::{Code, Value};
use super::jump::{Exits, Jump};
use crate::base::symbols::Next;
use crate::emit::constants::pattern;
use crate::emit::number;
use crate::ir::Id;

#[derive(Clone, Copy)]
pub struct Alternative {
    pub id: Id,
    /// For a step of left recursion, the stage that the function returns if the step matches.
    pub next_stage: Option<usize>,
}

#[derive(Default)]
struct Layer {
    /// Each alternative, with the bytes on which it is tried.
    arms: Vec<(Alternative, Next)>,
    bytes: Next,
}

/// Where the failures of a layer go.
struct Fallback<'e> {
    /// The bytes on which some later layer is tried. On any other, a failure fails the choice.
    later: Next,
    /// The jump to the next layer.
    retry: Jump,
    exits: &'e Exits,
}

impl Fallback<'_> {
    /// The exits for something that can fail only if one of `bytes` is next at the choice.
    fn on(&self, bytes: Next) -> Exits {
        if bytes.meets(self.later) {
            self.exits.failing_to(self.retry.clone())
        } else {
            self.exits.clone()
        }
    }
}

impl Emitter<'_> {
    pub(super) fn choice(&mut self, code: &mut Code, alternatives: &[Alternative], exits: &Exits) {
        let mut layers = self.layers(alternatives, code.next);
        let done = self.scope.label("choice");
        let mut last_fallback = Fallback {
            later: Next::NONE,
            retry: Jump::Break(done.clone(), Some(code.at.clone())),
            exits,
        };
        // A last layer of just `()` needs no code: failing into it leaves the choice at its start.
        let is_optional = layers.len() > 1
            && matches!(
                layers[layers.len() - 1].arms[..],
                [(Alternative { id: Id::EMPTY, next_stage: None }, _)]
            );
        if is_optional {
            last_fallback.later = layers.pop().unwrap_or_default().bytes;
        }
        let last = layers.pop().unwrap_or_default();
        if layers.is_empty() && !is_optional {
            return self.layer(code, &last, &last_fallback);
        }
        // For each of the other layers, the bytes of all those after it.
        let mut later = vec![last.bytes | last_fallback.later; layers.len()];
        for index in (1..layers.len()).rev() {
            later[index - 1] = later[index] | layers[index].bytes;
        }
        let mut outer = if is_optional { code.attempt() } else { code.branch(Next::ALL) };
        for (layer, later) in layers.iter().zip(later) {
            let next = self.scope.label("next");
            let retry = Jump::Break(next.clone(), None);
            let mut inner = outer.branch(Next::ALL);
            self.layer(&mut inner, layer, &Fallback { later, retry, exits });
            self.finish(&mut inner, &done);
            outer.push_escapable(&next, inner);
            if outer.has_ended {
                return code.bind_block(&done, outer);
            }
        }
        self.layer(&mut outer, &last, &last_fallback);
        code.bind_block(&done, outer);
    }

    /// Puts each alternative right after the last layer that shares a byte with it. `open` is what
    /// can be next. It loses the bytes on which an alternative cannot fail.
    fn layers(&self, alternatives: &[Alternative], mut open: Next) -> Vec<Layer> {
        let mut layers: Vec<Layer> = Vec::new();
        for &alternative in alternatives {
            let fact = &self.facts[alternative.id];
            let bytes = open & fact.viable();
            if bytes.is_empty() {
                continue;
            }
            open = open - (bytes - fact.fails);
            let mut index = layers.len();
            while index > 0 && !layers[index - 1].bytes.meets(bytes) {
                index -= 1;
            }
            if index == layers.len() {
                layers.push(Layer::default());
            }
            layers[index].arms.push((alternative, bytes));
            layers[index].bytes = layers[index].bytes | bytes;
        }
        layers
    }

    fn layer(&mut self, code: &mut Code, layer: &Layer, fallback: &Fallback<'_>) {
        let others = code.next - layer.bytes;
        let otherwise = fallback.on(others).fail;
        match layer.arms[..] {
            [] => return self.leave(code, &otherwise),
            [(alternative, bytes)] => {
                self.guard(code, bytes, &otherwise);
                return self.alternative(code, alternative, fallback);
            }
            _ => {}
        }
        let mut arms: Vec<(Next, Code)> = Vec::new();
        let mut has_ended = true;
        for &(alternative, bytes) in &layer.arms {
            let mut arm = code.branch(bytes);
            self.alternative(&mut arm, alternative, fallback);
            has_ended &= arm.has_ended;
            arms.push((bytes, arm));
        }
        let value = if !others.is_empty() {
            let exit = self.jump(&otherwise);
            self.match_on_next(code, arms, Some(&otherwise), &exit)
        } else if arms.len() == 2 {
            let (_, second) = arms.remove(1);
            let (bytes, first) = arms.remove(0);
            self.test(code, bytes).choose(&first.into_value(), &second.into_value())
        } else {
            // The arms cover all that can be next, so the one with the most bytes needs no pattern.
            let widest = (0..arms.len()).max_by_key(|&index| arms[index].0.byte_count());
            let (_, widest) = arms.remove(widest.unwrap_or(0));
            self.match_on_next(code, arms, None, &widest.into_expression())
        };
        if has_ended { code.end(value) } else { code.bind(Value::Compound(value)) }
    }

    /// A `match` on the next byte, with these `arms` and then `default`. If `default` is just
    /// `default_jump`, and an arm starts by taking that jump unless a condition holds, the
    /// condition becomes the arm's guard.
    fn match_on_next(
        &self,
        code: &Code,
        arms: Vec<(Next, Code)>,
        default_jump: Option<&Jump>,
        default: &TokenStream,
    ) -> TokenStream {
        let mut written = TokenStream::new();
        for (bytes, mut arm) in arms {
            written.extend(pattern(bytes));
            if let Some(jump) = default_jump
                && let Some(condition) = arm.take_condition(jump)
            {
                written.extend(quote!(if #condition));
            }
            let value = arm.into_expression();
            written.extend(quote!(=> #value,));
        }
        let input = &self.scope.input;
        let at = &code.at;
        quote!(match peek(#input, #at) { #written _ => #default })
    }

    fn alternative(&mut self, code: &mut Code, alternative: Alternative, fallback: &Fallback<'_>) {
        let Alternative { id, next_stage } = alternative;
        self.expr(code, id, &fallback.on(code.next & self.facts[id].fails));
        if let Some(stage) = next_stage
            && !code.has_ended
        {
            let stage = number(stage);
            let at = &code.at;
            code.end(quote!(return Ok((#stage, #at));));
        }
    }
}
