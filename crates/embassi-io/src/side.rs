//! The two halves of a graph that have labels.

/// Vertices or edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Vertex,
    Edge,
}

impl Side {
    pub const fn name(self) -> &'static str {
        match self {
            Self::Vertex => "vertex",
            Self::Edge => "edge",
        }
    }
}
