//! A bound of zero would obey the laws. These tests pin each one to its definition.

use embassi_assign::Solver;
use embassi_bounds::{Branch, BranchTree, Clb, Dlb, EdgeLabels, LabelledDegrees, Llb, Slf, Star};
use embassi_core::{
    Costs, Graph, LabelId, LabelTable, LowerBound, Pair, Problem, Scratch, Table, Ticks, Uniform,
};
use embassi_testkit::{Cases, CostKind, PairCase};

use crate::path;

/// The cheapest assignment in which any item may be paired with `None`.
fn assignment<T>(from: &[T], to: &[T], cost: impl Fn(Option<&T>, Option<&T>) -> u64) -> u64 {
    let size = from.len() + to.len();
    let mut solver = Solver::new();
    let best = solver.solve(size, size, |row, column| {
        cost(from.get(row), to.get(column)) as i64
    });
    best.unwrap().cost() as u64
}

fn price(costs: &LabelTable, from: Option<&LabelId>, to: Option<&LabelId>) -> u64 {
    match (from, to) {
        (Some(&from), Some(&to)) => costs.relabel(from, to).get(),
        (Some(&from), None) => costs.delete(from).get(),
        (None, Some(&to)) => costs.insert(to).get(),
        (None, None) => 0,
    }
}

#[derive(Default)]
struct Vertex {
    label: LabelId,
    /// The labels of outgoing edges, incoming edges, and self-loops twice.
    edges: [Vec<LabelId>; 4],
    /// The labels that those lead to.
    far: [Vec<LabelId>; 4],
    neighbours: Vec<LabelId>,
}

fn vertices(pair: &Pair<'_>) -> [Vec<Vertex>; 2] {
    [pair.source(), pair.target()].map(|graph| {
        let labels = graph.vertex_labels();
        let mut vertices: Vec<_> = labels
            .iter()
            .map(|&label| Vertex {
                label,
                ..Vertex::default()
            })
            .collect();
        for edge in graph.edges() {
            let (from, to) = (edge.from.index(), edge.to.index());
            let lists = if from == to {
                [2, 3]
            } else {
                [0, usize::from(graph.is_directed())]
            };
            for (vertex, other, list) in [(from, to, lists[0]), (to, from, lists[1])] {
                vertices[vertex].edges[list].push(edge.label);
                vertices[vertex].far[list].push(labels[other]);
                vertices[vertex].neighbours.push(labels[other]);
            }
        }
        vertices
    })
}

fn edges(vertex: Option<&Vertex>, list: usize) -> &[LabelId] {
    vertex.map_or(&[], |vertex| &vertex.edges[list])
}

fn check(bound: &dyn LowerBound, cases: &Cases, definition: impl Fn(&Pair<'_>) -> u64) {
    let mut scratch = Scratch::new();
    let agrees = |case: &PairCase| {
        let problem = case.problem();
        let (pair, expected) = (problem.pair(), Ticks::new(definition(&problem.pair())));
        assert_eq!(bound.lower_bound(&pair, &mut scratch), expected);
        assert_eq!(
            bound.lower_bound_with_cutoff(&pair, expected, &mut scratch),
            expected
        );
        let below = expected.saturating_sub(Ticks::new(1));
        assert_eq!(
            bound.lower_bound_with_cutoff(&pair, below, &mut scratch),
            expected
        );
    };
    cases.clone().with_max_vertices(9).check(agrees).unwrap();
}

fn label_assignment(pair: &Pair<'_>) -> u64 {
    let costs = pair.costs().vertex();
    assignment(
        pair.source().vertex_labels(),
        pair.target().vertex_labels(),
        |a, b| price(costs, a, b),
    )
}

fn plain_unit_cases() -> Cases {
    Cases::new()
        .with_costs([CostKind::Unit])
        .without_direction()
        .without_loops()
}

#[test]
fn label_bounds_are_assignments_under_ultrametric_costs() {
    let kinds = [
        CostKind::Uniform,
        CostKind::DearRelabel,
        CostKind::Ultrametric,
    ];
    let cases = Cases::new().with_costs(kinds).without_loops();
    check(&Llb, &cases, label_assignment);
    check(&EdgeLabels, &cases, |pair| {
        let [from, to]: [Vec<_>; 2] = [pair.source(), pair.target()]
            .map(|graph| graph.edges().iter().map(|edge| edge.label).collect());
        label_assignment(pair) + assignment(&from, &to, |a, b| price(pair.costs().edge(), a, b))
    });
}

#[test]
fn degree_bounds_are_sums_of_degree_assignments() {
    // Of all edges, or of those with one label.
    let degrees = |pair: &Pair<'_>, label: Option<LabelId>| {
        let [from, to] = vertices(pair);
        let degree = |vertex| {
            edges(vertex, 0)
                .iter()
                .filter(|&&own| label.is_none_or(|l| l == own))
                .count()
        };
        let [from, to]: [Vec<_>; 2] =
            [&from, &to].map(|side| side.iter().map(Some).map(degree).collect());
        assignment(&from, &to, |a, b| {
            a.unwrap_or(&0).abs_diff(*b.unwrap_or(&0)) as u64
        })
    };
    let cases = plain_unit_cases();
    check(&Dlb, &cases, |pair| degrees(pair, None).div_ceil(2));
    check(&Clb, &cases, |pair| {
        label_assignment(pair) + degrees(pair, None).div_ceil(2)
    });
    check(&LabelledDegrees, &cases, |pair| {
        let labelled: u64 = (0..3)
            .map(|label| degrees(pair, Some(LabelId::new(label))))
            .sum();
        label_assignment(pair) + (degrees(pair, None) + labelled).div_ceil(4)
    });
}

