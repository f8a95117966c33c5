//! Whatever stops a save, the old file or the new one is whole. The saving is done by a child
//! process, which is this program again.

use std::io::{BufRead, BufReader};
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};
use std::time::Duration;
use std::{env, fs};

use dsw::{Db, Error};
use fastrand::Rng;

use crate::folder::Folder;
use crate::format::samples;

/// The child's part. With `DSW_ROOM` it saves once, and otherwise until it is killed.
fn save_if_child() {
    let Ok(path) = env::var("DSW_SAVE_TO") else { return };
    let [old, new] = samples().map(|(_, network)| network.build(&mut Rng::with_seed(0)));
    let Ok(bytes) = env::var("DSW_ROOM") else {
        println!("\nsaving");
        // It has an end only so that it cannot outlive a parent that failed.
        return [new, old].iter().cycle().take(100_000).for_each(|db| db.save(&path).unwrap());
    };
    let limit = |bytes| libc::rlimit { rlim_cur: bytes, rlim_max: bytes };
    // SAFETY: these calls only read their arguments.
    unsafe {
        assert_eq!(libc::setrlimit(libc::RLIMIT_CORE, &limit(0)), 0);
        assert_eq!(libc::setrlimit(libc::RLIMIT_FSIZE, &limit(bytes.parse().unwrap())), 0);
        libc::signal(
            libc::SIGXFSZ,
            if env::var("DSW_FATAL").is_ok() { libc::SIG_DFL } else { libc::SIG_IGN },
        );
    }
    let error = new.save(path).unwrap_err();
    assert!(matches!(error, Error::Io(_)) && error.to_string().starts_with("could not write the file: "));
    std::process::exit(REFUSED);
}

/// The child's status when saving has failed as it should.
const REFUSED: i32 = 42;

/// Runs the calling test again, to save into `folder`.
fn child(folder: &Folder) -> Command {
    let mut command = Command::new(env::current_exe().unwrap());
    command.args(["--exact", "--nocapture", std::thread::current().name().unwrap()]);
    command.env("DSW_SAVE_TO", folder.graph()).stdout(Stdio::piped());
    command
}

/// A limit on the size of files stops a write at a chosen byte: with an error, as a full disk
/// does, or with a fatal signal.
#[test]
fn running_out_of_room_or_dying_at_any_byte_leaves_the_old_file() {
    save_if_child();
    let [(old, _), (new, _)] = samples();
    for room in (0..new.len()).step_by(509).chain([new.len() - 1]) {
        let folder = Folder::new();
        folder.put(old);
        let mut child = child(&folder);
        assert_eq!(child.env("DSW_ROOM", room.to_string()).output().unwrap().status.code(), Some(REFUSED));
        assert_eq!(folder.file_count(), 1);
        assert_eq!(child.env("DSW_FATAL", "1").output().unwrap().status.signal(), Some(libc::SIGXFSZ));
        assert!(fs::read(folder.graph()).unwrap() == old);
    }
}

#[test]
fn readers_and_kills_always_find_a_whole_file() {
    save_if_child();
    let (folder, files) = (Folder::new(), samples().map(|(bytes, _)| bytes));
    folder.put(files[0]);
    for pause in 0..20 {
        let mut child = child(&folder).spawn().unwrap();
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
        assert!(lines.any(|line| line.unwrap() == "saving"));
        let failure = (0..pause).find_map(|_| {
            std::thread::sleep(Duration::from_micros(300));
            Db::open(folder.graph()).err()
        });
        child.kill().unwrap();
        assert_eq!((child.wait().unwrap().signal(), failure), (Some(libc::SIGKILL), None));
        assert!(files.contains(&&fs::read(folder.graph()).unwrap()[..]));
    }
}
