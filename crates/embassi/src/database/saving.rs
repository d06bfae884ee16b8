//! Saving a database and opening it again.

use alloc::vec::Vec;
#[cfg(feature = "std")]
use std::path::Path;

use embassi_core::internal::{CheckedCosts, EdgeSide, VertexSide, Vocabulary};
use embassi_core::{EditCosts, LabelType};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::{Builder, Database};
use crate::catalog::{Catalog, SavedCatalog};
use crate::file::sections::{COSTS, Draft, EDGE_LABELS, METADATA, VERTEX_LABELS};
use crate::file::{self, cbor};
use crate::relaxation::Forest;
use crate::store::{Attachments, LabelCounts, Store};
use crate::sweep::Engine;
use crate::{FileError, SavedIndex};

/// How many labels of each side have their costs in the fingerprint.
const FINGERPRINTED_LABELS: usize = 64;

/// Saving. The graphs, names, labels, costs, vectors, subtrees, attachments and metadata are kept;
/// the choice of stages is not.
impl<V: LabelType + Serialize, E: LabelType + Serialize, C: EditCosts<V, E>> Database<V, E, C> {
    /// Writes a saved index.
    ///
    /// It goes to a temporary file beside `path`, which is synced and then renamed. Whatever
    /// happens, `path` holds either all of the old file or all of the new.
    ///
    /// ```
    /// use embassi::{Database, Graph};
    ///
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("atoms.embassi");
    /// let atom = |element| Graph::<char>::undirected_from([element], []);
    /// Database::new([atom('C')?, atom('O')?])?.save(&path)?;
    ///
    /// let db: Database<char> = Database::open(&path)?;
    /// assert_eq!(db.range(&atom('O')?, 0)?[0].id.index(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The file cannot be written, or a label or the costs fail to serialise.
    #[cfg(feature = "std")]
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), FileError>
    where
        C: Serialize,
    {
        file::save(
            &self.draft(cbor::encode("costs", &self.costs)?)?,
            path.as_ref(),
        )
    }

    /// Like [`save`](Self::save), for costs that cannot be serialised, such as closures. Open the
    /// file with [`Builder::load`].
    ///
    /// # Errors
    ///
    /// Those of [`save`](Self::save).
    #[cfg(feature = "std")]
    pub fn save_without_costs(&self, path: impl AsRef<Path>) -> Result<(), FileError> {
        file::save(&self.draft(Vec::new())?, path.as_ref())
    }

    /// The bytes of a saved index.
    ///
    /// # Errors
    ///
    /// A label or the costs fail to serialise.
    pub fn to_bytes(&self) -> Result<Vec<u8>, FileError>
    where
        C: Serialize,
    {
        Ok(file::to_bytes(
            &self.draft(cbor::encode("costs", &self.costs)?)?,
        ))
    }

    /// Like [`to_bytes`](Self::to_bytes), for costs that cannot be serialised.
    ///
    /// # Errors
    ///
    /// A label fails to serialise.
    pub fn to_bytes_without_costs(&self) -> Result<Vec<u8>, FileError> {
        Ok(file::to_bytes(&self.draft(Vec::new())?))
    }

    fn draft(&self, costs: Vec<u8>) -> Result<Draft<'_>, FileError> {
        let (mut file, labels) = (Draft::default(), &self.vocabulary);
        let Engine {
            graphs,
            catalog,
            forest,
            ..
        } = &self.engine;
        file.put(METADATA, &self.metadata);
        file.put(
            VERTEX_LABELS,
            cbor::encode("vertex labels", &labels.vertex)?,
        );
        file.put(EDGE_LABELS, cbor::encode("edge labels", &labels.edge)?);
        file.put(COSTS, costs);
        graphs.save(&mut file);
        self.attachments.save(&mut file);
        catalog.save(graphs, fingerprint(labels, &self.costs), &mut file)?;
        match forest {
            Some(forest) => forest.save(&mut file),
            None => Forest::of(graphs)?.save(&mut file),
        }
        Ok(file)
    }
}

