//! Jobs through the `SOLVE` command of `NAME`, and what may interrupt them.

use super::setup::{Exercise, Regime, plain};
use crate::Result;
use crate::flow::check::vectors::Step;
use crate::hardware::registers::*;
use crate::job::pairs::predict;
use crate::job::{Port, respond, tours};

impl Exercise {
    pub(super) fn solve_command(&mut self, port: &Port) -> Result<()> {
        // A job has its own shape, so ROWS and COLUMNS stay unset.
        self.script.reset();
        for job in self.good_jobs(port).into_iter().chain(self.bad_jobs(port)) {
            self.solve(port, job);
        }
        self.script.expect(ROWS, 0);
        // Its rows all want one column, so its searches outlast the write of an abort.
        let crowded = self.crowded_job(port);
        self.abort_before_answer(port, &crowded, [0, 8], |test| test.any_job(port, 4));
        self.abort_during_answer(port, crowded.clone());

        for job in self.network_jobs(port, 1) {
            self.solve(port, job);
        }
        self.network_and_then(port, crowded)
    }

    pub(super) fn tours_by_command(&mut self, port: &Port) -> Result<()> {
        self.script.reset();
        let job = self.uniform_tour(5, false).encode(port.stream_bits);
        for job in self.bad_tours(port).into_iter().chain([job.clone()]) {
            self.solve(port, job);
        }
        // The first abort meets the network, and the second the search.
        let profile = tours::predict(port, &job).profile;
        let pauses = [profile.pricing * 3 / 4, profile.pricing + profile.surveying];
        self.abort_before_answer(port, &job, pauses.map(|pause| pause as u32), |test| {
            test.short_job(port)
        });
        let pair = self.uniform_tour(2, true).encode(port.stream_bits);
        self.abort_during_answer(port, pair);
        self.network_and_then(port, job)
    }

    /// The network works after a job, and a job after the network.
    fn network_and_then(&mut self, port: &Port, job: Vec<u32>) -> Result<()> {
        self.load_problem((self.core.tile.rows + 1, self.core.tile.columns + 1), Regime::Soft)?;
        self.run_and_read(&plain(2))?;
        self.solve(port, job);
        Ok(())
    }

    fn submit(&mut self, words: Vec<u32>, last: bool) {
        self.script.write(COMMAND, SOLVE as u32);
        self.script.push(Step::Send { words, last });
    }

    /// One job, from its command to its interrupt.
    pub(super) fn solve(&mut self, port: &Port, job: Vec<u32>) {
        let response = respond(port, &job);
        let may_run = tours::takes(&self.core, &job) || predict(port, &job).iterations > 0;
        self.submit(job, true);
        self.script.push(Step::AwaitResult { cycles: response.cycles as u32 });
        self.script.push(Step::Quiet { cycles: 0 });
        self.script.push(Step::Receive { words: response.result });
        self.script.await_irq();
        if may_run {
            // The model does not tell whether the job's run overflowed. An abort clears that bit.
            self.abort();
        }
        self.script.expect_status(&[STATUS_DONE]);
    }

    fn abort(&mut self) {
        self.script.write(COMMAND, ABORT as u32);
        self.script.forget_run();
    }

    /// An abort ends a job that is awaited, loading, or `pauses` into its work, and so does a reset.
    fn abort_before_answer(
        &mut self,
        port: &Port,
        job: &[u32],
        pauses: [u32; 2],
        next: impl Fn(&mut Self) -> Vec<u32>,
    ) {
        let loaded = pauses.map(|pause| (job.len(), pause));
        for (sent, pause) in [(0, 4), (job.len() - 1, 0)].into_iter().chain(loaded) {
            self.submit(job[..sent].to_vec(), sent == job.len());
            self.script.push(Step::Quiet { cycles: pause });
            self.abort();
            self.script.await_irq();
            self.script.expect_status(&[STATUS_DONE]);
            let next = next(self);
            self.solve(port, next);
        }
        self.submit(job.to_vec(), true);
        self.script.push(Step::Quiet { cycles: 12 });
        self.script.reset();
        self.script.expect_status(&[]);
        self.solve(port, job.to_vec());
    }

    /// A result that is on offer survives a write and an abort, and keeps the core busy.
    fn abort_during_answer(&mut self, port: &Port, job: Vec<u32>) {
        let response = respond(port, &job);
        self.submit(job, true);
        self.script.push(Step::AwaitResult { cycles: response.cycles as u32 });
        self.script.write(COMMAND, SOLVE as u32);
        self.expect_error(&[STATUS_BUSY_WRITE, STATUS_BUSY]);
        self.script.write(IRQ_ENABLE, 1 << IRQ_ENABLE_DONE);
        self.abort();
        self.script.push(Step::Quiet { cycles: 4 });
        self.script.push(Step::AwaitResult { cycles: 0 });
        self.script.expect_status(&[STATUS_BUSY]);
        self.script.push(Step::Receive { words: response.result });
        self.script.await_irq();
    }
}
