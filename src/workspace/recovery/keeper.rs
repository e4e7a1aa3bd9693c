//! The thread that writes and removes this window's autosave, in the order that it is told to.
//!
//! It is no job: it outlives documents, and must not show in the status bar.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, RecvTimeoutError, Sender};

use super::slot::{Label, LeftWork, Slot, left_work};
use crate::files::FileError;
use crate::model::Scenario;
use crate::workspace::Waker;

const SHORTEST_REST: Duration = Duration::from_secs(1);
/// Keeps the autosave of a large scenario to a fifth of one core.
const REST_PER_WORK: u32 = 4;
const REST_AFTER_FAILURE: Duration = Duration::from_secs(10);

pub enum Order {
    Write(Label, Box<dyn FnOnce() -> Scenario + Send>),
    Clear,
    /// Goes on in the folder of restored work, so that there is never a moment without a copy.
    Adopt(Slot),
    Look,
}

pub enum Report {
    Written(Result<(), FileError>),
    /// It is time for the next write.
    Rested,
    Found(Vec<LeftWork>),
}

pub struct Keeper {
    pub reports: Receiver<Report>,
    thread: Option<(Sender<Order>, JoinHandle<()>)>,
}

impl Keeper {
    pub fn start(root: PathBuf, waker: Waker) -> Self {
        let (orders, inbox) = crossbeam_channel::unbounded();
        let (outbox, reports) = crossbeam_channel::unbounded();
        let report = move |report| {
            let _ = outbox.send(report);
            waker();
        };
        let thread = std::thread::spawn(move || Desk { root, slot: None }.serve(&inbox, report));
        Self { reports, thread: Some((orders, thread)) }
    }

    pub fn order(&self, order: Order) {
        if let Some((orders, _)) = &self.thread {
            let _ = orders.send(order);
        }
    }
}

impl Drop for Keeper {
    /// Waits for the orders that are still open.
    fn drop(&mut self) {
        if let Some((orders, thread)) = self.thread.take() {
            drop(orders);
            let _ = thread.join();
        }
    }
}

struct Desk {
    root: PathBuf,
    slot: Option<Slot>,
}

impl Desk {
    fn serve(mut self, inbox: &Receiver<Order>, report: impl Fn(Report)) {
        let mut rests_until = None;
        loop {
            let order = match rests_until {
                Some(moment) => inbox.recv_deadline(moment),
                None => inbox.recv().map_err(RecvTimeoutError::from),
            };
            match order {
                Ok(Order::Write(label, scenario)) => {
                    let began = Instant::now();
                    let outcome = self.write(&label, scenario);
                    let least = if outcome.is_ok() { SHORTEST_REST } else { REST_AFTER_FAILURE };
                    rests_until = Some(Instant::now() + least.max(began.elapsed() * REST_PER_WORK));
                    report(Report::Written(outcome));
                }
                Ok(Order::Clear) => self.move_to(None),
                Ok(Order::Adopt(slot)) => self.move_to(Some(slot)),
                Ok(Order::Look) => report(Report::Found(left_work(&self.root))),
                Err(RecvTimeoutError::Timeout) => {
                    rests_until = None;
                    report(Report::Rested);
                }
                Err(RecvTimeoutError::Disconnected) => return,
            }
        }
    }

    fn write(
        &mut self,
        label: &Label,
        scenario: impl FnOnce() -> Scenario,
    ) -> Result<(), FileError> {
        let scenario = catch_unwind(AssertUnwindSafe(scenario))
            .map_err(|_| FileError::new(&self.root, "This is a fault in Relight."))?;
        let slot = self.slot.take().filter(Slot::is_intact);
        let slot = slot.map_or_else(|| Slot::create(&self.root), Ok)?;
        self.slot.insert(slot).write(label, &scenario)
    }

    fn move_to(&mut self, slot: Option<Slot>) {
        if let Some(old) = std::mem::replace(&mut self.slot, slot) {
            old.delete();
        }
    }
}
