tmg::tmg! {
    grammar g {
        pub empty_loop = (!"q")*;
        pub both_sides = both_sides "-" both_sides / ['0'..='9'];
        pub hidden = blanks hidden "x" / "y";
        blanks = " "*;
    }
}

fn main() {}
