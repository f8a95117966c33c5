//! A long search shows its work on a terminal.

use std::fs::File;
use std::io::Read;
use std::os::fd::FromRawFd;
use std::ptr::null_mut;

use crate::run::{command, start};
use crate::scratch::assert_holds;

/// What the terminal shows up to the first count of work. The search would never end, and is killed.
fn first_bar(flags: &str) -> String {
    let (mut screen, mut line) = (0, 0);
    // SAFETY: the first two pointers are to live integers, and the others may be null.
    assert_eq!(unsafe { libc::openpty(&mut screen, &mut line, null_mut(), null_mut(), null_mut()) }, 0);
    // SAFETY: both descriptors were just opened, and nothing else owns them.
    let (mut screen, line) = unsafe { (File::from_raw_fd(screen), File::from_raw_fd(line)) };
    let complete: String = (0..400).map(|edge| format!("{} {}\n", edge / 20, edge % 20)).collect();
    let arguments = format!("count - .{{1,19}} --mode acyclic --all {flags}");
    let mut child = start(command(arguments.split_whitespace()).env("TERM", "xterm").stderr(line), complete);
    let (mut shown, mut buffer) = (String::new(), [0; 4096]);
    while !shown.contains("units of work")
        && let Ok(count @ 1..) = screen.read(&mut buffer)
    {
        shown += &String::from_utf8_lossy(&buffer[..count]);
    }
    child.kill().unwrap();
    child.wait().unwrap();
    shown
}

#[test]
fn one_source_shows_its_work() {
    assert_holds(&first_bar("--from 0"), &["searching", "units of work"]);
}

#[test]
fn many_sources_show_how_many_are_done() {
    for threads in ["1", "2"] {
        assert_holds(&first_bar(&format!("--threads {threads}")), &["0/20 sources", "units of work"]);
    }
}
