//! The periodic table, as far as valence and aromaticity need it.

use std::sync::LazyLock;

use crate::Label;

#[rustfmt::skip]
const SYMBOLS: [&str; 119] = [
    "*", "H", "He", "Li", "Be", "B", "C", "N", "O", "F", "Ne", "Na", "Mg", "Al", "Si", "P", "S",
    "Cl", "Ar", "K", "Ca", "Sc", "Ti", "V", "Cr", "Mn", "Fe", "Co", "Ni", "Cu", "Zn", "Ga", "Ge",
    "As", "Se", "Br", "Kr", "Rb", "Sr", "Y", "Zr", "Nb", "Mo", "Tc", "Ru", "Rh", "Pd", "Ag", "Cd",
    "In", "Sn", "Sb", "Te", "I", "Xe", "Cs", "Ba", "La", "Ce", "Pr", "Nd", "Pm", "Sm", "Eu", "Gd",
    "Tb", "Dy", "Ho", "Er", "Tm", "Yb", "Lu", "Hf", "Ta", "W", "Re", "Os", "Ir", "Pt", "Au", "Hg",
    "Tl", "Pb", "Bi", "Po", "At", "Rn", "Fr", "Ra", "Ac", "Th", "Pa", "U", "Np", "Pu", "Am", "Cm",
    "Bk", "Cf", "Es", "Fm", "Md", "No", "Lr", "Rf", "Db", "Sg", "Bh", "Hs", "Mt", "Ds", "Rg", "Cn",
    "Nh", "Fl", "Mc", "Lv", "Ts", "Og",
];

/// An atomic number. 0 is the wildcard `*`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Element(u8);

impl Element {
    pub const ANY: Self = Self(0);
    pub const H: Self = Self(1);
    pub const B: Self = Self(5);
    pub const C: Self = Self(6);
    pub const N: Self = Self(7);
    pub const O: Self = Self(8);
    pub const F: Self = Self(9);
    pub const P: Self = Self(15);
    pub const S: Self = Self(16);
    pub const CL: Self = Self(17);
    pub const BR: Self = Self(35);
    pub const I: Self = Self(53);

    /// The element with this symbol, in any case.
    pub fn named(symbol: &[u8]) -> Option<Self> {
        let matches = |known: &&str| known.as_bytes().eq_ignore_ascii_case(symbol);
        SYMBOLS.iter().position(matches).map(|at| Self(at as u8))
    }

    #[inline]
    pub fn label(self) -> Label {
        static LABELS: LazyLock<[Label; 119]> = LazyLock::new(|| SYMBOLS.map(Label::short));
        LABELS[usize::from(self.0)].clone()
    }

    /// The valence electrons of the elements that form covalent bonds by the octet rule.
    #[inline]
    pub fn outer_electrons(self) -> Option<i32> {
        let core = match self.0 {
            1 => 0,
            5..=9 => 2,
            13..=17 => 10,
            32..=35 => 28,
            51..=53 => 46,
            _ => return None,
        };
        Some(i32::from(self.0) - core)
    }

    pub fn is_metal(self) -> bool {
        matches!(self.0, 3 | 4 | 11..=13 | 19..=31 | 37..=51 | 55..=84 | 87..)
    }

    /// Whether aromatic rings may hold it: the first three periods, selenium and tellurium.
    pub fn may_be_aromatic(self) -> bool {
        matches!(self.0, 5..=8 | 13..=16 | 34 | 52)
    }

    /// The lowest valence at this charge.
    #[inline]
    pub fn normal_valence(self, charge: i8) -> Option<i32> {
        let shell = if self == Self::H { 2 } else { 8 };
        let electrons = self.outer_electrons()? - i32::from(charge);
        Some(electrons.min(shell - electrons).max(0))
    }

    /// The lowest valence at this charge that is at least `bonded`, if there is one.
    #[inline]
    pub fn valence_for(self, charge: i8, bonded: i32) -> Option<i32> {
        let normal = self.normal_valence(charge)?;
        if bonded <= normal {
            return Some(normal);
        }
        // From the third period on, each lone pair can open into two more bonds.
        let expanded = bonded + (bonded - normal) % 2;
        let expands = self > Self::F && self != Self::CL && self != Self::BR;
        (expands && expanded <= self.outer_electrons()? - i32::from(charge)).then_some(expanded)
    }

    pub fn is_more_electronegative_than(self, other: Self) -> bool {
        let rank = |element: Self| (element.outer_electrons(), std::cmp::Reverse(element));
        rank(self) > rank(other)
    }
}
