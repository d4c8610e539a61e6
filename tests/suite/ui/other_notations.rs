tmg::tmg! {
    grammar g {
        pub word = [a-z]+;
        pub sign = "+" | "-";
        pub call = "("word ")"
        pub digit = '0'..='9';
    }
}

fn main() {}
