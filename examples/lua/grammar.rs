//! Lua 5.4, after chapters 3 and 9 of its reference manual.

tmg::tmg! {
    pub grammar lua for [u8] {
        skip space = [' ' | '\t'..='\r']+;
        skip comment = "--" (long_bracket / [^ '\n' | '\r']*);

        /// Checks a whole source file.
        pub chunk = _header? block (_stray block)*;
        #[recover(_word)]
        _stray = !$ &_block_end fail("there is no block for this word to end");
        #[expected("a statement")]
        _header = !space !comment _first_line;
        token _first_line = b"\xEF\xBB\xBF" ("#" [^ '\n']*)? / "#" [^ '\n']*;

        block = statement* return_statement?;

        #[expected("a statement")]
        #[recover(_debris)]
        statement = !(_block_end / "return"w) ^ (
              ";"
            / "::" ^ name "::"
            / "break"w
            / "goto"w ^ name
            / "do"w ^ block "end"w
            / "while"w ^ expression "do"w block "end"w
            / "repeat"w ^ block "until"w expression
            / "if"w ^ expression _branches
            / "for"w ^ name (_range / ("," name)* "in"w _expressions) "do"w block "end"w
            / "function"w ^ name ++ "." (":" name)? body
            / "local"w ^ ("function"w ^ name body / (name attribute?) ++ "," (_assign ^ _expressions)?)
            / call !("." / "[")
            / variable ++ "," _assign ^ _expressions
        );
        #[recover(_debris)]
        return_statement = "return"w ^ (&(_block_end / ";") / _expressions) ";"?;
        _branches = "then"w block ("elseif"w ^ expression "then"w block)* ("else"w block)? "end"w;
        _range = _assign expression "," expression ("," expression)?;
        attribute = "<" name _close_angle;
        _block_end = "end"w / "elseif"w / "else"w / "until"w / $;

        // After an error, passes over tokens and whole blocks, up to what can start a statement.
        _debris = ("do"w block "end"w / _branches / [',' | '{'] name _assign
            / !_boundary (_word / string / .))*;
        _boundary = _block_end / ";" / "local"w / "if"w / "for"w / "while"w / "repeat"w / "return"w
            / "function"w name / name ("." name)* _assign;

        _expressions = expression ++ ",";
        #[expected("an expression")]
        expression = operators(_operand) {
            left   { _ _sign<"or"w> ^ _ }
            left   { _ _sign<"and"w> ^ _ }
            left   { _ _comparison ^ _ }
            left   { _ _sign<"|"> ^ _ }
            left   { _ _sign<"~"> ^ _ }
            left   { _ _sign<"&"> ^ _ }
            left   { _ _sign<"<<" / ">>"> ^ _ }
            right  { _ _sign<".." !"."> ^ _ }
            left   { _ _sign<['+' | '-']> ^ _ }
            left   { _ _sign<"//" / ['*' | '/' | '%']> ^ _ }
            prefix { _unary _ }
            right  { _ _sign<"^"> ^ _ }
        };
        _operand = constant / number / string / "function"w ^ body / table / _prefix;

        _prefix = call / variable / "(" ^ expression ")";
        variable = _prefix _open_bracket ^ expression "]" / _prefix "." name / name;
        call = _prefix (":" name)? arguments;
        arguments = "(" ^ _expressions? ")" / table / string;

        body = "(" (name ++ "," ("," "...")? / "...")? ")" block "end"w;
        table = "{" ^ (field ++ [',' | ';'] [',' | ';']?)? "}";
        field = _open_bracket ^ expression "]" _assign expression / name _assign ^ expression / expression;

        #[expected("an operator")]
        token _sign<text> = text;
        #[expected("an operator")]
        token _comparison = "<=" / ">=" / "==" / "~=" / "<" !"<" / ">" !">";
        token _unary = "not"w / ['-' | '#' | '~'];
        token constant = "nil"w / "true"w / "false"w / "...";
        token _assign = "=" !"=";
        token _open_bracket = "[" !['[' | '='];
        token _close_angle = ">" !['=' | '>'];

        #[expected("a name")]
        token name = !keyword _word;
        token _word = ['a'..='z' | 'A'..='Z' | '_'] word_char*;
        #[expected("a name")]
        word_char = ['a'..='z' | 'A'..='Z' | '0'..='9' | '_'];
        keyword = "and"w / "break"w / "do"w / "else"w / "elseif"w / "end"w / "false"w / "for"w
            / "function"w / "goto"w / "if"w / "in"w / "local"w / "nil"w / "not"w / "or"w
            / "repeat"w / "return"w / "then"w / "true"w / "until"w / "while"w;

        token number = ("0x"i numeral<hex, "p"i> / numeral<digit, "e"i>) !(word_char / ".");
        numeral<one, power> = (one+ ("." one*)? / "." one+) (power ['+' | '-']? digit+)?;
        #[expected("a digit")]
        digit = ['0'..='9'];
        #[expected("a hexadecimal digit")]
        hex = ['0'..='9' | 'a'..='f' | 'A'..='F'];

        #[expected("a string")]
        token string = quoted<'"'> / quoted<'\''> / long_bracket;
        quoted<quote> = quote ^ (!quote [^ '\\' | '\n' | '\r'] / '\\' escape)* quote;
        #[expected("an escape")]
        escape = ['a' | 'b' | 'f' | 'n' | 'r' | 't' | 'v' | '\\' | '"' | '\'']
            / "\n" "\r"? / "\r" "\n"?
            / 'z' space?
            / 'x' hex{2}
            / code:digit{1,3} &{ code.len() < 3 || code <= "255".as_bytes() }
            / "u{" &hex '0'* code:hex{0,8} &{ code.len() < 8 || code[0] < b'8' } "}";

        // Each `]` inside costs the length of the level, so this can be quadratic, as it is in no
        // real program.
        #[allow(superlinear)]
        long_bracket = "[" level:"="* "[" ^ (!("]" =level "]") .)* "]" =level "]";
    }
}
