//! From bytes in any encoding to text whose lines end in `\n`.

use encoding_rs::{DecoderResult, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::Encoding;

pub struct Decoder {
    inner: encoding_rs::Decoder,
    /// Nothing names the encoding, so what is not UTF-8 is taken for Windows-1252.
    guessing: bool,
    /// The last bytes of the previous block, where a malformed sequence may have begun.
    tail: Vec<u8>,
    /// Carriage returns whose meaning depends on what follows them.
    returns: usize,
    /// Whether a zero byte has come, after which only padding may.
    pub is_padded: bool,
    decoded: String,
    /// The length of the output when Windows-1252 was first assumed in the last call.
    pub guessed_at: Option<usize>,
}

impl Decoder {
    /// A byte-order mark outranks the user's choice, which outranks an XML declaration.
    pub fn new(head: &[u8], chosen: Option<Encoding>) -> Self {
        let named = encoding_rs::Encoding::for_bom(head)
            .map(|(encoding, _)| encoding)
            .or(chosen.map(|chosen| chosen.0))
            .or_else(|| unmarked_utf16(head))
            .or_else(|| declared(head));
        Self {
            inner: named.unwrap_or(UTF_8).new_decoder_without_bom_handling(),
            guessing: named.is_none(),
            tail: Vec::new(),
            returns: 0,
            is_padded: false,
            decoded: String::new(),
            guessed_at: None,
        }
    }

    /// Appends a block to `out`, as far as it is valid. An empty block ends the input.
    pub fn decode(&mut self, block: &[u8], out: &mut String) -> Result<(), String> {
        let mut read = 0;
        loop {
            let rest = &block[read..];
            self.decoded.clear();
            self.decoded.reserve(3 * rest.len() + 16);
            let (result, consumed) = self.inner.decode_to_string_without_replacement(
                rest,
                &mut self.decoded,
                block.is_empty(),
            );
            read += consumed;
            self.normalise(out)?;
            match result {
                DecoderResult::InputEmpty => break,
                DecoderResult::OutputFull => {}
                DecoderResult::Malformed(length, after) if self.guessing => {
                    let seen = self.tail.iter().chain(&block[..read]).rev();
                    let mut bytes: Vec<u8> = seen
                        .skip(after.into())
                        .take(length.into())
                        .copied()
                        .collect();
                    bytes.reverse();
                    self.decoded.clear();
                    self.decoded += &WINDOWS_1252.decode_without_bom_handling(&bytes).0;
                    self.normalise(out)?;
                    self.guessed_at.get_or_insert(out.len());
                }
                DecoderResult::Malformed(..) => {
                    return Err(format!(
                        "the text is not valid {}; name its encoding with --encoding",
                        self.inner.encoding().name()
                    ));
                }
            }
        }
        if block.is_empty() {
            out.extend(std::iter::repeat_n('\n', self.returns));
        }
        self.tail.drain(..self.tail.len().saturating_sub(4));
        self.tail.extend(&block[block.len().saturating_sub(4)..]);
        Ok(())
    }

    /// Unifies line ends, and drops the marks that joined files and DOS editors leave.
    fn normalise(&mut self, out: &mut String) -> Result<(), String> {
        let bytes = self.decoded.as_bytes();
        if self.returns == 0
            && !self.is_padded
            && memchr::memchr3(b'\r', 0x1A, 0xEF, bytes).is_none()
            && !bytes.contains(&0)
        {
            out.push_str(&self.decoded);
            return Ok(());
        }
        for c in self.decoded.chars() {
            match c {
                '\r' => self.returns += 1,
                '\u{FEFF}' | '\u{1A}' => {}
                '\0' => self.is_padded = true,
                '\n' if self.is_padded => {}
                _ if self.is_padded => {
                    return Err("a zero byte: the file is damaged, or is not text".into());
                }
                _ => {
                    // Converting a file to CRLF twice gives `\r\r\n`, which is still one line end.
                    if c != '\n' {
                        out.extend(std::iter::repeat_n('\n', self.returns));
                    }
                    self.returns = 0;
                    out.push(c);
                }
            }
        }
        Ok(())
    }
}

/// Every format is mostly ASCII, so in UTF-16 most units have one zero byte.
fn unmarked_utf16(head: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let mostly_zero = |zero: usize| {
        let ascii = |unit: &&[u8]| unit[zero] == 0 && unit[1 - zero] != 0;
        head.chunks_exact(2).filter(ascii).count() > head.len() / 4
    };
    let mut orders = [(1, UTF_16LE), (0, UTF_16BE)].into_iter();
    orders.find_map(|(zero, encoding)| mostly_zero(zero).then_some(encoding))
}

/// The code page that an XML declaration names. Editors leave a stale `UTF-8` or `UTF-16` there
/// when they save in another encoding, so those two are left to detection.
fn declared(head: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let head = String::from_utf8_lossy(head);
    let (declaration, _) = head.trim_start().strip_prefix("<?xml")?.split_once("?>")?;
    let name = declaration
        .split_once("encoding")?
        .1
        .split(['"', '\''])
        .nth(1)?;
    encoding_rs::Encoding::for_label_no_replacement(name.as_bytes())
        .filter(|encoding| encoding.output_encoding() != UTF_8)
}
