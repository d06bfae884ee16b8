//! Saved indexes: the round trip, every kind of damage, and the files that define each version.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use embassi::{
    Corpus, Costs, Database, Embedder, Embedding, FileError, Graph, GraphId, LabelledDegrees,
    SavedIndex, Table, Uniform, VpTree,
};

use crate::support::{brute_force, chain, molecules, rows, within};

type Chemistry = Costs<Table<char>, Uniform<f64>>;
type Sample = Database<char, char, Chemistry>;

/// Written once from [`sample`], and never again: every release must open it.
const VERSION_1: &[u8] = include_bytes!("version-1.embassi");
/// Likewise, from [`attached_sample`].
const VERSION_2: &[u8] = include_bytes!("version-2.embassi");

fn attached_sample() -> Sample {
    let mut db = sample();
    assert!(
        db.set_attachment(GraphId::new(3), b"replaced")
            && db.set_attachment(GraphId::new(0), b"CCO")
    );
    assert!(
        db.set_attachment(GraphId::new(3), b"COC") && !db.set_attachment(GraphId::new(1), b"CN")
    );
    db
}

fn sample() -> Sample {
    let costs = Costs::new(
        Table::new(Uniform::new(2.0, 1.5)).with_pair('O', 'S', 0.25),
        Uniform::new(0.5, 0.5),
    );
    let ring = Graph::undirected_from(['C'; 3], [(0, 1, '-'), (1, 2, '-'), (2, 0, '=')]).unwrap();
    let graphs = [
        ("ethanol", chain("CCO")),
        ("removed", chain("CN")),
        ("", ring),
        ("ether", chain("COC")),
    ];
    let mut db = Database::builder()
        .costs(costs)
        .build_named(graphs)
        .unwrap();
    db.remove(GraphId::new(1));
    db.insert_named("thiol", &chain("CCS")).unwrap();
    db.set_metadata("a note");
    db
}

fn check_sample(db: &mut Sample) {
    let expected = sample();
    assert_eq!(db.metadata(), b"a note");
    assert!(db.ids().eq(expected.ids()));
    assert!(
        db.ids()
            .all(|id| (db.name(id), db.graph(id)) == (expected.name(id), expected.graph(id)))
    );
    assert_eq!(
        rows(&db.range(&chain("OCC"), 9.0).unwrap()),
        [(0, 0.0), (4, 0.25), (3, 1.0), (2, 2.0)]
    );
    for id in expected.ids() {
        assert_eq!(
            rows(&db.range(&expected.graph(id).unwrap(), 0.0).unwrap()),
            [(id.index(), 0.0)]
        );
    }
    assert_eq!(db.insert(&chain("PP")), Ok(GraphId::new(5)));
    assert!(db.remove(GraphId::new(0)));
    assert_eq!(rows(&db.nearest(&chain("OCC"), 1).unwrap()), [(4, 0.25)]);
}

/// The bytes that each checksum of version 1 follows: the header, then each section with its length.
fn frames(bytes: &[u8]) -> Vec<Range<usize>> {
    let next = |last: &Range<usize>| {
        let start = last.end + 4;
        Some(start..start + 8 + u64::from_le_bytes(*bytes[start..].first_chunk()?) as usize)
    };
    std::iter::successors(Some(0..12), next).collect()
}

fn seal(bytes: &mut [u8], frames: &[Range<usize>]) {
    let mut hasher = crc32fast::Hasher::new();
    for frame in frames {
        hasher.update(&bytes[frame.clone()]);
        bytes[frame.end..][..4].copy_from_slice(&hasher.clone().finalize().to_le_bytes());
    }
}

/// The sections of version 2.
fn sections(bytes: &[u8]) -> Vec<Range<usize>> {
    let number = |at: usize| u64::from_le_bytes(*bytes[at..].first_chunk().unwrap()) as usize;
    let mut end = 28 + 16 * number(16);
    let section = |entry: usize| {
        let start = end.next_multiple_of(64);
        end = start + number(32 + 16 * entry);
        start..end
    };
    (0..number(16)).map(section).collect()
}

fn seal_sections(bytes: &mut [u8], sections: &[Range<usize>]) {
    let directory = 16..24 + 16 * sections.len();
    let places = (0..).map(|entry| 28 + 16 * entry);
    for (part, at) in sections
        .iter()
        .zip(places)
        .chain([(&directory, directory.end)])
    {
        let checksum = crc32fast::hash(&bytes[part.clone()]);
        bytes[at..][..4].copy_from_slice(&checksum.to_le_bytes());
    }
}

