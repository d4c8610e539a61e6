//! What the automaton needs beside its tables: a lexer, and builders for the values of tokens.
//!
//! Both are made by the passes that compile any `grammar`. The lexer calls one recognizer function
//! for the blanks, and one for each token.

use super::block::Floyd;
use super::lexicon::Lexicon;
use super::operations::Operation;
use crate::base::collections::{IntoVec, sort_by_key};
use crate::base::symbols::{Alphabet, Next};
use crate::check::clause::{Clause, ClauseKind, InstanceId};
use crate::check::{Checked, Gives};
use crate::ir::RuleId;
use crate::kinds::kind::Job;
use crate::passes::Compiled;
use crate::passes::plan::{Goal, Leaf, Planner, Product, Step};

pub struct FloydPlan<'g> {
    pub floyd: &'g Floyd,
    /// Skips the blanks before a token.
    pub skip: Leaf,
    /// One for each token of the lexicon.
    pub tokens: Vec<TokenPlan>,
    /// One for each rule of the network.
    pub rules: Vec<RulePlan<'g>>,
    /// One for each goal of the network.
    pub entries: Vec<FloydEntry>,
    /// For each [`Operation::Token`] that the programs have, what builds the token from its start.
    pub token_builders: Vec<Option<Step<'g>>>,
}

/// How the lexer finds one token.
pub struct TokenPlan {
    /// The rule of the IR that recognizes it.
    pub rule: RuleId,
    /// The bytes that it can start with.
    pub firsts: Next,
    /// Whether it is any one of those bytes, and no other token starts with them. Then the lexer
    /// finds it in a table, and its rule serves only to explain errors.
    pub is_one_byte: bool,
    /// Of two tokens that match the same text, the one of lower rank wins. A literal has `None`,
    /// which is lowest. A `token` rule has the indices of its block and its rule.
    pub rank: Option<(usize, usize)>,
    /// Its variant in the block's `Rule` enum, unless trees leave it out.
    pub variant: Option<usize>,
}

pub struct RulePlan<'g> {
    /// Its variant in the block's `Rule` enum, unless trees leave it out.
    pub variant: Option<usize>,
    /// The text of its `#[expected]`.
    pub label: Option<&'g str>,
}

pub struct FloydEntry {
    /// Its variant in the block's `Rule` enum.
    pub variant: usize,
    /// The row of a profile that the moves are charged to.
    pub account: usize,
    /// What its function returns, unless that is `()`.
    pub gives: Option<Gives>,
    /// Whether its function must do more than recognize: build a value, or run actions.
    pub has_value: bool,
}

impl FloydPlan<'_> {
    /// The indices of the tokens that may start with `byte`. The earlier of two wins a tie.
    pub fn tokens_at(&self, byte: u8) -> Vec<usize> {
        let byte = Next::range(byte, byte);
        let may_start = |&index: &usize| self.tokens[index].firsts.meets(byte);
        let mut tokens = (0..self.tokens.len()).filter(may_start).into_vec();
        sort_by_key(&mut tokens, |&index| self.tokens[index].rank);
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
    let plan = plan(&mut planner, floyd);
    let builders = planner.finish();
    let mut lexer = plan.tokens.iter().map(|token| token.rule).into_vec();
    lexer.push(plan.skip.rule);
    (Compiled::new(builders, lowering.program, &lexer, job.options), plan)
}

fn plan<'g>(planner: &mut Planner<'_, '_, 'g>, floyd: &'g Floyd) -> FloydPlan<'g> {
    let network = &floyd.network;
    planner.product = Product::Value;
    planner.home = network.rules[network.goals[0]];
    let (skip, tokens) = lexer(planner, &floyd.lexicon);
    let mut rules = Vec::new();
    for &id in &network.rules {
        let label = planner.checked.grammar.instances[id].label.as_deref();
        rules.push(RulePlan { variant: variant_of(planner, id), label });
    }
    let entries = network.goals.iter().map(|&goal| entry(planner, network.rules[goal])).into_vec();
    let token_builders = floyd.operations.tokens.iter().map(|_| None).into_vec();
    let mut plan = FloydPlan { floyd, skip, tokens, rules, entries, token_builders };
    let operations = if plan.has_values() { floyd.programs.operations() } else { Vec::new() };
    for operation in operations {
        if let Operation::Token(index) = operation
            && plan.token_builders[index].is_none()
        {
            let call = &floyd.operations.tokens[index];
            planner.home = call.home;
            let goal = Goal::new(Next::ALL, call.to.is_some());
            plan.token_builders[index] =
                Some(planner.unwrapped_call(&call.clause, call.callee, goal));
        }
    }
    planner.callees.clear();
    plan
}

