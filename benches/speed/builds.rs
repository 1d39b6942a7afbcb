//! The time and memory of whole builds of the package.

use crate::judging::quick_package;
use crate::measure::{dab, dab_with_peak, medians, row};
use crate::support::Folder;

pub fn builds() {
    println!("dab build");
    let package = Folder::real();
    let [uncached] = medians(3, || [dab(&package, &["build", "--no-cache"])]);
    let (_, mib) = dab_with_peak(&package, &["build"]);
    row("nothing cached", format!("{uncached:.1} s, {mib} MiB"));
    let [unchanged] = medians(11, || [dab(&package, &["build"])]);
    row("nothing changed", format!("{unchanged:.2} s"));

    let package = quick_package();
    let (few, few_mib) = dab_with_peak(&package, &["build", "--no-cache"]);
    row("without timeouts", format!("{few:.1} s, {few_mib} MiB"));
    let more = "\n[[test]]\nwhy = 'bulk'\ngenerate = 'gen5 -n 14 -m 14'\ncount = 900\n";
    package.write("subtasks.toml", package.text("subtasks.toml") + more);
    let (many, many_mib) = dab_with_peak(&package, &["build", "--no-cache"]);
    row(
        "the same with 900 more tests",
        format!("{many:.1} s, {many_mib} MiB"),
    );
}
