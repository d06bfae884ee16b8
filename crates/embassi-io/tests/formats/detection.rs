//! A format is recognised by evidence, and those that are not read are named.

use std::io::Cursor;

use embassi_io::{ErrorKind, Format, ReadOptions};

use crate::support::*;

#[test]
fn formats_that_are_not_read_are_named() {
    let mut tar = vec![0; 1024];
    tar[257..262].copy_from_slice(b"ustar");
    let molfile = sample("molecules.sdf");
    let (rd, rxn) = (
        format!("$RDFILE 1\n$MFMT\n{molfile}"),
        format!("$RXN\n\n\n\n  1  0\n$MOL\n{molfile}"),
    );
    for (input, name) in [
        (&b"2\nwater's half\nO 0.0 0.0 0.1\nH 0.0 0.7 -0.4\n"[..], "XYZ"),
        (b"1\n\n6 0 0 0\n", "XYZ"),
        (b"C 0.0 0.0 0.0\nN 1.1 0.0 0.0\n", "XYZ"),
        (b"REMARK x\nATOM      1  N   GLY A   1       1.000   2.000   3.000  1.00  0.00           N\n", "PDB"),
        (b"# x\n@<TRIPOS>MOLECULE\nm\n@<TRIPOS>ATOM\n1 C 0.0 0.0 0.0 C.3\n", "mol2"),
        (b"data_x\nloop_\n_atom_site.id\n", "CIF"),
        (b"InChI=1S/CH4/h1H4\nInChI=1S/H2O/h1H2\n", "InChI"),
        (b"id,inchi\na,\"InChI=1S/CH4O/c1-2/h2H,1H3\"\n", "InChI"),
        (b"CCO>[Pd]>CC=O oxidation\n", "reactions"),
        (rxn.as_bytes(), "reaction"),
        (rd.as_bytes(), "RD file"),
        (b"% x\n*Vertices 2\n1 \"C\"\n2 \"N\"\n*Arcs\n1 2\n", "Pajek"),
        (b"C pd N\n", "SIF"),
        (b"tp53\tbinds\tmdm2\tatm\nmdm2\tblocks\tatm\nlone\n", "SIF"),
        (b"Bw\nCF\nD~{\n", "graph6"),
        (b":Fa@x^\n", "graph6"),
        (b"0 1 1\n1 0 0\n1 0 0\n", "adjacency matrix"),
        (b"%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 1\n", "Matrix Market"),
        (b"PAR1\x15\x04", "Parquet"),
        (&gzip(&tar), "tar archive"),
        (b"\xD0\xCF\x11\xE0\xA1\xB1", "spreadsheet"),
        (&zip(&[("mimetype", "x"), ("content.xml", "<a/>")]), "spreadsheet"),
    ] {
        let error = read_with(&ReadOptions::new().skip_invalid(true), input).unwrap_err();
        assert!(error.kind() == ErrorKind::Unsupported && error.to_string().contains(name), "{name}: {error}");
    }
    assert_refused("smiles\nCCO>>CC=O\n", 2, "a reaction");
}

#[test]
fn letters_are_molecules_only_on_evidence() {
    let format = |name: &str, text: &'static str| {
        let reader = ReadOptions::new().open_stream(name, Cursor::new(text));
        reader.ok().map(|reader| reader.format())
    };
    for text in [
        "C\nN\nO\n",
        "C methane\nN ammonia\n",
        "CC\nCO\n",
        "Cl\nBr\n",
        "CCO CCN\nCCN CCO\n",
        "1 C\n2 N\n",
        "source,target,smiles\nx,y,CCO\n",
    ] {
        assert_eq!(format("input", text), Some(Format::Smiles), "{text}");
    }
    for text in [
        "B C\nC N\nN O\n",
        "C A\nC B\n",
        "N C\n",
        "CO NC\nNC SC\n",
        "C1 C2\nC2 O1\n",
        "0 1 C\n1 2 N\n",
        "source,target\nC,N\n",
        "PAR1 PAR2\nPAR2 FOS\n",
    ] {
        assert_eq!(format("input", text), Some(Format::EdgeList), "{text}");
    }
    for text in [
        "atom,x,y,charge\nC,1,2,0\nN,2,3,1\n",
        "I think so\nand you do not\n",
        "0.5,1.5\n2.5,3.5\n",
        "mass1,mass2,mass3\n0.5,1.5,2\n1.5,0.5,3\n",
    ] {
        assert_eq!(format("input", text), None, "{text}");
    }
    assert_eq!(format("atoms.smi", "C N\nN C\n"), Some(Format::Smiles));
    assert_eq!(format("one.edges.gz", "C N\n"), Some(Format::EdgeList));
}
