//! What describes an array in text: the header of a `.npy` file, and a shape such as `-1,241,480`.

use lowent_frame::{ArrayInfo, FileShape, Options, View, describe};

pub(crate) fn check(input: &[u8]) -> Option<()> {
    npy(input).or_else(|| shape(input))
}

/// The header can be written back, and the frame of a whole file knows its array.
fn npy(file: &[u8]) -> Option<()> {
    let (info, order, elements) = ArrayInfo::from_npy(file)?;
    let (header, written_order) = info.npy_header();
    assert_eq!(ArrayInfo::from_npy(&header), Some((info.clone(), written_order, &[][..])));
    assert_eq!(order, written_order);

    let frame = round_trip(Options::new(), file).expect("any file can be compressed");
    let is_whole = info.count().map(|count| count * info.element.size()) == Some(elements.len());
    assert_eq!(describe(&frame).unwrap().array, is_whole.then_some(info));
    Some(())
}

/// Any shape either suits some bytes or is refused.
fn shape(text: &[u8]) -> Option<()> {
    let shape: FileShape = str::from_utf8(text).ok()?.parse().ok()?;
    let bytes: Vec<u8> = (0..240).collect();
    round_trip(Options::new().view(View::Bytes).file_shape(shape), &bytes).map(drop)
}

fn round_trip(options: Options, file: &[u8]) -> Option<Vec<u8>> {
    let frame = options.compress_bytes(file).ok()?;
    assert!(options.decompress_bytes(&frame).unwrap() == file, "no round trip");
    Some(frame)
}

pub(crate) fn seeds() -> Vec<Vec<u8>> {
    // With the bytes of their elements.
    let dictionaries = [
        ("{'descr': '<i2', 'fortran_order': False, 'shape': (3, 4), }\n", 24),
        ("{'descr': '|b1', 'fortran_order': False, 'shape': (), }", 1),
        (r#"{"shape": (2L, 1L,), "fortran_order": True, "descr": ">c8"}"#, 16),
        ("{'descr':'<M8[25ms]','fortran_order':False,'shape':(2,)}", 16),
        ("{'descr': '>f2', 'fortran_order': True, 'shape': (0, 7)}", 0),
        ("{'descr': '<f8', 'fortran_order': False, 'shape': (1000, 1000)}", 20),
    ];
    let mut seeds = Vec::from(["240", "-1,4", "2, 3,40", "-1,1,1,6"].map(Vec::from));
    for (dictionary, elements_len) in dictionaries {
        let len = (dictionary.len() as u32).to_le_bytes();
        for (version, len) in [(1, &len[..2]), (2, &len), (3, &len)] {
            let start = [&b"\x93NUMPY"[..], &[version, 0], len].concat();
            seeds.push([&start, dictionary.as_bytes(), &vec![1; elements_len]].concat());
        }
    }
    seeds
}