/// The least number of operations that turn one multiset into another.
fn multiset_distance(from: &[LabelId], to: &[LabelId]) -> u64 {
    assignment(from, to, |a, b| u64::from(a != b))
}

#[test]
fn the_branch_tree_charges_a_half_for_other_edges() {
    check(&BranchTree, &plain_unit_cases(), |pair| {
        let [from, to] = vertices(pair);
        let halves = assignment(&from, &to, |a, b| {
            if a.map(|vertex| vertex.label) == b.map(|vertex| vertex.label) {
                multiset_distance(edges(a, 0), edges(b, 0)).min(1)
            } else {
                2
            }
        });
        halves.div_ceil(2)
    });
}

#[test]
fn slf_counts_the_labels_not_in_common() {
    check(&Slf, &plain_unit_cases(), |pair| {
        let (source, target) = (pair.source(), pair.target());
        multiset_distance(source.vertex_labels(), target.vertex_labels())
            + source.edge_count().abs_diff(target.edge_count()) as u64
    });
}

/// Whether each relabelling of a vertex loses as much as all edges of one could earn.
fn is_rigid(pair: &Pair<'_>, from: &[Vertex], to: &[Vertex]) -> bool {
    let saving = |costs, a, b| {
        (price(costs, Some(a), None) + price(costs, None, Some(b))) as i64
            - price(costs, Some(a), Some(b)) as i64
    };
    let (costs, sources, targets) = (pair.costs(), pair.source().edges(), pair.target().edges());
    let profits = sources.iter().flat_map(|a| {
        targets
            .iter()
            .map(|b| saving(costs.edge(), &a.label, &b.label))
    });
    let degree = from.iter().map(|own| own.edges[..3].concat().len()).max();
    let most = profits.fold(0, i64::max) * degree.unwrap_or(0) as i64;
    let mut pairs = from
        .iter()
        .flat_map(|a| to.iter().map(move |b| (&a.label, &b.label)));
    pairs.all(|(a, b)| a == b || saving(costs.vertex(), a, b) + most <= 0)
}

fn branch(pair: &Pair<'_>) -> u64 {
    let (costs, [from, to]) = (pair.costs(), vertices(pair));
    let is_rigid = is_rigid(pair, &from, &to);
    let ends = |vertex: Option<&Vertex>, list: usize| -> Vec<_> {
        let far = vertex.into_iter().flat_map(|own| own.far[list].clone());
        edges(vertex, list).iter().copied().zip(far).collect()
    };
    let halves = assignment(&from, &to, |a, b| {
        let lists = (0..4).map(|list| {
            assignment(&ends(a, list), &ends(b, list), |x, y| {
                let price = |x: Option<&(_, _)>, y: Option<&(_, _)>| {
                    price(costs.edge(), x.map(|x| &x.0), y.map(|y| &y.0))
                };
                match x.zip(y) {
                    Some((one, other)) if is_rigid && one.1 != other.1 => {
                        price(x, None) + price(None, y)
                    }
                    _ => price(x, y),
                }
            })
        });
        2 * price(costs.vertex(), a.map(|v| &v.label), b.map(|v| &v.label)) + lists.sum::<u64>()
    });
    halves.div_ceil(2)
}

