//! Several blocks, and what is generated for each.

use crate::support::language;

tmg::tmg! {
    grammar outer {
        pub s = "$" m::sum;
        pub wrapped = m::in_brackets<"a" "b">;
        pub braces = "{" m::back? "}";
    }

    grammar m {
        skip space = ' '+;
        pub sum = ['0'..='9'] ++ "+";
        in_brackets<e> = "[" e "]";
        back = "<" outer::braces ">";
    }

    grammar empty {}
}

mod reexport {
    pub use tmg as parsing;
}

tmg::tmg! {
    #[tmg(crate = reexport::parsing)]
    grammar beside { pub s = "a"; }
    #[tmg(crate = self::reexport::parsing)]
    grammar from_self { pub s = "a"; }
    #[tmg(crate = super::blocks::reexport::parsing)]
    grammar from_super { pub s = "a"; }
    #[tmg(crate = tmg)]
    grammar by_name { pub s = "a"; }
}

macro_rules! keyword {
    ($name:ident, $text:literal) => {
        tmg::tmg! { grammar $name { pub s = $text "!"; } }
    };
}
keyword!(hello, "hello");

#[test]
fn each_block_keeps_its_own_skipping() {
    language!(outer::s, ["$1 + 2", "$ 1"], [" $1+2", "$1 "]);
    language!(outer::wrapped, [" [ab ]"], ["[a b]"]);
}

#[test]
fn blocks_may_call_each_other_in_a_cycle() {
    language!(outer::braces, ["{}", "{ < {} >}"], ["{ }", "{<{ }>}"]);
}

#[test]
fn the_runtime_is_found_by_any_path() {
    assert!(
        beside::s::matches("a")
            && from_self::s::matches("a")
            && from_super::s::matches("a")
            && by_name::s::matches("a")
    );
}

#[test]
fn a_block_may_come_from_a_macro_or_stand_in_a_function() {
    tmg::tmg! { grammar local { pub s = "x"+; } }
    assert!(hello::s::matches("hello!") && local::s::matches("xx"));
}

#[test]
fn a_profile_counts_for_each_rule() {
    tmg::tmg! { grammar g { pub s = item*; item = "(" s ")"; } }
    let profile = g::s::profile("(()())");
    let names: Vec<&str> = profile.rules().iter().map(tmg::RuleProfile::name).collect();
    assert_eq!(names, ["s", "item"]);
    assert_eq!(profile.rules()[1].steps(), 3);
    assert_eq!(profile.steps(), profile.rules()[0].steps() + 3);
}

/// rustc refuses to instantiate one generic function more than 128 times inside itself.
#[test]
fn a_long_chain_of_memoized_rules_compiles() {
    tmg::tmg! {
        grammar g {
            a<e> = (e "x" / !"z" e)+;
            b<e> = a<a<a<a<a<e>>>>>;
            c<e> = b<b<b<b<b<e>>>>>;
            d = c<c<c<"a">>>;
            pub s = c<c<c<d>>> "!" / .*;
        }
    }
    assert!(g::s::matches("aax!"));
}
