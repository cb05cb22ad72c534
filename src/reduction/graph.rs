//! Dual graphs over the algebraic closure of the residue field.

use crate::curve::clusters::Cluster;
use rug::Rational;

/// The dual graph of a stable curve. In genus 1 it has a single component.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct DualGraph {
    /// The geometric genus of each component, the largest first.
    pub genera: Vec<usize>,
    pub edges: Vec<Edge>,
}

/// A node of the special fibre, with the local equation xy = π^thickness.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Edge {
    /// The positions of the two components that meet there, the smaller first.
    pub ends: [usize; 2],
    pub thickness: Rational,
}

impl DualGraph {
    /// Adds some components of one genus, and returns the positions of the first and the last.
    pub(super) fn add(&mut self, count: usize, genus: usize) -> [usize; 2] {
        let first = self.genera.len();
        self.genera.resize(first + count, genus);
        [first, first + count - 1]
    }

    pub(super) fn join(&mut self, a: usize, b: usize, thickness: Rational) {
        self.edges.push(Edge { ends: [a.min(b), a.max(b)], thickness });
    }

    /// Joins the two sheets of one end to those of the other.
    pub(super) fn join_sheets(&mut self, a: [usize; 2], b: [usize; 2], thickness: Rational) {
        self.join(a[0], b[0], thickness.clone());
        self.join(a[1], b[1], thickness);
    }

    /// The number of independent cycles.
    pub fn cycles(&self) -> usize {
        (self.edges.len() + 1).saturating_sub(self.genera.len().max(1))
    }

    /// The graph without the lines that meet the rest in fewer than three points.
    pub(super) fn stable(self) -> Self {
        let mut edges: Vec<_> = self.edges.into_iter().map(Some).collect();
        let mut incident = vec![Vec::new(); self.genera.len()];
        for (i, edge) in edges.iter().flatten().enumerate() {
            edge.ends.iter().for_each(|&end| incident[end].push(i));
        }
        let mut kept = vec![true; self.genera.len()];
        let mut pending: Vec<_> = (0..kept.len()).collect();
        while let Some(line) = pending.pop() {
            let own = &mut incident[line];
            own.retain(|&i| edges[i].is_some());
            let is_loop = own.len() == 2 && own[0] == own[1];
            if !kept[line] || self.genera[line] > 0 || own.len() > 2 || is_loop {
                continue;
            }
            kept[line] = false;
            let removed: Vec<_> = own.iter().filter_map(|&i| edges[i].take()).collect();
            let far = |edge: &Edge| edge.ends[0] + edge.ends[1] - line;
            pending.extend(removed.iter().map(far));
            if let [a, b] = &removed[..] {
                let (ends, thickness) = ([far(a), far(b)], a.thickness.clone() + &b.thickness);
                ends.iter().for_each(|&end| incident[end].push(edges.len()));
                edges.push(Some(Edge { ends, thickness }));
            }
        }
        let mut order: Vec<_> = (0..kept.len()).filter(|&i| kept[i]).collect();
        order.sort_by_key(|&i| std::cmp::Reverse(self.genera[i]));
        let position = |end: usize| order.iter().take_while(|&&i| i != end).count();
        let mut graph =
            Self { genera: order.iter().map(|&i| self.genera[i]).collect(), edges: Vec::new() };
        for Edge { ends: [a, b], thickness } in edges.into_iter().flatten() {
            graph.join(position(a), position(b), thickness);
        }
        graph.edges.sort();
        graph
    }
}

impl Cluster {
    /// For odd p, the dual graph over an extension where the curve is semistable.
    pub(crate) fn potential_graph(&self) -> DualGraph {
        let mut graph = DualGraph::default();
        self.draw(&mut graph);
        graph.stable()
    }

    /// Adds the components over the cluster and those inside it, and returns its two sheets.
    fn draw(&self, graph: &mut DualGraph) -> [usize; 2] {
        let sheets = match self.branch_points() {
            0 => graph.add(2, 0),
            points => graph.add(1, points / 2 - 1),
        };
        for child in &self.children {
            let (inner, distance) = (child.draw(graph), child.depth.clone() - &self.depth);
            match child.size % 2 {
                0 => graph.join_sheets(sheets, inner, distance),
                _ => graph.join(sheets[0], inner[0], distance / 2),
            }
        }
        sheets
    }
}
