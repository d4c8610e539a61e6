//! The vector code against plain loops: runs of a set of bytes, and the tree rank.

#![no_main]

use std::cell::RefCell;

use tmg::__private::support::terms::{Arities, Count, Signature, Step, TermsGoal, TermsLexer};
use tmg::__private::support::{Alphabet, AnyRun, ByteSet, Classes, Limits, Outcome, Run};

thread_local! {
    /// A recognizer is a plain function, and so can capture nothing.
    static SET: RefCell<ByteSet> = const { RefCell::new(ByteSet::new(&[])) };
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&head, rest)) = bytes.split_first() else { return };
    let Some((pairs, input)) = rest.split_at_checked(2 * usize::from(head % 9)) else { return };
    let pairs: Vec<(u8, u8)> = pairs.chunks(2).map(|pair| (pair[0], pair[1])).collect();
    let members: Vec<u8> = (0..=255)
        .filter(|byte| pairs.iter().any(|&(low, high)| (low..=high).contains(byte)))
        .collect();
    let runs = members.chunk_by(|&byte, &next| byte + 1 == next);
    let ranges: Vec<(u8, u8)> = runs.map(|run| (run[0], run[run.len() - 1])).collect();
    let set = ByteSet::new(&ranges);
    SET.set(if head < 128 { set } else { set.with_window(0) });
    assert!(Limits { depth: 1, value_depth: 1, level_bytes: 1 }.matches(
        scan_everywhere,
        input,
        ()
    ));
    rank(pairs, input);
});

fn scan_everywhere(run: &mut Run<(), (), 0, 1>, input: &[u8], _at: usize) -> Outcome {
    SET.with_borrow(|set| {
        let mut ends: Vec<usize> = (0..=input.len()).collect();
        (0..input.len())
            .rev()
            .filter(|&at| set.is_at(input, at))
            .for_each(|at| ends[at] = ends[at + 1]);
        for at in (0..ends.len()).chain((0..ends.len()).rev().step_by(7)) {
            assert_eq!(
                [run.scan(0, 0, set, input, at), run.memoized_scan(0, 1, 0, set, input, at)],
                [ends[at]; 2]
            );
        }
    });
    Ok(0)
}

/// `known` holds bytes and their arities. Nearly every byte of the `input` picks one of them.
fn rank(mut known: Vec<(u8, u8)>, input: &[u8]) {
    known.iter_mut().for_each(|(_, arity)| *arity %= Arities::MAX as u8 + 1);
    known.sort_unstable();
    known.dedup_by_key(|&mut (byte, _)| byte);
    let pick = |&byte: &u8| {
        known
            .get(usize::from(byte) % known.len().max(1))
            .filter(|_| byte < 255)
            .map_or(byte, |own| own.0)
    };
    let (input, narrow): (Vec<u8>, Vec<u16>) =
        (input.iter().map(pick).collect(), (0..256).collect());
    let mut steps = [Step::Unknown; 257];
    known.iter().for_each(|&(byte, arity)| steps[usize::from(byte)] = Step::Emit(arity.into(), 0));
    for goal in [TermsGoal::Term, TermsGoal::Prefix, TermsGoal::Rank] {
        let [scalar, vector] = [None, Some(Arities::new(&known))].map(|bytes| {
            let classes =
                Classes { alphabet: Alphabet::Bytes, count: 256, narrow: &narrow, wide: &[] };
            let lexer = TermsLexer { classes, steps: &steps, lookahead: 0, bytes };
            let signature =
                Signature { alphabet: Alphabet::Bytes, names: &[], lexer: Some(&lexer) };
            Count::<()>::by_lexer(&signature, &input, goal)
                .into_result(&input)
                .map_err(|error| error.to_string())
        });
        assert_eq!(scalar, vector);
    }
}