#[test]
fn branch_is_an_assignment_of_edge_assignments() {
    let exact = CostKind::ALL
        .iter()
        .copied()
        .filter(|&kind| kind != CostKind::Irrational);
    check(&Branch, &Cases::new().with_costs(exact), branch);
    // These all take the packed path.
    check(
        &Branch,
        &plain_unit_cases().with_costs([CostKind::Uniform, CostKind::DearRelabel]),
        branch,
    );
}

#[test]
fn equal_branches_cancel_under_asymmetric_uniform_costs() {
    let (mut rng, mut scratch) = (fastrand::Rng::with_seed(4), Scratch::new());
    for case in plain_unit_cases()
        .with_max_vertices(9)
        .generate::<PairCase>()
    {
        let [vertex, edge] =
            [(); 2].map(|()| Uniform::asymmetric(rng.u32(..6), rng.u32(..6), rng.u32(..12)));
        let problem = Problem::new(&case.source, &case.target, &Costs::new(vertex, edge)).unwrap();
        let pair = problem.pair();
        assert_eq!(Branch.lower_bound(&pair, &mut scratch).get(), branch(&pair));
    }
}

#[test]
fn star_is_the_mapping_distance_over_its_reach() {
    fn leaves(vertex: Option<&Vertex>) -> &[LabelId] {
        vertex.map_or(&[], |vertex| &vertex.neighbours)
    }
    check(&Star, &plain_unit_cases(), |pair| {
        let [from, to] = vertices(pair);
        let distance = assignment(&from, &to, |a, b| {
            u64::from(a.map(|v| v.label) != b.map(|v| v.label))
                + leaves(a).len().abs_diff(leaves(b).len()) as u64
                + multiset_distance(leaves(a), leaves(b))
        });
        let degree = from
            .iter()
            .chain(&to)
            .map(|vertex| vertex.neighbours.len())
            .max();
        distance.div_ceil(4.max(degree.unwrap_or(0) as u64 + 1))
    });
}

#[test]
fn the_papers_graphs_differ_by_one_label_and_one_edge() {
    let edges = |ends: [(usize, usize); 4]| ends.map(|(from, to)| (from, to, ()));
    let triangle =
        Graph::undirected_from([1, 2, 3, 3], edges([(0, 1), (1, 2), (2, 0), (2, 3)])).unwrap();
    let square =
        Graph::undirected_from([1, 2, 2, 3], edges([(0, 1), (1, 2), (2, 3), (3, 0)])).unwrap();
    let costs = Costs::new(Uniform::new(5, 7), Uniform::new(3, 2));
    let problem = Problem::new(&triangle, &square, &costs).unwrap();
    let value = |bound: &dyn LowerBound| {
        problem.cost(bound.lower_bound(&problem.pair(), &mut Scratch::new()))
    };
    assert_eq!([value(&Llb), value(&Dlb), value(&Clb)], [7, 3, 10]);
}

#[test]
fn a_cheap_pair_of_labels_does_not_cheapen_the_others() {
    let atoms = Table::new(Uniform::new(10, 10)).with_pair("Cl", "Br", 1);
    let costs = Costs::new(atoms, Uniform::new(1, 1));
    let problem = Problem::new(&path(["Cl", "C", "N"]), &path(["Br", "C", "O"]), &costs).unwrap();
    assert_eq!(
        Llb.lower_bound(&problem.pair(), &mut Scratch::new()),
        Ticks::new(11)
    );
}

#[test]
fn degrees_are_counted_in_blocks_alike() {
    // So many vertices and edge labels that the table of degrees is split.
    let graph = |edges: usize| {
        Graph::undirected_from([(); 9000], (0..edges).map(|i| (i, 8999 - i, i % 300))).unwrap()
    };
    let problem = Problem::new(&graph(4500), &graph(4493), &Costs::unit()).unwrap();
    for bound in [&LabelledDegrees as &dyn LowerBound, &Branch, &Star] {
        assert_eq!(
            bound.lower_bound(&problem.pair(), &mut Scratch::new()),
            Ticks::new(7)
        );
    }
}
