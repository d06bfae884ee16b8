//! A database, with what the command line knows about its graphs.

use std::borrow::Cow;
use std::time::Instant;

use embassi::{Builder, Error, GraphId};
use embassi_frontend::model::{self, Database, Model};
use embassi_frontend::{Named, Provenance, stored_name};
use hashbrown::HashMap;

use super::columns;
use super::part::{Entry, stored_record};
use super::stream::Stream;
use crate::context::Context;
use crate::failure::{Failure, Result};

pub struct Collection {
    pub database: Database,
    pub provenance: Provenance,
    /// The graphs whose vertex ids are wanted, since a database keeps none.
    originals: HashMap<GraphId, Named>,
}

impl Collection {
    pub fn new(database: Database, provenance: Provenance) -> Self {
        Self {
            database,
            provenance,
            originals: HashMap::new(),
        }
    }

    /// Indexes the graphs while they stream in.
    pub fn build(
        builder: Builder<Model>,
        model: &Model,
        mut stream: Stream<'_>,
        keeps_vertex_ids: bool,
        context: &mut Context,
    ) -> Result<Self> {
        let (start, opening) = (Instant::now(), stream.time());
        let (mut originals, mut position, mut refusal) = (HashMap::new(), 0, None);
        let (mut values, mut ends) = (Vec::new(), Vec::new());
        let mut prepare = |id: GraphId, entry: Entry| {
            position = entry.record.position();
            if !entry.values.is_empty() {
                columns::encode(&entry.values, &mut values);
                ends.push(values.len());
            }
            let name = stored_name(&entry.record, id);
            if !keeps_vertex_ids || entry.is_molecule {
                return Ok((name, entry.into_bundled(model)?));
            }
            let named = originals.entry(id).insert(entry.into_named(model)?);
            Ok((name, named.get().bundled().clone()))
        };
        let graphs = stream.by_ref().enumerate().map_while(|(id, entry)| {
            prepare(GraphId::new(id), entry)
                .map_err(|error: Error| refusal = Some(error))
                .ok()
        });
        let database = builder.build_named(graphs);
        context.stats.index += (start.elapsed() + opening).saturating_sub(stream.time());
        let refusal = match &database {
            Err(Error::InGraph { cause, .. }) => Some(&**cause),
            _ => refusal.as_ref(),
        };
        if let Some(cause) = refusal {
            stream.refuse(&format!("the graph at position {position}"), cause);
        }
        let path = stream.path().to_owned();
        let provenance = stream.finish(context)?;
        let mut database =
            database.map_err(|error| Failure::in_file(&path, model::describe(&error)))?;
        let mut from = 0;
        for (id, end) in ends.into_iter().enumerate() {
            database.set_attachment(
                GraphId::new(id),
                &values[std::mem::replace(&mut from, end)..end],
            );
        }
        Ok(Self {
            database,
            provenance,
            originals,
        })
    }

    /// Adds the graphs of a stream that continues this collection's provenance.
    pub fn append(&mut self, mut stream: Stream<'_>, context: &mut Context) -> Result {
        let (start, opening) = (Instant::now(), stream.time());
        let mut next = self.next_id();
        while let Some(entry) = stream.next() {
            let mut values = Vec::new();
            columns::encode(&entry.values, &mut values);
            let (stored, name) = (
                stored_name(&entry.record, GraphId::new(next)),
                format!("graph {}", entry.record.name()),
            );
            let graph = entry.into_bundled(self.database.costs());
            match graph.and_then(|graph| self.database.insert_named(&stored, &graph)) {
                Ok(id) if !values.is_empty() => _ = self.database.set_attachment(id, &values),
                Ok(_) => {}
                Err(error) => stream.refuse(&name, &error),
            }
            next += 1;
        }
        context.stats.index += (start.elapsed() + opening).saturating_sub(stream.time());
        self.provenance = stream.finish(context)?;
        Ok(())
    }

    pub fn next_id(&self) -> usize {
        self.database.ids().last().map_or(0, |id| id.index() + 1)
    }

    /// A stored graph, as an edit path shows it.
    pub fn named(&self, id: GraphId) -> std::result::Result<Cow<'_, Named>, Error> {
        if let Some(original) = self.originals.get(&id) {
            return Ok(Cow::Borrowed(original));
        }
        let record = stored_record(&self.database, id, &self.provenance);
        let (record, bundled) = record
            .zip(self.database.graph(id))
            .ok_or(Error::DamagedIndex)?;
        Ok(Cow::Owned(Named::new(
            record,
            bundled,
            self.provenance.molecules,
        )))
    }
}
