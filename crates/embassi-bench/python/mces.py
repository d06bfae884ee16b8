"""Times myopic-mces or RDKit's RASCAL on a CSV file of SMILES pairs.

Prints the seconds and the value of each pair. The value is empty if the limit stopped the peer.
"""

import csv
import importlib
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

Peer = Callable[[str, str], float | None]

THRESHOLD = 10
# The package's codes for a solver that ran out of time.
TIMED_OUT = (5, 6)


def myopic(limit: int) -> Peer:
    """The myopic distance, with the package's default solver on one thread."""
    package = importlib.import_module("myopic_mces")
    options = {"timeLimit": limit, "threads": 1, "msg": False}

    def distance(one: str, other: str) -> float | None:
        _, value, seconds, mode = package.MCES(one, other, THRESHOLD, solver_options=options)
        return None if mode in TIMED_OUT or seconds >= limit else float(value)

    return distance


def bonds(molecule: Any) -> set[tuple[str, ...]]:
    """Each kind of bond that an RDKit molecule has, with the elements at its ends."""
    return {
        (
            str(bond.GetBondType()),
            *sorted([bond.GetBeginAtom().GetSymbol(), bond.GetEndAtom().GetSymbol()]),
        )
        for bond in molecule.GetBonds()
    }


def rascal(limit: int) -> Peer:
    """The bonds outside the common subgraph."""
    chem = importlib.import_module("rdkit.Chem")
    module = importlib.import_module("rdkit.Chem.rdRascalMCES")
    options = module.RascalOptions()
    options.completeAromaticRings = False
    options.similarityThreshold = 0
    options.returnEmptyMCES = True
    options.timeout = limit
    # By default it declines larger molecules.
    options.maxBondMatchPairs = 1_000_000

    def distance(one: str, other: str) -> float | None:
        source, target = chem.MolFromSmiles(one), chem.MolFromSmiles(other)
        results = module.FindMCES(source, target, options)
        if results and results[0].timedOut:
            return None
        common = len(results[0].bondMatches()) if results else 0
        # It reports no subgraph where the largest is a single bond.
        common = common or int(bool(bonds(source) & bonds(target)))
        return float(source.GetNumBonds() + target.GetNumBonds() - 2 * common)

    return distance


def main(name: str, limit: str, table: str) -> None:
    """Runs one peer on every row."""
    peer = {"myopic": myopic, "rascal": rascal}[name](int(limit))
    for one, other in csv.reader(Path(table).read_text().splitlines()):
        start = time.perf_counter()
        value = peer(one, other)
        sys.stdout.write(f"{time.perf_counter() - start}\t{'' if value is None else value}\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
