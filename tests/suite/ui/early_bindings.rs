tmg::tmg! {
    grammar g {
        pub fence = ticks:"`"+ "x" =ticks;
        pub small = n:number &{ n < 10 };
        number -> u8 = digits:['0'..='9']+ => { digits.parse()? };
    }
}

fn main() {}
