//! The pairs of two sets of points, found in a tree of boxes.

use rstar::primitives::GeomWithData;
use rstar::{ParentNode, RStarInsertionStrategy, RTree, RTreeNode, RTreeParams};

use super::lists::{Pair, Shortlist, Source};
use super::prices::{Prices, greater, lesser};

const WIDEST: usize = 9;

struct Fanout;

impl RTreeParams for Fanout {
    const MIN_SIZE: usize = 3;
    const MAX_SIZE: usize = WIDEST;
    const REINSERTION_COUNT: usize = 2;
    type DefaultInsertionStrategy = RStarInsertionStrategy;
}

type Numbered<const AXES: usize> = GeomWithData<[f64; AXES], u32>;

/// A box of points. `rstar` builds them, but its own have no place for a price.
#[derive(Debug, Clone, Copy)]
struct Node<const AXES: usize> {
    corners: [[f64; AXES]; 2],
    /// No price in it was lower when it was last searched.
    least_price: f64,
    /// Its children, which are points if it is a leaf.
    children: (u32, u32),
    is_leaf: bool,
}

/// Points in the order of their tree, where neighbours in space are near in memory.
pub struct Tree<const AXES: usize> {
    pub points: Vec<[f64; AXES]>,
    /// Each one's place among those that were given.
    pub places: Vec<u32>,
    nodes: Vec<Node<AXES>>,
}

impl<const AXES: usize> Tree<AXES> {
    pub fn new(points: &[[f64; AXES]]) -> Self {
        let numbered = (0..).zip(points).map(|(place, &point)| Numbered::new(point, place));
        let built = RTree::<_, Fanout>::bulk_load_with_params(numbered.collect());
        let mut tree = Self { points: Vec::new(), places: Vec::new(), nodes: Vec::new() };
        let root = tree.copy(built.root());
        tree.nodes.push(root);
        tree
    }

    /// No two points of the trees are further apart, squared.
    pub fn greatest_square(&self, other: &Self) -> f64 {
        let [own, other] = [self, other].map(|tree| tree.nodes[tree.nodes.len() - 1].corners);
        let extent =
            |axis: usize| greater(own[1][axis] - other[0][axis], other[1][axis] - own[0][axis]);
        (0..AXES).map(|axis| extent(axis) * extent(axis)).sum()
    }

    fn copy(&mut self, parent: &ParentNode<Numbered<AXES>>) -> Node<AXES> {
        let (mut inner, first) = (Vec::new(), self.points.len());
        for child in parent.children() {
            match child {
                RTreeNode::Parent(child) => inner.push(self.copy(child)),
                RTreeNode::Leaf(leaf) => {
                    self.points.push(*leaf.geom());
                    self.places.push(leaf.data);
                }
            }
        }
        // No node has both points and boxes.
        let (is_leaf, nodes) = (inner.is_empty(), self.nodes.len());
        let (start, end) =
            if is_leaf { (first, self.points.len()) } else { (nodes, nodes + inner.len()) };
        self.nodes.extend(inner);
        let corners = [parent.envelope().lower(), parent.envelope().upper()];
        Node { corners, least_price: 0.0, children: (start as u32, end as u32), is_leaf }
    }
}

/// Every pair of a row's point and a column's that costs no more than `limit`.
pub struct Search<'a, const AXES: usize> {
    pub rows: &'a [[f64; AXES]],
    pub columns: &'a mut Tree<AXES>,
    pub is_squared: bool,
    pub limit: f64,
}

impl<const AXES: usize> Search<'_, AXES> {
    #[inline(always)]
    fn cost_across(&self, gap: impl Fn(usize) -> f64) -> f64 {
        let square = (1..AXES).fold(gap(0) * gap(0), |sum, axis| sum + gap(axis) * gap(axis));
        if self.is_squared { square } else { square.sqrt() }
    }

    fn search(
        &mut self,
        node: usize,
        from: [f64; AXES],
        prices: &Prices,
        shortlist: &mut Shortlist,
    ) {
        let Node { children: (start, end), is_leaf, .. } = self.columns.nodes[node];
        let mut least_price = f64::INFINITY;
        if is_leaf {
            for (column, to) in (start..end).zip(&self.columns.points[start as usize..]) {
                let (cost, price) =
                    (self.cost_across(|axis| from[axis] - to[axis]), prices.of(column));
                least_price = lesser(least_price, price);
                if cost <= self.limit {
                    shortlist.offer(cost + price, Pair { column, cost });
                }
            }
        } else {
            let (children, mut floors) =
                (start as usize..end as usize, smallvec::SmallVec::<[_; WIDEST]>::new());
            for child in children.clone() {
                let Node { corners: [low, high], least_price, .. } = &self.columns.nodes[child];
                let gap = |axis: usize| {
                    greater(greater(low[axis] - from[axis], from[axis] - high[axis]), 0.0)
                };
                let cost = self.cost_across(gap);
                let floor = cost + greater(*least_price, prices.base);
                if cost <= self.limit && floor < shortlist.bar() {
                    floors.push((floor, child));
                }
            }
            floors.sort_unstable_by(|one, other| one.0.total_cmp(&other.0));
            for (floor, child) in floors {
                if floor < shortlist.bar() {
                    self.search(child, from, prices, shortlist);
                }
            }
            least_price = self.columns.nodes[children]
                .iter()
                .map(|child| child.least_price)
                .fold(least_price, lesser);
        }
        self.columns.nodes[node].least_price = least_price;
    }
}

impl<const AXES: usize> Source for Search<'_, AXES> {
    fn offer(&mut self, row: u32, prices: &Prices, shortlist: &mut Shortlist) {
        self.search(self.columns.nodes.len() - 1, self.rows[row as usize], prices, shortlist);
    }

    fn cost(&self, row: u32, column: u32) -> f64 {
        self.cost_across(|axis| {
            self.rows[row as usize][axis] - self.columns.points[column as usize][axis]
        })
    }

    fn forget(&mut self) {
        self.columns.nodes.iter_mut().for_each(|node| node.least_price = 0.0);
    }
}
