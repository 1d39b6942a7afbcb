//! Turns a source into the one file that a judge gets. For Rust, each `mod name;` is replaced by the
//! module's text, and all else stays as it was written.

use crate::pipeline::{files, text};
use anyhow::{Context, Result, ensure};
use std::ops::Range;
use std::path::{Path, PathBuf};
use syn::ext::IdentExt;
use syn::{Attribute, Expr, ExprLit, Item, ItemMod, Lit};

const MOST_FILES: usize = 100;

pub struct Bundle {
    pub bytes: Vec<u8>,
    /// The source and its modules.
    pub files: Vec<PathBuf>,
}

pub fn bundle(path: &Path) -> Result<Bundle> {
    let real = path
        .canonicalize()
        .with_context(|| format!("cannot read {}", path.display()))?;
    let bytes = files::read(path, 16 * files::MAX_TEXT)?;
    let mut files = vec![real.clone()];
    // Text in a legacy code page is left for the compiler to take or refuse.
    let Ok(mut source) = text::normalise(&bytes) else {
        return Ok(Bundle { bytes, files });
    };
    if path.extension().is_some_and(|extension| extension == "rs") {
        source = inline_modules(&source, &Folders::of(&real, true), &mut files)?;
    }
    Ok(Bundle {
        bytes: source.into_bytes(),
        files,
    })
}

/// A package's source and the files that it uses, also when they cannot be made one file.
pub fn used_files(path: &Path) -> Result<Vec<PathBuf>> {
    Ok(bundle(path)?.files)
}

/// Where the compiler looks for the modules that one module declares.
struct Folders {
    /// For those with `#[path]`.
    for_paths: PathBuf,
    for_names: PathBuf,
}

impl Folders {
    fn of(file: &Path, owns_its_folder: bool) -> Folders {
        let folder = file.with_file_name("");
        let for_names = if owns_its_folder {
            folder.clone()
        } else {
            file.with_extension("")
        };
        Folders {
            for_paths: folder,
            for_names,
        }
    }
}

/// New text for a stretch of the source.
type Edit = (Range<usize>, String);

/// What does not parse, or names a file that is not there, is left for the compiler to explain.
fn inline_modules(source: &str, folders: &Folders, files: &mut Vec<PathBuf>) -> Result<String> {
    // Not `parse_file`, which drops a `#!` line and so moves every offset.
    let Ok(parsed) = syn::parse_str::<syn::File>(&without_shebang(source)) else {
        return Ok(source.into());
    };
    let mut edits = Vec::new();
    find_edits(&parsed.items, folders, files, &mut edits)?;
    let mut bundled = source.to_string();
    for (stretch, text) in edits.into_iter().rev() {
        bundled.replace_range(stretch, &text);
    }
    Ok(bundled)
}

fn without_shebang(source: &str) -> String {
    match source.strip_prefix("#!/") {
        Some(rest) => format!("// {rest}"),
        None => source.into(),
    }
}

fn find_edits(
    items: &[Item],
    folders: &Folders,
    files: &mut Vec<PathBuf>,
    edits: &mut Vec<Edit>,
) -> Result<()> {
    for item in items {
        let Item::Mod(module) = item else { continue };
        let name = module.ident.unraw().to_string();
        let path = path_attribute(module);
        if let Some((_, inner)) = &module.content {
            let folder = match &path {
                Some((_, path)) => folders.for_paths.join(path),
                None => folders.for_names.join(name),
            };
            find_edits(
                inner,
                &Folders {
                    for_paths: folder.clone(),
                    for_names: folder,
                },
                files,
                edits,
            )?;
            continue;
        }
        let candidates = match &path {
            Some((_, path)) => vec![folders.for_paths.join(path)],
            None => vec![
                folders.for_names.join(format!("{name}.rs")),
                folders.for_names.join(name).join("mod.rs"),
            ],
        };
        let file = candidates.iter().find_map(|file| file.canonicalize().ok());
        let Some((file, semicolon)) = file.zip(module.semi.as_ref()) else {
            continue;
        };
        ensure!(
            files.len() < MOST_FILES,
            "{} has too many modules, or includes itself",
            files[0].display()
        );
        files.push(file.clone());
        let below = Folders::of(&file, path.is_some() || file.ends_with("mod.rs"));
        let body = inline_modules(&files::read_text(&file)?, &below, files)?;
        edits.extend(path.map(|(attribute, _)| (stretch_of(attribute), String::new())));
        edits.push((
            semicolon.span.byte_range(),
            format!(" {{\n{}\n}}", body.trim_end()),
        ));
    }
    Ok(())
}

fn path_attribute(module: &ItemMod) -> Option<(&Attribute, String)> {
    let attribute = module
        .attrs
        .iter()
        .find(|attribute| attribute.path().is_ident("path"))?;
    match &attribute.meta.require_name_value().ok()?.value {
        Expr::Lit(ExprLit {
            lit: Lit::Str(path),
            ..
        }) => Some((attribute, path.value())),
        _ => None,
    }
}

fn stretch_of(attribute: &Attribute) -> Range<usize> {
    let start = attribute.pound_token.span.byte_range().start;
    start..attribute.bracket_token.span.close().byte_range().end
}

#[cfg(test)]
mod tests {
    use std::fs;

    #[test]
    fn modules_are_found_as_the_compiler_finds_them() {
        let folder = tempfile::tempdir().unwrap();
        let main = "/* ğ mod a; */ mod a; // why\n#[path = \"x/y.rs\"] pub(crate)\nmod b;\n\
            mod c { mod d; }\nconst S: &str = \"\nmod a;\n\";";
        let sources = [
            ("main.rs", main),
            ("a.rs", "mod e;"),
            ("a/e.rs", "fn e() {}"),
            ("x/y.rs", "fn y() {}"),
            ("c/d/mod.rs", ""),
        ];
        for (name, text) in sources {
            let path = folder.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        let bundle = super::bundle(&folder.path().join("main.rs")).unwrap();
        let expected = "/* ğ mod a; */ mod a {\nmod e {\nfn e() {}\n}\n} // why\n pub(crate)\nmod b {\nfn y() {}\n}\n\
            mod c { mod d {\n\n} }\nconst S: &str = \"\nmod a;\n\";";
        assert_eq!(String::from_utf8(bundle.bytes).unwrap(), expected);
        assert_eq!(bundle.files.len(), 5);
    }
}
