//! A context-free grammar with the language of an automaton.
//!
//! This is the textbook construction, but it makes only the nonterminals that the start leads to.
//! The nonterminal `p_A_q` matches what the automaton can read from the state `p` with `A` on top,
//! until `A` is gone and the state is `q`. The nonterminal `p_A` matches what it can read from
//! there until it is in an accepting state, without going below `A`. For a move that pushes several
//! symbols there are nonterminals like `p_A_B_q`, so that no alternative has more than two calls.

use super::Pda;
use crate::base::collections::{Map, Set, sort_by_key};
use crate::base::graph::Worklist;
use crate::kinds::bnf::{Cfg, CfgSymbol, Letter, MAX_SYMBOLS};

/// The most stack symbols in the name of a nonterminal.
const MAX_NAMED: usize = 4;
/// The most states that are looked at. It bounds the time until a grammar proves too large.
const MAX_WORK: usize = 50 * MAX_SYMBOLS;

/// What a nonterminal stands for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Task<'a> {
    state: usize,
    /// The symbols on top of the stack, with the topmost first.
    symbols: &'a [usize],
    /// The state in which those must be gone. With none, the task is to reach an accepting state.
    goal: Option<usize>,
}

/// What is known of one state with one symbol on top.
#[derive(Default)]
struct PairFacts {
    /// The indices of its moves.
    moves: Vec<usize>,
    /// Its *exits*: the states that the automaton may be in when the symbol is gone.
    exits: Set<usize>,
    /// The moves that lead here, at once or later, and so may gain exits whenever this pair does.
    dependents: Set<usize>,
}

struct CfgBuilder<'a> {
    automaton: &'a Pda,
    pairs: Map<(usize, usize), PairFacts>,
    cfg: Cfg,
    /// The tasks of the nonterminals from 1 on. Nonterminal 0 is the start.
    tasks: Set<Task<'a>>,
    /// The nonterminals that have no alternatives yet.
    pending: Vec<usize>,
    work: usize,
}

impl Pda {
    /// A trimmed grammar with the same language. Gives `None` if it is too large.
    pub fn to_cfg(&self) -> Option<Cfg> {
        let names = vec!["word".into()];
        let mut builder = CfgBuilder {
            automaton: self,
            pairs: Map::new(),
            cfg: Cfg { alphabet: self.alphabet, names, nonterminals: Vec::new(), starts: vec![0] },
            tasks: Set::new(),
            pending: Vec::new(),
            work: 0,
        };
        builder.find_exits();
        builder.add_start();
        let mut size = 0;
        while let Some(id) = builder.pending.pop() {
            let alternatives = builder.alternatives(builder.tasks.items()[id - 1]);
            for alternative in &alternatives {
                size += alternative.len() + 1;
            }
            if size > MAX_SYMBOLS || builder.work > MAX_WORK {
                return None;
            }
            builder.cfg.nonterminals[id].alternatives = alternatives;
        }
        for nonterminal in &mut builder.cfg.nonterminals {
            nonterminal.is_node = true;
        }
        if builder.work <= MAX_WORK { Some(builder.cfg.trimmed()) } else { None }
    }
}

impl<'a> CfgBuilder<'a> {
    fn facts(&mut self, pair: (usize, usize)) -> &mut PairFacts {
        self.pairs.get_or_insert_with(pair, PairFacts::default)
    }

    /// Finds the exits of every pair, as a least fixpoint over the moves.
    fn find_exits(&mut self) {
        let moves = &self.automaton.moves;
        for (index, one_move) in moves.iter().enumerate() {
            self.facts(one_move.pair()).moves.push(index);
        }
        let mut worklist = Worklist::new(moves.len(), 0..moves.len());
        while self.work <= MAX_WORK
            && let Some(index) = worklist.pop()
        {
            let exits = self.exits(moves[index].to, &moves[index].pushed, Some(index));
            let facts = self.facts(moves[index].pair());
            let mut has_grown = false;
            for exit in exits {
                has_grown |= facts.exits.insert(exit);
            }
            if has_grown {
                worklist.extend(sorted(&facts.dependents));
            }
        }
    }

