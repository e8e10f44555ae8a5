//! A route, and how it is cut and laid anew.
//!
//! City 0 stays in place 0. *Slot* `s` is the arc from place `s` to the next.

use std::ops::RangeInclusive;

/// How the pieces between some cuts are put together again. They come in the opposite order, which
/// leaves every arc within them as it was.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Turn {
    None,
    /// The piece that comes first is turned round.
    First,
    /// The piece that this slot does not touch is turned against the others. Of two cuts,
    /// that is the piece between them.
    Opposite(usize),
}

#[derive(Debug, Clone)]
pub struct Route {
    pub cities: Vec<usize>,
    places: Vec<usize>,
}

impl Route {
    pub fn new(cities: Vec<usize>) -> Self {
        let mut places = vec![0; cities.len()];
        cities.iter().enumerate().for_each(|(place, &city)| places[city] = place);
        Self { cities, places }
    }

    /// The slot of the arc that leaves a city, or of the one that has it for its head.
    pub fn slot(&self, city: usize, as_head: bool) -> usize {
        match self.places[city] {
            0 if as_head => self.cities.len() - 1,
            place => place - usize::from(as_head),
        }
    }

    /// The cities at the tail and the head of a slot.
    pub fn arc(&self, slot: usize) -> (usize, usize) {
        (self.cities[slot], self.cities.get(slot + 1).copied().unwrap_or(0))
    }

    pub fn arcs(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.cities.len()).map(|slot| self.arc(slot))
    }

    /// Cuts the arcs in these slots, which may repeat. Gives the slots of the new arcs, in order.
    pub fn relay(&mut self, cuts: &[usize], turn: Turn) -> Vec<usize> {
        let mut cuts = cuts.to_vec();
        cuts.sort_unstable();
        cuts.dedup();
        let between = cuts.windows(2).rev().map(|pair| (pair[0] + 1..=pair[1], false));
        let mut pieces: Vec<(RangeInclusive<usize>, bool)> = between.collect();
        if let (Turn::First, Some(first)) = (turn, pieces.first_mut()) {
            first.1 = true;
        }
        if let Turn::Opposite(pivot) = turn {
            match &mut pieces[..] {
                [later, _] if pivot == cuts[0] => later.1 = true,
                [_, earlier] if pivot == cuts[2] => earlier.1 = true,
                // The piece with city 0 keeps its direction, so all the others turn.
                all => {
                    all.reverse();
                    all.iter_mut().for_each(|piece| piece.1 = true);
                }
            }
        }
        let (before, mut joints) = (self.cities.clone(), vec![cuts[0]]);
        for (places, turned) in pieces {
            let (slot, piece) = (joints[joints.len() - 1], &before[places]);
            let laid = &mut self.cities[slot + 1..][..piece.len()];
            laid.copy_from_slice(piece);
            if turned {
                laid.reverse();
            }
            laid.iter().zip(slot + 1..).for_each(|(&city, place)| self.places[city] = place);
            joints.push(slot + piece.len());
        }
        joints
    }
}
