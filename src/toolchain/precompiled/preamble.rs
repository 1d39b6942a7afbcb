//! Preambles: the fixed sets of standard headers that are worth precompiling.
//!
//! A source may use a preamble only if it includes all its headers before it does anything else.
//! Standard headers may be included in any order, but a `#define`, a `#pragma` or another header
//! before them could change their meaning.

use crate::toolchain::sources::{Include, leading_includes};

pub type Preamble = &'static [&'static str];

const ALL_HEADERS: &str = "bits/stdc++.h";
/// These are the usual starts of a contest program, with the slowest to compile first.
const PREAMBLES: [Preamble; 3] = [
    &[ALL_HEADERS],
    &["algorithm", "iostream", "vector"],
    &["iostream"],
];
const STANDARD_HEADERS: &str = "algorithm array assert.h bitset cassert cctype cfloat chrono \
    climits cmath complex cstddef cstdint cstdio cstdlib cstring ctime ctype.h deque fstream \
    functional iomanip iostream istream iterator limits limits.h list map math.h memory numeric \
    optional ostream queue random regex set sstream stack stdint.h stdio.h stdlib.h string \
    string.h string_view time.h tuple unordered_map unordered_set utility vector";

/// Returns the preambles that a source may use, with the most useful first.
pub fn usable_preambles(source: &str) -> Vec<Preamble> {
    let is_standard = |name| STANDARD_HEADERS.split(' ').any(|standard| standard == name);
    let standard_name = |include| match include {
        Include::Angled(ALL_HEADERS) | Include::Quoted(ALL_HEADERS) => Some(ALL_HEADERS),
        Include::Angled(name) => is_standard(name).then_some(name),
        Include::Quoted(_) => None,
    };
    let includes = leading_includes(source).into_iter();
    let names: Vec<&str> = includes.map_while(standard_name).collect();
    let is_included = |preamble: &Preamble| preamble.iter().all(|header| names.contains(header));
    PREAMBLES.into_iter().filter(is_included).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_search_ends_at_the_first_line_that_could_change_a_header() {
        let [all, three, iostream] = PREAMBLES;
        let cases: [(&str, &[Preamble]); 11] = [
            (
                "/* a */ # include<map> // b\n\n#include <iostream>",
                &[iostream],
            ),
            ("#include <map>\n#include \"bits/stdc++.h\"", &[all]),
            (
                "#include <vector>\n#include <iostream>\n#include <algorithm>",
                &[three, iostream],
            ),
            (
                "#include <iostream>\n#define N\n#include <bits/stdc++.h>",
                &[iostream],
            ),
            ("#include <map>\n#include <set>", &[]),
            ("#pragma GCC optimize(3)\n#include <iostream>", &[]),
            ("#include \"mine.h\"\n#include <iostream>", &[]),
            ("#include <mine>\n#include <iostream>", &[]),
            ("#if 0\n#include <iostream>\n#endif", &[]),
            ("// \\\n#include <iostream>", &[]),
            ("int map;\n#include <iostream>", &[]),
        ];
        for (source, expected) in cases {
            assert_eq!(usable_preambles(source), expected, "{source}");
        }
    }
}
