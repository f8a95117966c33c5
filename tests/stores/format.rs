//! Version 1 of the file format is frozen. The files beside this one were written once, and must
//! never be written again.

use dsw::Db;
use fastrand::Rng;

use crate::folder::Folder;
use crate::network::Network;
use crate::oracle::seeds::for_cases;
use crate::ordeal::{HEADER_BYTES, SECTIONS, entry_at, read};

/// Six vertices, with a hub in each kind of row, and something in every section.
fn sample(ids: [u64; 6]) -> Network {
    let mut network = Network { cost_decimals: 2, metadata: b"a sample".to_vec(), ..Network::default() };
    let label_sets: [&[&str]; 5] = [&["a"], &["b"], &["a", "b"], &[], &["c"]];
    for number in 0..140_u64 {
        let (id, index) = (number * number, number as usize);
        let (source, target) =
            if number < 128 { (index % 2 * 2, index % 2 * 2 + 1) } else { (index % 5, index % 3) };
        let cost = if number == 139 { 1 << 40 } else { number % 7 * 50 + 1 };
        network.graph.add(id, ids[source], ids[target], label_sets[index % 5], cost);
        network.undirected.extend((number % 2 == 1).then_some(id));
    }
    network.graph.vertices.extend(ids);
    network.labels.extend(["a", "b", "c", "Hub"].map(String::from));
    network.vertex_labels.extend([(ids[0], vec!["Hub".into()]), (ids[2], vec!["Hub".into(), "c".into()])]);
    let towns = ["Zürich", "Oslo", "", "Santiago de Compostela", "Kingston"];
    network.vertex_names.extend(ids.into_iter().zip(towns.map(String::from)));
    network.edge_names.extend([(1, "north"), (9, "east"), (16, "west")].map(|(id, name)| (id, name.into())));
    network
}

