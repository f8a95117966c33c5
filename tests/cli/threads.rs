//! `--threads` changes nothing but the time.

use crate::run::{dsw, ladder};

fn random_graph() -> String {
    let random = &mut fastrand::Rng::with_seed(7);
    let row = |_| {
        format!("{},{},{},{}\n", random.u32(..60), random.u32(..60), random.char('a'..='b'), random.u32(1..4))
    };
    "source,target,label,cost\n".to_owned() + &(0..240).map(row).collect::<String>()
}

#[test]
fn the_output_is_the_same() {
    let graph = random_graph();
    for ends in [
        "",
        "--from 9 --from 3 --from 5",
        "--to 9 --to 3 --to 5",
        "--from 9 --from 3 --to 5",
        "--from 9 --from 3 --to 5 --to 1",
    ] {
        for command in [
            "walks - a+/b",
            "walks - .* --cheapest --format jsonl",
            "walks - .+ --limit 700 --per-pair 2",
            "walks - (a|^b){1,3} --mode trail --all",
            "count - .+",
        ] {
            let run = |threads: u32| dsw(&format!("{command} {ends} --threads {threads}"), &graph).clean();
            assert!(run(1) == run(3), "{command} {ends}");
        }
    }
}

#[test]
fn large_counts_add_up() {
    // Each pair that is d steps apart has 2^d walks.
    let total: u128 = (1..=100).map(|apart| (101 - apart) << apart).sum();
    assert_eq!(dsw("count - a+ --threads 4", ladder(100)).clean(), format!("{total}\n"));
}

#[test]
fn a_limit_stops_threads_that_would_never_end() {
    assert_eq!(dsw("walks - a{50} --threads 4 --limit 3000", ladder(60)).clean().lines().count(), 3000);
}

#[test]
fn notes_and_failures_come_once_and_in_their_place() {
    let graph = "source,target,cost\na,b,1\nc,d,1\nd,d,0\ne,f,1\n";
    for command in ["walks - .+ --cheapest", "walks - ./^./^./^./^./. --from a --from e"] {
        let run = |threads: u32| format!("{:?}", dsw(&format!("{command} --threads {threads}"), graph));
        assert_eq!(run(1), run(4));
    }
}
