//! A tree of XML elements, so that several modules can each build a part of `problem.xml`.

use anyhow::Result;
use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesStart, BytesText, Event};
use std::fmt::Display;

pub struct Element {
    tag: BytesStart<'static>,
    text: Option<String>,
    children: Vec<Element>,
}

pub fn element(name: &'static str) -> Element {
    Element {
        tag: BytesStart::new(name),
        text: None,
        children: Vec::new(),
    }
}

impl Element {
    pub fn attribute(mut self, name: &str, value: impl Display) -> Element {
        self.tag.push_attribute((name, &*without_controls(value)));
        self
    }

    pub fn text(mut self, text: impl Display) -> Element {
        self.text = Some(without_controls(text));
        self
    }

    pub fn children(mut self, children: impl IntoIterator<Item = Element>) -> Element {
        self.children.extend(children);
        self
    }

    /// Writes a whole XML document with this element as its root.
    pub fn to_document(&self) -> Result<Vec<u8>> {
        let mut writer = Writer::new_with_indent(Vec::new(), b' ', 4);
        writer.write_event(Event::Decl(BytesDecl::new("1.0", Some("utf-8"), None)))?;
        self.write(&mut writer)?;
        writer.get_mut().push(b'\n');
        Ok(writer.into_inner())
    }

    fn write(&self, writer: &mut Writer<Vec<u8>>) -> std::io::Result<()> {
        if self.text.is_none() && self.children.is_empty() {
            return writer.write_event(Event::Empty(self.tag.borrow()));
        }
        writer.write_event(Event::Start(self.tag.borrow()))?;
        if let Some(text) = &self.text {
            writer.write_event(Event::Text(BytesText::new(text)))?;
        }
        for child in &self.children {
            child.write(writer)?;
        }
        writer.write_event(Event::End(self.tag.to_end()))
    }
}

/// XML 1.0 has no way to write most control characters, so they become spaces.
fn without_controls(text: impl Display) -> String {
    text.to_string().replace(char::is_control, " ")
}

#[cfg(test)]
mod tests {
    use super::element;

    #[test]
    fn any_text_stays_text() {
        let child = element("b").text("<&\u{1}");
        let root = element("a").attribute("x", "\"<").children([child]);
        let expected = "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n\
            <a x=\"&quot;&lt;\">\n    <b>&lt;&amp; </b>\n</a>\n";
        assert_eq!(str::from_utf8(&root.to_document().unwrap()), Ok(expected));
    }
}
