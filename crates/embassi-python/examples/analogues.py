"""The analogues of a drug in a table of molecules, and the atoms in which each differs."""

import sys

import pandas as pd
from rdkit import Chem

import embassi

path = sys.argv[1] if len(sys.argv) > 1 else "examples/data/drugs.smi"
drugs = pd.read_csv(path, sep=" ", names=["smiles", "name"])
drugs["molecule"] = drugs["smiles"].map(Chem.MolFromSmiles)

# One halogen for another, or sulfur for oxygen, is a small step.
isosteres = {("F", "Cl"): 0.25, ("Cl", "Br"): 0.25, ("O", "S"): 0.5}
costs = embassi.Costs(vertex=embassi.LabelCosts(pairs=isosteres))
database = embassi.Database(drugs["molecule"], costs, names=drugs["name"])

ibuprofen = Chem.MolFromSmiles("CC(C)Cc1ccc(cc1)C(C)C(=O)O")


def changed_atoms(id: int) -> list[int]:
    """The atoms of a hit, by RDKit's indices, that the query lacks or has as another element."""
    edits = database.edit_path(ibuprofen, id).edits
    return [edit.target for edit in edits if edit.operation in ("insert_vertex", "relabel_vertex")]


hits = pd.DataFrame(database.nearest(ibuprofen, 4))
hits["changed_atoms"] = hits["id"].map(changed_atoms)
print(hits.join(drugs["smiles"], on="id").to_string(index=False))
