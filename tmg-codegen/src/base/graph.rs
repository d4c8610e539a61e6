//! Algorithms on directed graphs. Nothing here recurses, since a chain of rules can be long.

use std::collections::VecDeque;

use super::collections::sort_by_key;

/// The successors of each vertex.
pub type Graph = Vec<Vec<usize>>;

/// The vertices that `roots` reach, each after its successors unless a cycle forbids it.
pub fn postorder(graph: &Graph, roots: impl IntoIterator<Item = usize>) -> Vec<usize> {
    let mut seen = vec![false; graph.len()];
    let mut order = Vec::new();
    for root in roots {
        finish_from(graph, root, &mut seen, &mut order);
    }
    order
}

/// For each vertex, whether the `roots` reach it.
pub fn reached(graph: &Graph, roots: &[usize]) -> Vec<bool> {
    let mut seen = vec![false; graph.len()];
    for &root in roots {
        finish_from(graph, root, &mut seen, &mut Vec::new());
    }
    seen
}

/// A depth-first search from `root`, which adds each vertex to `order` as it leaves it.
fn finish_from(graph: &Graph, root: usize, seen: &mut [bool], order: &mut Vec<usize>) {
    if std::mem::replace(&mut seen[root], true) {
        return;
    }
    let mut path = vec![(root, graph[root].iter())];
    while let Some((vertex, successors)) = path.last_mut() {
        if let Some(&next) = successors.find(|&&next| !seen[next]) {
            seen[next] = true;
            path.push((next, graph[next].iter()));
        } else {
            order.push(*vertex);
            path.pop();
        }
    }
}

/// The same graph with every edge turned round.
pub fn reversed(graph: &Graph) -> Graph {
    let mut reversed = vec![Vec::new(); graph.len()];
    for (vertex, successors) in graph.iter().enumerate() {
        for &successor in successors {
            reversed[successor].push(vertex);
        }
    }
    reversed
}

/// The strongly connected components that hold a cycle, each in ascending order. This is
/// Kosaraju's algorithm.
pub fn cycles(graph: &Graph) -> Vec<Vec<usize>> {
    let reversed = reversed(graph);
    let mut seen = vec![false; graph.len()];
    let mut cycles = Vec::new();
    for root in postorder(graph, 0..graph.len()).into_iter().rev() {
        let mut component = Vec::new();
        finish_from(&reversed, root, &mut seen, &mut component);
        if component.len() > 1 || (component.len() == 1 && graph[root].contains(&root)) {
            sort_by_key(&mut component, |&vertex| vertex);
            cycles.push(component);
        }
    }
    cycles
}

/// Whether a path of at least one step leads from `start` to `end`, with only `allowed` vertices between.
pub fn leads_to(graph: &Graph, start: usize, end: usize, allowed: impl Fn(usize) -> bool) -> bool {
    let mut seen = vec![false; graph.len()];
    let mut open = vec![start];
    while let Some(from) = open.pop() {
        for &next in &graph[from] {
            if next == end {
                return true;
            }
            if allowed(next) && !std::mem::replace(&mut seen[next], true) {
                open.push(next);
            }
        }
    }
    false
}

/// A shortest path, with both of its ends.
pub fn path(graph: &Graph, from: usize, to: usize) -> Option<Vec<usize>> {
    let mut parents = vec![None; graph.len()];
    let mut queue = VecDeque::from([from]);
    while let Some(vertex) = queue.pop_front() {
        if vertex == to {
            let mut path = vec![to];
            while let Some(parent) = parents[path[path.len() - 1]] {
                path.push(parent);
            }
            path.reverse();
            return Some(path);
        }
        for &next in &graph[vertex] {
            if next != from && parents[next].is_none() {
                parents[next] = Some(vertex);
                queue.push_back(next);
            }
        }
    }
    None
}

/// The vertices whose values must be computed again, on the way to a fixpoint. A vertex that is already
/// waiting is not added twice.
pub struct Worklist {
    queue: VecDeque<usize>,
    is_queued: Vec<bool>,
}

impl Worklist {
    pub fn new(vertices: usize, first: impl IntoIterator<Item = usize>) -> Self {
        let mut worklist = Self { queue: VecDeque::new(), is_queued: vec![false; vertices] };
        worklist.extend(first);
        worklist
    }

    pub fn extend(&mut self, vertices: impl IntoIterator<Item = usize>) {
        for vertex in vertices {
            if !std::mem::replace(&mut self.is_queued[vertex], true) {
                self.queue.push_back(vertex);
            }
        }
    }

    pub fn pop(&mut self) -> Option<usize> {
        self.queue.pop_front().inspect(|&vertex| self.is_queued[vertex] = false)
    }
}

/// Finds a fixpoint of facts that flow from callees to callers. It runs `update` on each vertex,
/// callees first, and again whenever `update` has reported a change for one of its callees.
pub fn settle_callers(calls: &Graph, update: &mut dyn FnMut(usize) -> bool) {
    let callers = reversed(calls);
    let mut worklist = Worklist::new(calls.len(), postorder(calls, 0..calls.len()));
    while let Some(vertex) = worklist.pop() {
        if update(vertex) {
            worklist.extend(callers[vertex].iter().copied());
        }
    }
}

/// Of `items`, which has one for each vertex, keeps those that the `roots` reach. Gives the new
/// index of each of those, by its old one.
pub fn keep_reached<T>(graph: &Graph, roots: &[usize], items: &mut Vec<T>) -> Vec<usize> {
    let is_reached = reached(graph, roots);
    let mut indices = Vec::new();
    for (vertex, item) in std::mem::take(items).into_iter().enumerate() {
        indices.push(items.len());
        if is_reached[vertex] {
            items.push(item);
        }
    }
    indices
}
