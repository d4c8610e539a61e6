//! JSON, as RFC 8259 defines it, as an operator precedence grammar.

tmg::tmg! {
    pub floyd json {
        skip space = [' ' | '\t' | '\r' | '\n']+;

        /// Checks one JSON text.
        #[expected("a value")]
        pub value = object | array | string | number | "true" | "false" | "null";
        object = "{" member ** "," "}";
        member = string ":" value;
        array = "[" value ** "," "]";

        #[expected("a string")]
        token string = '"' (plain / escape)* '"';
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
