//! Queries that run until they are exact.

use alloc::vec::Vec;

use embassi_core::{EditCosts, Error, GraphView, LabelType};

use super::{Database, Search};
use crate::{Answer, GraphId, Hit, Link, Outcome, threads};

impl<V: LabelType, E: LabelType, C: EditCosts<V, E>> Database<V, E, C> {
    /// Every graph at most `radius` from `query`, sorted by distance and then by id.
    ///
    /// ```
    /// # use embassi::{Database, Graph};
    /// # let chain = |atoms: &str| Graph::undirected_from(atoms.chars(), (1..atoms.len()).map(|i| (i - 1, i, ())));
    /// let db = Database::new([chain("CCN")?, chain("CCO")?, chain("CCCCO")?])?;
    /// let hits = db.range(&chain("OCC")?, 1)?;
    /// let found: Vec<_> = hits.iter().map(|hit| (hit.id.index(), hit.distance)).collect();
    /// assert_eq!(found, [(1, 0), (0, 1)]);
    /// # Ok::<(), embassi::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The query is malformed, or directed where the database is not or the reverse; the radius is
    /// negative or NaN; a cost is invalid or could overflow; or a candidate is too large to verify.
    pub fn range(
        &self,
        query: &impl GraphView<VertexLabel = V, EdgeLabel = E>,
        radius: C::Cost,
    ) -> Result<Answer<Hit<C::Cost>>, Error> {
        self.search().range(query, radius).map(Outcome::unlimited)
    }

    /// The graphs of [`range`](Self::range) without their distances, sorted by id.
    ///
    /// Any edit path within the radius accepts a graph, so none needs to be proven optimal, and an
    /// [upper bound](crate::Builder::upper_bound) may spare the verifier altogether.
    ///
    /// # Errors
    ///
    /// Those of [`range`](Self::range).
    pub fn members(
        &self,
        query: &impl GraphView<VertexLabel = V, EdgeLabel = E>,
        radius: C::Cost,
    ) -> Result<Answer<GraphId>, Error> {
        self.search().members(query, radius).map(Outcome::unlimited)
    }

    /// The `k` graphs nearest to `query` and all that tie with the last of them, sorted by distance
    /// and then by id.
    ///
    /// ```
    /// # use embassi::{Database, Graph};
    /// # let chain = |atoms: &str| Graph::undirected_from(atoms.chars(), (1..atoms.len()).map(|i| (i - 1, i, ())));
    /// let db = Database::new([chain("CCN")?, chain("CCO")?, chain("CCCCO")?])?;
    /// assert_eq!(db.nearest(&chain("CCS")?, 1)?.len(), 2);
    /// # Ok::<(), embassi::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`range`](Self::range).
    pub fn nearest(
        &self,
        query: &impl GraphView<VertexLabel = V, EdgeLabel = E>,
        k: usize,
    ) -> Result<Answer<Hit<C::Cost>>, Error> {
        self.search().nearest(query, k).map(Outcome::unlimited)
    }

    /// Every graph, by distance and then by id. It searches only as far as it is read.
    ///
    /// ```
    /// # use embassi::{Database, Graph};
    /// # let chain = |atoms: &str| Graph::undirected_from(atoms.chars(), (1..atoms.len()).map(|i| (i - 1, i, ())));
    /// let db = Database::new([chain("CCCCO")?, chain("CCN")?])?;
    /// let mut ranking = db.ranking(&chain("CCO")?)?;
    /// assert_eq!(ranking.next().unwrap()?.distance, 1);
    /// assert_eq!(ranking.next().unwrap()?.distance, 4);
    /// # Ok::<(), embassi::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`range`](Self::range). One that concerns a candidate is the iterator's last item.
    pub fn ranking<'a, G: GraphView<VertexLabel = V, EdgeLabel = E>>(
        &'a self,
        query: &G,
    ) -> Result<impl Iterator<Item = Result<Hit<C::Cost>, Error>> + use<'a, V, E, C, G>, Error>
    {
        Ok(self
            .search()
            .ranking(query)?
            .map(|rank| rank.map(Outcome::unlimited)))
    }

    /// Options for queries: limits, a progress observer, and graphs to leave out.
    pub fn search(&self) -> Search<'_, V, E, C> {
        Search::new(self)
    }
}

/// Many queries at once. With the `rayon` feature they are spread over the current pool.
impl<V: LabelType, E: LabelType, C: EditCosts<V, E>> Database<V, E, C>
where
    Self: Sync,
{
    /// [`range`](Self::range) for each query, in order.
    ///
    /// # Errors
    ///
    /// That of the first query that fails.
    pub fn range_batch<G>(
        &self,
        queries: &[G],
        radius: C::Cost,
    ) -> Result<Vec<Answer<Hit<C::Cost>>>, Error>
    where
        G: GraphView<VertexLabel = V, EdgeLabel = E> + Sync,
    {
        threads::map(queries, |query| self.range(query, radius))
            .into_iter()
            .collect()
    }

    /// [`nearest`](Self::nearest) for each query, in order.
    ///
    /// # Errors
    ///
    /// That of the first query that fails.
    pub fn nearest_batch<G>(
        &self,
        queries: &[G],
        k: usize,
    ) -> Result<Vec<Answer<Hit<C::Cost>>>, Error>
    where
        G: GraphView<VertexLabel = V, EdgeLabel = E> + Sync,
    {
        threads::map(queries, |query| self.nearest(query, k))
            .into_iter()
            .collect()
    }

    /// Every pair of stored graphs at most `radius` apart, streamed by source, distance and target.
    ///
    /// Under [symmetric costs](Self::has_symmetric_costs) each pair is verified and listed once,
    /// with the lower id as its source. Otherwise each direction is a pair of its own.
    ///
    /// ```
    /// # use embassi::{Database, Graph};
    /// # let chain = |atoms: &str| Graph::undirected_from(atoms.chars(), (1..atoms.len()).map(|i| (i - 1, i, ())));
    /// let db = Database::new([chain("CCN")?, chain("CCCCO")?, chain("CCO")?])?;
    /// let links = db.join(1)?.collect::<Result<Vec<_>, _>>()?;
    /// assert_eq!((links.len(), links[0].source.index(), links[0].target.index()), (1, 0, 2));
    /// # Ok::<(), embassi::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`range`](Self::range). One that concerns a graph stands in place of its pairs.
    pub fn join(
        &self,
        radius: C::Cost,
    ) -> Result<impl Iterator<Item = Result<Link<C::Cost>, Error>>, Error> {
        Ok(self.search().join(radius)?.flat_map(|row| {
            let error = row.as_ref().err().cloned().map(Err);
            let links = row.into_iter().flat_map(|(source, outcome)| {
                let link = move |Hit {
                                     id: target,
                                     distance,
                                 }| {
                    Ok(Link {
                        source,
                        target,
                        distance,
                    })
                };
                outcome.unlimited().into_iter().map(link)
            });
            links.chain(error)
        }))
    }
}
