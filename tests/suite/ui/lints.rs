#![deny(warnings)]

tmg::tmg! {
    grammar warned {
        pub s = lt / "<=";
        lt = "<";
    }
}

tmg::tmg! {
    #[deny(unused_rule)]
    grammar denied {
        pub s = "a";
        forgotten = "b";
    }
}

fn main() {}
