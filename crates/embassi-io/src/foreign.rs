//! The formats that we know and do not read. Each function says what a file is and how to convert it.

use hashbrown::HashSet;

const SPREADSHEET: &str = "a spreadsheet or an office document; save it as CSV first";
const GRAPH6: &str = "in graph6 or sparse6; convert it with NetworkX (`read_graph6`, `write_graphml`) or nauty's `listg -y`";
const SIF: &str = "in Cytoscape's SIF, or other triples; export it as GraphML, or give it the header `source relation target`";
/// How many lines are looked at.
const LINES: usize = 200;

fn refusal(what: &str) -> String {
    format!("the file is {what}")
}

fn chemical(what: &str, format: &str) -> String {
    format!("the file is {what}; convert it first, as with `obabel -i{format} FILE -O out.sdf`")
}

/// By the first bytes.
pub fn by_magic(head: &[u8]) -> Option<String> {
    let table = |what, call| {
        format!(
            "a {what} table; convert it first, as with pandas: `{call}(FILE).to_csv(\"out.csv\")`"
        )
    };
    Some(refusal(&match head {
        // A text may begin with a gene of that name.
        [b'P', b'A', b'R', b'1', next, ..]
            if !next.is_ascii_graphic() && !next.is_ascii_whitespace() =>
        {
            table("Parquet", "read_parquet")
        }
        [b'P', b'A', b'R', b'1', ..] if head.ends_with(b"PAR1") => table("Parquet", "read_parquet"),
        [b'A', b'R', b'R', b'O', b'W', b'1', 0, ..] => table("Feather", "read_feather"),
        _ if matches!(head.get(257..263), Some(b"ustar\0" | b"ustar ")) && head.contains(&0) => {
            "a tar archive; unpack it with `tar xf`, and give the folder".into()
        }
        [b'7', b'z', 0xBC, 0xAF, ..] | [b'R', b'a', b'r', b'!', 0x1A, ..] => {
            "a 7z or RAR archive; unpack it, and give the folder".into()
        }
        [0xD0, 0xCF, 0x11, 0xE0, ..] => SPREADSHEET.into(),
        [0x80, 2..=5, ..]
        | [0x93, b'N', b'U', b'M', b'P', b'Y', ..]
        | [0x89, b'H', b'D', b'F', ..] => {
            "a pickle, a NumPy array or HDF5; load it in Python, and write GraphML or CSV".into()
        }
        _ if head.starts_with(b"SQLite format 3\0") => {
            "an SQLite database; export its table as CSV first".into()
        }
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            "in UTF-32; save it as UTF-8 first".into()
        }
        _ => return None,
    }))
}

/// By the names in a zip archive.
pub fn by_entries(names: &[String]) -> Option<String> {
    let has = |wanted: &str| names.iter().any(|name| name == wanted);
    let is_office = has("[Content_Types].xml")
        || has("xl/workbook.xml")
        || has("mimetype") && has("content.xml");
    is_office.then(|| refusal(SPREADSHEET))
}

/// The formats that wrap molfiles, and so must be told before those.
pub fn by_first_line(text: &str) -> Option<String> {
    match text.split_whitespace().next()? {
        "$RDFILE" => Some(refusal("an RD file; export its molecules as SDF first")),
        "$RXN" => Some(refusal(
            "a reaction (an RXN file); export its reactants or its products as SDF first",
        )),
        _ => None,
    }
}

