//! Adds the statements to a Polygon package: as TeX for its `olymp.sty`, as HTML, and as PDF if
//! Typst is installed.

use super::xml::{Element, element};
use crate::export::built_package::BuiltPackage;
use crate::export::formats::languages::english_name;
use crate::export::upload::Upload;
use crate::statement::{Document, ImageFormats, Typesetter};
use anyhow::{Result, bail};
use serde::Serialize;

/// The file `problem-properties.json`, from which importers take the statement. The whole text goes
/// into `legend`.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct ProblemProperties<'a> {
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
    sample_tests: Vec<SampleTest>,
}

#[derive(Serialize)]
struct SampleTest {
    input: String,
    output: String,
}

/// Adds the statements, and returns the elements `names` and `statements`.
pub fn add(upload: &mut Upload, built: &BuiltPackage) -> Result<[Element; 2]> {
    let typesetter = Typesetter::find();
    let (mut names, mut listed) = (Vec::new(), Vec::new());
    let mut taken_languages = Vec::new();
    for (index, statement) in built.statements.iter().enumerate() {
        if let Some(complaint) = statement.unsupported_tex_character()
            && index == 0
            && statement.is_in_latin_script()
        {
            bail!("{complaint}; write it in words, or as $math$");
        }
        let language = english_name(&statement.language)?;
        if taken_languages.contains(&language) {
            let path = format!("attachments/statement-{}.html", statement.language);
            upload.step(format!(
                "Point contestants to {path}: Polygon takes only one statement in {language}."
            ));
            upload.file(path, statement.html());
            continue;
        }
        taken_languages.push(language);
        names.push(
            element("name")
                .attribute("language", language)
                .attribute("value", &statement.title),
        );
        let tex = add_for_tex(upload, built, statement, language)?;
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
                .attribute("charset", "UTF-8")
                .attribute("language", language);
            listed.push(entry.attribute("path", &path).attribute("type", kind));
            upload.file(path, bytes);
        }
    }
    if typesetter.is_none() {
        upload.step(format!(
            "There are no PDF statements. {}.",
            Typesetter::ABSENT
        ));
    }
    Ok([
        element("names").children(names),
        element("statements").children(listed),
    ])
}

/// Adds the files that the TeX needs, and returns the TeX.
fn add_for_tex(
    upload: &mut Upload,
    built: &BuiltPackage,
    statement: &Document,
    language: &str,
) -> Result<String> {
    let (folder, limits) = (format!("statements/{language}"), &built.manifest().limits);
    upload.figures(&folder, statement, ImageFormats::Png)?;
    let (mut sample_tests, mut examples) = (Vec::new(), String::new());
    for (sample, number) in built.samples().zip(1..) {
        // The usual name `example.01` is avoided. Importers compare such a file with test 1, which
        // may be another test.
        let file = format!("sample.{number:02}");
        upload.file(format!("{folder}/{file}"), sample.input.clone());
        upload.file(format!("{folder}/{file}.a"), sample.answer.clone());
        examples += &format!("\\exmpfile{{{file}}}{{{file}.a}}%\n");
        sample_tests.push(SampleTest {
            input: String::from_utf8_lossy(&sample.input.read()?).into(),
            output: String::from_utf8_lossy(&sample.answer.read()?).into(),
        });
    }
    let legend = statement.tex_body(ImageFormats::Png);
    let properties = ProblemProperties {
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
    upload.file(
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