    /// The states in which all these `symbols` may be gone, in ascending order. The move
    /// `dependent`, if given, is noted at each pair that the answer rests on, so that it is looked
    /// at again when that pair gains an exit.
    fn exits(&mut self, state: usize, symbols: &[usize], dependent: Option<usize>) -> Vec<usize> {
        let mut states = vec![state];
        for &top in symbols {
            let mut next = Set::new();
            for state in states {
                let facts = self.facts((state, top));
                if let Some(dependent) = dependent {
                    facts.dependents.insert(dependent);
                }
                for &exit in facts.exits.items() {
                    next.insert(exit);
                }
                self.work += 1 + facts.exits.items().len();
            }
            states = sorted(&next);
            if states.is_empty() || self.work > MAX_WORK {
                break;
            }
        }
        states
    }

    fn add_start(&mut self) {
        let automaton = self.automaton;
        let start = |goal: Option<usize>| Task { state: 0, symbols: &[0], goal };
        self.cfg.add(0, Vec::new());
        let mut alternatives = Vec::new();
        if automaton.needs_empty_stack {
            for state in 0..automaton.states.len() {
                if automaton.accepting[state] {
                    alternatives.extend(self.call(start(Some(state))));
                }
            }
        } else {
            alternatives.extend(self.call(start(None)));
        }
        self.cfg.nonterminals[0].alternatives = alternatives;
    }

    /// What stands for `task` in an alternative: a call, or nothing if it has no symbols. Gives
    /// `None` if the task is sure to be impossible.
    fn call(&mut self, task: Task<'a>) -> Option<Vec<CfgSymbol>> {
        let Task { state, symbols, goal } = task;
        let is_possible = match goal {
            Some(goal) => self.exits(state, symbols, None).contains(&goal),
            None => !symbols.is_empty() || self.automaton.accepting[state],
        };
        if !is_possible || symbols.is_empty() {
            return is_possible.then(Vec::new);
        }
        let id = 1 + self.tasks.number(task);
        if id == self.cfg.nonterminals.len() {
            let mut parts = vec![self.automaton.states[state].as_str()];
            for &symbol in &symbols[..symbols.len().min(MAX_NAMED)] {
                parts.push(&self.automaton.symbols[symbol]);
            }
            if let Some(goal) = goal {
                parts.push(&self.automaton.states[goal]);
            }
            self.cfg.names.push(parts.join("_"));
            self.cfg.add(id, Vec::new());
            self.pending.push(id);
        }
        Some(vec![CfgSymbol::Call(id)])
    }

    fn alternatives(&mut self, Task { state, symbols, goal }: Task<'a>) -> Vec<Vec<CfgSymbol>> {
        let mut alternatives = Vec::new();
        let (top, rest) = symbols.split_at(1);
        // With several symbols, the automaton accepts above the rest, or first gets rid of the top.
        if !rest.is_empty() {
            if goal.is_none() {
                alternatives.extend(self.call(Task { state, symbols: top, goal }));
            }
            for between in self.exits(state, top, None) {
                if let Some(after) = self.call(Task { state: between, symbols: rest, goal })
                    && let Some(first) =
                        self.call(Task { state, symbols: top, goal: Some(between) })
                {
                    alternatives.push([first, after].concat());
                }
            }
            return alternatives;
        }
        // With one symbol, it accepts here, or makes a move.
        if goal.is_none() && self.automaton.accepting[state] {
            alternatives.push(Vec::new());
        }
        for index in self.facts((state, top[0])).moves.clone() {
            let one_move = &self.automaton.moves[index];
            let task = Task { state: one_move.to, symbols: &one_move.pushed, goal };
            let Some(mut alternative) = self.call(task) else { continue };
            if let Some((set, name)) = one_move.input.clone() {
                alternative.insert(0, CfgSymbol::Letter(Letter { set, name, place: 0 }));
            }
            alternatives.push(alternative);
        }
        alternatives
    }
}

fn sorted(set: &Set<usize>) -> Vec<usize> {
    let mut members = set.items().to_vec();
    sort_by_key(&mut members, |&member| member);
    members
}
