//! Finds the slowest standard header that a C++ source includes before it does anything else.
//!
//! Only such a header may be precompiled. Standard headers may be included in any order, but a
//! `#define`, a `#pragma` or another header before them could change their meaning.

use crate::toolchain::sources::{Include, leading_includes};

const ALL_HEADERS: &str = "bits/stdc++.h";
/// The headers that are worth precompiling, from the slowest.
const HEAVY: [&str; 2] = [ALL_HEADERS, "iostream"];
/// The standard headers that may come before a heavy one.
const LIGHT: &str = "algorithm array assert.h bitset cassert cctype cfloat chrono climits cmath \
    complex cstddef cstdint cstdio cstdlib cstring ctime ctype.h deque fstream functional iomanip \
    istream iterator limits limits.h list map math.h memory numeric optional ostream queue random \
    regex set sstream stack stdint.h stdio.h stdlib.h string string.h string_view time.h tuple \
    unordered_map unordered_set utility vector";

pub fn heavy_header(source: &str) -> Option<&'static str> {
    let is_standard = |name| HEAVY.contains(&name) || LIGHT.split(' ').any(|light| light == name);
    let standard_name = |include| match include {
        Include::Angled(name) => is_standard(name).then_some(name),
        Include::Quoted(name) => (name == ALL_HEADERS).then_some(name),
    };
    let includes = leading_includes(source).into_iter();
    let names: Vec<&str> = includes.map_while(standard_name).collect();
    HEAVY.into_iter().find(|heavy| names.contains(heavy))
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_search_ends_at_the_first_line_that_could_change_a_header() {
        let (all, iostream) = (Some("bits/stdc++.h"), Some("iostream"));
        for (source, expected) in [
            (
                "/* a */ # include<map> // b\n\n#include <iostream>",
                iostream,
            ),
            ("#include <iostream>\n#include \"bits/stdc++.h\"", all),
            (
                "#include <iostream>\n#define N\n#include <bits/stdc++.h>",
                iostream,
            ),
            ("#include <map>\n#include <set>", None),
            ("#pragma GCC optimize(3)\n#include <iostream>", None),
            ("#include \"mine.h\"\n#include <iostream>", None),
            ("#include <mine>\n#include <iostream>", None),
            ("#if 0\n#include <iostream>\n#endif", None),
            ("// \\\n#include <iostream>", None),
            ("int map;\n#include <iostream>", None),
        ] {
            assert_eq!(super::heavy_header(source), expected, "{source}");
        }
    }
}
