//! The readers and writers, through the public API.

#![cfg(all(
    feature = "costs",
    feature = "gml",
    feature = "graphml",
    feature = "gxl",
    feature = "json",
    feature = "sdf",
    feature = "smiles",
    feature = "tudataset"
))]

mod attributed;
mod costs;
mod gspan;
mod isomorphism;
mod limits;
mod molecules;
mod real_data;
mod sdf;
mod smiles_tables;
mod specifications;
mod support;
mod tudataset;
mod variations;
mod writers;
