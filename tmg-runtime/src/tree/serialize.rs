//! Trees for serde.

use core::fmt::Display;

use serde_core::ser::{Error, Serialize, SerializeSeq, SerializeStruct, Serializer};

use super::{Node, Tree};
use crate::base::stack;

/// As its root.
impl<R: Copy + Display, I: ?Sized> Serialize for Tree<'_, R, I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.root().serialize(serializer)
    }
}

/// `{rule, start, end, children}`, with `error: true` on an error node.
impl<R: Copy + Display, I: ?Sized> Serialize for Node<'_, '_, R, I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        // serde recurses for each level, so the stack has to follow.
        if stack::Floor::new(0).is_reached(0) {
            let serialized = stack::on_new_stack(0, || Ok(self.serialize(serializer)));
            return serialized.unwrap_or_else(|_| {
                Err(S::Error::custom("the tree is too deep for the memory available"))
            });
        }
        let mut fields = serializer.serialize_struct("Node", 4 + usize::from(self.is_error()))?;
        fields.serialize_field("rule", &format_args!("{}", self.rule()))?;
        fields.serialize_field("start", &self.span().start)?;
        fields.serialize_field("end", &self.span().end)?;
        if self.is_error() {
            fields.serialize_field("error", &true)?;
        }
        fields.serialize_field("children", &Children(*self))?;
        fields.end()
    }
}

struct Children<N>(N);

impl<R: Copy + Display, I: ?Sized> Serialize for Children<Node<'_, '_, R, I>> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        // Some formats must know the length first.
        let mut list = serializer.serialize_seq(Some(self.0.children().count()))?;
        self.0.children().try_for_each(|child| list.serialize_element(&child))?;
        list.end()
    }
}