#[test]
fn the_version_1_file_opens_and_saving_upgrades_it() {
    let mut db = Sample::from_bytes(VERSION_1).unwrap();
    let upgraded = db.to_bytes().unwrap();
    check_sample(&mut db);
    assert_eq!(
        (upgraded[8], upgraded.len()),
        (2, sample().to_bytes().unwrap().len())
    );
    check_sample(&mut Sample::from_bytes(&upgraded).unwrap());
}

#[test]
fn the_version_2_file_opens() {
    for bytes in [VERSION_2, &attached_sample().to_bytes().unwrap()] {
        let mut db = Sample::from_bytes(bytes).unwrap();
        let attachments =
            |db: &Sample| [0, 1, 2, 3, 9].map(|id| db.attachment(GraphId::new(id)).to_vec());
        assert_eq!(
            attachments(&db),
            ["CCO", "", "", "COC", ""].map(str::as_bytes)
        );
        check_sample(&mut db);
        assert_eq!(attachments(&db), ["", "", "", "COC", ""].map(str::as_bytes));
        let builder = Database::builder()
            .costs(sample().costs().clone())
            .index(VpTree::default());
        check_sample(
            &mut builder
                .load(SavedIndex::from_bytes(bytes).unwrap())
                .unwrap(),
        );
    }
}

#[test]
fn an_unknown_section_is_passed_over_only_if_its_tag_allows() {
    let renamed = |tag: &[u8; 4]| {
        let mut bytes = VERSION_2.to_vec();
        let at = bytes.windows(4).position(|own| own == b"tree").unwrap();
        bytes[at..][..4].copy_from_slice(tag);
        seal_sections(&mut bytes, &sections(VERSION_2));
        Sample::from_bytes(&bytes)
    };
    check_sample(&mut renamed(b"next").unwrap());
    assert!(matches!(renamed(b"NEXT"), Err(FileError::UnknownSection)));
}

#[cfg(feature = "std")]
#[test]
fn an_open_database_outlives_the_replacement_and_deletion_of_its_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("sample");
    sample().save(&path).unwrap();
    let (mut first, mut second) = (Sample::open(&path).unwrap(), Sample::open(&path).unwrap());
    #[cfg(target_os = "linux")]
    assert!(
        std::fs::read_to_string("/proc/self/maps")
            .unwrap()
            .contains(path.to_str().unwrap())
    );
    check_sample(&mut first);
    first.save(&path).unwrap();
    assert!(!Sample::open(&path).unwrap().contains(GraphId::new(0)));
    std::fs::remove_file(&path).unwrap();
    check_sample(&mut second);
}

#[test]
fn bytes_round_trip_and_repeat() {
    let bytes = sample().to_bytes().unwrap();
    assert_eq!(bytes, sample().to_bytes().unwrap());
    assert_eq!(sections(&bytes).last().unwrap().end, bytes.len());
    check_sample(&mut Sample::from_bytes(&bytes).unwrap());

    let empty = Database::new(Vec::<Graph<(), ()>>::new())
        .unwrap()
        .to_bytes()
        .unwrap();
    assert!(Database::<()>::from_bytes(&empty).unwrap().is_empty());
}

#[cfg(feature = "std")]
#[test]
fn files_round_trip() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("sample");
    assert!(matches!(Sample::open(&path), Err(FileError::Io(_))));
    assert!(matches!(
        sample().save(path.join("in a missing folder")),
        Err(FileError::Io(_))
    ));

    sample().save_without_costs(&path).unwrap();
    assert!(matches!(Sample::open(&path), Err(FileError::NoCosts)));
    let builder = Database::builder().costs(sample().costs().clone());
    check_sample(&mut builder.load(SavedIndex::open(&path).unwrap()).unwrap());

    sample().save(&path).unwrap();
    check_sample(&mut Sample::open(&path).unwrap());
    let mut bytes = std::fs::read(&path).unwrap();
    bytes[16..24].fill(0xff);
    std::fs::write(&path, bytes).unwrap();
    assert!(matches!(Sample::open(&path), Err(FileError::Truncated)));
}

#[test]
fn every_truncation_and_every_flipped_bit_is_an_error() {
    let open = |bytes: &[u8]| Sample::from_bytes(bytes).unwrap_err();
    for file in [VERSION_1, VERSION_2] {
        for len in 0..file.len() {
            assert!(matches!(
                (len, open(&file[..len])),
                (..8, FileError::NotAnIndex) | (8.., FileError::Truncated)
            ));
        }
        for bit in 0..8 * file.len() {
            let mut bytes = file.to_vec();
            bytes[bit / 8] ^= 1 << (bit % 8);
            assert!(matches!(
                open(&bytes),
                FileError::NotAnIndex | FileError::Truncated | FileError::Damaged
            ));
        }
        assert!(matches!(open(&[file, &[0]].concat()), FileError::Damaged));
    }
}

