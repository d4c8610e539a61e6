//! Splits a loop into a scan for its common turns, and a loop for the rare ones.
//!
//! If `e` certainly matches exactly one symbol whenever the next byte is in a set `C`, then `e*` is
//! `C* (e C*)*`. That covers a class, `plain / escape`, and `!"*/" .` alike.

use super::factor::loop_of_plus;
use crate::base::symbols::{Alphabet, Next, SymbolSet};
use crate::ir::{Expr, Id, Program};
use crate::passes::analysis::{Facts, Solution, facts, solve};

pub fn split_loops(program: &mut Program) {
    let facts = facts(program);
    let singles = singles(program, &facts);
    let bodies: Vec<Id> = program.rules.iter().map(|rule| rule.body).collect();
    for rule in program.live_rules() {
        program.rules[rule].body =
            Splitter { program, facts: &facts, singles: &singles, bodies: &bodies }
                .rewrite(bodies[rule]);
    }
}

/// The bytes on which each expression certainly matches exactly one symbol.
fn singles(program: &Program, facts: &Facts) -> Solution<Next> {
    solve(program, |id, singles: &Solution<Next>| match program[id] {
        Expr::Class(_) => !facts[id].fails,
        Expr::Call(callee) => singles[program.rules[callee].body],
        Expr::Choice(ref alternatives) => alternatives
            .iter()
            .rfold(Next::NONE, |later, &first| singles[first] | (later - facts[first].viable())),
        Expr::Sequence(ref parts) => {
            parts.iter().rev().skip(1).fold(singles[parts[parts.len() - 1]], |single, &before| {
                let fact = &facts[before];
                single - (fact.advances | fact.fails | fact.stops | fact.unwinds)
            })
        }
        Expr::Commit(body) | Expr::Catch(_, body) => singles[body],
        _ => Next::NONE,
    })
}

struct Splitter<'p> {
    program: &'p mut Program,
    facts: &'p Facts,
    singles: &'p Solution<Next>,
    /// The rules as they were before this pass.
    bodies: &'p [Id],
}

impl Splitter<'_> {
    fn rewrite(&mut self, id: Id) -> Id {
        if let Expr::Star(body) = self.program[id]
            && let Some(split) = self.split(body)
        {
            return split;
        }
        if let Expr::Call(callee) = self.program[id]
            && let Expr::Star(body) = self.program[self.bodies[callee]]
        {
            return self.peel(body, id);
        }
        match self.program[id].clone().map(|child| self.rewrite(child)) {
            Expr::Sequence(parts) => self.program.sequence(parts),
            expr => self.program.add(expr),
        }
    }

    /// The bytes on which a turn of a loop over `body` is as good as one symbol.
    fn common(&self, body: Id) -> Next {
        let (mut common, mut taken) = (Next::NONE, Next::NONE);
        for alternative in self.program.alternatives(body) {
            common = common | (self.single_in_loop(alternative, taken) - taken);
            taken = taken | self.facts[alternative].viable();
        }
        common
    }

    /// `e*` is also `C? e*`. Blanks are mostly one space, which then needs no `call` of their loop.
    fn peel(&mut self, body: Id, call: Id) -> Id {
        let ranges = (self.common(body) - Next::HIGH).ranges();
        if ranges.is_empty() {
            return call;
        }
        let class = self.program.add(Expr::Class(SymbolSet::of(
            ranges.into_iter().map(|(low, high)| (low.into(), high.into())),
        )));
        let first = self.program.choice([class, Id::EMPTY]);
        self.program.sequence([first, call])
    }

    fn split(&mut self, body: Id) -> Option<Id> {
        let (alternatives, common) =
            (self.program.alternatives(body), self.scannable(self.common(body)));
        if common.is_empty() {
            return None;
        }
        let scan = self.program.add(Expr::Scan(common));
        let is_rare = |&alternative: &Id| !common.includes(self.facts[alternative].viable());
        let rare: Vec<Id> = alternatives.into_iter().filter(is_rare).collect();
        if rare.is_empty() {
            return Some(scan);
        }
        let rare: Vec<Id> = rare.into_iter().map(|alternative| self.rewrite(alternative)).collect();
        let rare = self.program.choice(rare);
        let turn = self.program.sequence([rare, scan]);
        let more = self.program.add(Expr::Star(turn));
        Some(self.program.sequence([scan, more]))
    }

    /// As a turn of a loop, `c+` is as good as `c`, provided that no earlier alternative, which
    /// would start on a byte in `taken`, could step in after a `c`.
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

    /// In text, the other bytes of a character can only follow a first byte that the scan took, so
    /// they join the set. A few scattered first bytes would only make the set slower to test.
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
