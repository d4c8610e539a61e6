//! Direct and mutual left recursion.

use crate::support::language;

tmg::tmg! {
    grammar mutual {
        pub e = c / "f";
        pub c = e "!";
    }

    grammar renamed {
        pub e = c / "f";
        c = e "!" / c "?";
    }

    grammar renamed_backwards {
        c = e "!" / c "?";
        pub e = c / "f";
    }

    grammar direct {
        pub base_first = "x" / base_first "y";
        pub grouped = (grouped "+" / grouped "-") "1" / "1";
        pub optional = optional? "a";
        pub from_nothing = from_nothing "a" / ();
    }

    grammar lua {
        pub statement = variable "=" prefix / call;
        prefix = call / variable / "(" prefix ")";
        pub call = prefix "()";
        pub variable = prefix ".n" / "n";
    }
}

#[test]
fn either_rule_of_a_cycle_can_be_called() {
    language!(mutual::e, ["f", "f!!"], ["", "!"]);
    language!(mutual::c, ["f!", "f!!"], ["f"]);
}

#[test]
fn a_renaming_makes_a_stage_count_as_both_rules() {
    language!(renamed::e, ["f!?", "f!?!"], ["f?"]);
    language!(renamed_backwards::e, ["f!?", "f!?!"], ["f?"]);
}

#[test]
fn the_base_may_come_first() {
    language!(direct::base_first, ["x", "xyy"], ["y"]);
}

#[test]
fn the_call_may_stand_in_a_group() {
    language!(direct::grouped, ["1", "1+1-1"], ["1+"]);
    language!(direct::optional, ["a", "aaa"], [""]);
    language!(direct::from_nothing, ["", "aaa"], ["b"]);
}

#[test]
fn the_result_is_the_longest_stage_that_counts() {
    assert_eq!(lua::call::prefix("n.n().n.n").unwrap(), 5);
    assert_eq!(lua::variable::prefix("n().n()()").unwrap(), 5);
    language!(lua::statement, ["n().n=(n)()", "(n).n()"], ["n()=n", "n.n"]);
}
