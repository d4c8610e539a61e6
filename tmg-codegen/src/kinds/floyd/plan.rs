//! What the automaton of a `floyd` block needs beside its tables: a lexer made of leaves, and the
//! builders of its tokens' values.

use std::collections::HashMap;

use crate::base::collections::IntoVec;
use crate::base::symbols::{Alphabet, Next};
use crate::check::clause::{Clause, ClauseKind, InstanceId};
use crate::check::{Checked, Gives};
use crate::ir::RuleId;
use crate::kinds::floyd::{Floyd, Lexicon, Operation};
use crate::kinds::kind::Job;
use crate::passes::Compiled;
use crate::passes::plan::{Goal, Leaf, Planner, Product, Step};

pub struct FloydPlan<'g> {
    pub floyd: &'g Floyd,
    pub skip: Leaf,
    /// For each token of the lexicon.
    pub tokens: Vec<Lexed>,
    /// For each rule of the network, the variant of its node, and its `#[expected]`.
    pub variants: Vec<Option<usize>>,
    pub labels: Vec<Option<&'g str>>,
    /// For each goal of the network.
    pub entries: Vec<FloydEntry>,
    /// What each [`Operation::Token`] of the programs does, from the token's start.
    pub builds: HashMap<usize, Step<'g>>,
}

/// How the lexer finds one token.
pub struct Lexed {
    pub rule: RuleId,
    /// On any other byte it just fails.
    pub firsts: Next,
    /// It is any one of those bytes, and starts no other token. So only the cold run uses its rule.
    pub is_one_byte: bool,
    /// Of two tokens that match the same text, the lower wins: a literal, or else the first written.
    pub rank: Option<(usize, usize)>,
    pub variant: Option<usize>,
}

pub struct FloydEntry {
    pub variant: usize,
    pub account: usize,
    /// What its function returns, unless that is `()`.
    pub gives: Option<Gives>,
    /// Whether there is more to do than to recognize.
    pub has_value: bool,
}

impl FloydPlan<'_> {
    /// The indices of the tokens that may start with `byte`, of which the first wins a tie.
    pub fn tokens_at(&self, byte: Next) -> Vec<usize> {
        let mut tokens: Vec<usize> = (0..self.tokens.len())
            .filter(|&index| self.tokens[index].firsts.meets(byte))
            .into_vec();
        tokens.sort_by_key(|&index| self.tokens[index].rank);
        tokens
    }

    pub fn has_values(&self) -> bool {
        self.entries.iter().any(|entry| entry.has_value)
    }
}

/// Compiles the block's tokens as any `grammar`'s rules are compiled, and plans the rest.
pub fn compile<'g>(floyd: &'g Floyd, job: &Job<'g>) -> (Compiled<'g>, FloydPlan<'g>) {
    let mut lowering = job.lowering(false);
    let mut planner = job.planner(&mut lowering);
    let floyd = plan(&mut planner, floyd);
    let builders = planner.finish();
    let mut lexer: Vec<RuleId> = floyd.tokens.iter().map(|token| token.rule).into_vec();
    lexer.push(floyd.skip.rule);
    (Compiled::new(builders, lowering.program, &lexer, job.options), floyd)
}

fn plan<'g>(planner: &mut Planner<'_, '_, 'g>, floyd: &'g Floyd) -> FloydPlan<'g> {
    let network = &floyd.network;
    (planner.product, planner.site) = (Product::Value, network.rules[network.goals[0]]);
    let (skip, tokens) = lexer(planner, &floyd.lexicon);
    let variants = network.rules.iter().map(|&id| variant_of(planner, id)).into_vec();
    let instances = &planner.checked.grammar.instances;
    let labels = network.rules.iter().map(|&id| instances[id].label.as_deref()).into_vec();
    let entries =
        network.goals.iter().map(|&goal| floyd_entry(planner, network.rules[goal])).into_vec();
    let mut plan =
        FloydPlan { floyd, skip, tokens, variants, labels, entries, builds: HashMap::new() };
    let steps = if plan.has_values() { &floyd.programs.steps[..] } else { &[] };
    for operation in steps.iter().flatten() {
        let &Operation::Token(index) = operation else { continue };
        let call = &floyd.operations.tokens[index];
        planner.site = call.site;
        let goal = Goal::new(Next::ALL, call.to.is_some());
        plan.builds
            .entry(index)
            .or_insert_with(|| planner.unwrapped_call(&call.clause, call.callee, goal));
    }
    planner.callees.clear();
    plan
}

