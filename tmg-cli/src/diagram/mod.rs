//! Railroad diagrams of the rules as they are written.

mod page;
mod rails;

pub use page::page;
use railroad::{Comment, Diagram, VerticalGrid};
use rails::{Rail, Rails};
use tmg_codegen::tools::ast::{Block, Role, Rule};
use tmg_codegen::tools::{BlockId, Grammars};

const RAIL_STYLE: &str = include_str!("rails.css");

/// The rules to draw, with a section for each block that has any of them.
pub struct Drawing<'d> {
    grammars: &'d Grammars,
    sections: Vec<Section<'d>>,
}

struct Section<'d> {
    id: BlockId,
    block: &'d Block,
    /// The block's `id` in the page. It is the block's name, with a `-` for each earlier block of that
    /// name, since two macro calls may use the same one.
    anchor: String,
    rules: Vec<&'d Rule>,
}

impl Section<'_> {
    /// The `id` of one of its rules in the page.
    fn rule_anchor(&self, rule: &str) -> String {
        format!("{}.{rule}", self.anchor)
    }
}

/// Whether `name`, as `--rule` gives it, selects a rule: as `rule`, as `block::rule`, or as `block`
/// unless the block has a rule of its own name.
fn selects(name: &str, block: &Block, rule: &Rule) -> bool {
    let names_block =
        || name == block.name.text && block.rules.iter().all(|rule| rule.name.text != name);
    name == rule.name.text
        || name.split_once("::") == Some((&block.name.text, &rule.name.text))
        || names_block()
}

impl<'d> Drawing<'d> {
    /// Takes the rules that the `names` select, or all rules if there are no names.
    pub fn new(grammars: &'d Grammars, names: &[String]) -> Result<Self, String> {
        let mut sections: Vec<Section<'d>> = Vec::new();
        for (id, block) in grammars.blocks() {
            let is_drawn = |rule: &&Rule| {
                names.is_empty() || names.iter().any(|name| selects(name, block, rule))
            };
            let namesakes =
                sections.iter().filter(|other| other.block.name.text == block.name.text).count();
            let anchor = format!("{}{}", block.name.text, "-".repeat(namesakes));
            sections.push(Section {
                id,
                block,
                anchor,
                rules: block.rules.iter().filter(is_drawn).collect(),
            });
        }
        sections.retain(|section| !section.rules.is_empty());
        let is_missing = |name: &&String| {
            !sections
                .iter()
                .any(|section| section.rules.iter().any(|rule| selects(name, section.block, rule)))
        };
        match names.iter().find(is_missing) {
            Some(name) => Err(format!("there is no rule `{name}`")),
            None => Ok(Self { grammars, sections }),
        }
    }

    /// The anchor of a rule, if it is drawn.
    fn anchor(&self, block: BlockId, name: &str) -> Option<String> {
        let section = self.sections.iter().find(|section| section.id == block)?;
        section.rules.iter().any(|rule| rule.name.text == name).then(|| section.rule_anchor(name))
    }
}

/// A rule's name, with its parameters.
fn title(rule: &Rule) -> String {
    let parameters: Vec<&str> = rule.parameters.iter().map(|name| name.text.as_str()).collect();
    if parameters.is_empty() {
        rule.name.text.clone()
    } else {
        format!("{}<{}>", rule.name.text, parameters.join(", "))
    }
}

/// The words before a rule's name, such as `pub` and `token`.
fn modifiers(rule: &Rule) -> impl Iterator<Item = &'static str> {
    let role = match rule.role {
        Role::Plain => None,
        Role::Token => Some("token"),
        Role::Skip => Some("skip"),
    };
    rule.is_public().then_some("pub").into_iter().chain(role)
}

/// The text of an SVG file, with the rules one below the other.
pub fn picture(drawing: &Drawing<'_>) -> String {
    let mut rows: Vec<Rail> = Vec::new();
    for section in &drawing.sections {
        for &rule in &section.rules {
            let words: String = modifiers(rule).map(|word| format!("{word} ")).collect();
            rows.push(Box::new(Comment::new(words + &title(rule))));
            rows.push(Rails { drawing, block: section.id, rule, has_links: false }.whole());
        }
    }
    let mut diagram = Diagram::new(VerticalGrid::new(rows));
    diagram.add_css(RAIL_STYLE);
    format!("{diagram}\n")
}
