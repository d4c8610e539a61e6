//! Arithmetic on floating-point numbers, with variables, functions and comparisons.
//!
//! Values are computed as they are parsed, so both arms of `? :` are, and either can fail.

use std::collections::HashMap;

pub type Variables = HashMap<String, f64>;

tmg::tmg! {
    pub grammar calculator(variables: &Variables) {
        skip space = [' ' | '\t']+;

        /// The name to assign to, if there is one, and the value.
        pub line -> (Option<&'input str>, f64)
            = target:_target? value:expression => { (target, value) };
        #[expected("an expression")]
        _target -> &'input str = name:name "=" !"=" => { name };

        #[expected("an expression")]
        expression -> f64 = operators(atom) {
            right   { test:_ "?" ^ yes:expression ":" no:_ => { if test == 0.0 { no } else { yes } } }
            none    { a:_ "<" b:_ => { f64::from(a < b) }
                    / a:_ ">" b:_ => { f64::from(a > b) }
                    / a:_ "==" b:_ => { f64::from(a == b) } }
            left    { a:_ "+" b:_ => { a + b } / a:_ "-" b:_ => { a - b } }
            left    { a:_ "*" b:_ => { a * b } / a:_ "/" b:_ => { divide(a, b)? } }
            prefix  { "-" a:_ => { -a } }
            right   { a:_ "^" b:_ => { a.powf(b) } }
            postfix { a:_ "%" => { a / 100.0 } }
        };

        atom -> f64
            = number
            / "(" ^ expression ")"
            / function:name "(" ^ argument:expression ")" => { apply(function, argument)? }
            / name:name => { *variables.get(name).ok_or_else(|| format!("`{name}` has no value"))? };

        token number -> f64 = text:(digit+ ("." digit+)? ("e"i ['+' | '-']? digit+)?) => { text.parse()? };
        #[expected("a digit")]
        digit = ['0'..='9'];
        #[expected("a name")]
        token name = [XID_Start] [XID_Continue]*;
    }
}

fn divide(dividend: f64, divisor: f64) -> Result<f64, &'static str> {
    if divisor == 0.0 { Err("division by zero") } else { Ok(dividend / divisor) }
}

fn apply(function: &str, argument: f64) -> Result<f64, String> {
    Ok(match function {
        "abs" => argument.abs(),
        "cos" => argument.cos(),
        "ln" => argument.ln(),
        "sin" => argument.sin(),
        "sqrt" => argument.sqrt(),
        _ => return Err(format!("`{function}` is none of abs, cos, ln, sin and sqrt")),
    })
}
