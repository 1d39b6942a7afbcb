//! Java insists that a file is named after its public class, and judges' users name it anything.

pub struct Names {
    /// What the file must be called, without `.java`.
    pub file: String,
    /// The class to start, with its package.
    pub main: String,
}

pub fn names(source: &str) -> Names {
    let tokens = tokens(source);
    let (mut public, mut mains, mut package) = (None, Vec::new(), String::new());
    let (mut depth, mut is_public, mut current) = (0, false, None);
    for (at, &token) in tokens.iter().enumerate() {
        let next = tokens.get(at + 1).copied();
        match (token, depth) {
            ("{", _) => depth += 1,
            ("}", _) => depth -= 1,
            ("package", 0) => {
                package = tokens[at + 1..]
                    .iter()
                    .take_while(|&&part| part != ";")
                    .chain([&"."])
                    .copied()
                    .collect()
            }
            ("public", 0) => is_public = true,
            ("class" | "interface" | "enum" | "record", 0) if at == 0 || tokens[at - 1] != "." => {
                current = next;
                if std::mem::take(&mut is_public) {
                    public = current;
                }
            }
            ("void", 1) if next == Some("main") => mains.extend(current),
            _ => {}
        }
    }
    let main = public
        .filter(|public| mains.contains(public))
        .or(mains.first().copied())
        .or(public)
        .unwrap_or("Main");
    let file = public
        .filter(|name| name.starts_with(is_word))
        .unwrap_or("Main");
    Names {
        file: file.into(),
        main: package + main,
    }
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '$'
}

/// Words and single signs, without comments and literals.
fn tokens(mut rest: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    while let Some(first) = rest.chars().next() {
        let skipped = [
            ("//", "\n"),
            ("/*", "*/"),
            ("\"\"\"", "\"\"\""),
            ("\"", "\""),
            ("'", "'"),
        ];
        if let Some((open, close)) = skipped.into_iter().find(|(open, _)| rest.starts_with(open)) {
            let mut inside = rest[open.len()..].chars();
            while !inside.as_str().is_empty() && !inside.as_str().starts_with(close) {
                if inside.next() == Some('\\') && open == close {
                    inside.next();
                }
            }
            rest = inside.as_str().strip_prefix(close).unwrap_or_default();
            continue;
        }
        let length = if is_word(first) {
            rest.find(|c| !is_word(c)).unwrap_or(rest.len())
        } else {
            first.len_utf8()
        };
        if !first.is_whitespace() {
            tokens.push(&rest[..length]);
        }
        rest = &rest[length..];
    }
    tokens
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_file_and_the_main_class_are_found() {
        for (source, file, main) in [
            (
                "public final class Çözüm { public static void main(String[] a) {} }",
                "Çözüm",
                "Çözüm",
            ),
            (
                "// public class No\n/* public class No */ class A { static void main(String[] a) {} }",
                "Main",
                "A",
            ),
            (
                "package a.b; public class P { char c = '{'; String s = \"\\\"{\"; } class M { void main() {} }",
                "P",
                "a.b.M",
            ),
            (
                "class H { public class Inner {} void main() {} } public class S { void main() {} }",
                "S",
                "S",
            ),
            ("public class / {", "Main", "/"),
        ] {
            let names = super::names(source);
            assert_eq!(
                (names.file.as_str(), names.main.as_str()),
                (file, main),
                "{source}"
            );
        }
    }
}
