//! Single symbols and literals of the input. Text is valid UTF-8, and positions in it lie between
//! characters; nothing here panics even if they do not.

use tmg_tables::Alphabet;

/// The recognizer that skips blanks in a block that has no `skip` rule. It matches nothing.
#[inline(always)]
pub fn stay<R>(_run: &mut R, _input: &[u8], at: usize) -> crate::base::outcome::Outcome {
    Ok(at)
}

/// The byte at `at`. Generated code calls this and the next two, and not `input.get(at)`, because
/// rustc checks a call that is not generic in half the time.
#[inline]
#[must_use]
pub fn peek(input: &[u8], at: usize) -> Option<u8> {
    input.get(at).copied()
}

/// Whether `byte` stands at `at`.
#[inline]
#[must_use]
pub fn is_byte(input: &[u8], at: usize, byte: u8) -> bool {
    input.get(at) == Some(&byte)
}

/// Whether the input ends at `at`.
#[inline]
#[must_use]
pub fn is_end(input: &[u8], at: usize) -> bool {
    at >= input.len()
}

/// Whether there is a `next` byte, and it lies in one of the inclusive `ranges`.
#[cfg_attr(not(debug_assertions), inline(always))]
#[must_use]
pub fn is_among(next: Option<u8>, ranges: &[(u8, u8)]) -> bool {
    next.is_some_and(|byte| ranges.iter().any(|&(low, high)| (low..=high).contains(&byte)))
}

/// Whether `literal` stands at `at`.
#[inline]
#[must_use]
pub fn starts_with<const N: usize>(input: &[u8], at: usize, literal: &[u8; N]) -> bool {
    input.get(at..at.wrapping_add(N)) == Some(literal)
}

/// The end of the character at `at`.
#[inline]
#[must_use]
pub fn after_char(input: &[u8], at: usize) -> usize {
    match input.get(at) {
        Some(&lead @ 0x80..) => at + lead.leading_ones() as usize,
        _ => at + 1,
    }
}

/// The end of the character at `at`, if it is in `class`. The caller has already tested the first
/// byte, so an ASCII character is known to be in it.
#[inline]
#[must_use]
pub fn ascii_or_char_in(input: &[u8], at: usize, class: &[u32]) -> Option<usize> {
    if input.get(at)?.is_ascii() { Some(at + 1) } else { char_in(input, at, class) }
}

/// The end of the character at `at`, if it is in `class`. See [`contains`] for the format.
pub(crate) fn char_in(input: &[u8], at: usize, class: &[u32]) -> Option<usize> {
    let (code, end) = Alphabet::Text.symbol_at(input, at)?;
    contains(class, code).then_some(end)
}

/// Whether `symbol` is in `class`, which is the ascending list of the codes at which membership
/// flips. So `[48, 58]` is the digits, and `[0, 48, 58]` is everything else.
#[inline]
pub(crate) fn contains(class: &[u32], symbol: u32) -> bool {
    class.partition_point(|&flip| flip <= symbol) % 2 == 1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_width_decodes_to_its_own_code() {
        for c in ['\0', '\x7F', '\u{80}', 'é', '\u{7FF}', '\u{800}', '\u{FFFF}', '😀', char::MAX]
        {
            let mut buffer = [0; 4];
            let bytes = c.encode_utf8(&mut buffer).as_bytes();
            let code = c as u32;
            assert_eq!(char_in(bytes, 0, &[code, code + 1]), Some(bytes.len()));
            assert_eq!(char_in(bytes, 0, &[0, code, code + 1]), None);
            assert_eq!(char_in(bytes, bytes.len(), &[0]), None);
        }
    }
}
