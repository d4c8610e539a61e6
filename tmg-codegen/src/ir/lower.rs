//! From the checked grammar to the program of one block.

use std::collections::HashMap;

use super::{Entry, Expr, Id, Note, Origin, Program, Rule, RuleId, SMALL};
use crate::check::Checked;
use crate::check::term::{self, Definition, InstanceId, Term, TermKind, Terminal};

/// What the entries of `block` lead to, in any block. Its entries are in the order of the source.
pub fn lower(checked: &Checked<'_>, block: usize) -> Program {
    let mut lowering = Lowering {
        checked,
        block,
        program: Program::new(checked.blocks[block].alphabet),
        rules: HashMap::new(),
        accounts: HashMap::new(),
        parts: HashMap::new(),
        pending: Vec::new(),
        account: 0,
    };
    for entry in checked.grammar.entries.iter().filter(|entry| entry.definition.block == block) {
        lowering.account = lowering.account_of(entry.definition);
        let [whole, prefix] = [(Origin::Whole, &entry.whole), (Origin::Prefix, &entry.prefix)].map(
            |(origin, term)| {
                let body = lowering.term(term);
                lowering.program.add_rule(Rule { account: lowering.account, origin, body })
            },
        );
        lowering.program.entries.push(Entry { prefix, whole });
    }
    while let Some((instance, rule)) = lowering.pending.pop() {
        lowering.account = lowering.program.rules[rule].account;
        lowering.program.rules[rule].body = lowering.instance(instance);
    }
    lowering.program
}

pub(super) struct Lowering<'c, 'g> {
    pub(super) checked: &'c Checked<'g>,
    block: usize,
    pub(super) program: Program,
    rules: HashMap<InstanceId, RuleId>,
    accounts: HashMap<Definition, usize>,
    parts: HashMap<Id, RuleId>,
    pending: Vec<(InstanceId, RuleId)>,
    /// The account of the rule being lowered.
    account: usize,
}

impl Lowering<'_, '_> {
    fn account_of(&mut self, definition: Definition) -> usize {
        *self.accounts.entry(definition).or_insert_with(|| {
            let block = &self.checked.blocks[definition.block];
            let name = &block.rules[definition.rule].name.text;
            let is_local = definition.block == self.block;
            self.program.accounts.push(if is_local {
                name.clone()
            } else {
                format!("{}::{name}", block.name.text)
            });
            self.program.accounts.len() - 1
        })
    }

    fn call(&mut self, id: InstanceId) -> Id {
        let instance = &self.checked.grammar.instances[id];
        let account = self.account_of(instance.definition);
        let rule = *self.rules.entry(id).or_insert_with(|| {
            let origin = match instance.origin {
                term::Origin::Rule => Origin::Rule,
                term::Origin::Argument => Origin::Part,
                term::Origin::Skipping => Origin::Skipping,
            };
            let rule = self.program.add_rule(Rule { account, origin, body: Id::FAIL });
            self.pending.push((id, rule));
            rule
        });
        self.program.add(Expr::Call(rule))
    }

    fn instance(&mut self, id: InstanceId) -> Id {
        let checked = self.checked;
        let (mut body, running) = match checked.cycle_of(id) {
            Some(cycle) => (self.left_recursion(cycle, id), cycle.members()),
            None => (self.term(&checked.grammar.instances[id].body), vec![id]),
        };
        // While a left recursion grows, every rule of its cycle counts as running.
        for instance in running.into_iter().map(|member| &checked.grammar.instances[member]) {
            if let (term::Origin::Rule, Some(target)) =
                (instance.origin, self.target(instance.definition))
            {
                body = self.program.add(Expr::Catch(target, body));
            }
        }
        self.labelled(id, body)
    }

    fn target(&self, definition: Definition) -> Option<usize> {
        self.checked.targets.iter().position(|&target| target == definition)
    }

    /// `body` under the `#[expected]` of `instance`, if that has one.
    pub(super) fn labelled(&mut self, instance: InstanceId, body: Id) -> Id {
        let Some(label) = &self.checked.grammar.instances[instance].label else { return body };
        let note = Note::Label { name: label.name.clone(), skip: self.skip(label.skip) };
        self.program.add(Expr::Noted(note, body))
    }

