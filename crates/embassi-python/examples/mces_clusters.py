"""Families of molecules, by the myopic MCES distance and average linkage."""

import sys

from sklearn.cluster import AgglomerativeClustering

import embassi

path = sys.argv[1] if len(sys.argv) > 1 else "examples/data/drugs.smi"
molecules = embassi.read(path, largest_fragment=True)

# Up to the threshold a distance is exact. Beyond it, it is a lower bound that is quick to find.
distances = embassi.pairwise_distances(molecules, costs="mces", threshold=10, myopic=True)

clustering = AgglomerativeClustering(
    n_clusters=None, distance_threshold=7, metric="precomputed", linkage="average"
)
families: dict[int, list[str]] = {}
for molecule, family in zip(molecules, clustering.fit_predict(distances), strict=True):
    families.setdefault(family, []).append(str(molecule.name))

for names in sorted(families.values(), key=len, reverse=True):
    if len(names) > 1:
        print(", ".join(names))
