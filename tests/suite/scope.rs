//! A keyring for each future.

use std::future::poll_fn;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::Pin;
use std::sync::mpsc::{Sender, channel};
use std::task::{Context, Poll, Waker};
use std::thread;

use encoded_id::{Encoded, Error, Id};
use encoded_id_tests::{OTHER_SECRET, SECRET, entity, ring};

entity!(Scheme: i32, name = "Scheme", format = "sealed", prefix = "sch");

const THIRD_SECRET: &str = "00000000000000000000000000000003";
const ID: Id<Scheme> = Id::from_db_id(42);

fn under(secret: &str) -> Result<Encoded, Error> {
    ring(secret).encode(&ID)
}

fn poll<F: Future + Unpin>(future: &mut F) -> Poll<F::Output> {
    Pin::new(future).poll(&mut Context::from_waker(Waker::noop()))
}

async fn pause() {
    let mut has_paused = false;
    poll_fn(
        |_| if std::mem::replace(&mut has_paused, true) { Poll::Ready(()) } else { Poll::Pending },
    )
    .await;
}

async fn before_and_after_a_pause() -> [Result<Encoded, Error>; 2] {
    let before = ID.try_encode();
    pause().await;
    [before, ID.try_encode()]
}

#[test]
fn tasks_that_share_a_thread_keep_their_rings() {
    let _guard = ring(THIRD_SECRET).enter();
    let mut tasks =
        [SECRET, OTHER_SECRET].map(|secret| ring(secret).scope(before_and_after_a_pause()));
    assert!(tasks.iter_mut().all(|task| poll(task).is_pending()));
    assert_eq!(ID.try_encode(), under(THIRD_SECRET));
    let expected = [SECRET, OTHER_SECRET].map(|secret| Poll::Ready([under(secret), under(secret)]));
    assert_eq!(tasks.each_mut().map(poll), expected);
}

#[test]
fn a_task_takes_its_ring_to_another_thread() {
    let mut task = ring(SECRET).scope(before_and_after_a_pause());
    assert!(poll(&mut task).is_pending());
    let finish = move || {
        let _guard = ring(OTHER_SECRET).enter();
        poll(&mut task)
    };
    assert_eq!(thread::spawn(finish).join().unwrap(), Poll::Ready([under(SECRET), under(SECRET)]));
}

#[test]
fn the_inner_scope_counts_until_it_ends() {
    let mut task = ring(SECRET).scope(async {
        let [_, inner] = ring(OTHER_SECRET).scope(before_and_after_a_pause()).await;
        [inner, ID.try_encode()]
    });
    assert!(poll(&mut task).is_pending());
    assert_eq!(poll(&mut task), Poll::Ready([under(OTHER_SECRET), under(SECRET)]));
}

#[test]
fn a_cancelled_task_is_dropped_under_its_ring() {
    struct Log(Sender<Result<Encoded, Error>>);

    impl Drop for Log {
        fn drop(&mut self) {
            self.0.send(ID.try_encode()).unwrap();
        }
    }

    let (sender, logged) = channel();
    let mut task = ring(SECRET).scope(async move {
        let _log = Log(sender);
        pause().await;
    });
    assert!(poll(&mut task).is_pending());
    drop(task);
    assert_eq!(logged.recv().unwrap(), under(SECRET));
}

#[test]
fn a_panic_leaves_no_ring_behind() {
    let _guard = ring(THIRD_SECRET).enter();
    let mut task = ring(SECRET).scope(async { panic!("in a handler") });
    assert!(catch_unwind(AssertUnwindSafe(|| poll(&mut task))).is_err());
    assert_eq!(ID.try_encode(), under(THIRD_SECRET));
}