#[test]
fn a_newer_file_says_so() {
    let mut bytes = VERSION_1.to_vec();
    bytes[8] = 3;
    seal(&mut bytes, &frames(VERSION_1));
    assert!(matches!(
        Sample::from_bytes(&bytes),
        Err(FileError::UnknownVersion { version: 3, .. })
    ));
}

#[test]
fn nonsense_under_valid_checksums_never_panics() {
    let (frames, mut rng) = (frames(VERSION_1), fastrand::Rng::with_seed(1));
    // This one has enough graphs for the relaxation to run.
    let mut large = attached_sample();
    for graph in molecules(1, 4, 3..=4).iter().cycle().take(70) {
        large.insert(graph).unwrap();
    }
    let large = large.to_bytes().unwrap();
    let (mut opened, mut refused) = (0, 0);
    for round in 0..5000 {
        let mut bytes = [VERSION_1, VERSION_2, VERSION_1, VERSION_2, &large][round % 5].to_vec();
        let sections = (bytes[8] == 2).then(|| sections(&bytes));
        let frame = &frames[rng.usize(2..frames.len())];
        let part = sections.as_ref().map_or(frame.start + 8..frame.end, |all| {
            all[rng.usize(..all.len())].clone()
        });
        for _ in 0..rng.usize(1..4) {
            let at = rng.usize(part.clone());
            bytes[at] = [0, 0xff, rng.u8(..), bytes[at] ^ 1 << rng.u8(..8)][rng.usize(..4)];
        }
        match sections {
            Some(sections) => seal_sections(&mut bytes, &sections),
            None => seal(&mut bytes, &frames),
        }
        let Ok(mut db) = Sample::from_bytes(&bytes) else {
            refused += 1;
            continue;
        };
        opened += 1;
        let _ = (
            db.nearest(&chain("OCC"), 9),
            db.range(&chain("OCC"), 8.0),
            db.search()
                .after(GraphId::new(70 * usize::from(round % 5 == 4)))
                .join(1.0)
                .map(Iterator::count),
            db.to_bytes(),
        );
        for id in (0..5).map(GraphId::new) {
            let _ = (db.name(id), db.graph(id));
            let _ = (
                db.insert(&chain("CP")),
                db.remove(id),
                db.range(&chain("C"), if round % 5 == 4 { 1.0 } else { 99.0 }),
            );
        }
    }
    assert!(opened > 100 && refused > 100);
}

#[test]
fn wrong_types_are_errors() {
    let what = |error| match error {
        FileError::WrongType { what, .. } => what,
        other => panic!("{other}"),
    };
    assert_eq!(
        what(Database::<char, char>::from_bytes(VERSION_1).unwrap_err()),
        "costs"
    );
    let saved = || SavedIndex::from_bytes(VERSION_1).unwrap();
    assert_eq!(
        what(Database::builder().load::<u32, char>(saved()).unwrap_err()),
        "vertex labels"
    );
    assert_eq!(
        what(Database::builder().load::<String, ()>(saved()).unwrap_err()),
        "edge labels"
    );
}

/// The default embedding, with a count of its fits.
struct Counted(Arc<AtomicUsize>);

impl Embedding for Counted {
    fn fit(&self, corpus: &Corpus<'_>) -> Box<dyn Embedder> {
        self.0.fetch_add(1, Relaxed);
        LabelledDegrees.fit(corpus)
    }

    fn restore(&self, saved: &[u8]) -> Option<Box<dyn Embedder>> {
        LabelledDegrees.restore(saved)
    }
}

#[test]
fn the_same_costs_reuse_the_vectors_and_others_give_the_right_answer() {
    let graphs = molecules(1, 100, 5..=6);
    let saved =
        SavedIndex::from_bytes(&Database::new(&graphs).unwrap().to_bytes().unwrap()).unwrap();
    let others = Costs::new(Uniform::asymmetric(1, 3, 0), Uniform::new(2, 1));
    for (costs, expected_fits) in [(Costs::unit(), 0), (others, 1)] {
        let fits = Arc::new(AtomicUsize::new(0));
        let builder = Database::builder()
            .costs(costs)
            .embedding(Counted(Arc::clone(&fits)));
        let db = builder.load(saved.clone()).unwrap();
        assert_eq!(fits.load(Relaxed), expected_fits);
        assert_eq!(
            rows(&db.range(&graphs[0], 4).unwrap()),
            within(&brute_force(&graphs[0], &graphs, &costs), 4)
        );
    }
}
