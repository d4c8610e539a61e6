tmg::tmg! {
    grammar g {
        pub s = 'ab';
    }
}

fn main() {}
