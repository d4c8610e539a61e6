//! The time and the peak heap of each machine, on 3 MB and on 30 MB.
//!
//! Under `ulimit -v 300000` it shows which of them refuse the input instead.

use std::hint::black_box;
use std::time::Instant;

use tmg::Error;

tmg::tmg! {
    grammar lists {
        pub count -> usize = items:item* => { items.len() };
        #[recover((!";" .)* ";")]
        item -> () = "(" ^ ("1" / item)* ");" => {};
    }
    grammar rereads { pub s = (b / "(1);")*; b = "(1);"* "b"; }
    schema marked { pub S = "(1);"* $; }
    floyd sums { pub s = ("(" "1" ")" ";")*; }
    terms ranked { arity 0 = "1" | "."; arity 1 = ")" | ";"; arity 2 = "("; }
    bnf general { pub s = s item | (); item = "(" "1" ")" ";"; }
    pushdown growing {
        start p, Z;
        accept state p;
        p, ., Z -> p, [Z Z];
    }
}

/// What is done, what comes after the repeated text, and how.
type Work = (&'static str, &'static str, fn(&str) -> Result<(), Error>);

const WORK: [Work; 12] = [
    ("recognition", "", lists::count::recognize),
    ("the same, with the memo in use", "", rereads::s::recognize),
    ("a value", "", |text| lists::count(text).map(drop)),
    ("a tree", "", |text| lists::count::tree(text).map(drop)),
    ("an error at the end", "?", |text| syntax_error(lists::count::recognize(text).err())),
    ("recovery", "(?;", |text| syntax_error(lists::count::recover(text).1.pop())),
    ("`schema`", "", marked::S::recognize),
    ("`floyd`, a tree", "", |text| sums::s::tree(text).map(drop)),
    ("`terms`", ".", ranked::term::recognize),
    ("`pushdown`, with a growing stack", "", growing::word::recognize),
    ("Earley, recognition", "", general::s::recognize),
    ("Earley, a tree", "", |text| general::s::tree(text).map(drop)),
];

fn syntax_error(error: Option<Error>) -> Result<(), Error> {
    Some(error.expect("the input is faulty"))
        .filter(|error| error.kind() != tmg::ErrorKind::Syntax)
        .map_or(Ok(()), Err)
}

/// The least seconds of three runs, and the peak bytes.
fn measure(&(_, end, work): &Work, length: usize) -> Result<(f64, f64), Error> {
    let text = "(1);".repeat(length / 4) + end;
    let mut seconds = f64::MAX;
    let mut result = Ok(());
    let peak = allocation_counter::measure(|| {
        result = (0..3).try_for_each(|_| {
            let start = Instant::now();
            work(black_box(&text)).map(|()| seconds = seconds.min(start.elapsed().as_secs_f64()))
        });
    });
    result.map(|()| (seconds, peak.bytes_max as f64))
}

fn main() {
    println!(
        "| work | time, on ten times the input | heap | heap for each byte |\n|---|---:|---:|---:|"
    );
    for work in &WORK {
        match measure(work, 3_000_000).and_then(|small| Ok((small, measure(work, 30_000_000)?))) {
            Ok((small, large)) => {
                let heap = large.1.max(1.0) / small.1.max(1.0);
                println!(
                    "| {} | {:.1}× | {heap:.1}× | {:.0} |",
                    work.0,
                    large.0 / small.0,
                    large.1 / 30e6
                );
            }
            Err(error) => println!("| {} | {error:?} | | |", work.0),
        }
    }
}