/// Opening, with the saved costs and the default stages. [`Builder::load`] takes others.
impl<V, E, C> Database<V, E, C>
where
    V: LabelType + DeserializeOwned,
    E: LabelType + DeserializeOwned,
    C: EditCosts<V, E> + DeserializeOwned,
{
    /// Opens a saved index. See [`SavedIndex::open`] for what may happen to the file meanwhile.
    ///
    /// # Errors
    ///
    /// Those of [`SavedIndex::open`], [`SavedIndex::costs`] and [`Builder::load`].
    #[cfg(feature = "std")]
    pub fn open(path: impl AsRef<Path>) -> Result<Self, FileError> {
        Self::from_saved(SavedIndex::open(path)?)
    }

    /// Copies a saved index from bytes of any alignment.
    ///
    /// # Errors
    ///
    /// Those of [`SavedIndex::from_bytes`], [`SavedIndex::costs`] and [`Builder::load`].
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, FileError> {
        Self::from_saved(SavedIndex::from_bytes(bytes)?)
    }

    fn from_saved(saved: SavedIndex) -> Result<Self, FileError> {
        Builder::default().costs(saved.costs::<C>()?).load(saved)
    }
}

impl<C> Builder<C> {
    /// Opens a saved index with this builder's costs and stages, whatever it was saved with.
    ///
    /// If the costs or embeddings differ from those, the graphs are embedded afresh, which takes
    /// most of the time of a build.
    ///
    /// # Errors
    ///
    /// The labels are not of types `V` and `E`, the sections contradict each other, or a cost is invalid.
    pub fn load<V, E>(mut self, saved: SavedIndex) -> Result<Database<V, E, C>, FileError>
    where
        V: LabelType + DeserializeOwned,
        E: LabelType + DeserializeOwned,
        C: EditCosts<V, E>,
    {
        // The bounds of a file that was altered may be false, which must not be a panic.
        self.pipeline.is_stock = false;
        let SavedIndex { sections: file } = saved;
        let vocabulary = Vocabulary {
            vertex: cbor::decode("vertex labels", file.get(VERTEX_LABELS))?,
            edge: cbor::decode("edge labels", file.get(EDGE_LABELS))?,
        };
        let graphs = Store::open(&file, LabelCounts::of(&vocabulary)).ok_or(FileError::Damaged)?;
        let catalog = SavedCatalog::open(&file, &graphs).ok_or(FileError::Damaged)?;
        let attachments = Attachments::open(&file).ok_or(FileError::Damaged)?;
        // Cutting the graphs of a version-1 file would make opening it ten times slower.
        let forest = (self.relaxes && Forest::is_in(&file))
            .then(|| Forest::open(&file, &graphs).ok_or(FileError::Damaged))
            .transpose()?;

        let same_costs = fingerprint(&vocabulary, &self.costs) == catalog.cost_fingerprint;
        let database = self.assemble(vocabulary, graphs, forest, move |embeddings, index| {
            if same_costs {
                Catalog::from_saved(embeddings, index, catalog)
            } else {
                Err((embeddings, index))
            }
        })?;
        Ok(Database {
            metadata: file.get(METADATA).to_vec(),
            attachments,
            ..database
        })
    }
}

/// Tells whether saved vectors suit these costs. It decides only speed: an embedder's bounds hold
/// under the costs of each query, whatever it was fitted to.
fn fingerprint<V: LabelType, E: LabelType>(
    vocabulary: &Vocabulary<V, E>,
    costs: &impl EditCosts<V, E>,
) -> u32 {
    fn add<L: LabelType>(
        hasher: &mut crc32fast::Hasher,
        labels: &[L],
        costs: &impl CheckedCosts<L>,
    ) {
        let ends = || {
            [None]
                .into_iter()
                .chain(labels.iter().take(FINGERPRINTED_LABELS).map(Some))
        };
        for (from, to) in ends().flat_map(|from| ends().map(move |to| (from, to))) {
            hasher.update(&costs.unchecked(from, to).to_le_bytes());
        }
    }
    let mut hasher = crc32fast::Hasher::new();
    add(
        &mut hasher,
        vocabulary.vertex.labels(),
        &VertexSide::new(costs),
    );
    add(&mut hasher, vocabulary.edge.labels(), &EdgeSide::new(costs));
    hasher.finalize()
}
