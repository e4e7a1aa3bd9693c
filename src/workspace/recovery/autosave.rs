//! The thread that writes and removes this window's autosave, one request after another.
//!
//! It is not a task, because it outlives documents and must not show in the status bar.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, RecvTimeoutError, Sender};

use super::slot::{Label, LeftWork, Slot, left_work};
use crate::files::FileError;
use crate::model::Scenario;
use crate::workspace::Waker;

const SHORTEST_PAUSE: Duration = Duration::from_secs(1);
/// Keeps the autosave of a large scenario to a fifth of one core.
const PAUSE_PER_WORK: u32 = 4;
const PAUSE_AFTER_FAILURE: Duration = Duration::from_secs(10);

pub enum Request {
    Write(Label, Box<dyn FnOnce() -> Scenario + Send>),
    Clear,
    /// Continues in the folder of restored work, so that there is never a moment without a copy.
    Adopt(Slot),
    Scan,
}

pub enum Event {
    Written(Result<(), FileError>),
    /// It is time for the next write.
    PauseOver,
    Found(Vec<LeftWork>),
}

pub struct Autosaver {
    pub events: Receiver<Event>,
    thread: Option<(Sender<Request>, JoinHandle<()>)>,
}

impl Autosaver {
    pub fn start(root: PathBuf, waker: Waker) -> Self {
        let (requests, inbox) = crossbeam_channel::unbounded();
        let (outbox, events) = crossbeam_channel::unbounded();
        let emit = move |event| {
            let _ = outbox.send(event);
            waker();
        };
        let thread =
            std::thread::spawn(move || AutosaveThread { root, slot: None }.serve(&inbox, emit));
        Self { events, thread: Some((requests, thread)) }
    }

    pub fn request(&self, request: Request) {
        if let Some((requests, _)) = &self.thread {
            let _ = requests.send(request);
        }
    }
}

impl Drop for Autosaver {
    /// Waits for the requests that are still queued.
    fn drop(&mut self) {
        if let Some((requests, thread)) = self.thread.take() {
            drop(requests);
            let _ = thread.join();
        }
    }
}

struct AutosaveThread {
    root: PathBuf,
    slot: Option<Slot>,
}

impl AutosaveThread {
    fn serve(mut self, inbox: &Receiver<Request>, emit: impl Fn(Event)) {
        let mut paused_until = None;
        loop {
            let request = match paused_until {
                Some(moment) => inbox.recv_deadline(moment),
                None => inbox.recv().map_err(RecvTimeoutError::from),
            };
            match request {
                Ok(Request::Write(label, scenario)) => {
                    let began = Instant::now();
                    let outcome = self.write(&label, scenario);
                    let least = if outcome.is_ok() { SHORTEST_PAUSE } else { PAUSE_AFTER_FAILURE };
                    paused_until =
                        Some(Instant::now() + least.max(began.elapsed() * PAUSE_PER_WORK));
                    emit(Event::Written(outcome));
                }
                Ok(Request::Clear) => self.move_to(None),
                Ok(Request::Adopt(slot)) => self.move_to(Some(slot)),
                Ok(Request::Scan) => emit(Event::Found(left_work(&self.root))),
                Err(RecvTimeoutError::Timeout) => {
                    paused_until = None;
                    emit(Event::PauseOver);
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
