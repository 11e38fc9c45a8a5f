//! What the twins in Rust share, in place of the crates `mimalloc` and `rustc-hash`.
#![allow(dead_code)]

use std::alloc::{GlobalAlloc, Layout};
use std::hash::{BuildHasherDefault, Hasher};

/// The random numbers that a benchmark and its twins share.
pub struct Dice(pub u32);

impl Dice {
    pub fn below(&mut self, limit: i32) -> i32 {
        self.0 = self.0.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        ((self.0 >> 8) % limit as u32) as i32
    }

    pub fn pick<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.below(items.len() as i32) as usize]
    }
}

/// Work in two shares, each on a thread of its own.
pub fn both_shares(work: impl Fn(u32) -> i64 + Sync) -> i64 {
    std::thread::scope(|scope| {
        let first = scope.spawn(|| work(1));
        let second = scope.spawn(|| work(2));
        first.join().unwrap() + second.join().unwrap()
    })
}

#[link(name = "mimalloc")]
extern "C" {
    fn mi_malloc(size: usize) -> *mut u8;
    fn mi_malloc_aligned(size: usize, align: usize) -> *mut u8;
    fn mi_zalloc_aligned(size: usize, align: usize) -> *mut u8;
    fn mi_realloc_aligned(block: *mut u8, size: usize, align: usize) -> *mut u8;
    fn mi_free(block: *mut u8);
}

struct Mimalloc;

#[global_allocator]
static ALLOCATOR: Mimalloc = Mimalloc;

unsafe impl GlobalAlloc for Mimalloc {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if layout.align() <= 8 {
            return mi_malloc(layout.size());
        }
        mi_malloc_aligned(layout.size(), layout.align())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        mi_zalloc_aligned(layout.size(), layout.align())
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        mi_realloc_aligned(block, size, layout.align())
    }

    unsafe fn dealloc(&self, block: *mut u8, _: Layout) {
        mi_free(block)
    }
}

/// The standard table with one multiplication for each word, instead of SipHash.
pub type Map<K, V> = std::collections::HashMap<K, V, BuildHasherDefault<QuickHasher>>;

#[derive(Default)]
pub struct QuickHasher(u64);

fn fold(a: u64, b: u64) -> u64 {
    let product = a as u128 * b as u128;
    product as u64 ^ (product >> 64) as u64
}

impl Hasher for QuickHasher {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        let size = bytes.len();
        let word = |at: usize| u64::from_le_bytes(bytes[at..at + 8].try_into().unwrap());
        let half = |at: usize| u32::from_le_bytes(bytes[at..at + 4].try_into().unwrap()) as u64;
        let byte = |at: usize| bytes[at] as u64;
        let mut state = self.0.wrapping_add(size as u64) ^ 0x1319_8a2e_0370_7344;
        let mut at = 0;
        while size - at > 16 {
            state = fold(word(at) ^ 0x243f_6a88_85a3_08d3, word(at + 8) ^ state);
            at += 16;
        }
        let (low, high) = match size {
            0 => (0, 0),
            1..=3 => (byte(0) << 8 | byte(size / 2), byte(size - 1) << 8),
            4..=7 => (half(0), half(size - 4) << 8),
            _ => (word(size.saturating_sub(16)), word(size - 8)),
        };
        self.0 = fold(low ^ 0x243f_6a88_85a3_08d3, high ^ state);
    }

    fn write_u8(&mut self, byte: u8) {
        self.write_u64(byte as u64)
    }

    fn write_u32(&mut self, half: u32) {
        self.write_u64(half as u64)
    }

    fn write_u64(&mut self, word: u64) {
        self.0 = self.0.wrapping_add(word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    }

    // The table takes its slot from the low bits, and the good ones are high.
    fn finish(&self) -> u64 {
        self.0.rotate_left(26)
    }
}