/// By marks that no list of SMILES or of edges has.
pub fn by_marks(text: &str, xml_root: Option<&str>) -> Option<String> {
    let begins = |marks: &[&str]| {
        let has = |line: &str, mark: &str| {
            line.get(..mark.len())
                .is_some_and(|start| start.eq_ignore_ascii_case(mark))
        };
        text.lines()
            .any(|line| marks.iter().any(|mark| has(line.trim_start(), mark)))
    };
    let network = |what, call| {
        refusal(&format!(
            "in {what}; convert it with NetworkX (`{call}`, `write_graphml`)"
        ))
    };
    Some(match xml_root {
        Some("cml" | "molecule") => chemical("in CML", "cml"),
        Some("CDXML") => chemical("a ChemDraw document", "cdxml"),
        Some("Workbook") => refusal(SPREADSHEET),
        Some("graph") => refusal("in XGMML; export it as GraphML first"),
        _ if begins(&["@<TRIPOS>"]) => chemical("in mol2", "mol2"),
        _ if begins(&["_atom_site", "_cell_length_a", "_chem_comp_atom."]) => {
            chemical("in CIF", "cif")
        }
        _ if text.starts_with("HEADER    ") || text.lines().any(is_pdb_atom) => {
            chemical("in PDB format", "pdb")
        }
        _ if is_xyz(text) => chemical("in XYZ format, which has no bonds", "xyz"),
        _ if begins(&["*vertices"]) => network("Pajek's format", "read_pajek"),
        _ if begins(&["LEDA.GRAPH"]) => network("LEDA's format", "read_leda"),
        _ if begins(&[">>graph6<<", ">>sparse6<<", ">>digraph6<<"]) => refusal(GRAPH6),
        _ if begins(&["%%MatrixMarket"]) => {
            refusal("a Matrix Market matrix; without its line of sizes it is an edge list")
        }
        _ if begins(&["p edge ", "p col ", "p sp "]) => {
            refusal("in DIMACS format; keep the two ends of each edge as an edge list")
        }
        _ => return None,
    })
}

/// The formats whose content may pass for something else.
pub fn by_extension(extension: &str) -> Option<String> {
    match extension {
        "g6" | "s6" | "d6" => Some(refusal(GRAPH6)),
        "sif" => Some(refusal(SIF)),
        "adjlist" => Some(refusal(
            "an adjacency list; convert it with NetworkX (`read_adjlist`, `write_graphml`)",
        )),
        _ => None,
    }
}

/// By what most lines look like.
pub fn by_shape(text: &str) -> Option<String> {
    let lines = text.lines().map(str::trim);
    let lines: Vec<_> = lines
        .filter(|line| !line.is_empty() && !line.starts_with(['#', '%']))
        .take(LINES)
        .collect();
    let most = |test: fn(&str) -> bool| {
        let count = lines.iter().filter(|line| test(line)).count();
        count > 0 && 2 * count >= lines.len()
    };
    Some(if most(|line| line.contains("InChI=")) {
        refusal("a list of InChI; convert it first, as with `obabel -iinchi FILE -O out.smi`")
    } else if most(|line| words(line).any(is_reaction)) {
        refusal(
            "a list of reactions; keep the reactants before `>`, or the products after it, as SMILES",
        )
    } else if !lines.is_empty() && lines.iter().all(|line| is_graph6(line.as_bytes())) {
        refusal(GRAPH6)
    } else if most(is_atom_in_space) {
        chemical(
            "a list of atoms in space, as in XYZ format, which has no bonds",
            "xyz",
        )
    } else if is_matrix(&lines) {
        refusal(
            "an adjacency matrix; convert it with NetworkX (`from_numpy_array`, `write_graphml`)",
        )
    } else if is_sif(&lines) {
        refusal(SIF)
    } else {
        return None;
    })
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    let words = line.split(|c: char| c.is_whitespace() || matches!(c, ',' | ';' | '"'));
    words.filter(|word| !word.is_empty())
}

fn is_number(word: &str) -> bool {
    word.parse().is_ok_and(f64::is_finite)
}

fn is_pdb_atom(line: &str) -> bool {
    let coordinates = words(line).filter(|word| word.contains('.'));
    (line.starts_with("ATOM ") || line.starts_with("HETATM")) && coordinates.count() >= 2
}

