//! Reads an upload as its judge would, to find the tests that decide each subtask.

use super::{Files, items, text, utf8, yaml};
use crate::support::unzip;
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};

/// An input with its answer.
pub type Case = [Vec<u8>; 2];

/// A subtask's points and tests.
pub type Subtask = (u64, BTreeSet<Case>);

struct ParsedGroup {
    points: u64,
    cases: Vec<Case>,
    /// The indices of the earlier groups that this one depends on.
    needs: Vec<usize>,
}

pub struct ParsedUpload {
    /// The groups that have points, each with the tests of the groups that it depends on.
    pub subtasks: Vec<Subtask>,
    /// The number of cases that the judge lists.
    pub listed: usize,
}

/// Reads the subtasks of a `tests.zip`.
pub fn built(archive: &[u8]) -> Vec<Subtask> {
    let files = unzip(archive);
    let index: Value = serde_json::from_slice(&files["manifest.json"]).unwrap();
    let case =
        |name: &Value| ["in", "ans"].map(|end| files[&format!("{}.{end}", text(name))].clone());
    let subtask = |subtask: &Value| {
        (
            number(&subtask["points"]),
            items(&subtask["tests"]).map(case).collect(),
        )
    };
    items(&index["subtasks"]).map(subtask).collect()
}

/// Reads the zip of the problem whose short name is `name`. The pass-fail format has one subtask.
pub fn read(format: &str, name: &str, zip: &Files) -> ParsedUpload {
    let inside = |path: &String| {
        path.strip_prefix(&format!("{name}/"))
            .unwrap_or(path)
            .to_string()
    };
    let files: Files = zip
        .iter()
        .map(|(path, bytes)| (inside(path), bytes.clone()))
        .collect();
    let groups = match format {
        "kattis" => kattis(&files),
        "icpc" => vec![independent_group(100, cases_below(&files, "data/"))],
        "dmoj" => dmoj(&files),
        "cms" => cms(&files),
        "hydro" => hydro(&files),
        "luogu" => luogu(&files),
        "polygon" => polygon(&files),
        "uoj" => uoj(&files),
        _ => panic!("no reader for {format}"),
    };
    let mut reached: Vec<Subtask> = Vec::new();
    for group in &groups {
        let inherited = group
            .needs
            .iter()
            .flat_map(|&index| reached[index].1.clone());
        reached.push((group.points, inherited.chain(group.cases.clone()).collect()));
    }
    reached.retain(|(points, _)| *points > 0);
    let listed = match format {
        "cms" => number(&yaml(&files["task.yaml"])["n_input"]) as usize,
        _ => groups.iter().map(|group| group.cases.len()).sum(),
    };
    ParsedUpload {
        subtasks: reached,
        listed,
    }
}

fn number(value: &Value) -> u64 {
    value.as_u64().unwrap()
}

fn independent_group(points: u64, cases: Vec<Case>) -> ParsedGroup {
    let needs = Vec::new();
    ParsedGroup {
        points,
        cases,
        needs,
    }
}

/// Returns each `.in` file below a folder with its `.ans` file. Symbolic links are followed.
fn cases_below(files: &Files, folder: &str) -> Vec<Case> {
    let read = |name: String| match files[&name].strip_prefix(b"../../") {
        Some(target) => files[&format!("data/{}", utf8(target))].clone(),
        None => files[&name].clone(),
    };
    let names = files.keys().filter(|name| name.starts_with(folder));
    let stems = names.filter_map(|name| name.strip_suffix(".in"));
    stems
        .map(|stem| ["in", "ans"].map(|end| read(format!("{stem}.{end}"))))
        .collect()
}

fn kattis(files: &Files) -> Vec<ParsedGroup> {
    let group = |(path, bytes): (&String, &Vec<u8>)| {
        let folder = path.strip_suffix("testdata.yaml")?;
        let points = yaml(bytes)["accept_score"].as_u64()?;
        Some(independent_group(points, cases_below(files, folder)))
    };
    files.iter().filter_map(group).collect()
}

fn dmoj(files: &Files) -> Vec<ParsedGroup> {
    let data = unzip(&files["data.zip"]);
    let case = |case: &Value| ["in", "out"].map(|key| data[text(&case[key])].clone());
    let batch = |batch: &Value| {
        independent_group(
            number(&batch["points"]),
            items(&batch["batched"]).map(case).collect(),
        )
    };
    items(&yaml(&files["init.yml"])["test_cases"])
        .map(batch)
        .collect()
}

