//! Statements that an organiser has edited reach every export.

use super::{exported, judges, tiny, utf8, yaml};
use crate::support::{DAB, Folder, Run, has_typst};

const SVG: &str = "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 30 20'>\
    <!-- JURY --><circle cx='9' cy='9' r='8'/></svg>";

fn with_body(body: &str) -> Folder {
    let package = tiny();
    package.write(
        "statement/en.md",
        format!("+++\ntitle = 'Twice'\n+++\n{body}"),
    );
    package
}

#[test]
fn signs_and_formulas_reach_every_output() {
    let package = with_body(r"Here 1 ≠ 2, and $a_i \leq 10^5$. $$\frac{1}{\sqrt n}$$");
    for (format, file, expected) in [
        (
            "kattis",
            "twice/problem_statement/problem.en.tex",
            r"1 $\ne$ 2, and $a_{i} \le 10^{5}$.",
        ),
        (
            "icpc",
            "twice/statement/problem.en.tex",
            r"\[\frac{1}{\sqrt{n}}\]",
        ),
        (
            "hydro",
            "twice/problem_en.md",
            r"1 ≠ 2, and $a_{i} \le 10^{5}$.",
        ),
        ("dmoj", "statement/en.md", r"~a_{i} \le 10^{5}~"),
        (
            "contestant",
            "twice/statement/en.html",
            "<msub><mi>a</mi><mi>i</mi></msub>",
        ),
    ] {
        package.dab(&["export", format]).exits(0);
        let written = package.text(format!("dist/{format}/{file}"));
        assert!(written.contains(expected), "{written}");
    }
    assert_eq!(
        package
            .at("dist/contestant/twice/statement/en.pdf")
            .exists(),
        has_typst()
    );
}

#[test]
fn what_an_output_cannot_show_stops_it_with_file_and_line() {
    let package = with_body("{{samples}}\n\nPlain words, and\na snowman: ☃");
    for format in ["kattis", "icpc"] {
        let run = package.dab(&["export", format]).exits(2);
        run.says("statement/en.md:7: ").says("U+2603");
        assert!(!package.at(format!("dist/{format}.zip")).exists());
    }
    let run = with_body("{{samples}}\n\n$\\input{x}$")
        .dab(&["export", "hydro"])
        .exits(2);
    run.says("statement/en.md:6: ")
        .says(r"`\input` is not supported");
}

#[test]
fn a_package_in_another_script_alone_still_has_a_tex_statement() {
    let package = tiny();
    std::fs::remove_file(package.at("statement/en.md")).unwrap();
    package.write("statement/zh.md", "+++\ntitle = '两倍'\n+++\n输出两倍。");
    package
        .dab(&["export", "kattis"])
        .exits(0)
        .prints("attachments/statement-zh.html");
    let tex = package.text("dist/kattis/twice/problem_statement/problem.en.tex");
    assert!(
        tex.is_ascii() && tex.contains(r"\problemname{twice}"),
        "{tex}"
    );
}

#[test]
fn markup_stays_text_in_markdown_exports() {
    let package = with_body("<script>alert(1)</script>\n\n[here](javascript:alert(2)) <img src=x>");
    for (format, file) in [
        ("hydro", "twice/problem_en.md"),
        ("luogu", "statement/en.md"),
    ] {
        package.dab(&["export", format]).exits(0);
        let expected = "&lt;script&gt;alert(1)&lt;/script&gt;\n\nhere &lt;img src=x&gt;\n";
        assert_eq!(package.text(format!("dist/{format}/{file}")), expected);
    }
}

/// Returns the name and the contents of every file in an export's folder.
fn files_on_disk(package: &Folder, format: &str) -> Vec<(String, Vec<u8>)> {
    let folder = package.at("dist").join(format);
    let paths = walkdir::WalkDir::new(&folder).into_iter();
    let paths = paths.map(|entry| entry.unwrap().into_path());
    let read = |path: std::path::PathBuf| {
        let name = path.strip_prefix(&folder).unwrap().display().to_string();
        (name, package.read(path))
    };
    paths.filter(|path| path.is_file()).map(read).collect()
}

