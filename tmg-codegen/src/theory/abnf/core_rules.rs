//! The core rules of RFC 5234, appendix B.1, which every file may use without defining them.
//!
//! The appendix defines some by others, such as `HEXDIG` by `DIGIT`. So `DIGIT =/ "z"` must change
//! `HEXDIG` too. But a file may also give a core name a meaning of its own, as in `CR = "credit"`,
//! and that must not change `CRLF`. So a core rule calls another only if the file extends that one.

pub struct CoreRule {
    pub name: &'static str,
    /// In tmg's notation, with no call of another rule.
    body: &'static str,
    /// The same by way of other core rules, if the appendix has it so. A blank stands between any
    /// two of its words, even beside a parenthesis.
    by_others: Option<&'static str>,
}

const fn simple(name: &'static str, body: &'static str) -> CoreRule {
    CoreRule { name, body, by_others: None }
}

const fn derived(name: &'static str, body: &'static str, by_others: &'static str) -> CoreRule {
    CoreRule { name, body, by_others: Some(by_others) }
}

pub static CORE_RULES: [CoreRule; 16] = [
    simple("ALPHA", "['A'..='Z' | 'a'..='z']"),
    simple("BIT", "['0' | '1']"),
    simple("CHAR", r"['\x01'..='\x7F']"),
    simple("CR", r#""\r""#),
    derived("CRLF", r#""\r\n""#, "CR LF"),
    simple("CTL", r"['\0'..='\x1F' | '\x7F']"),
    simple("DIGIT", "['0'..='9']"),
    simple("DQUOTE", r#""\"""#),
    derived("HEXDIG", "['0'..='9' | 'A'..='F' | 'a'..='f']", "DIGIT | ['A'..='F' | 'a'..='f']"),
    simple("HTAB", r#""\t""#),
    simple("LF", r#""\n""#),
    derived("LWSP", r#"("\r\n"? [' ' | '\t'])*"#, "( WSP | CRLF WSP )*"),
    simple("OCTET", "[0x00..=0xFF]"),
    simple("SP", r#"" ""#),
    simple("VCHAR", "['!'..='~']"),
    derived("WSP", r"[' ' | '\t']", "SP | HTAB"),
];

impl CoreRule {
    pub fn named(name: &str) -> Option<&'static Self> {
        CORE_RULES.iter().find(|rule| rule.name.eq_ignore_ascii_case(name))
    }

    /// Whether a file's `body` for this name only repeats the appendix, as many RFCs do.
    pub fn is_restated_by(&self, body: &str) -> bool {
        body == self.body || self.by_others.is_some_and(|known| known.eq_ignore_ascii_case(body))
    }

    /// Its body in a file. `extended` gives the block's name for a core rule that the file extends.
    pub fn body(&self, extended: &impl Fn(&str) -> Option<String>) -> String {
        self.changed_body(extended).unwrap_or_else(|| self.body.into())
    }

    /// Its body, if that depends on an extended rule, directly or not.
    fn changed_body(&self, extended: &impl Fn(&str) -> Option<String>) -> Option<String> {
        let mut is_changed = false;
        let mut words = Vec::new();
        for word in self.by_others?.split(' ') {
            let Some(callee) = Self::named(word) else {
                words.push(word.into());
                continue;
            };
            let changed = extended(word)
                .or_else(|| callee.changed_body(extended).map(|body| format!("({body})")));
            is_changed |= changed.is_some();
            words.push(changed.unwrap_or_else(|| callee.body.into()));
        }
        is_changed.then(|| words.join(" "))
    }
}
