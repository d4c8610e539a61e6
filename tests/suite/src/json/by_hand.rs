//! JSON written another way than the example: blanks by hand, lookahead in place of a class, lists
//! spelled out, and the alternatives in another order. It should compile to much the same code.

tmg::tmg! {
    pub grammar json {
        pub text = ws value ws;
        ws = (" " / "\n" / "\r" / "\t")*;

        value = "null" / "false" / "true" / number / string / array / object;
        array = "[" ws "]" / "[" element ("," element)* "]";
        element = ws value ws;
        object = "{" ws "}" / "{" members "}";
        members = pair ("," pair)*;
        pair = ws string ws ":" element;

        string = '"' character* '"';
        character = '\\' escaped / !'"' !'\\' !['\0'..='\x1F'] .;
        escaped = "u" hex hex hex hex / '"' / "\\" / "/" / "b" / "f" / "n" / "r" / "t";
        hex = digit / ['a'..='f'] / ['A'..='F'];

        number = ("-" / ()) ("0" / !"0" digit+) fraction? exponent?;
        fraction = "." digit digit*;
        exponent = "e"i ("+" / "-")? digit+;
        digit = ['0'..='9'];
    }
}
