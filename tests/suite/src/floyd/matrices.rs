//! Published precedence matrices.

use std::fs;

use serde_json::Value;

use crate::support::{corpus, generate};

tmg::tmg! {
    floyd arithmetic {
        pub E = E "+" T | T;
        T = T "*" F | F;
        F = "(" E ")" | "id";
    }

    floyd sums_and_products {
        pub S = E | T;
        E = E "+" T | T "+" T;
        T = T "*" "n" | "n";
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs TMG_CORPUS")]
fn the_published_matrices_are_reproduced() {
    let blocks =
        [("arithmetic", arithmetic::TABLES), ("sums-and-products", sums_and_products::TABLES)];
    assert_eq!(corpus("matrices").len(), blocks.len());
    for (name, tables) in blocks {
        let file = fs::read(&corpus(&format!("matrices/{name}.json"))[0]).unwrap();
        let matrix = &serde_json::from_slice::<Value>(&file).unwrap()["matrix"];
        // One source prints no row or column for the delimiter.
        let terminals = &tables.terminals()[usize::from(matrix["#"].is_null())..];
        assert_eq!(terminals.len(), matrix.as_object().unwrap().len());
        for left in terminals {
            for right in terminals {
                let ours = tables.precedence(left, right).map(|relation| relation.to_string());
                assert_eq!(ours.as_deref(), matrix[left][right].as_str(), "{name}: {left} {right}");
            }
        }
    }
}

#[test]
fn tables_display_as_their_matrix() {
    assert_eq!(
        sums_and_products::TABLES.to_string(),
        "   #  +  *  n\n#  .  <  <  <\n+  >  >  <  <\n*  .  .  .  =\nn  >  >  >  ."
    );
}

#[test]
fn the_tables_can_be_run_by_hand() {
    use tmg::Precedence::*;
    let tables = arithmetic::TABLES;
    let run = |tokens: &str| {
        let (mut stack, mut class) = (vec![(0, "#")], 0);
        for token in tokens.split(' ').chain(["#"]) {
            while tables.precedence(stack.last()?.1, token) == Some(Takes) {
                class = tables.flush(stack.pop()?.0, class)?;
            }
            let from = match tables.precedence(stack.last()?.1, token) {
                Some(Equal) => stack.pop()?.0,
                Some(_) => 0,
                None => return (token == "#" && stack.len() == 1).then_some(()),
            };
            stack.push((tables.shift(from, std::mem::take(&mut class), token)?, token));
        }
        None
    };
    assert!(
        run("( id + id ) * id").is_some() && run("id + * id").is_none() && run("( )").is_none()
    );
    assert_eq!(
        (tables.shift(999, 0, "id"), tables.flush(0, 999), tables.shift(0, 0, "?")),
        (None, None, None)
    );
}

#[test]
fn thirty_levels_take_little_code() {
    let size = |levels: usize| {
        let rules: String =
            (0..levels).map(|n| format!("e{n} = e{n} \"o{n}\" e{0} | e{0};", n + 1)).collect();
        generate(&format!("floyd g {{ pub {rules} e{levels} = 'x'; }}")).unwrap().0.len()
    };
    assert!(size(30) < 12 * size(3), "{} against {}", size(30), size(3));
}
