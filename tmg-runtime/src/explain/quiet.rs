//! A run of the explainer that collects no failures. The `tmg` command uses it in place of
//! generated code.

use super::explainer::{Explainer, Verdict};
use super::log::EventLog;
use super::recall::Recall;
use super::reporting::Mode;
use super::{Host, assembly};
use crate::base::block::BlockTables;
use crate::base::outcome::{FAIL, Miss, OUT_OF_MEMORY, Outcome, STOP, TOO_DEEP};
use crate::tree::Records;

pub(crate) struct Quiet<'m>(Explainer<'m>);

impl<'m> Quiet<'m> {
    /// See [`Explainer::viable`]. With `wants_tree`, [`Self::into_records`] gives the tree.
    pub(crate) fn new(
        grammar: &BlockTables<'m>,
        viable: &'m [[bool; 257]],
        input: &'m [u8],
        host: &'m mut dyn Host,
        wants_tree: bool,
    ) -> Self {
        let mut explainer = Explainer::new(grammar, input, host, EventLog::new(wants_tree), false);
        explainer.mode = Mode::SILENT;
        explainer.viable = viable;
        Self(explainer)
    }

    /// Runs `node` at `at`. All the calls on one `Quiet` share a memo.
    pub(crate) fn run(&mut self, node: u32, at: usize) -> Outcome {
        match self.0.run(node, at) {
            Some(Verdict::Match(end)) => Ok(end),
            Some(Verdict::Fail) => Err(FAIL),
            Some(_) => Err(STOP),
            None if self.0.too_deep_at.is_some() => Err(TOO_DEEP),
            None => Err(OUT_OF_MEMORY),
        }
    }

    pub(crate) fn too_deep_at(&self) -> usize {
        self.0.too_deep_at.unwrap_or(0)
    }

    /// Clears the memo before another pass over the input. Otherwise that whole pass would count as
    /// a revisit, and be stored.
    pub(crate) fn forget(&mut self) {
        self.0.recall = Recall::new(self.0.nodes.len());
    }

    /// The tree of what has matched.
    pub(crate) fn into_records(self) -> Result<Records, Miss> {
        let events = self.0.log.into_events().ok_or(OUT_OF_MEMORY)?;
        assembly::assemble(&events, self.0.input.bytes.len(), None)
            .ok_or(OUT_OF_MEMORY)?
            .into_preorder()
    }
}
