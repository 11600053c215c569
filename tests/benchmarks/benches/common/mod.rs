//! Times several contenders in one run, so that their ratios mean something.

use std::time::{Duration, Instant};

type Job<'a> = Box<dyn FnMut() + 'a>;

/// Jobs that each do the same number of operations.
pub struct Race<'a> {
    title: &'a str,
    operations: usize,
    rounds: usize,
    jobs: Vec<(&'a str, Job<'a>)>,
}

impl<'a> Race<'a> {
    pub fn new(title: &'a str, operations: usize) -> Self {
        Self { title, operations, rounds: 25, jobs: Vec::new() }
    }

    #[allow(dead_code, reason = "not every benchmark needs it")]
    pub fn rounds(self, rounds: usize) -> Self {
        Self { rounds, ..self }
    }

    pub fn job(mut self, name: &'a str, job: impl FnMut() + 'a) -> Self {
        self.jobs.push((name, Box::new(job)));
        self
    }

    /// Prints each job's median time, and its ratio to the first job's. The jobs take turns, so
    /// that a slow spell of the machine falls on all of them.
    pub fn run(mut self) {
        // Arguments that are not flags pick races by title.
        let wanted: Vec<_> = std::env::args().skip(1).filter(|arg| !arg.starts_with('-')).collect();
        if !wanted.is_empty() && !wanted.iter().any(|word| self.title.contains(word)) {
            return;
        }
        let mut times = vec![Vec::<Duration>::new(); self.jobs.len()];
        for _ in 0..self.rounds {
            for ((_, job), times) in self.jobs.iter_mut().zip(&mut times) {
                let start = Instant::now();
                job();
                times.push(start.elapsed());
            }
        }

        println!("\n{}", self.title);
        let mut first = None;
        for ((name, _), mut times) in self.jobs.iter().zip(times) {
            times.sort();
            let nanos = times[self.rounds / 2].as_secs_f64() * 1e9 / self.operations as f64;
            println!("  {name:<28}{nanos:>12.1} ns{:>10.2}x", nanos / *first.get_or_insert(nanos));
        }
    }
}