/// A token that has the first byte to itself is read once. Where several share it, the losers
/// may have read far, so they are memoized.
fn lexer(planner: &mut Planner<'_, '_, '_>, lexicon: &Lexicon) -> (Leaf, Vec<Lexed>) {
    let (checked, lookahead) = (planner.checked, &planner.survey.lookahead);
    let firsts_of = |site: InstanceId, clause: &Clause| {
        let firsts = lookahead.first(checked, site, clause).viable() & !Next::END;
        // A token that never matches still has its function called.
        if firsts.is_empty() { Next::range(0, 0) } else { firsts }
    };
    let firsts: Vec<Next> =
        lexicon.tokens.iter().map(|token| firsts_of(token.site, &token.clause)).into_vec();
    let (any, shared) = firsts
        .iter()
        .fold((Next::NONE, Next::NONE), |(any, shared), &own| (any | own, shared | (any & own)));
    let skipping = checked.skipping_of_block(planner.site);
    let follow = any | skipping.map_or(Next::NONE, |skipping| lookahead.blanks(skipping));
    let skip = planner.lowering.skippings(skipping.as_slice());
    let skip = Leaf {
        rule: planner.lowering.leaf(planner.site, skip, any, false, false),
        spans: Vec::new(),
    };
    let tokens = lexicon.tokens.iter().zip(firsts).map(|(token, firsts)| {
        let body = planner
            .lowering
            .in_context(token.site, &[], |lowering| lowering.sequence(&[&token.clause]));
        let callee = token.clause.callee();
        let definition = callee.map(|callee| checked.grammar.instances[callee].definition);
        let site = callee.unwrap_or(token.site);
        let is_one_byte = !firsts.meets(shared) && is_one_byte(checked, site, &token.clause);
        Lexed {
            rule: match is_one_byte {
                true => planner.lowering.cold_leaf(site, body),
                false => planner.lowering.leaf(site, body, follow, firsts.meets(shared), false),
            },
            firsts,
            is_one_byte,
            rank: definition.map(|definition| (definition.block, definition.rule)),
            variant: callee.and_then(|callee| variant_of(planner, callee)),
        }
    });
    (skip, tokens.into_vec())
}

fn variant_of(planner: &mut Planner<'_, '_, '_>, id: InstanceId) -> Option<usize> {
    let definition = planner.checked.grammar.instances[id].definition;
    planner.checked.is_node(id).then(|| planner.lowering.variant(definition))
}

fn floyd_entry(planner: &mut Planner<'_, '_, '_>, id: InstanceId) -> FloydEntry {
    let (definition, gives) =
        (planner.checked.grammar.instances[id].definition, planner.gives_of(id));
    FloydEntry {
        variant: definition.rule,
        account: planner.lowering.account_of(definition),
        has_value: gives.is_some() || planner.checked.values.has_actions[id],
        gives,
    }
}

/// Whether a token is one literal or class, that matches one byte whatever follows.
fn is_one_byte(checked: &Checked<'_>, site: InstanceId, token: &Clause) -> bool {
    let instances = &checked.grammar.instances;
    let ClauseKind::Terminal(terminal) =
        &token.callee().map_or(token, |callee| &instances[callee].body).kind
    else {
        return false;
    };
    let is_text = checked.blocks[instances[site].definition.block].alphabet == Alphabet::Text;
    matches!(&terminal.letters[..], [letter] if letter.ranges().next().is_some() && !(is_text && letter.meets(0x80, char::MAX.into())))
        && terminal.not_before.is_none()
}
