//! The work is linear, though operators are tried and given up with all their operands.

use fastrand::Rng;
use tmg_runtime::Profile;

use super::CASES;
use crate::model::operators::{Operator, Table};
use crate::model::pick;

const SHORT: usize = 30;

/// Pairs of texts, to be repeated before a name and after it.
fn patterns(table: &Table, rng: &mut Rng) -> Vec<[String; 2]> {
    let mut nestings: Vec<_> = table.operators.iter().flat_map(Operator::nestings).collect();
    nestings.push(["(", ")"].map(str::to_owned));
    let (alphabet, mut patterns) = (table.alphabet(), Vec::new());
    for [before, after] in &nestings {
        let [inner_before, inner_after] = &nestings[rng.usize(..nestings.len())];
        patterns.push(match rng.usize(..4) {
            0 => [before.clone(), after.clone()],
            1 => [format!("{before}{inner_before}"), format!("{inner_after}{after}")],
            // What is never closed fails at the very end, and everything is then tried again.
            2 => [format!("{before}{inner_before}"), String::new()],
            _ => [format!("{before}{}", pick(&alphabet, rng)), after.clone()],
        });
    }
    patterns
}

#[test]
fn work_grows_linearly_on_repetitive_input() {
    // The inputs that are read to some depth, by whether they are then accepted.
    let (mut accepted, mut rejected) = (0, 0);
    for case in CASES {
        let table = case.table();
        for [before, after] in patterns(&table, &mut case.rng()) {
            let input = |turns| format!("{}x{}", before.repeat(turns), after.repeat(turns));
            for engine in case.engines {
                let [short, long] = [SHORT, 5 * SHORT].map(|turns| (engine.profile)(&input(turns)));
                if long.steps() > 2 * short.steps() {
                    *if (engine.matches)(&input(SHORT)) { &mut accepted } else { &mut rejected } +=
                        1;
                }
                // An accepted input has no error to describe.
                let measures = [Profile::steps, Profile::memo_entries, Profile::error_steps];
                for measure in &measures[..if short.error_steps() > 0 { 3 } else { 2 }] {
                    // Quadratic work would grow 25 times. A few steps for each turn are free.
                    let (short, long) = (measure(&short), measure(&long));
                    assert!(
                        long <= 10 * short + 25 * SHORT,
                        "{}: {short}, then {long}, on {:?}\n{table}",
                        engine.name,
                        input(3)
                    );
                }
            }
        }
    }
    let enough = CASES.len();
    assert!(accepted > enough && rejected > enough, "{accepted} accepted, {rejected} rejected");
}
