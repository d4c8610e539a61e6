//! A choice, as a `match` on the next byte.
//!
//! Alternatives that cannot start on the same byte go into one *layer*, which is one `match`. Those
//! that can are in successive layers, and a failure falls from one to the next. No code is copied.

use quote::quote;

use super::Emitter;
use super::code::{Code, Value};
use super::jump::{Exits, Jump};
use crate::base::symbols::Next;
use crate::emit::constants::pattern;
use crate::emit::number;
use crate::ir::Id;

/// An alternative, and for a step of left recursion the stage that it returns.
pub(super) type Alternative = (Id, Option<usize>);

#[derive(Default)]
struct Layer {
    /// Each alternative, with the bytes on which it is tried.
    arms: Vec<(Alternative, Next)>,
    bytes: Next,
}

/// Where a layer's failures go: to `retry` on the bytes that a `later` layer tries.
struct Fallback<'e> {
    later: Next,
    retry: Jump,
    exits: &'e Exits,
}

impl Fallback<'_> {
    fn on(&self, bytes: Next) -> Exits {
        if bytes.meets(self.later) {
            self.exits.failing_to(self.retry.clone())
        } else {
            self.exits.clone()
        }
    }
}

impl Emitter<'_> {
    pub(super) fn choice(
        &mut self,
        code: &mut Code,
        alternatives: impl Iterator<Item = Alternative>,
        exits: &Exits,
    ) {
        let mut layers = self.layers(alternatives, code.next);
        let done = self.label("choice");
        // A last layer of just `()` needs no code: its result is the start.
        let is_optional = layers.len() > 1
            && matches!(layers[layers.len() - 1].arms[..], [((Id::EMPTY, None), _)]);
        let mut fallback = Fallback {
            later: Next::NONE,
            retry: Jump::Break(done.clone(), Some(code.at.clone())),
            exits,
        };
        if is_optional {
            fallback.later = layers.pop().unwrap_or_default().bytes;
        }
        let last = layers.pop().unwrap_or_default();
        if layers.is_empty() && !is_optional {
            return self.layer(code, &last, &fallback);
        }
        let mut outer = if is_optional { code.attempt() } else { code.branch(Next::ALL) };
        let mut later = vec![last.bytes | fallback.later];
        for layer in layers.iter().skip(1).rev() {
            later.push(later[later.len() - 1] | layer.bytes);
        }
        for (layer, later) in layers.iter().zip(later.into_iter().rev()) {
            let (next, mut inner) = (self.label("next"), outer.branch(Next::ALL));
            self.layer(
                &mut inner,
                layer,
                &Fallback { later, retry: Jump::Break(next.clone(), None), exits },
            );
            self.finish(&mut inner, &done);
            Self::unless_left(&mut outer, &next, inner);
            if outer.has_ended {
                return code.bind_block(&done, outer);
            }
        }
        self.layer(&mut outer, &last, &fallback);
        code.bind_block(&done, outer);
    }

    /// Puts each alternative right after the last layer that shares a byte with it.
    fn layers(
        &self,
        alternatives: impl Iterator<Item = Alternative>,
        mut open: Next,
    ) -> Vec<Layer> {
        let mut layers: Vec<Layer> = Vec::new();
        for alternative in alternatives {
            let fact = &self.facts[alternative.0];
            let bytes = open & fact.viable();
            if bytes.is_empty() {
                continue;
            }
            open = open - (bytes - fact.fails);
            let index = layers
                .iter()
                .rposition(|layer| layer.bytes.meets(bytes))
                .map_or(0, |last| last + 1);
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
        for &(alternative, bytes) in &layer.arms {
            let mut arm = code.branch(bytes);
            self.alternative(&mut arm, alternative, fallback);
            arms.push((bytes, arm));
        }
        let has_ended = arms.iter().all(|(_, arm)| arm.has_ended);
        let value = if let ([_, _], true) = (&arms[..], others.is_empty()) {
            let test = self.test(code, arms[0].0);
            let (second, first) = (arms.remove(1).1.into_value(), arms.remove(0).1.into_value());
            test.choose(&first, &second)
        } else {
            let rest = if others.is_empty() {
                let widest =
                    (0..arms.len()).max_by_key(|&index| arms[index].0.byte_count()).unwrap_or(0);
                arms.remove(widest).1.into_expression()
            } else {
                self.jump(&otherwise)
            };
            let (patterns, values): (Vec<_>, Vec<_>) = arms
                .into_iter()
                .map(|(bytes, arm)| (pattern(bytes), arm.into_expression()))
                .unzip();
            let (input, at) = (&self.input, &code.at);
            quote!(match #input.get(#at) { #(#patterns => #values,)* _ => #rest })
        };
        if has_ended { code.end(value) } else { code.bind(Value::Plain(value)) }
    }

    fn alternative(&mut self, code: &mut Code, (id, stage): Alternative, fallback: &Fallback<'_>) {
        self.expr(code, id, &fallback.on(code.next & self.facts[id].fails));
        if let (Some(stage), false) = (stage, code.has_ended) {
            let (stage, at) = (number(stage), &code.at);
            code.end(quote!(return Ok((#stage, #at));));
        }
    }
}
