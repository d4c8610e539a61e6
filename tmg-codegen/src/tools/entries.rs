//! Finds the entry, or `pub` rule, that a user has named.

use super::{BlockId, Grammars};
use crate::base::diagnostic::did_you_mean;
use crate::syntax::ast::Rule;

/// A `pub` rule of some [`Grammars`].
#[derive(Clone, Copy)]
pub struct EntryId {
    pub block: BlockId,
    /// The rule's place among the entries of its block.
    pub(super) index: usize,
}

impl Grammars {
    /// The entry that `name` stands for, as `block::rule` or `rule`, or else as `block` for the
    /// first entry of that. With no name, it is the first entry of all.
    pub fn entry(&self, name: Option<&str>) -> Result<EntryId, String> {
        let mut all: Vec<(EntryId, &str, &str)> = Vec::new();
        for (id, block) in self.blocks() {
            for (index, rule) in self.entries_of(id).enumerate() {
                all.push((EntryId { block: id, index }, &block.name.text, &rule.name.text));
            }
        }
        let Some(&(first, ..)) = all.first() else {
            return Err(format!("`{}` has no `pub` rule to start from", self.file(0).name));
        };
        let Some(name) = name else { return Ok(first) };
        // An RFC writes `dec-octet` for the rule that is imported as `dec_octet`.
        let name = &*name.replace('-', "_");
        let by_rule = all.iter().find(|&&(_, block, rule)| {
            name == rule || name.split_once("::") == Some((block, rule))
        });
        if let Some(&(id, ..)) =
            by_rule.or_else(|| all.iter().find(|&&(_, block, _)| name == block))
        {
            return Ok(id);
        }
        let paths = Vec::from_iter(all.iter().map(|(_, block, rule)| format!("{block}::{rule}")));
        let rules = all.iter().map(|&(.., rule)| rule);
        let hint = did_you_mean(name, paths.iter().map(String::as_str).chain(rules))
            .unwrap_or(format!("there are `{}`", paths.join("`, `")));
        Err(format!("there is no `pub` rule `{name}`; {hint}"))
    }

    /// The name of an entry, as `block::rule`, if its block has others too.
    pub fn among_several(&self, id: EntryId) -> Option<String> {
        let block = &self.block(id.block).name.text;
        let entries: Vec<&Rule> = self.entries_of(id.block).collect();
        (entries.len() > 1).then(|| format!("{block}::{}", entries[id.index].name.text))
    }

    fn entries_of(&self, id: BlockId) -> impl Iterator<Item = &Rule> {
        self.block(id).rules.iter().filter(|rule| rule.is_entry())
    }
}