    fn skip(&mut self, skipping: Option<InstanceId>) -> Id {
        let Some(skipping) = skipping else { return Id::EMPTY };
        let call = self.call(skipping);
        self.program.add(Expr::Noted(Note::Skipping, call))
    }

    /// An expression that means `body`, and may be copied.
    pub(super) fn shared(&mut self, body: Id) -> Id {
        if self.program.size(body) <= SMALL {
            return body;
        }
        let rule = Rule { account: self.account, origin: Origin::Part, body };
        let rule = *self.parts.entry(body).or_insert_with(|| self.program.add_rule(rule));
        self.program.add(Expr::Call(rule))
    }

    pub(super) fn sequence<'t>(&mut self, terms: impl IntoIterator<Item = &'t Term>) -> Id {
        let parts: Vec<Id> = terms.into_iter().map(|term| self.term(term)).collect();
        self.program.sequence(parts)
    }

    fn term(&mut self, term: &Term) -> Id {
        let expr = match &term.kind {
            TermKind::Empty => Expr::Empty,
            TermKind::Fail => Expr::Fail,
            TermKind::End => Expr::End,
            TermKind::Stop(message) => {
                Expr::Noted(Note::Message(message.clone()), self.program.add(Expr::Stop))
            }
            TermKind::Unwind(rule) => self.target(*rule).map_or(Expr::Fail, Expr::Unwind),
            TermKind::Terminal(terminal) => {
                Expr::Noted(Note::Terminal(terminal.clone()), self.terminal(terminal))
            }
            TermKind::Skip(skipping) => return self.skip(Some(*skipping)),
            TermKind::Call(callee) => return self.call(*callee),
            TermKind::Sequence(parts) => return self.sequence(parts),
            TermKind::Choice(alternatives) => {
                let alternatives: Vec<Id> =
                    alternatives.iter().map(|term| self.term(term)).collect();
                return self.program.choice(alternatives);
            }
            TermKind::If(parts) => {
                Expr::If(self.term(&parts[0]), self.term(&parts[1]), self.term(&parts[2]))
            }
            TermKind::Repeat { body, min, max } => {
                let body = self.term(body);
                return self.repeat(body, *min, *max);
            }
            TermKind::List { item, separator } => {
                let (item, separator) = (self.term(item), self.term(separator));
                let item = self.shared(item);
                let turn = self.program.sequence([separator, item]);
                let more = self.program.add(Expr::Star(turn));
                return self.program.sequence([item, more]);
            }
            TermKind::And(body) => Expr::And(self.term(body)),
            TermKind::Not { body, skip } => {
                let not = Expr::Not(self.term(body));
                Expr::Noted(Note::Refusal { skip: self.skip(*skip) }, self.program.add(not))
            }
            TermKind::Commit(body) => Expr::Commit(self.term(body)),
        };
        self.program.add(expr)
    }

    fn terminal(&mut self, terminal: &Terminal) -> Id {
        let mut parts: Vec<Id> = terminal
            .letters
            .iter()
            .map(|letter| self.program.add(Expr::Class(letter.clone())))
            .collect();
        if let Some(refused) = &terminal.not_before {
            let refused = self.program.add(Expr::Class(refused.clone()));
            parts.push(self.program.add(Expr::Not(refused)));
        }
        self.program.sequence(parts)
    }

    /// The turns that must match, then those that may.
    fn repeat(&mut self, body: Id, min: u32, max: Option<u32>) -> Id {
        let stands_once = min == 0 && max.is_none_or(|max| max <= 1);
        let body = if stands_once { body } else { self.shared(body) };
        let required = match min {
            0 => Id::EMPTY,
            1 => body,
            turns => self.program.add(Expr::Count { body, turns, is_exact: true }),
        };
        let optional = match max.map(|max| max - min) {
            None => self.program.add(Expr::Star(body)),
            Some(0) => Id::EMPTY,
            Some(1) => self.program.choice([body, Id::EMPTY]),
            Some(turns) => self.program.add(Expr::Count { body, turns, is_exact: false }),
        };
        self.program.sequence([required, optional])
    }
}
