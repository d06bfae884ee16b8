//! Python's values as labels, spelled as the file readers spell them.

use embassi_io::Label;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyFloat, PyInt, PyString, PyTuple};

/// A string, a number, a truth value, `None` or a tuple of those.
pub struct Text(pub Label);

impl<'py> FromPyObject<'_, 'py> for Text {
    type Error = PyErr;

    fn extract(value: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        spell(&value).map(Self)
    }
}

fn spell(value: &Bound<'_, PyAny>) -> PyResult<Label> {
    Ok(if let Ok(text) = value.cast::<PyString>() {
        text.to_str()?.into()
    } else if value.is_none() {
        Label::UNLABELLED
    } else if let Ok(truth) = value.cast::<PyBool>() {
        truth.is_true().to_string().into()
    } else if value.is_instance_of::<PyInt>() {
        value.str()?.to_str()?.into()
    } else if let Ok(real) = value.cast::<PyFloat>() {
        // Adding zero turns -0 into 0.
        (real.value() + 0.0).to_string().into()
    } else {
        let parts = value.cast::<PyTuple>()?.iter().map(|part| spell(&part));
        let parts = parts.collect::<PyResult<Vec<_>>>()?;
        embassi_io::tuple_label(parts.iter().map(Label::as_str))
    })
}

#[pyfunction]
pub fn texts(values: Vec<Text>) -> Vec<String> {
    values.into_iter().map(|text| text.0.into()).collect()
}

pub fn strings<'a>(labels: impl IntoIterator<Item = &'a Label>) -> Vec<String> {
    labels.into_iter().map(ToString::to_string).collect()
}
