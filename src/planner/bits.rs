//! A set of mutants, as one bit for each.

use dots_and_boxes::mutants::{self, Mutant};

#[derive(Clone)]
pub struct Bits(Vec<u64>);

impl Bits {
    pub fn of(mut holds: impl FnMut(usize, &Mutant) -> bool) -> Bits {
        let mut words = vec![0; mutants::with_extras().len().div_ceil(64)];
        for (index, mutant) in mutants::with_extras().iter().enumerate() {
            words[index / 64] |= u64::from(holds(index, mutant)) << (index % 64);
        }
        Bits(words)
    }

    /// From a number for each mutant.
    pub fn nonzero(numbers: &[u32]) -> Bits {
        let word = |chunk: &[u32]| {
            chunk
                .iter()
                .rev()
                .fold(0, |word, &it| word << 1 | u64::from(it > 0))
        };
        Bits(numbers.chunks(64).map(word).collect())
    }

    #[inline]
    pub fn has(&self, index: usize) -> bool {
        self.0[index / 64] >> (index % 64) & 1 == 1
    }

    pub fn keep_only(&mut self, other: &Bits) {
        self.0.iter_mut().zip(&other.0).for_each(|(a, b)| *a &= b);
    }

    pub fn iter(&self) -> impl Iterator<Item = usize> {
        self.shared_with(self)
    }

    pub fn shared_with(&self, other: &Bits) -> impl Iterator<Item = usize> {
        let words = self.0.iter().zip(&other.0).map(|(a, b)| a & b);
        words.enumerate().flat_map(|(index, mut word)| {
            std::iter::from_fn(move || {
                let bit = (word != 0).then(|| word.trailing_zeros() as usize)?;
                word &= word - 1;
                Some(64 * index + bit)
            })
        })
    }
}
