//! The chunks of a PNG file, after section 5 of its specification. It does not look inside a chunk,
//! or at the order of those between `IHDR` and `IEND`.

pub struct Chunk<'a> {
    pub kind: &'a str,
    pub data: &'a [u8],
}

tmg::tmg! {
    pub grammar png for [u8] {
        /// Parses a file into its chunks, and checks their CRCs.
        pub file -> Vec<Chunk<'input>> = signature &header first:chunk rest:(!unique chunk)* end => {
            std::iter::once(first).chain(rest).collect()
        };

        #[expected("the PNG signature")]
        signature = b"\x89PNG\r\n\x1A\n";
        #[expected("an IHDR chunk of 13 bytes")]
        header = b"\0\0\0\x0DIHDR";
        #[expected("the IEND chunk")]
        end = b"\0\0\0\0IEND\xAE\x42\x60\x82";
        // The chunks that may only come first or last.
        unique = .{4} ("IHDR" / "IEND");

        chunk -> Chunk<'input> = length:length ^ kind:letter{4} data:.{ length } crc:be_u32 => {
            let name = std::str::from_utf8(kind)?;
            if crc32(kind.iter().chain(data)) != crc {
                return Err(format!("the {name} chunk is damaged: its CRC is wrong").into());
            }
            Chunk { kind: name, data }
        };

        #[expected("a letter of a chunk's type")]
        letter = ['a'..='z' | 'A'..='Z'];

        #[pure]
        #[expected("a length below 2³¹")]
        length -> u32 = &[0..=0x7F] be_u32;
        #[pure]
        be_u32 -> u32 = bytes:.{4} => { u32::from_be_bytes(bytes.try_into()?) };
    }
}

fn crc32<'a>(bytes: impl Iterator<Item = &'a u8>) -> u32 {
    let divide = |crc: u32, _| (crc >> 1) ^ if crc & 1 == 1 { 0xEDB8_8320 } else { 0 };
    !bytes.fold(!0, |crc, &byte| (0..8).fold(crc ^ u32::from(byte), divide))
}
