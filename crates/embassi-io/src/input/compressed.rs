//! gzip, bzip2, xz and Zstandard, under one limit on expansion.

use std::io::{self, BufRead, BufReader, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use flate2::bufread::GzDecoder;

use super::disk::Stream;
use crate::Result;
use crate::context::{Context, Topic};
use crate::error::{Origin, WHOLE_FILE};
use crate::limits::{EXPANSION_ALLOWANCE, EXPANSION_RATIO};

const BUFFER_BYTES: usize = 32 << 10;

type Input = BufReader<Counted>;

#[derive(Clone, Copy)]
pub enum Compression {
    Gzip,
    Bzip2,
    Xz,
    Zstd,
}

impl Compression {
    pub fn of(head: &[u8]) -> Option<Self> {
        Some(match head {
            [0x1F, 0x8B, ..] => Self::Gzip,
            [b'B', b'Z', b'h', _, b'1', b'A', b'Y', ..] | [b'B', b'Z', b'h', _, 0x17, b'r', ..] => {
                Self::Bzip2
            }
            [0xFD, b'7', b'z', b'X', b'Z', ..] => Self::Xz,
            [0x28, 0xB5, 0x2F, 0xFD, ..] | [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..] => Self::Zstd,
            _ => return None,
        })
    }

    pub fn expand(self, stream: Stream, origin: &Origin, context: &Arc<Context>) -> Result<Stream> {
        let compressed = Arc::new(AtomicU64::new(0));
        let input = BufReader::with_capacity(BUFFER_BYTES, Counted(stream, compressed.clone()));
        let decompressor: Stream = match self {
            Self::Gzip => Box::new(Gzip {
                member: Some(GzDecoder::new(input)),
                is_member_empty: true,
                origin: origin.clone(),
                context: context.clone(),
            }),
            #[cfg(feature = "bzip2")]
            Self::Bzip2 => Box::new(bzip2::bufread::MultiBzDecoder::new(input)),
            #[cfg(feature = "xz")]
            Self::Xz => {
                let kibibytes = (crate::limits::WINDOW_BYTES >> 10) as u32;
                Box::new(lzma_rust2::XzReader::new_mem_limit(input, true, kibibytes))
            }
            #[cfg(feature = "zstd")]
            Self::Zstd => Box::new(zstd::Frames::new(input)),
            #[allow(unreachable_patterns, reason = "it serves the features that are off")]
            _ => {
                let feature = ["gzip", "bzip2", "xz", "zstd"][self as usize];
                return Err(origin.feature_is_off(feature));
            }
        };
        Ok(Box::new(Expansion::new(decompressor, compressed)))
    }
}

/// The members of a gzip file, one after another.
struct Gzip {
    /// `None` at the end.
    member: Option<GzDecoder<Input>>,
    is_member_empty: bool,
    origin: Origin,
    context: Arc<Context>,
}

impl Read for Gzip {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.member {
            let length = member.read(buffer)?;
            if length > 0 || buffer.is_empty() {
                self.is_member_empty &= length == 0;
                return Ok(length);
            }
            let extra = member.header().and_then(|header| header.extra());
            let is_bgzip = extra.is_some_and(|extra| extra.starts_with(b"BC"));
            if skip_padding(member.get_mut())? {
                self.member = self
                    .member
                    .take()
                    .map(|old| GzDecoder::new(old.into_inner()));
                self.is_member_empty = true;
                continue;
            }
            self.member = None;
            // Each block is whole, so only the empty one at the end shows that none is missing.
            if is_bgzip && !self.is_member_empty {
                let text = "the bgzip file lacks its end block, so it may be cut short";
                self.context
                    .warn(Topic::Cut, || self.origin.warning(WHOLE_FILE, text));
            }
        }
        Ok(0)
    }
}

