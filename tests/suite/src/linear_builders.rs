//! Values, trees and recovery take linear time too. A condition in each grammar counts the steps.

use std::cell::Cell;

use crate::support::nest;

thread_local! {
    static TICKS: Cell<usize> = const { Cell::new(0) };
}

fn tick() -> bool {
    TICKS.set(TICKS.get() + 1);
    true
}

tmg::tmg! {
    #[limits(value_depth = 10_000)]
    grammar g {
        skip blank = " " &{ tick() };
        token open = "(" &{ tick() };
        token a = "a" &{ tick() };

        pub retried -> usize = x:term "+" y:retried => { x + y } / term;
        term -> usize = open retried ")" / "x" => { 1 };

        pub rereading -> usize = turns:(a* "b" => { 1 } / a => { 1 })* => { turns.iter().sum() };

        pub staged -> usize = n:prefix "!" => { n };
        prefix -> usize = staged / field / open n:staged ")" => { n + 1 } / "x" => { 0 };
        field -> usize = n:prefix "." a => { n };

        // Every level looks past the same blanks for a `+`.
        pub open_ended -> usize = a inner:open_ended? ("+" a => {})* => { inner.unwrap_or(0) + 1 };

        pub file = statement*;
        #[recover((!";" &{ tick() } .)* ";")]
        statement = open ^ statement* ")" / a ^ "=" a* ";";
    }
}

#[track_caller]
fn assert_linear(run: impl Fn(&str) + Sync, input: impl Fn(usize) -> String) {
    let ticks = |input: String| {
        // A run that starts again on a larger stack would count its first steps twice.
        let (thread, run) = (std::thread::Builder::new().stack_size(256 << 20), &run);
        let count = move || {
            run(&input);
            TICKS.get()
        };
        std::thread::scope(|scope| thread.spawn_scoped(scope, count).unwrap().join().unwrap())
    };
    let [small, large] = [500, 5_000].map(input).map(ticks);
    assert!(small >= 500 && large <= 12 * small, "{small}, then {large}");
}

#[test]
fn probes_inside_probes() {
    assert_linear(|input| assert_eq!(g::retried(input).unwrap(), 1), nest);
    assert_linear(|input| assert!(g::retried::tree(input).is_ok()), nest);
    assert_linear(|input| assert!(g::retried(input).is_err()), |n| nest(n) + "+");
}

#[test]
fn a_probe_at_every_turn() {
    assert_linear(|input| assert_eq!(g::rereading(input).unwrap(), input.len()), |n| "a".repeat(n));
    assert_linear(|input| assert!(g::rereading::tree(input).is_ok()), |n| "a".repeat(n));
}

#[test]
fn left_recursion_inside_left_recursion() {
    let input = |n: usize| format!("{}x{}!", "(".repeat(n), ".a!)".repeat(n));
    assert_linear(
        |input| assert!(g::staged(input).is_ok() && g::staged::tree(input).is_ok()),
        input,
    );
}

#[test]
fn many_looks_past_the_same_blanks() {
    assert_linear(
        |input| assert!(g::open_ended(input).is_ok() && g::open_ended::tree(input).is_ok()),
        |n| "a".repeat(n) + &" ".repeat(n),
    );
}

#[test]
fn thousands_of_errors() {
    assert_linear(
        |input| assert_eq!(g::file::recover(input).1.len(), input.len() / 4),
        |n| "a?a;".repeat(n),
    );
    assert_linear(
        |input| assert_eq!(g::file::recover(input).1.len(), input.len() / 3),
        |n| "(".repeat(n) + &"?;".repeat(n),
    );
}

#[test]
fn a_recovery_that_fails_at_every_level() {
    assert_linear(
        |input| assert_eq!(g::file::recover(input).1.len(), 1),
        |n| "(".repeat(n) + &"?".repeat(n),
    );
}
