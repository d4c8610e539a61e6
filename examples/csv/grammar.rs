//! CSV, as RFC 4180 defines it, with any text in a field and LF as a line end too.

use std::borrow::Cow;

tmg::tmg! {
    pub grammar csv {
        /// Parses a table into its records. The last line need not end.
        pub table -> Vec<Vec<Cow<'input, str>>> = (!$ record) ** newline newline?;
        record -> Vec<Cow<'input, str>> = field ++ ",";

        token field -> Cow<'input, str> =
              '"' ^ text:([^ '"'] / "\"\"")* '"' => { unquote(text) }
            / text:[^ ',' | '"' | '\r' | '\n']*  => { text.into() };

        #[expected("the end of the line")]
        token newline = "\r\n" / "\n";
    }
}

fn unquote(text: &str) -> Cow<'_, str> {
    if text.contains('"') { text.replace("\"\"", "\"").into() } else { text.into() }
}
