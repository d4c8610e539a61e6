//! rust-peg, on bytes and with `quiet!`.
//!
//! Blanks are skipped after each token and left recursion is written as loops, which are its faster
//! forms. `#[cache]` on any of `expression`, `call` and `name` makes it slower.

pub fn accepts(text: &str) -> bool {
    peer::chunk(text.as_bytes()).is_ok()
}

peg::parser! {
    grammar peer() for [u8] {
        pub rule chunk() = quiet! { "\u{FEFF}"? ([b'#'] [^ b'\n']*)? _ block() }

        rule _() = space()* ("--" (long_bracket() / !long_start() [^ b'\n' | b'\r']*) space()*)*
        rule space() = [b' ' | b'\t'..=b'\r']
        // What follows a keyword.
        rule w() = !word_char() _

        rule block() = statement()* ("return" w() expressions()? ([b';'] _)?)?
        rule statement()
            = "local" w() ("function" w() name() body() / (name() attribute()?) ++ comma() (assign() expressions())?)
            / "if" w() expression() "then" w() block() ("elseif" w() expression() "then" w() block())* ("else" w() block())? end()
            / call() ![b'.' | b'[']
            / variable() ++ comma() assign() expressions()
            / "function" w() name() ++ ([b'.'] _) ([b':'] _ name())? body()
            / "for" w() name() (range() / (comma() name())* "in" w() expressions()) "do" w() block() end()
            / "while" w() expression() "do" w() block() end()
            / "repeat" w() block() "until" w() expression()
            / "do" w() block() end()
            / "break" w()
            / "goto" w() name()
            / "::" _ name() "::" _
            / [b';'] _
        rule range() = assign() expression() comma() expression() (comma() expression())?
        rule attribute() = [b'<'] _ name() [b'>'] ![b'=' | b'>'] _
        rule end() = "end" w()

        rule expressions() = expression() ++ comma()
        rule expression() = operand() (binary() operand())*
        rule operand() = unary()* (prefix() / string() / number() / constant() / table() / "function" w() body())

        rule primary() = name() / [b'('] _ expression() [b')'] _
        rule prefix() = primary() (index() / invocation())*
        rule variable() = primary() (invocation()* index())+ / name()
        rule call() = primary() (index()* invocation())+
        rule index() = [b'.'] _ name() / open_bracket() expression() [b']'] _
        rule invocation() = ([b':'] _ name())? ([b'('] _ expressions()? [b')'] _ / table() / string())

        rule body() = [b'('] _ (name() ++ comma() (comma() "..." _)? / "..." _)? [b')'] _ block() end()
        rule table() = [b'{'] _ (field() ++ ([b',' | b';'] _) ([b',' | b';'] _)?)? [b'}'] _
        rule field() = open_bracket() expression() [b']'] _ assign() expression() / name() assign() expression() / expression()

        rule binary()
            = ("==" / ".." ![b'.'] / "~=" / "<=" / ">=" / "<<" / ">>" / "//") _
            / ([b'+' | b'*' | b'/' | b'%' | b'^' | b'&' | b'~' | b'|' | b'<' | b'>'] / minus()) _
            / ("and" / "or") w()
        rule unary() = "not" w() / ([b'#' | b'~'] / minus()) _
        rule minus() = [b'-'] ![b'-']
        rule constant() = ("nil" / "true" / "false") w() / "..." _
        rule assign() = [b'='] ![b'='] _
        rule comma() = [b','] _
        rule open_bracket() = [b'['] ![b'[' | b'='] _

        rule name() = word:$([b'a'..=b'z' | b'A'..=b'Z' | b'_'] word_char()*) ({? if is_keyword(word) { Err("a name") } else { Ok(()) } }) _
        rule word_char() = [b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_']

        rule number()
            = ( [b'0'] [b'x' | b'X'] (hex()+ ([b'.'] hex()*)? / [b'.'] hex()+) ([b'p' | b'P'] power())?
              / (digit()+ ([b'.'] digit()*)? / [b'.'] digit()+) ([b'e' | b'E'] power())?
              ) !(word_char() / [b'.']) _
        rule power() = [b'+' | b'-']? digit()+
        rule digit() = [b'0'..=b'9']
        rule hex() = [b'0'..=b'9' | b'a'..=b'f' | b'A'..=b'F']

        rule string()
            = ( [b'"'] ([^ b'"' | b'\\' | b'\n' | b'\r']+ / escape())* [b'"']
              / [b'\''] ([^ b'\'' | b'\\' | b'\n' | b'\r']+ / escape())* [b'\'']
              / long_bracket()
              ) _
        rule escape() = [b'\\'] (
              [b'a' | b'b' | b'f' | b'n' | b'r' | b't' | b'v' | b'\\' | b'"' | b'\'']
            / [b'\n'] [b'\r']? / [b'\r'] [b'\n']?
            / [b'z'] space()*
            / [b'x'] hex()*<2>
            / code:$(digit()*<1,3>) {? if code.len() < 3 || code <= "255".as_bytes() { Ok(()) } else { Err("a byte") } }
            / "u{" &hex() [b'0']* code:$(hex()*<0,8>) [b'}'] {? if code.len() < 8 || code[0] < b'8' { Ok(()) } else { Err("a code") } }
        )

        rule long_start() -> usize = [b'['] level:$([b'=']*) [b'['] { level.len() }
        rule long_bracket() = level:long_start() [^ b']']* (!long_end(level) [_] [^ b']']*)* long_end(level)
        rule long_end(level: usize) = [b']'] [b'=']*<{level}> [b']']
    }
}

fn is_keyword(word: &[u8]) -> bool {
    matches!(
        word,
        b"and"
            | b"break"
            | b"do"
            | b"else"
            | b"elseif"
            | b"end"
            | b"false"
            | b"for"
            | b"function"
            | b"goto"
            | b"if"
            | b"in"
            | b"local"
            | b"nil"
            | b"not"
            | b"or"
            | b"repeat"
            | b"return"
            | b"then"
            | b"true"
            | b"until"
            | b"while"
    )
}
