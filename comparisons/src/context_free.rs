//! JSON as a context-free grammar: an LL(1) one against the same rules with ordered choice, and one that
//! is not LL(1) against the `bnf` crate.

use std::hint::black_box;
use std::sync::LazyLock;

use crate::race::{Contender, Race, Target};

/// The same rules twice, with each way to write alternatives.
macro_rules! predictive {
    ($kind:ident $name:ident $or:tt) => {
        tmg::tmg! {
            $kind $name {
                pub text = ws value;
                value = (object $or array $or string $or number $or "true" $or "false" $or "null") ws;
                object = "{" ws (string ws ":" ws value) ** ("," ws) "}";
                array = "[" ws value ** ("," ws) "]";
                string = '"' ([^ '"' | '\\' | '\0'..='\x1F'] $or '\\' escape)* '"';
                escape = ['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't'] $or 'u' ['0'..='9' | 'a'..='f' | 'A'..='F']{4};
                number = '-'? ('0' $or ['1'..='9'] digit*) ('.' digit+)? (['e' | 'E'] ['+' | '-']? digit+)?;
                digit = ['0'..='9'];
                ws = [' ' | '\t' | '\r' | '\n']*;
            }
        }
    };
}

predictive!(bnf unordered |);
predictive!(grammar ordered /);

pub const PREDICTIVE: Race = Race {
    title: "JSON recognition with an LL(1) `bnf`",
    extension: "json",
    sample: crate::json::RECOGNITION.sample,
    contenders: &[
        Contender::ours(|text| unordered::text::recognize(text).is_ok()),
        Contender {
            name: "tmg, the same `grammar`",
            accepts: |text| ordered::text::recognize(text).is_ok(),
            target: Target::Within { percent: 20.0 },
        },
    ],
};

// The crate has no classes and no repetition, so both spell those out. Strings hold only what the
// inputs need, since each further character would slow the crate down.
tmg::tmg! {
    bnf general {
        pub element = ws value ws;
        value = object | array | string | number | "true" | "false" | "null";
        object = "{" ws "}" | "{" members "}";
        members = member | members "," member;
        member = ws string ws ":" element;
        array = "[" ws "]" | "[" elements "]";
        elements = element | elements "," element;
        string = '"' characters '"';
        characters = () | characters character;
        character = ['a'..='z' | ' '];
        number = digits | "-" digits | digits "." digits;
        digits = digit | digits digit;
        digit = ['0'..='9'];
        ws = () | ws " ";
    }
}

static GRAMMAR: LazyLock<bnf::Grammar> = LazyLock::new(|| {
    let any = |letters: &str| {
        letters.chars().map(|c| format!("'{c}'")).collect::<Vec<String>>().join(" | ")
    };
    let (character, digit) = (any("abcdefghijklmnopqrstuvwxyz "), any("0123456789"));
    let rules = format!(
        r#"<element> ::= <ws> <value> <ws>
        <value> ::= <object> | <array> | <string> | <number> | "true" | "false" | "null"
        <object> ::= "{{" <ws> "}}" | "{{" <members> "}}"
        <members> ::= <member> | <members> "," <member>
        <member> ::= <ws> <string> <ws> ":" <element>
        <array> ::= "[" <ws> "]" | "[" <elements> "]"
        <elements> ::= <element> | <elements> "," <element>
        <string> ::= '"' <characters> '"'
        <characters> ::= "" | <characters> <character>
        <character> ::= {character}
        <number> ::= <digits> | "-" <digits> | <digits> "." <digits>
        <digits> ::= <digit> | <digits> <digit>
        <digit> ::= {digit}
        <ws> ::= "" | <ws> " ""#
    );
    rules.parse().expect("the grammar is sound")
});

thread_local! {
    static PARSER: bnf::GrammarParser<'static> = GRAMMAR.build_parser().expect("each rule is defined");
}

/// The crate always builds a tree, so both do.
pub const EARLEY: Race = Race {
    title: "JSON to a tree with Earley's algorithm",
    extension: "plain-json",
    sample: r#"{"a b": [1, -20, 3.5, {}], "c": null}"#,
    contenders: &[
        Contender::ours(|text| black_box(general::element::tree(text)).is_ok()),
        Contender::peer("the `bnf` crate", 5.0, |text| {
            PARSER.with(|parser| black_box(parser.parse_input(text).next()).is_some())
        }),
    ],
};
