"""Exact training targets for a network that learns graph similarity, as SimGNN defines them."""

import sys

import networkx as nx
import numpy as np

import embassi

# A file such as a TUDataset's zip. A list of PyTorch Geometric's Data would do as well.
graphs: list[embassi.Graph] | list[nx.Graph]
if len(sys.argv) > 1:
    graphs = embassi.read(sys.argv[1])
else:
    graphs = [nx.gnm_random_graph(6 + seed % 4, 9, seed) for seed in range(100)]

distances = embassi.pairwise_distances(graphs, time_limit=10)

# The distance is divided by the mean of the two vertex counts, and then mapped into (0, 1].
sizes = np.array([len(graph) for graph in graphs])
normalised = distances / ((sizes[:, None] + sizes[None, :]) / 2)
similarity = np.exp(-normalised)

# A pair that ran out of time is NaN, so no guess can pass for the truth.
split = len(graphs) * 4 // 5
train, test = similarity[:split, :split], similarity[split:, :split]
print(f"{np.isfinite(train).sum()} training pairs, {np.isfinite(test).sum()} test pairs")
print(f"mean distance {np.nanmean(distances):.2f}, mean similarity {np.nanmean(similarity):.3f}")