fn is_atom_in_space(line: &str) -> bool {
    let mut words = line.split_whitespace();
    let is_element =
        |word: &str| word.len() <= 2 && word.starts_with(|c: char| c.is_ascii_uppercase());
    words.next().is_some_and(is_element)
        && words
            .take(3)
            .filter(|word| word.contains('.') && is_number(word))
            .count()
            == 3
}

/// A count, a comment that may be blank, and then the atoms, by symbol or by number.
fn is_xyz(text: &str) -> bool {
    let mut lines = text.trim_start().lines();
    let has_position = |line: &str| {
        line.split_whitespace()
            .skip(1)
            .take(3)
            .filter(|word| is_number(word))
            .count()
            == 3
    };
    lines
        .next()
        .is_some_and(|count| count.trim().parse::<u32>().is_ok())
        && lines
            .skip(1)
            .find(|line| !line.trim().is_empty())
            .is_some_and(has_position)
}

fn is_reaction(word: &str) -> bool {
    let arrows = word.matches('>').count() - word.matches("->").count();
    arrows == 2 && word.contains(['C', 'c', '[']) && !word.contains('<')
}

/// The length of graph6 follows from the number of vertices with which it begins.
fn is_graph6(line: &[u8]) -> bool {
    let (mark, body) = match line {
        [mark @ (b':' | b'&'), body @ ..] => (Some(mark), body),
        _ => (None, line),
    };
    // These two are also atoms.
    !matches!(line, b"Cl" | b"Br")
        && body.iter().all(|byte| (63..=126).contains(byte))
        && body.split_first().is_some_and(|(&first, rest)| {
            let order = usize::from(first - 63);
            let pairs = order * order.saturating_sub(1) / 2;
            mark.is_some() || rest.len() == pairs.div_ceil(6) || order == 63 && rest.len() > 300
        })
}

/// A square of numbers. One of three rows must be of zeros and ones, or symmetric with no loop,
/// since a triangle's weighted edges are such a square too.
fn is_matrix(lines: &[&str]) -> bool {
    let number = |word: &str| word.parse::<f64>().ok();
    let rows = lines
        .iter()
        .map(|line| words(line).map(number).collect::<Option<Vec<_>>>());
    let Some(rows) = rows.collect::<Option<Vec<_>>>() else {
        return false;
    };
    let is_binary = rows.iter().flatten().all(|cell| [0.0, 1.0].contains(cell));
    rows.len() >= 3
        && rows.iter().all(|row| row.len() == rows.len())
        && (is_binary || rows.iter().enumerate().all(|(at, row)| row[at] == 0.0))
}

/// Whether the second word of each line is a relation between the first and the later ones.
fn is_sif(lines: &[&str]) -> bool {
    fn split(line: &str) -> Vec<&str> {
        match ['\t', ',', ';']
            .into_iter()
            .find(|&delimiter| line.contains(delimiter))
        {
            Some(delimiter) => line.split(delimiter).map(str::trim).collect(),
            None => line.split_whitespace().collect(),
        }
    }
    let rows: Vec<_> = lines.iter().map(|line| split(line)).collect();
    let column = |at: usize| {
        rows.iter()
            .filter_map(|row| row.get(at).copied())
            .collect::<HashSet<_>>()
    };
    let (sources, relations, targets) = (column(0), column(1), column(2));
    let is_usual = |relation: &&str| {
        [
            "pp",
            "pd",
            "pr",
            "rc",
            "cr",
            "gl",
            "pm",
            "mp",
            "interacts_with",
            "interacts with",
        ]
        .contains(relation)
    };
    !targets.is_empty()
        && rows
            .iter()
            .all(|row| row.len() != 2 && !row.iter().any(|cell| cell.starts_with('{')))
        && relations.is_disjoint(&sources)
        && !relations.iter().any(|relation| is_number(relation))
        && (relations.iter().all(is_usual)
            || !targets.is_disjoint(&sources)
            || relations.len() < targets.len() && !targets.iter().any(|target| is_number(target)))
}