/// Plans the skipping of blanks, and each token.
fn lexer(planner: &mut Planner<'_, '_, '_>, lexicon: &Lexicon) -> (Leaf, Vec<TokenPlan>) {
    let checked = planner.checked;
    let lookahead = &planner.survey.lookahead;
    let mut all_firsts = Vec::new();
    // The bytes that start some token, and those that start several.
    let mut any = Next::NONE;
    let mut shared = Next::NONE;
    for token in &lexicon.tokens {
        let mut firsts = lookahead.first(checked, token.home, &token.clause).viable() & !Next::END;
        // Even a token that never matches gets a byte, so that its function is not dead code.
        if firsts.is_empty() {
            firsts = Next::range(0, 0);
        }
        shared = shared | (any & firsts);
        any = any | firsts;
        all_firsts.push(firsts);
    }
    let skipping = checked.skipping_of_block(planner.home);
    let follow = any | skipping.map_or(Next::NONE, |skipping| lookahead.blanks(skipping));
    let blanks = planner.lowering.skippings(skipping.as_slice());
    let skip = planner.lowering.leaf(planner.home, blanks, any, false, false);
    let mut tokens = Vec::new();
    for (index, token) in lexicon.tokens.iter().enumerate() {
        let firsts = all_firsts[index];
        let lowering = &mut *planner.lowering;
        let body = lowering.sequence_in(token.home, &[], &[&token.clause]);
        let callee = token.clause.callee();
        let home = callee.unwrap_or(token.home);
        // A token that has its first byte to itself is read once. Where several share a byte, the
        // losers may have read far, and will read that text again. So those are memoized.
        let is_reread = firsts.meets(shared);
        let is_one_byte = !is_reread && is_one_byte(checked, home, &token.clause);
        let rule = if is_one_byte {
            lowering.cold_leaf(home, body)
        } else {
            lowering.leaf(home, body, follow, is_reread, false)
        };
        let definition = checked.grammar.instances[home].definition;
        let rank = callee.and(Some((definition.block, definition.rule)));
        let variant = callee.and_then(|callee| variant_of(planner, callee));
        tokens.push(TokenPlan { rule, firsts, is_one_byte, rank, variant });
    }
    (Leaf { rule: skip, spans: Vec::new() }, tokens)
}

fn variant_of(planner: &mut Planner<'_, '_, '_>, id: InstanceId) -> Option<usize> {
    let definition = planner.checked.grammar.instances[id].definition;
    if planner.checked.is_node(id) { Some(planner.lowering.variant(definition)) } else { None }
}

fn entry(planner: &mut Planner<'_, '_, '_>, id: InstanceId) -> FloydEntry {
    let definition = planner.checked.grammar.instances[id].definition;
    let gives = planner.gives_of(id);
    FloydEntry {
        variant: definition.rule,
        account: planner.lowering.account_of(definition),
        has_value: gives.is_some() || planner.checked.values.has_actions[id],
        gives,
    }
}

/// Whether `token` is one literal or class, which matches one byte whatever follows.
fn is_one_byte(checked: &Checked<'_>, home: InstanceId, token: &Clause) -> bool {
    let instances = &checked.grammar.instances;
    let body = token.callee().map_or(token, |callee| &instances[callee].body);
    let ClauseKind::Terminal(terminal) = &body.kind else { return false };
    let [letter] = &terminal.letters[..] else { return false };
    let is_text = checked.blocks[instances[home].definition.block].alphabet == Alphabet::Text;
    let is_wide = is_text && letter.meets(0x80, char::MAX.into());
    !letter.is_empty() && !is_wide && terminal.not_before.is_none()
}
