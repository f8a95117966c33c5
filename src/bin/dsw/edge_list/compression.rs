//! Undoes gzip and zstd.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use flate2::bufread::MultiGzDecoder;
use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

const BUFFER_BYTES: usize = 64 * 1024;

/// The plain bytes, and the name of the compression if there is one.
pub fn open<'a>(mut bytes: impl Read + 'a) -> io::Result<(Box<dyn Read + 'a>, Option<&'static str>)> {
    let mut magic = Vec::new();
    bytes.by_ref().take(4).read_to_end(&mut magic)?;
    let whole = Cursor::new(magic.clone()).chain(bytes);
    let buffered = |whole| BufReader::with_capacity(BUFFER_BYTES, whole);
    let (decoder, name): (Box<dyn Read>, _) = match magic[..] {
        [0x1f, 0x8b, ..] => (Box::new(MultiGzDecoder::new(buffered(whole))), "gzip"),
        // The second is a frame to be skipped, with which pzstd starts.
        [0x28, 0xb5, 0x2f, 0xfd] | [0x50..=0x5f, 0x2a, 0x4d, 0x18] => {
            (Box::new(Zstd { packed: buffered(whole), frame: FrameDecoder::new(), in_frame: false }), "zstd")
        }
        _ => return Ok((Box::new(whole), None)),
    };
    Ok((Box::new(Blamed { decoder, name }), Some(name)))
}

/// Says that an error arose in undoing the compression.
struct Blamed<'a> {
    decoder: Box<dyn Read + 'a>,
    name: &'static str,
}

impl Read for Blamed<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.decoder.read(buffer).map_err(|error| {
            let cause = format!("the file is compressed with {}, but is cut short or damaged", self.name);
            io::Error::new(error.kind(), format!("{cause}: {error}"))
        })
    }
}

/// ruzstd's own reader stops after one frame, and leaves the checksum unchecked.
struct Zstd<R> {
    packed: R,
    frame: FrameDecoder,
    in_frame: bool,
}

impl<R: BufRead> Zstd<R> {
    fn start_frame(&mut self) -> io::Result<()> {
        match self.frame.reset(&mut self.packed) {
            Ok(()) => self.in_frame = true,
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                length, ..
            })) => {
                if io::copy(&mut self.packed.by_ref().take(length.into()), &mut io::sink())? < length.into() {
                    return Err(io::ErrorKind::UnexpectedEof.into());
                }
            }
            Err(error) => return Err(io::Error::other(error)),
        }
        Ok(())
    }
}

impl<R: BufRead> Read for Zstd<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            if !self.in_frame {
                if self.packed.fill_buf()?.is_empty() {
                    return Ok(0);
                }
                self.start_frame()?;
            } else if self.frame.can_collect() > 0 {
                return self.frame.read(buffer);
            } else if !self.frame.is_finished() {
                let one = BlockDecodingStrategy::UptoBlocks(1);
                self.frame.decode_blocks(&mut self.packed, one).map_err(io::Error::other)?;
            } else {
                let stated = self.frame.get_checksum_from_data();
                if stated.is_some() && stated != self.frame.get_calculated_checksum() {
                    return Err(io::Error::other("the checksum does not match"));
                }
                self.in_frame = false;
            }
        }
    }
}
