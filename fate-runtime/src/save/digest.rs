//! Checksums and fingerprints. Saves hold them, so none of these functions may ever change.

use super::wire::{Parsed, Wire, require};

/// The CRC-32 of zlib and PNG, eight bytes at a time.
pub fn crc32(bytes: &[u8]) -> u32 {
    static TABLES: [[u32; 256]; 8] = {
        let mut tables = [[0; 256]; 8];
        let mut byte = 0;
        while byte < 256 {
            let (mut crc, mut bit) = (byte as u32, 0);
            while bit < 64 {
                crc = (crc >> 1) ^ ((crc & 1) * 0xEDB8_8320);
                tables[bit / 8][byte] = crc;
                bit += 1;
            }
            byte += 1;
        }
        tables
    };
    let (words, rest) = bytes.as_chunks();
    let crc = words.iter().fold(!0, |crc: u32, word| {
        let word = (u64::from_le_bytes(*word) ^ u64::from(crc)).to_le_bytes();
        (0..8).fold(0, |crc, index| crc ^ TABLES[7 - index][usize::from(word[index])])
    });
    !rest.iter().fold(crc, |crc, byte| (crc >> 8) ^ TABLES[0][usize::from(crc as u8 ^ byte)])
}

/// An incremental hash.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Digest(u64);

impl Digest {
    pub fn number(&mut self, number: u64) -> &mut Self {
        let mixed = (self.0 ^ number).wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (mixed ^ (mixed >> 32)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        self.0 = (mixed ^ (mixed >> 29)).wrapping_mul(0x94D0_49BB_1331_11EB).rotate_left(31);
        self
    }

    pub fn bytes(&mut self, bytes: &[u8]) -> &mut Self {
        let (words, rest) = bytes.as_chunks();
        for word in words {
            self.number(u64::from_le_bytes(*word));
        }
        let last = rest.iter().fold(0, |last, byte| last << 8 | u64::from(*byte));
        self.number(last << 8 | rest.len() as u64)
    }

    pub fn name(&mut self, name: &str) -> &mut Self {
        self.bytes(name.as_bytes())
    }

    pub fn long(&self) -> u64 {
        self.0
    }

    /// Zero if and only if nothing has been hashed.
    pub fn short(&self) -> u32 {
        if self.0 == 0 { 0 } else { (self.0 as u32).max(1) }
    }
}

/// The longest words of some prose, each as a hash of 16 bits: enough to tell a paragraph that
/// was retouched from another paragraph.
#[derive(Clone, Copy, Debug, Default)]
pub struct Words {
    /// Each has a word's length in its high bits and its hash in the low ones. They are in
    /// descending order, and unused ones are zero.
    ranks: [u64; Self::KEPT],
}

impl Words {
    pub(super) const KEPT: usize = 6;

    /// Case and punctuation do not count. In scripts without spaces, each character is a word.
    pub fn add(&mut self, prose: &str) {
        const SEED: u32 = 0x811C_9DC5;
        let (mut hash, mut length) = (SEED, 0);
        for letter in prose.chars() {
            let code = match letter {
                'a'..='z' | '0'..='9' => letter as u32,
                'A'..='Z' => letter as u32 + 32,
                '\0'..='\u{BF}' | '\u{2000}'..='\u{206F}' | '\u{3000}'..='\u{303F}' => 0,
                _ => letter.to_lowercase().next().map_or(0, u32::from),
            };
            if code != 0 {
                hash = (hash ^ code).wrapping_mul(0x0100_0193);
                length += 1;
            }
            if length > 0 && (code == 0 || code >= 0x2E80) {
                self.keep(length, hash);
                (hash, length) = (SEED, 0);
            }
        }
        if length > 0 {
            self.keep(length, hash);
        }
    }

    fn keep(&mut self, length: u64, hash: u32) {
        let rank = length << 32 | u64::from(hash.wrapping_mul(0x9E37_79B1).rotate_left(16));
        if rank > self.ranks[Self::KEPT - 1] && !self.ranks.contains(&rank) {
            let mut place = Self::KEPT - 1;
            while place > 0 && self.ranks[place - 1] < rank {
                self.ranks[place] = self.ranks[place - 1];
                place -= 1;
            }
            self.ranks[place] = rank;
        }
    }

    pub(super) fn hashes(&self) -> impl Iterator<Item = u16> {
        self.ranks.into_iter().take_while(|rank| *rank != 0).map(|rank| rank as u16)
    }
}

impl<'a> Wire<'a> for Words {
    fn write(&self, out: &mut Vec<u8>) {
        self.hashes().count().write(out);
        self.hashes().for_each(|hash| hash.to_le_bytes().write(out));
    }

    fn read(input: &mut &'a [u8]) -> Parsed<Self> {
        let (count, mut words) = (usize::read(input)?, Self::default());
        require(count <= Self::KEPT, "a fingerprint has too many words")?;
        for rank in &mut words.ranks[..count] {
            *rank = 1 << 32 | u64::from(u16::from_le_bytes(Wire::read(input)?));
        }
        Ok(words)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn hashes(prose: &str) -> Vec<u16> {
        let mut words = Words::default();
        words.add(prose);
        words.hashes().collect()
    }

    #[test]
    fn the_checksum_is_the_standard_one() {
        assert_eq!(crc32(b""), 0);
        assert_eq!(crc32(b"123456789"), 0xCBF4_3926);
        assert_eq!(crc32(b"The quick brown fox jumps over the lazy dog"), 0x414F_A339);
    }

    #[test]
    fn words_ignore_case_punctuation_and_order() {
        assert_eq!(hashes("Élan, “north” — go!"), hashes("go NORTH élan"));
        assert_ne!(hashes("go north"), hashes("go south"));
        assert_eq!(hashes("北へ行く。").len(), 4);
        assert_eq!(hashes("a bb ccc dddd e ff ggg hhhh i jj").len(), 6);
    }
}
