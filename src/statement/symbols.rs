//! The table of mathematical symbols that every output can show, with their TeX commands.

/// An operator is set with space around it, and a letter is not.
#[derive(Clone, Copy, PartialEq)]
pub enum SymbolClass {
    Letter,
    Operator,
}

/// Each word is a symbol followed by its command. If a symbol has several commands, all are read
/// and the first is written.
const LETTERS: &str = "αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ιiota \
    κkappa λlambda μmu νnu ξxi πpi ρrho σsigma τtau υupsilon φvarphi ϕphi χchi ψpsi ωomega \
    ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega \
    ∞infty ∅emptyset ∅varnothing ℓell ∂partial ∇nabla ∠angle △triangle □square ✓checkmark";

const OPERATORS: &str = "≤le ≤leq ⩽leqslant ≥ge ≥geq ⩾geqslant ≠ne ≠neq ≈approx ≡equiv ∼sim \
    ≃simeq ≅cong ∝propto ≪ll ≫gg ≺prec ≻succ ⪯preceq ⪰succeq \
    ×times ÷div ±pm ∓mp ⋅cdot ·cdot ∗ast ⋆star ∘circ ∙bullet ⊕oplus ⊗otimes \
    ∈in ∉notin ∋ni ⊂subset ⊃supset ⊆subseteq ⊇supseteq ∪cup ∩cap ∖setminus \
    ∧land ∧wedge ∨lor ∨vee ¬lnot ¬neg ∀forall ∃exists ∣mid ∤nmid ∥parallel ⊥perp \
    →to →rightarrow ←leftarrow ←gets ↔leftrightarrow ↑uparrow ↓downarrow ↦mapsto \
    ⇒Rightarrow ⇐Leftarrow ⇔Leftrightarrow ⟹implies ⟺iff \
    ∑sum ∏prod ∫int ⋃bigcup ⋂bigcap ⨁bigoplus √surd \
    ⌊lfloor ⌋rfloor ⌈lceil ⌉rceil ⟨langle ⟩rangle |vert |lvert |rvert ‖Vert \
    …ldots …dots ⋯cdots ⋮vdots ′prime";

fn table() -> impl Iterator<Item = (char, &'static str, SymbolClass)> {
    let entries = |list: &'static str, class| {
        list.split(' ').filter_map(move |entry| {
            let mut letters = entry.chars();
            Some((letters.next()?, letters.as_str(), class))
        })
    };
    entries(LETTERS, SymbolClass::Letter).chain(entries(OPERATORS, SymbolClass::Operator))
}

pub fn sign_of(command: &str) -> Option<char> {
    table().find_map(|(sign, known, _)| (known == command).then_some(sign))
}

pub fn class_of(sign: char) -> Option<SymbolClass> {
    table().find_map(|(known, _, class)| (known == sign).then_some(class))
}

/// Returns the code for a symbol in TeX's math mode.
pub fn tex_of(sign: char) -> Option<String> {
    let position = |signs: &str| signs.chars().position(|other| other == sign);
    let raised = position("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿⁱ").map(|at| ('^', b"0123456789+-()ni"[at]));
    let lowered = position("₀₁₂₃₄₅₆₇₈₉₊₋₍₎ₙᵢⱼₖ").map(|at| ('_', b"0123456789+-()nijk"[at]));
    if let Some((place, plain)) = raised.or(lowered) {
        return Some(format!("{{}}{place}{{{}}}", char::from(plain)));
    }
    if let Some(at) = position("ℕℤℚℝℂ") {
        return Some(format!("\\mathbb{{{}}}", char::from(b"NZQRC"[at])));
    }
    match sign {
        '−' => Some("-".into()),
        _ => {
            table().find_map(|(known, command, _)| (known == sign).then(|| format!("\\{command}")))
        }
    }
}
