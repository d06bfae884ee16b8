//! The readers and writers, through the public API.

#![cfg(feature = "default")]

mod attributed;
mod compression;
mod costs;
mod detection;
mod dialects;
mod dot;
mod edge_lists;
mod gexf;
mod gspan;
mod isomorphism;
mod limits;
mod members;
mod molecules;
mod molfiles;
mod multigraphs;
mod pairs;
mod real_data;
mod sdf;
mod smiles_tables;
mod specifications;
mod support;
mod tudataset;
mod variations;
mod writers;
