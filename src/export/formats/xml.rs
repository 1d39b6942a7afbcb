//! Just enough XML for Polygon's `problem.xml`.

use std::fmt::Display;

pub struct Element {
    name: &'static str,
    attributes: String,
    text: String,
    children: Vec<Element>,
}

pub fn element(name: &'static str) -> Element {
    Element {
        name,
        attributes: String::new(),
        text: String::new(),
        children: Vec::new(),
    }
}

impl Element {
    pub fn with(mut self, attribute: &str, value: impl Display) -> Element {
        self.attributes += &format!(" {attribute}=\"{}\"", escape(value));
        self
    }

    pub fn text(mut self, text: impl Display) -> Element {
        self.text = escape(text);
        self
    }

    pub fn holding(mut self, children: impl IntoIterator<Item = Element>) -> Element {
        self.children.extend(children);
        self
    }

    pub fn document(&self) -> String {
        format!(
            "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{}",
            self.lines("")
        )
    }

    fn lines(&self, margin: &str) -> String {
        let (name, attributes) = (self.name, &self.attributes);
        let inner = format!("{margin}    ");
        let children: String = self
            .children
            .iter()
            .map(|child| child.lines(&inner))
            .collect();
        let rest = match (self.text.as_str(), children.as_str()) {
            ("", "") => "/>".into(),
            (text, "") => format!(">{text}</{name}>"),
            _ => format!(">\n{children}{margin}</{name}>"),
        };
        format!("{margin}<{name}{attributes}{rest}\n")
    }
}

fn escape(text: impl Display) -> String {
    // XML has no way to write most control characters.
    let text = text.to_string().replace(char::is_control, " ");
    maud::html! { (text) }.into_string()
}
