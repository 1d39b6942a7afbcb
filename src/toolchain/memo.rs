//! A memo table in memory. Each value is computed once in a command, however many threads ask for
//! it.

use anyhow::Result;
use std::sync::{Arc, Mutex};

type Slot<V> = Arc<Mutex<Option<V>>>;

pub struct Memo<K, V>(Mutex<Vec<(K, Slot<V>)>>);

impl<K: PartialEq, V: Clone> Memo<K, V> {
    pub const fn new() -> Self {
        Memo(Mutex::new(Vec::new()))
    }

    /// Returns the stored value, or computes it. An error is not stored. Only threads that ask for
    /// the same key wait for each other.
    pub fn get(&self, key: K, compute: impl FnOnce() -> Result<V>) -> Result<V> {
        let slot = self.slot(key);
        let mut slot = slot.lock().expect("no panics under this lock");
        match &*slot {
            Some(known) => Ok(known.clone()),
            None => Ok(slot.insert(compute()?).clone()),
        }
    }

    fn slot(&self, key: K) -> Slot<V> {
        let mut slots = self.0.lock().expect("no panics under this lock");
        if let Some((_, slot)) = slots.iter().find(|(known, _)| *known == key) {
            return slot.clone();
        }
        let slot = Slot::default();
        slots.push((key, slot.clone()));
        slot
    }
}
