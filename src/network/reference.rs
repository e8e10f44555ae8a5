//! Equation (8), integrated literally on n² state: what the factored engines are tested against.

use ndarray::{Array1, Array2, Axis};

use super::sigmoid::sigmoid;

/// Wang's network with a lambda and a tau for each row, advanced by Euler's method.
pub struct Reference {
    pub costs: Array2<f64>,
    pub lambda: Array1<f64>,
    pub tau: Array1<f64>,
    pub eta: f64,
    pub beta: f64,
    /// The state `u`, one number for each neuron.
    pub state: Array2<f64>,
    pub time: f64,
}

impl Reference {
    /// Equation (9).
    pub fn activations(&self) -> Array2<f64> {
        self.state.mapv(|state| sigmoid(self.beta * state))
    }

    /// Equation (8), in which theta is 2.
    pub fn advance(&mut self, step: f64) {
        let activations = self.activations();
        let row_sums = activations.sum_axis(Axis(1)).insert_axis(Axis(1));
        let column_sums = activations.sum_axis(Axis(0));
        let weights = &self.lambda * self.tau.mapv(|tau| libm::exp(-self.time / tau));
        let slope = self.eta * (2.0 - (row_sums + column_sums))
            - &self.costs * weights.insert_axis(Axis(1));
        self.state.scaled_add(step, &slope);
        self.time += step;
    }
}