fn cms(files: &Files) -> Vec<ParsedGroup> {
    let case = |code: &str| {
        let number: usize = code.parse().unwrap();
        ["input", "output"].map(|kind| files[&format!("{kind}/{kind}{number}.txt")].clone())
    };
    let group = |group: &Value| {
        let codes = text(&group[1])
            .trim_matches(['^', '(', ')', '$'])
            .split('|');
        independent_group(number(&group[0]), codes.map(case).collect())
    };
    items(&yaml(&files["task.yaml"])["score_type_parameters"])
        .map(group)
        .collect()
}

fn hydro(files: &Files) -> Vec<ParsedGroup> {
    let file = |name: &Value| files[&format!("testdata/{}", text(name))].clone();
    let case = |case: &Value| [file(&case["input"]), file(&case["output"])];
    let group = |group: &Value| {
        let points = group["score"].as_u64();
        assert_eq!(group["type"], if points.is_some() { "min" } else { "sum" });
        ParsedGroup {
            points: points.unwrap_or(0),
            cases: items(&group["cases"]).map(case).collect(),
            needs: items(&group["if"])
                .map(|id| number(id) as usize - 1)
                .collect(),
        }
    };
    items(&yaml(&files["testdata/config.yaml"])["subtasks"])
        .map(group)
        .collect()
}

fn luogu(files: &Files) -> Vec<ParsedGroup> {
    let mut groups = BTreeMap::new();
    for (name, settings) in yaml(&files["config.yml"]).as_object().unwrap() {
        let case = [name.clone(), name.replace(".in", ".out")].map(|name| files[&name].clone());
        let empty = independent_group(number(&settings["score"]), Vec::new());
        let group = groups
            .entry(number(&settings["subtaskId"]))
            .or_insert(empty);
        group.cases.push(case);
    }
    groups.into_values().collect()
}

fn uoj(files: &Files) -> Vec<ParsedGroup> {
    let lines = utf8(&files["problem.conf"]).lines();
    let settings: BTreeMap<_, _> = lines.map(|line| line.split_once(' ').unwrap()).collect();
    let get = |key: String| Some(settings.get(&*key)?.parse::<usize>().unwrap());
    let stem = settings["input_pre"];
    let case = |stem: String| ["in", "ans"].map(|end| files[&format!("{stem}.{end}")].clone());
    let group = |id: usize| {
        let [before, last] = [id - 1, id].map(|id| get(format!("subtask_end_{id}")).unwrap_or(0));
        let needs = (1..).map_while(|place| get(format!("subtask_dependence_{id}_{place}")));
        ParsedGroup {
            points: get(format!("subtask_score_{id}")).unwrap() as u64,
            cases: (before + 1..=last)
                .map(|number| case(format!("{stem}{number}")))
                .collect(),
            needs: needs.map(|id| id - 1).collect(),
        }
    };
    let extra = (1..=get("n_ex_tests".into()).unwrap()).map(|at| case(format!("ex_{stem}{at}")));
    let groups = (1..=get("n_subtasks".into()).unwrap()).map(group);
    groups
        .chain([independent_group(0, extra.collect())])
        .collect()
}

fn polygon(files: &Files) -> Vec<ParsedGroup> {
    let xml = utf8(&files["problem.xml"]);
    let after = |text: &'_ str, mark: &str| text.split_once(mark).unwrap().1.to_string();
    let value = |line: &str, key: &str| {
        after(line, &format!(" {key}=\""))
            .split('"')
            .next()
            .unwrap()
            .to_string()
    };
    let width: usize = after(xml, "tests/%0")[..1].parse().unwrap();
    let (mut tests, mut names, mut groups) = (Vec::new(), Vec::new(), Vec::<ParsedGroup>::new());
    for line in xml.lines().map(str::trim) {
        if line.starts_with("<test ") {
            let stem = format!("tests/{:0width$}", tests.len() + 1);
            let case = ["", ".a"].map(|end| files[&format!("{stem}{end}")].clone());
            tests.push((value(line, "group"), case));
        } else if line.starts_with("<group ") {
            let name = value(line, "name");
            let own = tests
                .iter()
                .filter(|test| test.0 == name)
                .map(|test| test.1.clone());
            let points: f64 = value(line, "points").parse().unwrap();
            groups.push(independent_group(points as u64, own.collect()));
            names.push(name);
        } else if line.starts_with("<dependency ") {
            let index = names.iter().position(|name| *name == value(line, "group"));
            groups.last_mut().unwrap().needs.push(index.unwrap());
        }
    }
    groups
}
