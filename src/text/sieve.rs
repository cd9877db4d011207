//! Finds the few bytes of a text that need a closer look, by testing a block of them at a time.

const BLOCK: usize = u64::BITS as usize;

/// A byte with its neighbours: the one before it, itself, and the two after it. Beyond the ends of
/// the text there are spaces.
pub(crate) type Window = [u8; 4];

/// `is_wanted` should use `&` and `|`, and no branches or tables, so that the compiler can turn it
/// into vector instructions.
pub(crate) struct Sieve<'a, F> {
    bytes: &'a [u8],
    is_wanted: F,
    /// Where the block that was tested last starts, and a bit for each wanted byte in it.
    tested: (usize, u64),
}

impl<'a, F: Fn(Window) -> bool> Sieve<'a, F> {
    pub(crate) fn new(text: &'a str, is_wanted: F) -> Self {
        Self { bytes: text.as_bytes(), is_wanted, tested: (usize::MAX, 0) }
    }

    /// The offset of the first wanted byte at or after `from`.
    #[inline]
    pub(crate) fn next_from(&mut self, from: usize) -> Option<usize> {
        let mut start = from - from % BLOCK;
        if self.tested.0 != start {
            self.tested = (start, self.test(start));
        }
        let mut flags = self.tested.1 & u64::MAX << (from % BLOCK);
        while flags == 0 && start < self.bytes.len() {
            start += BLOCK;
            flags = self.test(start);
            self.tested = (start, flags);
        }
        Some(start + flags.trailing_zeros() as usize).filter(|&at| at < self.bytes.len())
    }

    #[inline(never)]
    fn test(&self, start: usize) -> u64 {
        let padded;
        let block = match self.bytes.get(start.wrapping_sub(1)..).and_then(<[u8]>::first_chunk) {
            Some(block) => block,
            None => {
                padded = padded_block(self.bytes, start);
                &padded
            }
        };
        let (mut flags, mut at) = ([0; BLOCK], 0);
        while at < BLOCK {
            let window = [block[at], block[at + 1], block[at + 2], block[at + 3]];
            flags[at] = (self.is_wanted)(window) as u8;
            at += 1;
        }
        // The multiplication gathers the lowest bits of eight bytes in the highest byte.
        let bits = |eight| u64::from_le_bytes(eight).wrapping_mul(0x0102_0408_1020_4080) >> 56;
        flags.as_chunks().0.iter().rfold(0, |all, &eight| all << 8 | bits(eight))
    }
}

/// The block at `start` with its neighbours, where the text is too short to supply them all.
fn padded_block(bytes: &[u8], start: usize) -> [u8; BLOCK + 3] {
    let mut block = [b' '; BLOCK + 3];
    let known = bytes.get(start.saturating_sub(1)..).unwrap_or_default();
    let places = &mut block[usize::from(start == 0)..];
    let length = known.len().min(places.len());
    places[..length].copy_from_slice(&known[..length]);
    block
}

/// Whether `byte` is from `first` to `last`, without a branch.
#[inline(always)]
pub(crate) fn is_in(byte: u8, first: u8, last: u8) -> bool {
    byte.wrapping_sub(first) <= last - first
}

#[cfg(test)]
mod tests {
    use super::*;

    proptest::proptest! {
        #[test]
        fn finds_what_a_test_of_each_byte_finds(text in "[abc é]{0,200}", step in 1..80usize) {
            let is_wanted = |[before, byte, _, far]: Window| before == b' ' && byte != far;
            let byte = |at: usize| text.as_bytes().get(at).copied().unwrap_or(b' ');
            let window = |at: usize| [at.wrapping_sub(1), at, at + 1, at + 2].map(byte);
            let mut sieve = Sieve::new(&text, is_wanted);
            for from in (0..=text.len()).step_by(step) {
                let expected = (from..text.len()).find(|&at| is_wanted(window(at)));
                proptest::prop_assert_eq!(sieve.next_from(from), expected);
            }
        }
    }
}
