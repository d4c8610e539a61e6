//! JSON, as RFC 8259 defines it.

use std::borrow::Cow;

use super::value::{Value, unescape};

tmg::tmg! {
    pub grammar json {
        skip space = [' ' | '\t' | '\r' | '\n']+;

        /// Parses one JSON text.
        #[expected("a value")]
        pub value -> Value<'input> =
              members:object => { Value::Object(members) }
            / items:array    => { Value::Array(items) }
            / text:string    => { Value::String(text) }
            / digits:number  => { Value::Number(digits.parse()?) }
            / "true"         => { Value::Bool(true) }
            / "false"        => { Value::Bool(false) }
            / "null"         => { Value::Null };

        object -> Vec<(Cow<'input, str>, Value<'input>)> = "{" member ** "," "}";
        member -> (Cow<'input, str>, Value<'input>) = key:string ":" value:value => { (key, value) };
        array -> Vec<Value<'input>> = "[" value ** "," "]";

        #[expected("a string")]
        token string -> Cow<'input, str> = '"' raw:(plain / escape)* '"' => { unescape(raw) };
        #[expected("a printable character")]
        plain = [^ '"' | '\\' | '\0'..='\x1F'];
        escape = '\\' (['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't'] / 'u' hex{4});
        #[expected("a hexadecimal digit")]
        hex = ['0'..='9' | 'a'..='f' | 'A'..='F'];

        token number = '-'? integer ('.' digit+)? (['e' | 'E'] ['+' | '-']? digit+)?;
        #[expected("a digit")]
        integer = '0' / ['1'..='9'] digit*;
        #[expected("a digit")]
        digit = ['0'..='9'];
    }
}
