//! Splits a loop into a scan for its common turns, and a loop for the rare ones.
//!
//! If `e` certainly matches exactly one symbol whenever the next byte is in a set `C`, then `e*` is
//! `C* (e C*)*`, and `C*` is a *scan*, which the runtime does with vectors. That covers a class,
//! `plain / escape`, and `!"*/" .` alike.

use super::factor::loop_of_plus;
use crate::base::graph;
use crate::base::symbols::{Alphabet, Next, SymbolSet};
use crate::ir::{Expr, Id, Origin, Program, Rule, RuleId};
use crate::passes::analysis::{Facts, Solution, facts, solve};

pub fn split_loops(program: &mut Program) {
    let facts = facts(program);
    let singles = singles(program, &facts);
    let calls = program.call_graph();
    let mut is_recursive = vec![false; calls.len()];
    for rule in graph::cycles(&calls).concat() {
        is_recursive[rule] = true;
    }
    let live = graph::postorder(&calls, program.roots());
    let mut splitter = Splitter {
        bodies: program.bodies(),
        peeled: vec![None; calls.len()],
        program,
        facts,
        singles,
        is_recursive,
    };
    for rule in live {
        splitter.program.rules[rule].body = splitter.rewrite(splitter.bodies[rule]);
    }
}

/// For each expression, the bytes on which it certainly matches exactly one symbol.
fn singles(program: &Program, facts: &Facts) -> Solution<Next> {
    solve(program, &|id, singles: &Solution<Next>| match program[id] {
        Expr::Class(_) => !facts[id].fails,
        Expr::Call(callee) => singles[program.rules[callee].body],
        Expr::Choice(ref alternatives) => {
            let mut single = Next::NONE;
            for &alternative in alternatives.iter().rev() {
                single = singles[alternative] | (single - facts[alternative].viable());
            }
            single
        }
        // The last part reads the symbol, and all those before it must match nothing.
        Expr::Sequence(ref parts) => {
            let mut single = singles[parts[parts.len() - 1]];
            for &part in &parts[..parts.len() - 1] {
                single = single - facts[part].busy();
            }
            single
        }
        Expr::Commit(body) | Expr::Catch(_, body) => singles[body],
        _ => Next::NONE,
    })
}

struct Splitter<'p> {
    program: &'p mut Program,
    facts: Facts,
    singles: Solution<Next>,
    /// The bodies of the rules as they were before this pass.
    bodies: Vec<Id>,
    is_recursive: Vec<bool>,
    /// For each rule that is a loop, what replaces its calls, once there has been one.
    peeled: Vec<Option<Id>>,
}

impl Splitter<'_> {
    fn rewrite(&mut self, id: Id) -> Id {
        if self.program.is_straight(id) {
            return id;
        }
        if let Expr::Star(body) = self.program[id]
            && let Some(split) = self.split(body)
        {
            return split;
        }
        if let Expr::Call(callee) = self.program[id]
            && let Expr::Star(body) = self.program[self.bodies[callee]]
        {
            let peeled = self.peeled[callee].unwrap_or_else(|| self.peel(callee, body, id));
            self.peeled[callee] = Some(peeled);
            return peeled;
        }
        match self.program[id].clone().map(&mut |child| self.rewrite(child)) {
            Expr::Sequence(parts) => self.program.sequence(&parts),
            expr => self.program.add(expr),
        }
    }

    /// The bytes on which a turn of a loop over `body` is as good as one symbol.
    fn common(&self, body: Id) -> Next {
        let mut common = Next::NONE;
        let mut taken = Next::NONE;
        for &alternative in self.program.alternatives(&body) {
            common = common | (self.single_in_loop(alternative, taken) - taken);
            taken = taken | self.facts[alternative].viable();
        }
        common
    }

    /// What replaces a `call` of `callee`, which is a loop over `body`.
    ///
    /// With `C` as in the module's comment, `e*` is also `C? e*`. Blanks are mostly one space,
    /// which `C?` reads without a call of their loop. Blanks come after every token, so `C? e*`
    /// becomes a rule, a *peeled* one: it is written once, and an optimized build inlines it.
    fn peel(&mut self, callee: RuleId, body: Id, call: Id) -> Id {
        let ranges = (self.common(body) - Next::HIGH).ranges();
        if ranges.is_empty() {
            return call;
        }
        let class = SymbolSet::of(ranges.into_iter().map(|(low, high)| (low.into(), high.into())));
        let class = self.program.add(Expr::Class(class));
        let first = self.program.choice(&[class, Id::EMPTY]);
        let peeled = self.program.sequence(&[first, call]);
        // Whether a call of a recursive rule counts as nesting depends on its caller, so the call
        // must stay in that caller, and not move into a new rule.
        if self.is_recursive[callee] {
            return peeled;
        }
        let rule = Rule { origin: Origin::Peeled, body: peeled, ..self.program.rules[callee] };
        let rule = self.program.add_rule(rule);
        self.program.add(Expr::Call(rule))
    }

    /// `body*` as a scan and a loop, unless no turn is common.
    fn split(&mut self, body: Id) -> Option<Id> {
        let common = self.scannable(self.common(body));
        if common.is_empty() {
            return None;
        }
        let scan = self.program.add(Expr::Scan(common));
        let mut rare = Vec::new();
        for alternative in self.program.alternatives(&body).to_vec() {
            if !common.includes(self.facts[alternative].viable()) {
                rare.push(self.rewrite(alternative));
            }
        }
        if rare.is_empty() {
            return Some(scan);
        }
        let rare = self.program.choice(&rare);
        let turn = self.program.sequence(&[rare, scan]);
        let more = self.program.add(Expr::Star(turn));
        Some(self.program.sequence(&[scan, more]))
    }

    /// As a turn of a loop, `c+` is as good as `c`, provided that no earlier alternative could step
    /// in after a `c`. Those alternatives start on the bytes in `taken`.
    fn single_in_loop(&self, alternative: Id, taken: Next) -> Next {
        if let Some(star) = loop_of_plus(self.program, alternative)
            && let Expr::Star(class) = self.program[star]
            && matches!(self.program[class], Expr::Class(_))
            && !self.facts[class].viable().meets(taken)
        {
            return self.singles[class];
        }
        self.singles[alternative]
    }

    /// The set to scan for, given the `bytes` that start common turns.
    ///
    /// In text, the later bytes of a character can only follow a first byte that the scan took, so
    /// they can join the set. That is done if `bytes` lacks at most two of the bytes that start a
    /// character beyond ASCII. Otherwise the set would be slower to test, and the scan keeps to
    /// ASCII.
    fn scannable(&self, bytes: Next) -> Next {
        if self.program.alphabet != Alphabet::Text {
            bytes - Next::END
        } else if (Next::LEADS - bytes).byte_count() <= 2 {
            (bytes - Next::END) | (Next::HIGH - Next::LEADS)
        } else {
            bytes - Next::END - Next::HIGH
        }
    }
}