/// Passes over the zeros that fill a tape's or a disk's last block, and tells whether more follows.
fn skip_padding(input: &mut Input) -> io::Result<bool> {
    let mut is_padded = false;
    loop {
        match input.fill_buf()?.iter().position(|&byte| byte != 0) {
            Some(0) if !is_padded => return Ok(true),
            Some(_) => {
                return Err(io::Error::new(
                    io::ErrorKind::InvalidData,
                    "zeros stand between its parts",
                ));
            }
            None if input.buffer().is_empty() => return Ok(false),
            None => input.consume(input.buffer().len()),
        }
        is_padded = true;
    }
}

#[cfg(feature = "zstd")]
mod zstd {
    use std::io::{self, BufRead, Read};

    use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
    use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

    /// The frames of a file, one after another. The library stops at the first, and leaves the
    /// checksum to its caller.
    pub struct Frames<R> {
        input: R,
        decoder: FrameDecoder,
        is_in_frame: bool,
    }

    impl<R: BufRead> Frames<R> {
        pub fn new(input: R) -> Self {
            let mut decoder = FrameDecoder::new();
            decoder.set_max_window_size(crate::limits::WINDOW_BYTES);
            Self {
                input,
                decoder,
                is_in_frame: false,
            }
        }

        fn begin_frame(&mut self) -> io::Result<()> {
            match self.decoder.reset(&mut self.input) {
                Ok(()) => self.is_in_frame = true,
                Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                    length,
                    ..
                })) => {
                    let mut skipped = self.input.by_ref().take(length.into());
                    if io::copy(&mut skipped, &mut io::sink())? < length.into() {
                        return Err(io::ErrorKind::UnexpectedEof.into());
                    }
                }
                Err(error) => return Err(self.blame(&error)),
            }
            Ok(())
        }

        fn blame(&mut self, error: &FrameDecoderError) -> io::Error {
            if self.input.fill_buf().is_ok_and(<[u8]>::is_empty) {
                return io::ErrorKind::UnexpectedEof.into();
            }
            io::Error::new(io::ErrorKind::InvalidData, error.to_string())
        }
    }

    impl<R: BufRead> Read for Frames<R> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            loop {
                if !self.is_in_frame {
                    if self.input.fill_buf()?.is_empty() {
                        return Ok(0);
                    }
                    self.begin_frame()?;
                } else if self.decoder.can_collect() > 0 {
                    return self.decoder.read(buffer);
                } else if self.decoder.is_finished() {
                    let stated = self.decoder.get_checksum_from_data();
                    if stated.is_some() && stated != self.decoder.get_calculated_checksum() {
                        return Err(io::Error::new(
                            io::ErrorKind::InvalidData,
                            "its checksum is wrong",
                        ));
                    }
                    self.is_in_frame = false;
                } else {
                    let one = BlockDecodingStrategy::UptoBlocks(1);
                    let decoded = self.decoder.decode_blocks(&mut self.input, one);
                    decoded.map_err(|error| self.blame(&error))?;
                }
            }
        }
    }
}

struct Counted(Stream, Arc<AtomicU64>);

impl Read for Counted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.0.read(buffer)?;
        self.1.fetch_add(read as u64, Ordering::Relaxed);
        Ok(read)
    }
}

/// A decompressor that fails once its output is out of all proportion to its input.
pub struct Expansion<R> {
    decompressor: R,
    compressed: Arc<AtomicU64>,
    expanded: u64,
}

impl<R: Read> Expansion<R> {
    pub fn new(decompressor: R, compressed: Arc<AtomicU64>) -> Self {
        Self {
            decompressor,
            compressed,
            expanded: 0,
        }
    }

    /// Counts what the same compressed bytes have given before.
    pub fn after(self, expanded: u64) -> Self {
        Self { expanded, ..self }
    }
}

impl<R: Read> Read for Expansion<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.decompressor.read(buffer)?;
        self.expanded += read as u64;
        let compressed = self.compressed.load(Ordering::Relaxed);
        if self.expanded > EXPANSION_ALLOWANCE + EXPANSION_RATIO * compressed {
            let cause = format!(
                "past the limit on decompressed size, {EXPANSION_RATIO} times the compressed \
                 size; unpack the file first if you trust it"
            );
            return Err(io::Error::new(io::ErrorKind::FileTooLarge, cause));
        }
        Ok(read)
    }
}
