tmg::tmg! {
    grammar g {
        pub list = nubmer ** ",";
        number = ['0'..='9']+;
    }
}

fn main() {
    // The entry points exist all the same, so these bring no further error.
    g::list("1").unwrap();
    assert!(g::list::matches("1"));
}
