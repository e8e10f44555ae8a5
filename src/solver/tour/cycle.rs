//! A tour that local search can change, and change back.

/// An edge of the tour, as two adjacent cities in either order.
pub type Edge = (usize, usize);

/// The cities in order, with each one's position.
#[derive(Debug, Clone, Default)]
pub struct Cycle {
    order: Vec<usize>,
    places: Vec<usize>,
    /// The start and length of each reversal since the last commit.
    journal: Vec<(usize, usize)>,
}

impl Cycle {
    /// The cycle through the cities in this order.
    pub fn new(order: Vec<usize>) -> Self {
        let mut places = vec![0; order.len()];
        order.iter().enumerate().for_each(|(place, &city)| places[city] = place);
        Self { order, places, journal: Vec::new() }
    }

    /// The cities in order.
    pub fn order(&self) -> &[usize] {
        &self.order
    }

    /// The index of `city` in the order.
    #[inline]
    pub fn place(&self, city: usize) -> usize {
        self.places[city]
    }

    /// The city after `city`.
    #[inline]
    pub fn next(&self, city: usize) -> usize {
        self.order[self.wrap(self.places[city] + 1)]
    }

    /// The city before `city`.
    #[inline]
    pub fn previous(&self, city: usize) -> usize {
        self.order[self.wrap(self.places[city] + self.order.len() - 1)]
    }

    /// The city after `city` if `forwards`, else the one before.
    #[inline]
    pub fn step(&self, city: usize, forwards: bool) -> usize {
        if forwards { self.next(city) } else { self.previous(city) }
    }

    /// How many steps lead from `from` to `to` in this direction.
    #[inline]
    pub fn steps(&self, from: usize, to: usize, forwards: bool) -> usize {
        let (from, to) = if forwards { (from, to) } else { (to, from) };
        self.wrap(self.places[to] + self.order.len() - self.places[from])
    }

    /// Reverses the path from `first` forwards to `last`.
    pub fn reverse_path(&mut self, first: usize, last: usize) {
        self.reverse(self.places[first], self.steps(first, last, true) + 1);
    }

    /// Cuts two edges and reverses the shorter part. Only for symmetric costs.
    pub fn flip(&mut self, edges: [Edge; 2]) {
        let [one, other] = self.parts(edges);
        let (start, length) = if one.1 <= other.1 { one } else { other };
        self.reverse(start, length);
    }

    /// Cuts three edges and swaps the two shorter parts. Every part keeps its direction.
    pub fn exchange(&mut self, edges: [Edge; 3]) {
        let parts = self.parts(edges);
        let longest = (0..3).max_by_key(|&index| parts[index].1).unwrap_or(0);
        let (first, second) = (parts[(longest + 1) % 3], parts[(longest + 2) % 3]);
        self.reverse(first.0, first.1);
        self.reverse(second.0, second.1);
        self.reverse(first.0, first.1 + second.1);
    }

    /// Keeps the changes made so far.
    pub fn commit(&mut self) {
        self.journal.clear();
    }

    /// Undoes the changes since the last commit.
    pub fn roll_back(&mut self) {
        while let Some((start, length)) = self.journal.pop() {
            self.mirror(start, length);
        }
    }

    /// The start and length of each part that cutting these edges leaves, in order.
    fn parts<const N: usize>(&self, edges: [Edge; N]) -> [(usize, usize); N] {
        let mut starts = edges.map(|(a, b)| self.places[if self.next(a) == b { b } else { a }]);
        starts.sort_unstable();
        std::array::from_fn(|index| {
            (starts[index], self.wrap(starts[(index + 1) % N] + self.order.len() - starts[index]))
        })
    }

    fn reverse(&mut self, start: usize, length: usize) {
        self.journal.push((start, length));
        self.mirror(start, length);
    }

    fn mirror(&mut self, start: usize, length: usize) {
        for offset in 0..length / 2 {
            let (left, right) = (self.wrap(start + offset), self.wrap(start + length - 1 - offset));
            let (first, last) = (self.order[left], self.order[right]);
            (self.order[left], self.order[right]) = (last, first);
            (self.places[last], self.places[first]) = (left, right);
        }
    }

    /// Reduces a place below twice the length, which is much cheaper than a division.
    #[inline]
    fn wrap(&self, place: usize) -> usize {
        if place >= self.order.len() { place - self.order.len() } else { place }
    }
}
