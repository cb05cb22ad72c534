//! `soak [COUNT [FIRST]]` checks the identities on seeded random curves of genus 1 to 5.

#[path = "../tests/mathematics/soak/mod.rs"]
mod soak;

use padicheights::Control;
use soak::Case;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::ExitCode;
use std::time::{Duration, Instant};

/// A case that takes more processor time than this counts as a hang. An inexact case may
/// compute a canonical subspace for each of 24 lifts, to a hundred digits or more.
const PATIENCE: Duration = Duration::from_secs(600);
/// A case that takes more than this is listed.
const SLOW: Duration = Duration::from_secs(2);

/// Seeds run through all degrees and primes before the identities change.
const CYCLE: u64 = 160;

/// The processor time of this thread, which other work on the machine does not inflate.
fn clock() -> Duration {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the pointer is to a live `timespec`.
    unsafe { libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &mut time) };
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}

/// Whether the case passed, and how long it took.
fn run(seed: u64) -> (bool, Duration) {
    let (start, wall) = (clock(), Instant::now());
    // The wall clock is the cheaper one to read, and is never behind.
    let late = || wall.elapsed() > PATIENCE && clock() - start > PATIENCE;
    let mut case =
        Case::numbered(seed, 5, Control { cancelled: Some(&late), ..Control::default() });
    let passed = catch_unwind(AssertUnwindSafe(|| case.check(seed / CYCLE))).is_ok();
    let time = clock() - start;
    if !passed || time > SLOW {
        let verdict = if passed { "slow" } else { "FAILED" };
        println!("{verdict} {seed} in {time:.1?}: {}", case.describe());
    }
    (passed, time)
}

fn main() -> ExitCode {
    let argument = |n, default| {
        std::env::args().nth(n).map_or(default, |text| text.parse().expect("a number"))
    };
    let (count, first) = (argument(1, 10_000), argument(2, 0));
    let threads = std::thread::available_parallelism().map_or(1, usize::from);
    let seeds: Vec<u64> = (first..first + count).collect();
    let results = Control { threads, ..Control::default() }
        .map(&seeds, |&seed, _| Ok(run(seed)))
        .expect("no job fails");
    let failed = results.iter().filter(|(passed, _)| !passed).count();
    let mut times = Vec::from_iter(results.iter().map(|(_, time)| time.as_secs_f64()));
    times.sort_by(f64::total_cmp);
    if let Some(slowest) = times.last() {
        let [median, high] = [50, 99].map(|percent| times[times.len() * percent / 100]);
        println!("seconds: median {median:.4}, 99th percentile {high:.4}, slowest {slowest:.4}");
    }
    println!("{} passed, {failed} failed", results.len() - failed);
    ExitCode::from(u8::from(failed > 0))
}
