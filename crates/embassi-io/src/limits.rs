//! The sizes past which input is refused. `docs/formats.md` states them.

/// Bytes in a line, or in one XML tag or text.
pub const LINE_BYTES: usize = 16 << 20;
/// Bytes in what is parsed from memory: a molecule's record, a graph in JSON, a cost file.
pub const RECORD_BYTES: usize = 256 << 20;
/// Levels of XML elements or GML lists.
pub const NESTING: usize = 128;
/// Attributes with a default, each of which is looked at for every vertex or edge.
pub const DEFAULTS: usize = 256;
/// Vertices in a graph.
pub const VERTICES: usize = 1_000_000;
/// Edges listed for a graph.
pub const EDGES: usize = 10_000_000;
/// Atoms in a molecule, and bonds.
pub const ATOMS: usize = 100_000;
/// Any compressed input may expand to this many bytes...
pub const EXPANSION_ALLOWANCE: u64 = 64 << 20;
/// ...plus this many for each compressed byte. Deflate can reach 1,032; graph files reach about 50.
pub const EXPANSION_RATIO: u64 = 200;
/// The memory that an xz or Zstandard file may ask of its decompressor. `xz -9` asks for 65 MiB.
pub const WINDOW_BYTES: u64 = 256 << 20;
