//! The limit on the work that one molecule may take.

/// Bounds the searches whose worst case is far from linear, so that no input can stall a read.
pub struct Effort(usize);

impl Effort {
    pub fn new() -> Self {
        Self(4_000_000)
    }

    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<(), String> {
        self.0 = self.0.checked_sub(steps).ok_or_else(too_intricate)?;
        Ok(())
    }
}

pub fn too_intricate() -> String {
    "its rings are past the limits within which aromaticity is perceived".into()
}
