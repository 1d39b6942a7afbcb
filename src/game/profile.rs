//! The sizes of a board's chains and loops, which decide its answer.

use super::{Board, Component, Grid};
use std::fmt;

/// The sizes of the chains and the sizes of the loops, each in ascending order.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Profile {
    chains: Vec<i32>,
    loops: Vec<i32>,
}

impl Profile {
    pub fn new(mut chains: Vec<i32>, mut loops: Vec<i32>) -> Profile {
        chains.sort_unstable();
        loops.sort_unstable();
        Profile { chains, loops }
    }

    pub fn of(board: &Board) -> Profile {
        Profile::of_components(&board.components())
    }

    pub fn of_components(components: &[Component]) -> Profile {
        let sizes = |is_loop| {
            components
                .iter()
                .filter(|c| c.is_loop() == is_loop)
                .map(|c| c.boxes.len() as i32)
                .collect()
        };
        Profile::new(sizes(false), sizes(true))
    }

    pub fn chains(&self) -> &[i32] {
        &self.chains
    }

    pub fn loops(&self) -> &[i32] {
        &self.loops
    }

    pub fn count(&self) -> usize {
        self.chains.len() + self.loops.len()
    }

    pub fn boxes(&self) -> usize {
        self.chains
            .iter()
            .chain(&self.loops)
            .map(|&size| size as usize)
            .sum()
    }

    pub fn add(&mut self, size: i32, is_loop: bool) {
        let list = if is_loop {
            &mut self.loops
        } else {
            &mut self.chains
        };
        list.insert(list.partition_point(|&other| other < size), size);
    }

    /// Removes one component of this size and kind, if there is one.
    pub fn remove(&mut self, size: i32, is_loop: bool) {
        let list = if is_loop {
            &mut self.loops
        } else {
            &mut self.chains
        };
        if let Ok(index) = list.binary_search(&size) {
            list.remove(index);
        }
    }

    /// Lists each component's size, and whether it is a loop.
    pub fn components(&self) -> impl Iterator<Item = (i32, bool)> {
        let chains = self.chains.iter().map(|&size| (size, false));
        chains.chain(self.loops.iter().map(|&size| (size, true)))
    }

    /// Takes `cut` boxes off the longest component, which is the chain if there is a tie. Returns
    /// Returns `None` if no component of that kind can have the shorter size.
    pub fn shortened(&self, cut: i32) -> Option<Profile> {
        let longest = self
            .components()
            .max_by_key(|&(size, is_loop)| (size, !is_loop));
        let Some((size, is_loop)) = longest else {
            return (cut == 0).then(Profile::default);
        };
        let mut shorter = self.clone();
        shorter.remove(size, is_loop);
        shorter.add(size - cut, is_loop);
        let exists = if is_loop {
            size - cut >= 4 && cut % 2 == 0
        } else {
            size > cut
        };
        exists.then_some(shorter)
    }

    /// Returns the value of each of `FACTS` for a board of this grid.
    pub fn facts(&self, grid: Grid) -> [usize; 9] {
        let longest = |sizes: &[i32]| sizes.last().map_or(0, |&size| size as usize);
        [
            grid.rows,
            grid.cols,
            grid.boxes(),
            self.count(),
            self.chains.len(),
            self.loops.len(),
            longest(&self.chains),
            longest(&self.loops),
            self.boxes(),
        ]
    }

    /// Says why no board of this grid has this profile, if counting alone shows it. A profile with
    /// no such obstacle may still have no layout.
    pub fn obstacle(&self, grid: Grid) -> Option<&'static str> {
        let at_most = |size| self.chains.partition_point(|&chain| chain <= size);
        let border_boxes = grid.boxes() - grid.rows.saturating_sub(2) * grid.cols.saturating_sub(2);
        if self.loops.iter().any(|&size| size < 4 || size % 2 == 1) {
            Some("a loop has an even size of at least 4")
        } else if self.boxes() > grid.boxes() {
            Some("it needs more boxes than there are")
        } else if at_most(1) > 4 {
            Some("a 1-chain needs a corner, and there are four")
        } else if 2 * self.chains.len() - at_most(1) > border_boxes {
            Some("the chains have more ends than the border has room for")
        } else if self.loops.len() > (grid.rows / 2) * (grid.cols / 2) {
            Some("that many loops do not fit")
        } else {
            None
        }
    }

    /// Returns the flags that make a generator lay this profile out.
    pub fn flags(&self) -> String {
        let lists = [("--chains", &self.chains), ("--loops", &self.loops)];
        let given = lists.iter().filter(|(_, sizes)| !sizes.is_empty());
        let flags: Vec<String> = given
            .map(|(flag, sizes)| format!("{flag} {}", runs(sizes).join(",")))
            .collect();
        if flags.is_empty() {
            "--shape finished".into()
        } else {
            flags.join(" ")
        }
    }
}

/// Writes each size as a word, and a run of four or more equal sizes as `SIZExCOUNT`.
fn runs(sizes: &[i32]) -> Vec<String> {
    let words = |run: &[i32]| match run.len() {
        ..4 => run.iter().map(i32::to_string).collect(),
        count => vec![format!("{}x{count}", run[0])],
    };
    sizes.chunk_by(i32::eq).flat_map(words).collect()
}

/// Reads a list such as `3,3,4x10`: two of size 3 and ten of size 4.
pub fn parse_sizes(text: &str) -> Result<Vec<i32>, String> {
    let mut sizes = Vec::new();
    for word in text.split([',', ' ']).filter(|word| !word.is_empty()) {
        let (size, count) = word.split_once('x').unwrap_or((word, "1"));
        match (size.parse::<u16>(), count.parse::<u16>()) {
            (Ok(size @ 1..), Ok(count)) => {
                sizes.extend(std::iter::repeat_n(i32::from(size), count.into()))
            }
            _ => {
                return Err(format!(
                    "expected SIZE or SIZExCOUNT with a size of 1 to 65535, found `{word}`"
                ));
            }
        }
    }
    Ok(sizes)
}

impl fmt::Display for Profile {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let (chains, loops) = (runs(&self.chains).join(" "), runs(&self.loops).join(" "));
        match (chains.is_empty(), loops.is_empty()) {
            (true, true) => write!(out, "no components"),
            (false, true) => write!(out, "chains {chains}"),
            (true, false) => write!(out, "loops {loops}"),
            (false, false) => write!(out, "chains {chains}, loops {loops}"),
        }
    }
}

impl std::str::FromStr for Profile {
    type Err = String;

    /// Reads what `Display` writes.
    fn from_str(text: &str) -> Result<Profile, String> {
        let (mut chains, mut loops) = (Vec::new(), Vec::new());
        for part in text.split(", ").filter(|&part| part != "no components") {
            match part.split_once(' ') {
                Some(("chains", sizes)) => chains = parse_sizes(sizes)?,
                Some(("loops", sizes)) => loops = parse_sizes(sizes)?,
                _ => {
                    return Err(format!(
                        "expected a profile such as `chains 3 3, loops 4`, found `{text}`"
                    ));
                }
            }
        }
        Ok(Profile::new(chains, loops))
    }
}
