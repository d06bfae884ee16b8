//! Numbers in as few bytes or bits as they need, least significant first.

use alloc::vec::Vec;

/// Appends an unsigned LEB128 number.
pub(super) fn put_varint(out: &mut Vec<u8>, mut value: usize) {
    while value >= 0x80 {
        out.push(value as u8 | 0x80);
        value >>= 7;
    }
    out.push(value as u8);
}

/// Takes an unsigned LEB128 number of up to 32 bits off the front of `bytes`.
#[inline]
pub(super) fn take_varint(bytes: &mut &[u8]) -> Option<usize> {
    let mut value = 0_u64;
    for shift in [0, 7, 14, 21, 28] {
        let byte = *bytes.split_off_first()?;
        value |= u64::from(byte & 0x7f) << shift;
        if byte < 0x80 {
            return u32::try_from(value).ok().map(|value| value as usize);
        }
    }
    None
}

/// The bits that hold every number up to `largest`, and at least one.
#[inline]
pub(super) fn width_of(largest: usize) -> u32 {
    (largest | 1).ilog2() + 1
}

/// Appends fields of 1 to 32 bits.
pub(super) struct BitWriter<'a> {
    out: &'a mut Vec<u8>,
    held: u64,
    count: u32,
}

impl<'a> BitWriter<'a> {
    pub(super) fn new(out: &'a mut Vec<u8>) -> Self {
        Self {
            out,
            held: 0,
            count: 0,
        }
    }

    #[inline]
    pub(super) fn put(&mut self, value: usize, width: u32) {
        self.held |= (value as u64) << self.count;
        self.count += width;
        if self.count >= 32 {
            self.out
                .extend_from_slice(&(self.held as u32).to_le_bytes());
            self.held >>= 32;
            self.count -= 32;
        }
    }

    /// Fills the last byte with zeros.
    pub(super) fn finish(self) {
        self.out
            .extend_from_slice(&self.held.to_le_bytes()[..self.count.div_ceil(8) as usize]);
    }
}

/// Takes fields of 1 to 32 bits. Past the end, all bits are zero.
pub(super) struct BitReader<'a> {
    bytes: &'a [u8],
    position: u64,
}

impl<'a> BitReader<'a> {
    pub(super) fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, position: 0 }
    }

    #[inline]
    pub(super) fn take(&mut self, width: u32) -> usize {
        let start = (self.position / 8) as usize;
        let window = match self.bytes.get(start..).and_then(<[u8]>::first_chunk) {
            Some(window) => u64::from_le_bytes(*window),
            None => short_window(self.bytes, start),
        };
        let field = (window >> (self.position % 8)) & ((1 << width) - 1);
        self.position += u64::from(width);
        field as usize
    }
}

#[cold]
fn short_window(bytes: &[u8], start: usize) -> u64 {
    let rest = bytes.iter().skip(start);
    rest.rfold(0, |window, &byte| window << 8 | u64::from(byte))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fields_of_every_width_come_back() {
        let mut rng = fastrand::Rng::with_seed(1);
        for count in 0..200 {
            let widths: Vec<_> = (0..count).map(|_| rng.u32(1..=32)).collect();
            let values: Vec<_> = widths
                .iter()
                .map(|width| rng.u64(..1 << width) as usize)
                .collect();
            let mut bytes = Vec::new();
            let mut writer = BitWriter::new(&mut bytes);
            values
                .iter()
                .zip(&widths)
                .for_each(|(&value, &width)| writer.put(value, width));
            writer.finish();
            assert_eq!(bytes.len() as u32, widths.iter().sum::<u32>().div_ceil(8));
            let mut reader = BitReader::new(&bytes);
            assert!(widths.iter().map(|&width| reader.take(width)).eq(values));
        }
    }

    #[test]
    fn varints_come_back_and_overlong_ones_are_refused() {
        for value in [0, 127, 128, 16_383, 16_384, u32::MAX as usize] {
            let mut bytes = Vec::new();
            put_varint(&mut bytes, value);
            assert_eq!(take_varint(&mut &bytes[..]), Some(value));
            assert_eq!(take_varint(&mut &bytes[..bytes.len() - 1]), None);
        }
        assert_eq!(take_varint(&mut &[0xff, 0xff, 0xff, 0xff, 0x1f][..]), None);
    }
}
