//! The examples that end each page of `--help`.

pub const EMBASSI: &str = "\
Examples:
  embassi knn drugs.smi --smiles 'CC(=O)Oc1ccccc1C(=O)O' -k 5
  embassi range drugs.smi queries.smi --radius 3
  embassi ged --smiles CCO --smiles CCN --explain

Exit status: 0 done, 1 bad input, 2 bad usage, 3 a time limit left some result unproven";

pub const RANGE: &str = "\
Examples:
  # Everything within three edits of each query
  embassi range drugs.smi queries.smi --radius 3
  # A typed query, under your own costs
  embassi range drugs.smi --smiles 'CC(=O)Nc1ccc(O)cc1' --radius 4.5 --costs costs.toml";

pub const KNN: &str = "\
Examples:
  # The five drugs nearest to aspirin
  embassi knn drugs.smi --smiles 'CC(=O)Oc1ccccc1C(=O)O aspirin' -k 5
  # With the SMILES of each hit, and the edits that lead to it
  embassi knn drugs.smi queries.smi -k 1 --with smiles,position --explain
  # At most two seconds for each query
  embassi knn drugs.smi queries.smi -k 3 --time-limit 2 --output csv";

pub const GED: &str = "\
Examples:
  # Two typed molecules, and the edits between them
  embassi ged --smiles 'CCO ethanol' --smiles 'CC(=O)O acetic-acid' --explain
  # Two graphs picked by name, and a picture
  embassi ged drugs.smi drugs.smi --query morphine --graph codeine --svg edits.svg
  # A distance matrix, and a quick estimate of it
  embassi ged queries.smi queries.smi
  embassi ged queries.smi queries.smi --method branch
  # The maximum common edge subgraph (MCES), if the distance is at most 10
  embassi ged --smiles CCO --smiles 'CC(=O)N' --model mces --threshold 10 --explain";

pub const MATRIX: &str = "\
Examples:
  # Every distance, for numpy.load
  embassi matrix queries.smi -o distances.npy
  # The myopic MCES distance, as a table
  embassi matrix queries.smi drugs.smi -o mces.csv --model mces --threshold 10 --myopic

After an interruption, the same command goes on where it stopped.";

pub const JOIN: &str = "\
Examples:
  # Duplicates, with salts stripped
  embassi join drugs.smi --radius 0 --largest-fragment
  # Pairs that differ by one substituent
  embassi join drugs.smi --radius 2";

pub const INDEX: &str = "\
Examples:
  # Build once, then use the file wherever a database is expected
  embassi index drugs.smi -o drugs.embassi
  embassi knn drugs.embassi queries.smi -k 3
  # Add more graphs
  embassi index queries.smi -o drugs.embassi --append";

pub const INFO: &str = "\
Examples:
  embassi info drugs.smi
  embassi info drugs.smi --keep-hydrogens --output json";

pub const CONVERT: &str = "\
Examples:
  embassi convert drugs.smi -o drugs.graphml
  embassi convert drugs.smi --to gspan --ignore-edge-labels";

pub const COMPLETIONS: &str = "\
Examples:
  embassi completions bash > ~/.local/share/bash-completion/completions/embassi
  embassi completions fish > ~/.config/fish/completions/embassi.fish";
