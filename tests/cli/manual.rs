//! The links of the manual. `.ci/guides` runs its commands.

use crate::support::ROOT;
use pulldown_cmark::{Event, Options, Parser, Tag};
use std::fs;
use std::path::{Path, PathBuf};

fn pages() -> Vec<PathBuf> {
    let root = Path::new(ROOT);
    let in_docs = fs::read_dir(root.join("docs")).unwrap();
    let mut pages: Vec<PathBuf> = in_docs.map(|entry| entry.unwrap().path()).collect();
    pages.retain(|path| path.extension().is_some_and(|end| end == "md"));
    pages.extend(["README.md", "examples/staircase/README.md"].map(|name| root.join(name)));
    pages
}

/// Lists the targets of a page's links and pictures.
fn links(page: &Path) -> Vec<String> {
    let text = fs::read_to_string(page).unwrap();
    let target = |event| match event {
        Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
            Some(dest_url.to_string())
        }
        _ => None,
    };
    let events = Parser::new_ext(&text, Options::ENABLE_TABLES);
    events.filter_map(target).collect()
}

/// Lists the anchors that GitHub makes from a page's headings.
fn anchors(page: &Path) -> Vec<String> {
    let anchor = |heading: &str| {
        let words = heading.trim_start_matches('#').trim().to_lowercase();
        let dashed = words.replace(' ', "-");
        dashed.replace(|c: char| !c.is_alphanumeric() && c != '-', "")
    };
    let text = fs::read_to_string(page).unwrap();
    let headings = text.lines().filter(|line| line.starts_with('#'));
    headings.map(anchor).collect()
}

#[test]
fn every_link_leads_to_a_file_and_a_heading_that_exist() {
    for page in pages() {
        for link in links(&page) {
            let (file, anchor) = link.split_once('#').unwrap_or((&link, ""));
            let target = match file {
                "" => page.clone(),
                file => page.with_file_name(file),
            };
            assert!(target.exists(), "{page:?} links to {link}");
            let has_heading = anchor.is_empty() || anchors(&target).contains(&anchor.into());
            assert!(has_heading, "{page:?} links to {link}");
        }
    }
}

#[test]
fn the_readme_links_to_every_page() {
    let (root, readme) = (Path::new(ROOT), Path::new(ROOT).join("README.md"));
    let linked: Vec<PathBuf> = links(&readme).iter().map(|link| root.join(link)).collect();
    for page in pages() {
        assert!(page == readme || linked.contains(&page), "{page:?}");
    }
}
