//! How a curve reduces at a place: its cluster picture and the dual graph of its stable model.
//!
//! Valuations here are those of the completion, in which a uniformiser has valuation 1.

pub mod graph;
pub mod skeleton;

use crate::control::Control;
use crate::curve::clusters::Cluster;
use crate::error::{ErrorKind, Result};
use graph::DualGraph;
use skeleton::Skeleton;

/// How a curve reduces at a place.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reduction {
    /// Whether the Jacobian is semistable.
    pub semistable: bool,
    /// Whether it is semistable and ordinary; `None` if counting points would pass a limit.
    pub ordinary: Option<bool>,
    /// That of the Néron model; `None` at 2 in genus 2 or more, if it is not semistable.
    pub toric_rank: Option<usize>,
    /// The roots of f + h²/4.
    pub clusters: Cluster,
    /// That of the stable model, over an extension if need be; at 2 it may then be `None`.
    pub graph: Option<DualGraph>,
}

impl Reduction {
    pub(crate) fn new(skeleton: &Skeleton, clusters: Cluster, control: &Control) -> Result<Self> {
        let (semistable, odd) = (skeleton.is_semistable(), skeleton.k.valuation_of_two() == 0);
        let ordinary = match semistable.then(|| skeleton.is_ordinary(control)) {
            Some(Err(error)) if error.kind() == ErrorKind::Limit => None,
            verdict => Some(verdict.transpose()?.unwrap_or(false)),
        };
        let toric_rank = match semistable {
            true => Some(skeleton.toric_rank()),
            false if skeleton.genus() == 1 => Some(0),
            false => odd.then(|| clusters.toric_rank()),
        };
        let graph = match skeleton.is_complete() {
            true => Some(skeleton.graph()),
            false => odd.then(|| clusters.potential_graph()),
        };
        Ok(Self { semistable, ordinary, toric_rank, clusters, graph })
    }
}