/// Each uses every section. One finds its vertices with a bitmap, and the other with a hash table.
pub fn samples() -> [(&'static [u8], Network); 2] {
    [
        (include_bytes!("version-1-dense.dsw"), sample([10, 11, 13, 14, 15, 19])),
        (include_bytes!("version-1-sparse.dsw"), sample([u64::MAX, 0, 1 << 32, 77, 1 << 63, 100_000])),
    ]
}

#[test]
fn the_samples_open_whole_and_are_still_what_is_written() {
    for (bytes, network) in samples() {
        let folder = Folder::new();
        let db = Db::open(folder.put(bytes)).unwrap();
        network.assert_held_by(&db);
        for_cases(40, |rng| network.question(rng), |question, _| network.assert_answered_by(&db, question));
        assert!(folder.save(&network.build(&mut Rng::with_seed(0))) == bytes);
    }
}

/// The values of each section, read as docs/file-format.md says and with none of the library.
fn sections(file: &[u8]) -> Vec<Vec<u64>> {
    assert_eq!((&file[..8], read::<4>(file, 8)), (&b"\x89DSW\r\n\x1a\n"[..], 1));
    assert_eq!(read::<4>(file, 12), crc32(&file[16..HEADER_BYTES]));
    assert_eq!([16, 24].map(|at| read::<8>(file, at) as usize), [file.len(), SECTIONS]);
    let mut end = HEADER_BYTES;
    let section = |entry| {
        let (width, checksum) = (read::<4>(file, entry) as usize, read::<4>(file, entry + 4));
        let [count, start, step] = [8, 16, 24].map(|at| read::<8>(file, entry + at));
        if width == 0 {
            return (0..count).map(|index| start.wrapping_add(index.wrapping_mul(step))).collect();
        }
        let padded = &file[end..][..(count as usize * width).next_multiple_of(64)];
        assert_eq!((start, step, checksum), (end as u64, 0, crc32(padded)));
        end += padded.len();
        padded.chunks(width).take(count as usize).map(little_endian).collect()
    };
    (0..SECTIONS).map(entry_at).map(section).collect()
}

fn little_endian(bytes: &[u8]) -> u64 {
    bytes.iter().zip(0..).map(|(&byte, place)| u64::from(byte) << (8 * place)).sum()
}

fn crc32(bytes: &[u8]) -> u64 {
    let shift = |crc: u32, _| crc >> 1 ^ (0xedb8_8320 * (crc & 1));
    (!bytes.iter().fold(!0, |crc, &byte| (0..8).fold(crc ^ u32::from(byte), shift))).into()
}

fn mix(value: u64) -> u64 {
    let product = u128::from(value ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15;
    ((product >> 64) as u64 ^ product as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

fn hash_text(text: &[u8]) -> u64 {
    let padded = [text, &[0]].concat();
    padded.chunks(8).fold(mix(text.len() as u64), |hash, word| mix(hash ^ little_endian(word)))
}

fn table(hashes: Vec<u64>) -> Vec<u64> {
    let mut slots = vec![0xffff_ffff; 2 * hashes.len()];
    for (hash, index) in hashes.into_iter().zip(0..) {
        let home = ((u128::from(hash) * slots.len() as u128) >> 64) as usize;
        let vacant =
            (home..).map(|slot| slot % slots.len()).find(|&slot| slots[slot] == 0xffff_ffff).unwrap();
        slots[vacant] = index;
    }
    slots
}

#[test]
fn the_samples_are_as_the_manual_says() {
    for ((bytes, network), is_dense) in samples().into_iter().zip([true, false]) {
        let sections = sections(bytes);
        assert!(sections.iter().all(|values| !values.is_empty()));
        let (edge_ids, vertex_ids) = (&sections[3], &sections[5]);
        assert_eq!(sections[..2], [[6], [2]]);
        let lookup = if is_dense {
            vec![0b0011_1011, 0b10]
        } else {
            table(vertex_ids.iter().map(|&id| mix(id)).collect())
        };
        assert_eq!(sections[6], lookup);

        let [labels, vertex_names, edge_names] = [10, 14, 18].map(|first| {
            let text = Vec::from_iter(sections[first + 2].iter().map(|&byte| byte as u8));
            let names = sections[first + 1].windows(2).map(|ends| &text[ends[0] as usize..ends[1] as usize]);
            assert_eq!(sections[first + 3], table(names.clone().map(hash_text).collect()));
            let names = names.map(|name| String::from_utf8(name.into()).unwrap());
            std::collections::BTreeMap::from_iter(sections[first].iter().copied().zip(names))
        });
        assert_eq!((vertex_names, edge_names), (network.vertex_names, network.edge_names));

        let labels_of = |class: u64| {
            let set = class.checked_sub(1 << 31).map(|set| &sections[8][set as usize..]);
            let numbers =
                set.map_or(vec![class], |ends| sections[9][ends[0] as usize..ends[1] as usize].into());
            Vec::from_iter(numbers.iter().map(|number| labels[number].clone()))
        };
        let mut entries = 0;
        for first in [22, 29, 36] {
            let [offsets, neighbours, numbers, classes, costs] =
                [0, 1, 2, 3, 4].map(|at| &sections[first + at]);
            for (row, &near) in offsets.windows(2).zip(vertex_ids) {
                for at in row[0] as usize..row[1] as usize {
                    let (far, edge) =
                        (vertex_ids[neighbours[at] as usize], &network.graph.edges[numbers[at] as usize]);
                    let is_turned = first == 29 || (first == 36 && near != edge.source);
                    assert_eq!((edge.source, edge.target), if is_turned { (far, near) } else { (near, far) });
                    assert_eq!((edge_ids[numbers[at] as usize], costs[at]), (edge.id, edge.cost));
                    assert_eq!(labels_of(classes[at]), edge.labels);
                    assert_eq!(network.undirected.contains(&edge.id), first == 36);
                    entries += 1;
                }
            }
        }
        let loops = network.graph.edges.iter().filter(|edge| edge.source == edge.target);
        assert_eq!(entries, 2 * 140 - loops.filter(|edge| network.undirected.contains(&edge.id)).count());
    }
}
