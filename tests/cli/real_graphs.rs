//! Published graphs load with no flags.

use std::collections::HashSet;
use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::PathBuf;

use crate::run::skip;
use crate::scratch::dsw_in;

#[test]
fn sizes_match_a_plain_reading() {
    let folder = std::env::var_os("DSW_DATA_DIR").map(|folder| PathBuf::from(folder).join("graphs"));
    let Some(folder) = folder.filter(|folder| folder.is_dir()) else {
        return skip(
            "the test of real graphs needs DSW_DATA_DIR, with the benchmark's graphs in its folder graphs",
        );
    };
    for (name, has_header) in
        [("fb15k237.csv.gz", true), ("road-ny.csv.gz", true), ("slashdot.txt.gz", false)]
    {
        let text = BufReader::new(flate2::read::GzDecoder::new(File::open(folder.join(name)).unwrap()));
        let (mut vertices, mut edges, mut labels) = (HashSet::<u32>::new(), 0, HashSet::new());
        for line in text.lines().skip(has_header.into()).map(Result::unwrap) {
            let fields: Vec<&str> = line.split([',', ' ']).collect();
            vertices.extend(fields[..2].iter().map(|field| field.parse::<u32>().unwrap()));
            labels.extend(fields.get(2).map(|&label| label.to_owned()));
            edges += 1;
        }
        let sizes = format!("{}/{edges}/{}", vertices.len(), labels.len());
        assert_eq!(dsw_in(&folder, &format!("info {name}"), "").sizes(), sizes, "{name}");
    }
}
