//! A Polygon package's statements: TeX for its `olymp.sty`, HTML, and PDF where Typst is there.

use crate::export::built::BuiltPackage;
use crate::export::formats::languages::english_name;
use crate::export::formats::xml::{Element, element};
use crate::export::tree::Tree;
use crate::statement::{Document, Typesetter};
use anyhow::{Result, bail};
use serde::Serialize;

/// `problem-properties.json`, from which importers take the statement. All of it is the legend.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Properties<'a> {
    name: &'a str,
    language: &'a str,
    legend: &'a str,
    input: &'a str,
    output: &'a str,
    notes: &'a str,
    input_file: &'a str,
    output_file: &'a str,
    time_limit: u64,
    memory_limit: u64,
    sample_tests: Vec<Sample>,
}

#[derive(Serialize)]
struct Sample {
    input: String,
    output: String,
}

/// Gives the elements `names` and `statements`.
pub fn add(tree: &mut Tree, built: &BuiltPackage) -> Result<[Element; 2]> {
    let typesetter = Typesetter::find();
    let (mut names, mut listed) = (Vec::new(), Vec::new());
    for (index, statement) in built.statements.iter().enumerate() {
        if let Some(obstacle) = statement.tex_obstacle()
            && index == 0
            && statement.is_in_latin_script()
        {
            bail!("{obstacle}; write it in words, or as $math$");
        }
        let language = english_name(&statement.language)?;
        names.push(
            element("name")
                .with("language", language)
                .with("value", &statement.title),
        );
        let tex = add_for_tex(tree, built, statement, language)?;
        let mut files = vec![
            (
                format!("{language}/problem.tex"),
                "application/x-tex",
                tex.into_bytes(),
            ),
            (
                format!(".html/{language}/problem.html"),
                "text/html",
                statement.html().into(),
            ),
        ];
        if let Some(typesetter) = &typesetter {
            let pdf = typesetter.pdf(statement)?;
            files.push((
                format!(".pdf/{language}/problem.pdf"),
                "application/pdf",
                pdf,
            ));
        }
        for (path, kind, bytes) in files {
            let path = format!("statements/{path}");
            let entry = element("statement")
                .with("charset", "UTF-8")
                .with("language", language);
            listed.push(entry.with("path", &path).with("type", kind));
            tree.file(path, bytes);
        }
    }
    if typesetter.is_none() {
        tree.step(format!(
            "There are no PDF statements. {}.",
            Typesetter::ABSENT
        ));
    }
    Ok([
        element("names").holding(names),
        element("statements").holding(listed),
    ])
}

/// Adds the files that the TeX needs, and gives the TeX.
fn add_for_tex(
    tree: &mut Tree,
    built: &BuiltPackage,
    statement: &Document,
    language: &str,
) -> Result<String> {
    let (folder, limits) = (format!("statements/{language}"), &built.manifest().limits);
    for (name, picture) in statement.figures() {
        tree.file(format!("{folder}/{name}.png"), picture.png()?);
    }
    let (mut sample_tests, mut examples) = (Vec::new(), String::new());
    for (sample, number) in built.samples().zip(1..) {
        // Not `example.01`: readers compare a file of that name with test 1, which may be another.
        let file = format!("sample.{number:02}");
        tree.file(format!("{folder}/{file}"), sample.input.clone());
        tree.file(format!("{folder}/{file}.a"), sample.answer.clone());
        examples += &format!("\\exmpfile{{{file}}}{{{file}.a}}%\n");
        sample_tests.push(Sample {
            input: String::from_utf8_lossy(&sample.input.read()?).into(),
            output: String::from_utf8_lossy(&sample.answer.read()?).into(),
        });
    }
    let legend = statement.tex_body("png");
    let properties = Properties {
        name: &statement.title,
        language,
        legend: &legend,
        input: "",
        output: "",
        notes: "",
        input_file: "stdin",
        output_file: "stdout",
        time_limit: limits.time_ms(),
        memory_limit: limits.memory_mib() << 20,
        sample_tests,
    };
    let properties = serde_json::to_string_pretty(&properties)?;
    tree.file(
        format!("{folder}/problem-properties.json"),
        properties + "\n",
    );

    let (title, seconds, memory) = (statement.tex_title(), limits.seconds(), limits.memory_mib());
    let heading =
        format!("{{{title}}}{{standard input}}{{standard output}}{{{seconds} s}}{{{memory} MiB}}");
    if !examples.is_empty() {
        examples = format!("\\Examples\n\n\\begin{{example}}\n{examples}\\end{{example}}\n\n");
    }
    Ok(format!(
        "\\begin{{problem}}{heading}\n\n{legend}{examples}\\end{{problem}}\n"
    ))
}
