use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use embassi::Limits;

#[test]
fn steps_count_afresh_for_each_budget() {
    let limits = Limits::none().with_steps(2);
    for budget in [limits.start(), limits.start()] {
        assert_eq!([(); 4].map(|()| budget.step()), [true, true, false, false]);
        assert!(budget.is_exhausted());
    }
}

#[test]
fn a_cancelled_budget_stays_exhausted() {
    let flag = Arc::new(AtomicBool::new(false));
    let budget = Limits::none().with_cancel_flag(flag.clone()).start();
    assert!(budget.step());
    for cancelled in [true, false] {
        flag.store(cancelled, Ordering::Relaxed);
        assert!(!budget.step());
    }
}

#[test]
fn the_earlier_of_timeout_and_deadline_counts() {
    let (now, long) = (Instant::now(), Duration::from_secs(1 << 20));
    assert!(
        Limits::none()
            .with_timeout(long)
            .with_deadline(now)
            .start()
            .is_exhausted()
    );
    assert!(
        Limits::none()
            .with_timeout(Duration::ZERO)
            .with_deadline(now + long)
            .start()
            .is_exhausted()
    );
    assert!(
        !Limits::none()
            .with_timeout(Duration::MAX)
            .start()
            .is_exhausted()
    );
}
