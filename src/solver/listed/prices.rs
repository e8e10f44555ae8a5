//! What each column adds to a cost.

/// Prices only rise, so a floor under net costs that held once holds for good.
#[derive(Debug, Clone)]
pub struct Prices {
    pub own: Vec<f64>,
    /// No column costs less. It is the price of all room that stays empty.
    pub base: f64,
}

impl Prices {
    #[inline(always)]
    pub fn of(&self, column: u32) -> f64 {
        greater(self.own[column as usize], self.base)
    }

    /// Raises each to a multiple of `grain`.
    pub fn round_up(&mut self, grain: f64) {
        for price in self.own.iter_mut().chain([&mut self.base]) {
            *price = greater((*price / grain).ceil() * grain, *price);
        }
    }

    pub fn highest(&self) -> f64 {
        self.own.iter().copied().fold(self.base, greater)
    }
}

/// No value here is NaN, and `f64::max` would take time to allow for that.
#[inline(always)]
pub fn greater(one: f64, other: f64) -> f64 {
    if one > other { one } else { other }
}

#[inline(always)]
pub fn lesser(one: f64, other: f64) -> f64 {
    if one < other { one } else { other }
}
