//! The table of layers in docs/architecture.md, held against every path that the sources name.

use crate::support::ROOT;
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// The driver's modules, from the top. Each may use those after it, and any crate.
const DRIVER: [&str; 16] = [
    "cli",
    "built_in",
    "feedback",
    "stress",
    "planner",
    "strength",
    "boards",
    "export",
    "scoring",
    "statement",
    "pipeline",
    "package",
    "picture",
    "toolchain",
    "sandbox",
    "support",
];
/// The first module of `DRIVER` that knows no particular problem. Neither do those after it.
const FIRST_GENERAL: &str = "export";
/// The other folders, each with all that it may use besides std.
const OTHERS: [(&str, &[&str]); 6] = [
    (
        "generators",
        &["src/mutants", "src/game", "rand", "rand_chacha", "clap"],
    ),
    ("src/mutants", &["src/game"]),
    ("src/game", &[]),
    ("solutions", &[]),
    ("validator", &[]),
    ("checker", &[]),
];
const LIBRARY: [&str; 3] = ["generators/shared", "src/mutants", "src/game"];
const PROGRAMS: [&str; 4] = ["generators", "solutions", "validator", "checker"];
const STAGES: [&str; 7] = [
    "compile", "generate", "validate", "answer", "judge", "build", "archive",
];

/// A module, named by its file without `.rs` or `/mod.rs`; or a crate, by its name.
type Module = PathBuf;

/// Every source but the tests, with the modules and crates that it names.
fn imports() -> BTreeMap<Module, BTreeSet<Module>> {
    let cargo: toml::Table = include_str!("../../Cargo.toml").parse().unwrap();
    let crates = cargo["dependencies"].as_table().unwrap().keys();
    let crates: Vec<String> = crates.map(|name| name.replace('-', "_")).collect();
    let mut imports = BTreeMap::new();
    for folder in PROGRAMS.into_iter().chain(["src"]) {
        for file in walkdir::WalkDir::new(Path::new(ROOT).join(folder)) {
            let file = file.unwrap().into_path();
            let module = module_of(file.strip_prefix(ROOT).unwrap());
            let is_test = module
                .iter()
                .any(|part| part == "tests" || part == "testing");
            let is_root = module == Path::new("src/main") || module == Path::new("src/lib");
            if file.extension().is_some_and(|end| end == "rs") && !is_test && !is_root {
                let named = paths_in(&file)
                    .into_iter()
                    .filter_map(|path| resolve(&module, &path, &crates));
                let named = named.chain(included_files(&file)).collect();
                imports.insert(module, named);
            }
        }
    }
    imports
}

fn module_of(file: &Path) -> Module {
    let module = file.with_extension("");
    if module.ends_with("mod") {
        module.parent().unwrap().into()
    } else {
        module
    }
}

fn file_of(module: &Path) -> Option<PathBuf> {
    let module = Path::new(ROOT).join(module);
    [module.with_extension("rs"), module.join("mod.rs")]
        .into_iter()
        .find(|file| file.is_file())
}

/// Returns a file's text up to its unit tests, which come last.
fn code_of(file: &Path) -> String {
    let text = std::fs::read_to_string(file).unwrap();
    text.split("#[cfg(test)]\nmod tests").next().unwrap().into()
}

/// Lists the modules that `#[path]` attributes bring in.
fn included_files(file: &Path) -> Vec<Module> {
    let code = code_of(file);
    let paths = code
        .split("#[path = \"")
        .skip(1)
        .filter_map(|rest| rest.split('"').next());
    let real = paths.map(|path| file.with_file_name(path).canonicalize().unwrap());
    let root = Path::new(ROOT).canonicalize().unwrap();
    real.map(|file| module_of(file.strip_prefix(&root).unwrap()))
        .collect()
}

fn paths_in(file: &Path) -> Vec<Vec<String>> {
    let mut paths = Vec::new();
    collect_paths(code_of(file).parse().unwrap(), &[], &mut paths);
    paths
}

/// Collects each `a::b::c`, in a `use` or anywhere else, with `a::{b, c}` spelled out.
fn collect_paths(tokens: TokenStream, prefix: &[String], paths: &mut Vec<Vec<String>>) {
    let (mut path, mut colons) = (Vec::new(), 0);
    for token in tokens {
        if token.to_string() == ":" {
            colons += 1;
            continue;
        }
        let goes_on = std::mem::take(&mut colons) == 2;
        match token {
            TokenTree::Ident(name) if goes_on => path.push(name.to_string()),
            TokenTree::Group(list) if goes_on && list.delimiter() == Delimiter::Brace => {
                collect_paths(list.stream(), &std::mem::take(&mut path), paths);
            }
            other => {
                paths.push(std::mem::take(&mut path));
                match other {
                    TokenTree::Ident(name) => path = [prefix, &[name.to_string()]].concat(),
                    TokenTree::Group(group) => collect_paths(group.stream(), &[], paths),
                    _ => {}
                }
            }
        }
    }
    paths.push(path);
}

