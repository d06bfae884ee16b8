//! `ged --svg`.

use crate::ged::before_and_after;
use crate::support::Folder;

/// The centres of the vertices in painting order, the four of the legend left out.
fn centres(svg: &str) -> Vec<(f64, f64)> {
    let centre = |line: &str| {
        let number = |name: &str| -> f64 {
            let value = line.split_once(&format!(" {name}=\"")).unwrap().1;
            value.split('"').next().unwrap().parse().unwrap()
        };
        (
            number("x") + number("width") / 2.0,
            number("y") + number("height") / 2.0,
        )
    };
    let mut centres: Vec<_> = svg
        .lines()
        .filter(|line| line.contains("class=\"vertex"))
        .map(centre)
        .collect();
    centres.truncate(centres.len() - 4);
    centres
}

#[test]
fn each_part_is_marked_with_its_fate() {
    let folder = before_and_after();
    folder.stdout("ged before.txt after.txt --costs edits.toml --svg edits.svg");
    let svg = folder.read("edits.svg");
    for (fate, vertices, edges) in [
        ("kept", 4, 2),
        ("relabelled", 2, 2),
        ("deleted", 1, 1),
        ("inserted", 1, 1),
    ] {
        let beside_legend = |part| svg.matches(&format!("class=\"{part} {fate}\"")).count() - 1;
        assert_eq!(
            (beside_legend("vertex"), beside_legend("edge")),
            (vertices, edges),
            "{fate}"
        );
    }
    assert!(svg.contains("6 edits, distance 4.75"));
}

#[test]
fn no_atoms_of_the_samples_overlap() {
    let folder = Folder::new();
    folder.stdout("ged drugs.smi drugs.smi --paired --svg all.svg");
    let centres = centres(&folder.read("all.svg"));
    assert_eq!(folder.json("info drugs.smi")["vertices"], centres.len() / 2);
    for (index, one) in centres.iter().enumerate() {
        assert!(
            centres[..index]
                .iter()
                .all(|other| (one.0 - other.0).hypot(one.1 - other.1) > 24.0)
        );
    }
}

#[test]
fn mapped_atoms_lie_in_the_same_place() {
    let folder = Folder::new();
    let row = folder
        .json("ged drugs.smi drugs.smi --query ampicillin --graph amoxicillin --svg pair.svg");
    let centres = centres(&folder.read("pair.svg"));
    let (left, right) = centres.split_at(centres.len() / 2);
    let shift = |pair: &serde_json::Value| {
        let [from, to] = [0, 1].map(|side| pair[side].as_str().unwrap().parse::<usize>().unwrap());
        (right[to].0 - left[from].0, right[to].1 - left[from].1)
    };
    let shifts: Vec<_> = row["mapping"]
        .as_array()
        .unwrap()
        .iter()
        .map(shift)
        .collect();
    assert!(
        shifts
            .iter()
            .all(|shift| (shift.0 - shifts[0].0).hypot(shift.1) < 20.0),
        "{shifts:?}"
    );
}

#[test]
fn odd_graphs_and_markup_are_drawn_safely() {
    let odd =
        "t # empty\nt # <script>&\"\nv 0 </text>\nv 1 B\nv 2 C\ne 0 0 x\ne 0 1 <y>\ne 1 0 x\n";
    let folder = Folder::new().with("odd.txt", odd);
    folder.stdout("ged odd.txt odd.txt --directed --svg odd.svg");
    let svg = folder.read("odd.svg");
    assert!(svg.contains(">&lt;script&gt;&amp;&quot;<") && svg.contains(">&lt;y&gt;<"));
    assert_eq!(
        svg.matches("<text ").count(),
        svg.matches("</text>").count()
    );
    assert!(!svg.contains("NaN") && !svg.contains("inf"));
}
