//! Files past a limit are refused early, within a cap on memory.

use std::io::{self, Cursor, Read};

use crate::edge_list::{self, ReadOptions};
use crate::run::dsw;

/// `start`, and then `piece` for ever. It fails the test if the reader goes on for too long.
fn endless(start: &str, piece: &str) -> impl Read {
    struct Again(Cursor<String>, usize);
    impl Read for Again {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            if self.0.position() == self.0.get_ref().len() as u64 {
                self.0.set_position(0);
            }
            let count = self.0.read(buffer)?;
            self.1 += count;
            assert!(self.1 < 48 << 20, "the reader did not stop");
            Ok(count)
        }
    }
    Cursor::new(start.to_owned()).chain(Again(Cursor::new(piece.repeat(4096)), 0))
}

#[test]
fn what_never_ends() {
    let line = "x".repeat(200) + "\n";
    let turtle = "@prefix : <http://e/> .\n:a :p ";
    for (start, piece, cause) in [
        ("source,target\n", "x", "line 2: this line is longer than the limit of 16 MiB"),
        ("source,target\na,\"", &line, "line 2: the row with the quote that opens here is longer"),
        ("", &format!("# {line}"), "the text above the first row is longer"),
        ("", "\n", "the text above the first row is longer"),
        (turtle, "[ :p\n", "brackets are nested deeper than the limit of 256"),
        (turtle, "(\n", "brackets are nested deeper"),
        (&format!("{turtle}\"\"\""), &line, "is longer than the limit"),
        ("<graphml>", "<a>", "elements are nested deeper"),
        ("<graphml><!--", &line, "is longer than the limit"),
    ] {
        let error = edge_list::read(endless(start, piece), &ReadOptions::default()).err().unwrap();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn too_many_columns() {
    for start in ["source,target", "1,2"] {
        dsw("info -", format!("{start}{}\n", ",7".repeat(10_000)))
            .refuses(&["more columns than the limit of 10000"]);
    }
}

#[test]
fn absurd_sizes_in_a_header() {
    let banner = "%%MatrixMarket matrix coordinate pattern general\n";
    for file in [
        "p sp 2000000000 1\na 1 2 1\n",
        "p sp 2000000000 2000000000\na 1 2 1\n",
        "p edge 2000000000 2000000000\ne 1 2\n",
        "p sp 99999999999999999999999 1\n",
        &format!("{banner}4000000000 4000000000 1\n1 2\n"),
        &format!("{banner}2 2 18446744073709551615\n1 2\n"),
    ] {
        dsw("info -", file).refuses(&["the header declares"]);
    }
}
