//! Changes a saved graph where the input says, and makes the header's checksum fit. Opening and
//! searching it may then fail or be wrong, but must end, and read nothing outside the file.

#![no_main]

#[allow(dead_code, reason = "the seeded tests use more of it")]
#[path = "../../stores/ordeal.rs"]
mod ordeal;

use std::fs;
use std::path::PathBuf;
use std::sync::LazyLock;

use dsw::{Db, DbBuilder, Error};
use ordeal::{SECTIONS, entry_at, read, seal, survive};

static PATH: LazyLock<PathBuf> =
    LazyLock::new(|| std::env::temp_dir().join(format!("fuzz-{}.dsw", std::process::id())));

/// The samples store every section. A ring with one label is mostly sequences.
static FILES: LazyLock<[Vec<u8>; 3]> = LazyLock::new(|| {
    let mut ring = DbBuilder::new();
    let a = ring.label("a").unwrap();
    (0..12).for_each(|edge| ring.add_edge(edge, edge % 6, (edge + 1 + edge / 6) % 6, &[a]).unwrap());
    ring.finish().unwrap().save(&*PATH).unwrap();
    [
        fs::read(&*PATH).unwrap(),
        include_bytes!("../../stores/version-1-dense.dsw").into(),
        include_bytes!("../../stores/version-1-sparse.dsw").into(),
    ]
});

/// Sets one byte of a section's values, of its entry, or of the whole file.
fn change(file: &mut [u8], whole: &[u8], [section, low, high, byte]: [u8; 4]) {
    let (entry, place) = (entry_at(usize::from(section) % SECTIONS), u16::from_le_bytes([low, high]));
    let size = (read::<4>(whole, entry) * read::<8>(whole, entry + 8)) as usize;
    let (start, size) = match section {
        250.. => (0, whole.len()),
        ..170 if size > 0 => (read::<8>(whole, entry + 16) as usize, size),
        _ => (entry, 32),
    };
    file[start + usize::from(place) % size] = byte;
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let &[choice, seed, ref changes @ ..] = data else { return };
    let whole = &FILES[usize::from(choice) % FILES.len()];
    let mut file = whole.clone();
    changes.as_chunks().0.iter().for_each(|&bytes| change(&mut file, whole, bytes));
    seal(&mut file);
    fs::write(&*PATH, &file).unwrap();
    let (checked, unchecked) = (Db::open(&*PATH), Db::open_unchecked(&*PATH));
    fs::remove_file(&*PATH).unwrap();
    assert!(matches!(checked, Ok(_) | Err(Error::BadFile(_))) && (checked.is_ok() || file != *whole));
    match unchecked {
        Ok(db) => _ = survive(&db, &mut fastrand::Rng::with_seed(u16::from_le_bytes([choice, seed]).into())),
        Err(error) => assert!(matches!(error, Error::BadFile(_)) && checked.is_err(), "{error}"),
    }
});
