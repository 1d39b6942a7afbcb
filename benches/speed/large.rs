//! The driver's memory on another problem, whose tests are large.

use crate::measure::{dab_with_peak, row};
use crate::support::Folder;

/// Makes a package whose inputs and answers have 10 MB each.
fn package(tests: usize) -> Folder {
    let package = Folder::with_statement("Print the input.\n");
    package.edit(
        "memory_mib = 64",
        "memory_mib = 64\ninput_kib = 16384\noutput_kib = 16384",
    );
    package.edit("\"echo 50\"", &format!("\"echo 50\"\ncount = {tests}"));
    package.write(
        "generators/echo.sh",
        "echo $3; [ $3 = 3 ] || yes $2 | head -c 10000000",
    );
    package
        .write("solutions/right.sh", "cat")
        .write("solutions/small.sh", "head -n 1");
    package
}

pub fn large_tests() {
    for tests in [10, 100] {
        let package = package(tests);
        println!("{} MB of tests", 20 * tests);
        for line in [
            "build",
            "judge solutions/right.sh",
            "validate dist/tests.zip",
            "export dmoj",
        ] {
            let arguments: Vec<&str> = line.split(' ').collect();
            let (time, mib) = dab_with_peak(&package, &arguments);
            row(line, format!("{time:.1} s, {mib} MiB"));
        }
    }
}