#[test]
fn every_export_has_each_language_and_picture_and_no_comment() {
    let body = "Shown <!-- JURY {{nonsense}}\n\nJURY --> text.\n\n![A dot](<a dot.png>)";
    let package = with_body(body);
    let source = package.text("statement/en.md");
    package
        .write("statement/pt-BR.md", &source)
        .write("statement/pt-PT.md", &source);
    let png = tiny_skia::Pixmap::new(30, 20).unwrap();
    let png = png.encode_png().unwrap();
    package.write("statement/a dot.png", &png);

    for format in judges().into_iter().chain(["contestant"]) {
        package.dab(&["export", format]).exits(0);
        let files = files_on_disk(&package, format);
        let translations = match format {
            "kattis" | "icpc" => ["problem.pt-BR.tex", "problem.pt-PT.tex"],
            "cms" => ["statement/portuguese.pdf", "att/statement-pt-PT.pdf"],
            "polygon" => ["portuguese/problem.tex", "statement-pt-PT.html"],
            "hydro" => ["problem_pt_BR.md", "problem_pt_PT.md"],
            "contestant" => ["statement/pt-BR.html", "statement/pt-PT.html"],
            _ => ["statement/pt-BR.md", "statement/pt-PT.md"],
        };
        let find = |end: &str| files.iter().find(|(name, _)| name.ends_with(end));
        assert!(find(translations[1]).is_some(), "{format}");
        let statement = String::from_utf8_lossy(&find(translations[0]).unwrap().1);
        let picture = match format {
            "cms" => "/Image",
            "contestant" => "src=\"data:image/png;base64,iVBOR",
            _ => {
                let (name, _) = files.iter().find(|(_, bytes)| *bytes == png).unwrap();
                name.rsplit('/').next().unwrap()
            }
        };
        assert!(statement.contains(picture), "{format}: {statement}");
        for (name, bytes) in &files {
            assert!(!String::from_utf8_lossy(bytes).contains("JURY"), "{name}");
        }
    }
}

#[test]
fn cms_gets_the_main_language_without_its_region() {
    if has_typst() {
        let package = tiny();
        std::fs::rename(
            package.at("statement/en.md"),
            package.at("statement/pt-BR.md"),
        )
        .unwrap();
        let files = exported(&package, "cms");
        assert_eq!(yaml(&files["twice/task.yaml"])["primary_language"], "pt");
        assert_eq!(files["twice/statement/statement.pdf"], b"portuguese.pdf");
    }
}

#[test]
fn an_svg_picture_is_converted_for_a_judge_that_needs_png_or_the_export_says_how() {
    let package = with_body("![A dot](dot.svg)");
    package.write("statement/dot.svg", SVG);
    let hydro = exported(&package, "hydro");
    let (_, svg) = hydro
        .iter()
        .find(|(name, _)| name.ends_with(".svg"))
        .unwrap();
    assert_eq!(utf8(svg), SVG.replace("<!-- JURY -->", ""));
    if has_typst() {
        let kattis = exported(&package, "kattis");
        let (_, png) = kattis
            .iter()
            .find(|(name, _)| name.ends_with(".png"))
            .unwrap();
        let image = tiny_skia::Pixmap::decode_png(png).unwrap();
        assert_eq!((image.width(), image.height()), (60, 40));
        let red = |x, y| image.pixel(x, y).unwrap().red();
        assert_eq!([red(18, 18), red(50, 18)], [0, 255]);
    }
    package.edit("[\"sh\",", "[\"/bin/sh\",");
    let mut command = package.command(DAB, &["export", "luogu"]);
    let run = Run::of(command.env("PATH", "/nonexistent")).exits(2);
    run.says("this judge cannot take statement/dot.svg: save it as PNG");
}

#[test]
fn a_samples_input_and_output_share_a_row() {
    let package = with_body("{{samples}}");
    package.dab(&["statement", "--no-pdf"]).exits(0);
    let page = package.text("dist/statement/en.html").replace('\n', "");
    let row = "<tr><td><pre><code>1</code></pre></td><td><pre><code>2</code></pre></td></tr>";
    assert!(page.contains(row), "{page}");
}