fn resolve(from: &Path, path: &[String], crates: &[String]) -> Option<Module> {
    let [first, _, ..] = path else { return None };
    let mut module: Module = match first.as_str() {
        "crate" | "dots_and_boxes" => "src".into(),
        "self" => from.into(),
        "super" => from.parent()?.into(),
        _ => return crates.contains(first).then(|| first.into()),
    };
    for name in &path[1..] {
        if name == "super" {
            module.pop();
        } else if module.join(name) == Path::new("src/generators") {
            module = "generators/shared".into();
        } else if file_of(&module.join(name)).is_some() {
            module.push(name);
        } else {
            // A name that a parent only passes on belongs to the sibling that defines it.
            let passed_on = file_of(&module)
                .filter(|_| from.starts_with(&module))
                .map(|file| paths_in(&file));
            let origin = passed_on
                .into_iter()
                .flatten()
                .find(|path| path.len() == 3 && path[0] == "self" && path[2] == *name);
            module.extend(origin.as_ref().map(|path| &path[1]));
            break;
        }
    }
    Some(module)
}

/// The place in `DRIVER` of the top-level module that holds this one.
fn layer_of(module: &Path) -> Option<usize> {
    DRIVER
        .iter()
        .position(|name| module.starts_with(Path::new("src").join(name)))
}

fn knows_boards(layer: usize) -> bool {
    !DRIVER[..=layer].contains(&FIRST_GENERAL)
}

fn may_use(module: &Path, target: &Path) -> bool {
    let is_in = |folders: &[&str]| folders.iter().any(|folder| target.starts_with(folder));
    let Some(layer) = layer_of(module) else {
        let row = OTHERS.iter().find(|(folder, _)| module.starts_with(folder));
        let (own, allowed) = row.unwrap_or_else(|| panic!("{module:?} is in no layer"));
        return target.starts_with(own) || is_in(allowed);
    };
    match layer_of(target) {
        Some(other) => other >= layer,
        None if is_in(&LIBRARY) => knows_boards(layer),
        None if is_in(&PROGRAMS) => DRIVER[layer] == "built_in",
        None => !target.starts_with("src"),
    }
}

#[test]
fn each_layer_uses_only_what_the_table_allows() {
    let imports = imports();
    assert!(imports[Path::new("src/boards/problem")].contains(Path::new("src/package/problem")));
    let mut breaches = Vec::new();
    for (module, named) in imports {
        for target in named.iter().filter(|target| !may_use(&module, target)) {
            breaches.push(format!("{} uses {}", module.display(), target.display()));
        }
    }
    assert!(breaches.is_empty(), "{breaches:#?}");
}

/// Lists the imports between modules of one parent. A module counts with all that lies below it.
fn imports_between_siblings() -> BTreeSet<(Module, Module)> {
    let mut pairs = BTreeSet::new();
    for (module, named) in imports() {
        for target in named {
            let shared = module
                .iter()
                .zip(&target)
                .take_while(|(a, b)| a == b)
                .count();
            let [from, to] =
                [&module, &target].map(|path| path.iter().take(shared + 1).collect::<Module>());
            if !from.starts_with(&to) && !to.starts_with(&from) {
                pairs.insert((from, to));
            }
        }
    }
    pairs
}

#[test]
fn no_imports_run_in_a_circle() {
    // The library holds both `src/game` and the generators' shared code; the table orders those.
    let mut pairs = imports_between_siblings();
    pairs.retain(|(from, _)| from.iter().count() > 1);
    assert!(pairs.len() > 100);
    loop {
        let (before, (importing, imported)): (_, (BTreeSet<_>, BTreeSet<_>)) =
            (pairs.len(), pairs.iter().cloned().unzip());
        pairs.retain(|(from, to)| imported.contains(from) && importing.contains(to));
        if pairs.len() == before {
            break;
        }
    }
    assert!(pairs.is_empty(), "{pairs:#?}");
}

#[test]
fn no_stage_of_the_pipeline_uses_a_later_one() {
    let stage = |module: &Path| {
        STAGES
            .iter()
            .position(|name| module == Path::new("src/pipeline").join(name))
    };
    for (from, to) in imports_between_siblings() {
        if let (Some(earlier), Some(later)) = (stage(&to), stage(&from)) {
            assert!(earlier < later, "{from:?} uses {to:?}");
        }
    }
}

#[test]
fn the_general_modules_know_nothing_of_any_problem() {
    for module in imports()
        .keys()
        .filter(|module| layer_of(module).is_some_and(|layer| !knows_boards(layer)))
    {
        let text = code_of(&file_of(module).unwrap()).to_lowercase();
        assert!(
            !text.contains("board") && !text.contains("staircase"),
            "{module:?}"
        );
    }
}
