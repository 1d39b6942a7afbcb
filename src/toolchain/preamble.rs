//! The standard headers that a C++ source includes before it does anything else.
//!
//! Only those may be precompiled. The standard lets them be included in any order, but a `#define`,
//! a `#pragma` or another header before them could change their meaning.

use super::sources::c::{self, Include, Line};
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

const EVERYTHING: &str = "bits/stdc++.h";
/// Each group with the time that parsing one of them takes, roughly, in hundredths of a second.
const HEADERS: [(u32, &str); 4] = [
    (150, EVERYTHING),
    (
        20,
        "chrono complex fstream iomanip iostream istream ostream random regex sstream",
    ),
    (
        4,
        "algorithm bitset cmath functional map memory queue set string unordered_map unordered_set",
    ),
    (
        1,
        "array assert.h cassert cctype cfloat climits cstddef cstdint cstdio cstdlib cstring ctime \
         ctype.h deque iterator limits limits.h list math.h numeric optional stack stdint.h \
         stdio.h stdlib.h string.h string_view time.h tuple utility vector",
    ),
];

#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Preamble(BTreeSet<String>);

fn cost(header: &str) -> Option<u32> {
    let has_it = |names: &str| names.split(' ').any(|name| name == header);
    let group = HEADERS.iter().find(|(_, names)| has_it(names));
    group.map(|&(cost, _)| cost)
}

impl Preamble {
    pub fn of(source: &str) -> Preamble {
        let standard = |line: &Line<'_>| match line.directive()?.include(source)? {
            Include::Angled(name) => cost(name).map(|_| name.to_string()),
            Include::Quoted(name) => (name == EVERYTHING).then(|| name.to_string()),
        };
        let headers: BTreeSet<String> = c::lines(source).iter().map_while(standard).collect();
        match headers.contains(EVERYTHING) {
            true => Preamble([EVERYTHING.into()].into()),
            false => Preamble(headers),
        }
    }

    pub fn cost(&self) -> u32 {
        self.0.iter().filter_map(|header| cost(header)).sum()
    }

    pub fn is_part_of(&self, other: &Preamble) -> bool {
        self.0.is_subset(&other.0)
    }

    pub fn common_with(&self, other: &Preamble) -> Preamble {
        Preamble(&self.0 & &other.0)
    }

    pub fn text(&self) -> String {
        let line = |header| format!("#include <{header}>\n");
        self.0.iter().map(line).collect()
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn it_ends_at_the_first_line_that_could_change_a_header() {
        for (source, expected) in [
            (
                "/* a */ # include<map> // b\n\n#include <set>\nint x;",
                "map set",
            ),
            (
                "#include <map>\n#include \"bits/stdc++.h\"",
                "bits/stdc++.h",
            ),
            ("#include <map>\n#define N\n#include <set>", "map"),
            ("#pragma GCC optimize(3)\n#include <map>", ""),
            ("#include \"mine.h\"\n#include <map>", ""),
            ("#include <mine>\n#include <map>", ""),
            ("#if 0\n#include <map>\n#endif", ""),
            ("// \\\n#include <map>", ""),
            ("int map;\n#include <map>", ""),
        ] {
            let found = Vec::from_iter(super::Preamble::of(source).0);
            assert_eq!(found.join(" "), expected, "{source}");
        }
    }
}
