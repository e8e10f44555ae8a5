//! Jobs through the `SOLVE` command of `NAME`, and what may interrupt them.

use super::setup::{Exercise, Regime, plain};
use crate::Result;
use crate::flow::check::vectors::Step;
use crate::hardware::registers::*;
use crate::job::Port;
use crate::job::pairs::predict;

impl Exercise {
    pub(super) fn solve_command(&mut self, port: &Port) -> Result<()> {
        // A job has its own shape, so ROWS and COLUMNS stay unset.
        self.script.reset();
        for job in self.good_jobs(port).into_iter().chain(self.bad_jobs(port)) {
            self.solve(port, job);
        }
        self.script.expect(ROWS, 0);
        self.abort_before_answer(port);
        self.abort_during_answer(port);

        for job in self.network_jobs(port, 1) {
            self.solve(port, job);
        }
        // The network works after a job, and a job after the network.
        self.load_problem((self.core.tile.rows + 1, self.core.tile.columns + 1), Regime::Soft)?;
        self.run_and_read(&plain(2))?;
        self.solve(port, self.crowded_job(port));
        Ok(())
    }

    fn submit(&mut self, words: Vec<u32>, last: bool) {
        self.script.write(COMMAND, SOLVE as u32);
        self.script.push(Step::Send { words, last });
    }

    /// One job, from its command to its interrupt.
    pub(super) fn solve(&mut self, port: &Port, job: Vec<u32>) {
        let prediction = predict(port, &job);
        self.submit(job, true);
        self.script.push(Step::AwaitResult { cycles: prediction.cycles as u32 });
        self.script.push(Step::Quiet { cycles: 0 });
        self.script.push(Step::Receive { words: prediction.answer.encode() });
        self.script.await_irq();
        if prediction.iterations > 0 {
            // The model does not tell whether the job's run overflowed. An abort clears that bit.
            self.abort();
        }
        self.script.expect_status(&[STATUS_DONE]);
    }

    fn abort(&mut self) {
        self.script.write(COMMAND, ABORT as u32);
        self.script.forget_run();
    }

    /// An abort ends a job that is awaited, loading or searching, and so does a reset.
    fn abort_before_answer(&mut self, port: &Port) {
        let job = self.crowded_job(port);
        // Its rows all want one column, so its searches outlast the write of an abort.
        for (sent, pause) in [(0, 4), (job.len() - 1, 0), (job.len(), 0), (job.len(), 8)] {
            self.submit(job[..sent].to_vec(), sent == job.len());
            self.script.push(Step::Quiet { cycles: pause });
            self.abort();
            self.script.await_irq();
            self.script.expect_status(&[STATUS_DONE]);
            let next = self.any_job(port, 4);
            self.solve(port, next);
        }
        self.submit(job.clone(), true);
        self.script.push(Step::Quiet { cycles: 12 });
        self.script.reset();
        self.script.expect_status(&[]);
        self.solve(port, job);
    }

    /// A result that is on offer survives a write and an abort, and keeps the core busy.
    fn abort_during_answer(&mut self, port: &Port) {
        let job = self.crowded_job(port);
        let prediction = predict(port, &job);
        self.submit(job, true);
        self.script.push(Step::AwaitResult { cycles: prediction.cycles as u32 });
        self.script.write(COMMAND, SOLVE as u32);
        self.expect_error(&[STATUS_BUSY_WRITE, STATUS_BUSY]);
        self.script.write(IRQ_ENABLE, 1 << IRQ_ENABLE_DONE);
        self.abort();
        self.script.push(Step::Quiet { cycles: 4 });
        self.script.push(Step::AwaitResult { cycles: 0 });
        self.script.expect_status(&[STATUS_BUSY]);
        self.script.push(Step::Receive { words: prediction.answer.encode() });
        self.script.await_irq();
    }
}
