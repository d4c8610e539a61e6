//! Each kind of expression.

use crate::support::{language, message};

tmg::tmg! {
    grammar text {
        pub summer = "été"i;
        pub kelvin = "k"i;
        pub keyword = "select"iw .*;
        pub name = [XID_Start | '_'] [XID_Continue]*;
        pub not_upper = [^ Lu | '0'..='9']+;
        pub greek = [Greek]+;
        pub three = .{3};
        pub counted = "a"{2,4} "b"{2,} "c"{0};
        #[allow(greedy_repetition)]
        pub greedy = "a"* "a";
        pub list = "x" ** ",";
        pub full_list = "x" ++ ("," / ";") ","?;
        pub abc = &(ab "c") "a"+ bc;
        ab = "a" ab? "b";
        bc = "b" bc? "c";
        pub comment = "/*" (!"*/" .)* "*/";
        pub ended = "a" ($ / "b");
        pub conditional = if "a" then "b" else "ac" / "d";
        pub empty_turns = ("a"?){4000000000} "b";
        pub trie = "in" "t"? "erface"? / "if" / "é" / "è" / "for" / "fn";
    }

    #[allow(shadowed_alternative)]
    grammar stops {
        pub committed = "a" ^ "b" / "ac";
        pub looked_at = !("a" ^ "b") !fail("no") "ac" / &("a" ^ "c") "x" / "ab";
        pub refused = "a" fail("not after a") / "ab" / "b";
        pub never = "a" fail / "ab";

        pub outer = middle / "ab";
        middle = inner / "a" .*;
        inner = "a" ("b" fail(middle) / "c" fail(inner) / "d");
        pub after_nothing = (always_unwinds "b"i)? .;
        always_unwinds = "a" (fail(always_unwinds) / fail(middle));
        pub uncaught = inner / .*;
    }

    grammar bytes for [u8] {
        pub png = b"\x89PNG" [0x80..=0xFF]*;
        pub method = "get"iw b' ' .;
        pub accent = "é"i;
    }
}

#[test]
fn any_case_is_simple_folding() {
    language!(text::summer, ["été", "ÉTÉ", "ÉtÉ"], ["ete", "ÉT"]);
    language!(text::kelvin, ["k", "K", "\u{212A}"], ["\u{212B}"]);
}

#[test]
fn a_whole_word_has_no_word_character_after_it() {
    language!(
        text::keyword,
        ["SELECT", "select *", "Select—"],
        ["selects", "select_", "select1", "selecté"]
    );
}

#[test]
fn classes_know_unicode_properties() {
    language!(text::name, ["_", "naïve", "文法2", "e\u{301}"], ["", "2a", "a—b", "\u{301}", "a😀"]);
    language!(text::not_upper, ["aé😀"], ["aÉ", "a1"]);
    language!(text::greek, ["αΩ"], ["a", "αж"]);
    language!(text::three, ["abc", "é文😀"], ["ab", "éé"]);
}

#[test]
fn repetition_is_greedy_and_never_gives_back() {
    language!(text::counted, ["aabb", "aaaabbbbb"], ["abb", "aaaaabb", "aab", "aabbc"]);
    assert!(!text::greedy::matches("aaa"));
    language!(text::empty_turns, ["b", "aaab"], ["aaa"]);
}

#[test]
fn a_list_leaves_a_last_separator_unread() {
    language!(text::list, ["", "x", "x,x"], [",", "x,", "xx"]);
    language!(text::full_list, ["x", "x;x,x,"], ["", "x;"]);
    assert_eq!(text::list::prefix("x,x,y").unwrap(), 3);
}

#[test]
fn lookahead_reads_nothing() {
    language!(text::abc, ["abc", "aaabbbccc"], ["aabbc", "aabcc", "abbcc"]);
    language!(text::comment, ["/**/", "/* * é / **/"], ["/*/", "/* */ */"]);
    language!(text::ended, ["a", "ab"], ["ac"]);
}

#[test]
fn else_is_only_for_a_failed_condition() {
    language!(text::conditional, ["ab", "d"], ["ac"]);
}

#[test]
fn literals_with_common_starts_keep_their_order() {
    language!(
        text::trie,
        ["in", "int", "interface", "if", "é", "è", "for", "fn"],
        ["i", "inte", "ê", "f"]
    );
}

#[test]
fn a_stop_tries_nothing_else() {
    language!(stops::committed, ["ab"], ["ac"]);
    language!(stops::refused, ["b"], ["ab"]);
    assert_eq!(message(stops::refused("ab")), "1:2: not after a");
    language!(stops::never, ["ab"], ["a"]);
}

#[test]
fn a_stop_inside_a_lookahead_is_a_failure() {
    language!(stops::looked_at, ["ac", "ab"], ["x"]);
}

#[test]
fn fail_of_a_rule_fails_its_innermost_call() {
    language!(stops::outer, ["ab", "ac", "ad"], ["abb"]);
    language!(stops::after_nothing, ["a"], ["aab"]);
    language!(stops::uncaught, ["ac", "zz"], ["ab"]);
}

#[test]
fn byte_grammars_read_bytes() {
    assert!(bytes::png::matches(&[0x89, 0x50, 0x4E, 0x47, 0xFF]));
    assert!(!bytes::png::matches(&[0xC2, 0x89, 0x50, 0x4E, 0x47, 0xFF]));
    assert!(bytes::method::matches(b"GeT \xFF"));
    assert!(bytes::accent::matches("é".as_bytes()) && !bytes::accent::matches("É".as_bytes()));
    assert_eq!(
        message(bytes::png(b"\x89PNG\x01")),
        "1:5: expected [0x80..=0xFF] or end of input, found 0x01"
    );
}
