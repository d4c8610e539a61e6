tmg::tmg! {
    grammar g {
        pub sum -> i64 = a:number "+" b:word => { if a > 0 { a } else { b } };
        number -> i64 = digits:['0'..='9']+ => { digits.len() };
        pub atom -> i64 = number / word;
        word = ['a'..='z']+;
    }
}

fn main() {}
