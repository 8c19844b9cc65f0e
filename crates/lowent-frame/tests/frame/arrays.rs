//! Arrays: every bit comes back, their axes help, and wrong claims are named.

use lowent_frame::{
    Archive, ArrayInfo, ByteOrder, Element, ElementType, ErrorKind, FileShape, IntType, Kind,
    Options, Profile, View, describe, max_array_frame_len,
};
use lowent_testkit::{Source, on_every_isa};
use std::io::Cursor;

const OPTIONS: Options = Options::new();

/// Heights that differ little from each neighbour, in rows of `width`.
fn terrain(width: usize, len: usize) -> Vec<i16> {
    let source = &mut Source::new(1);
    let mut row = Vec::from_iter((0..width).map(|_| source.below(2000) as i16));
    let next = |at: usize| {
        row[at % width] += source.below(3) as i16 - 1;
        row[at % width]
    };
    (0..len).map(next).collect()
}

fn npy_file(info: &ArrayInfo, values: &[i16]) -> Vec<u8> {
    let (mut file, order) = info.npy_header();
    let bytes = if order == ByteOrder::Big { i16::to_be_bytes } else { i16::to_le_bytes };
    file.extend(values.iter().copied().flat_map(bytes));
    file
}

#[track_caller]
fn file_size(file: &[u8]) -> f64 {
    let packed = OPTIONS.compress_bytes(file).unwrap();
    assert!(OPTIONS.decompress_bytes(&packed).unwrap() == file);
    packed.len() as f64
}

#[track_caller]
fn check<T: Element + bytemuck::NoUninit>(values: &[T], shape: &[usize]) {
    let bits = |values: &[T]| bytemuck::cast_slice::<T, u8>(values).to_vec();
    for options in [OPTIONS, OPTIONS.profile(Profile::Best)] {
        let packed = on_every_isa(|| options.compress_array(values, shape).unwrap());
        let array = OPTIONS.decompress_array::<T>(&packed).unwrap();
        assert!(bits(&array.values) == bits(values) && array.shape == shape, "{shape:?}");
        let info = ArrayInfo::new::<T>(shape);
        assert!(packed.len() <= max_array_frame_len(info.element, values.len()));
        let found = describe(&packed).unwrap();
        assert_eq!((found.kind, found.count), (Kind::Array(info.element), values.len() as u64));
        assert_eq!(found.array, Some(info));
        let mut archive = Archive::open(Cursor::new(&packed)).unwrap();
        let from = values.len() / 3;
        assert!(bits(&archive.read_array::<T>(from as u64..).unwrap()) == bits(&values[from..]));
    }
}

#[test]
fn every_type_and_shape_comes_back() {
    let shapes: [&[usize]; 8] =
        [&[], &[0], &[3, 0, 5], &[1; 32], &[700], &[40, 50], &[600, 3], &[5, 1, 20, 30]];
    for shape in shapes {
        let values = terrain(shape.last().map_or(1, |&len| len.max(1)), shape.iter().product());
        macro_rules! as_types {
            ($($number:ty),*) => {$(check(&Vec::from_iter(values.iter().map(|&value| (value - 900) as $number)), shape);)*};
        }
        as_types!(u8, i8, u16, u32, i32, u64, i64, f32, f64);
        check(&values, shape);
        check(&Vec::from_iter(values.iter().map(|&value| value > 1000)), shape);
    }
}

#[test]
fn odd_floats_keep_their_bits() {
    let odd =
        [-0.0, f64::INFINITY, f64::NEG_INFINITY, 5e-324, f64::MAX, f64::from_bits(u64::MAX - 7)];
    for step in [1.0, 0.01, -0.37, std::f64::consts::PI] {
        let mut wide =
            Vec::from_iter(terrain(50, 3000).iter().map(|&value| f64::from(value - 900) * step));
        wide.iter_mut().step_by(97).zip(odd.iter().cycle()).for_each(|(value, &odd)| *value = odd);
        let mut narrow = Vec::from_iter(wide.iter().map(|&value| value as f32));
        (narrow[1], narrow[2]) = (f32::from_bits(0x7f80_0001), f32::from_bits(1));
        check(&wide, &[60, 50]);
        check(&narrow, &[60, 50]);
    }
}

#[test]
fn rows_and_channels_are_found_without_a_shape() {
    for width in [2, 4, 12, 465, 4096] {
        let values = terrain(width, 400_000 / width * width);
        let size = OPTIONS.compress_ints(&values).unwrap().len();
        // Three equal steps take 1.58 bits, and a value alone 11, as those of the first row do.
        let bits = 8.0 * (size - 3 * width / 2) as f64 / values.len() as f64;
        assert!(bits < 1.8, "{bits} in rows of {width}");
    }
}

#[test]
fn raw_numbers_are_found_behind_a_header() {
    let values = terrain(4, 200_000);
    let told = OPTIONS.compress_array(&values, &[50_000, 4]).unwrap().len() as f64;
    for header_len in [0, 15, 44, 2880] {
        for bytes in [i16::to_le_bytes, i16::to_be_bytes] {
            let mut file = vec![b' '; header_len];
            file.extend(values.iter().copied().flat_map(bytes));
            let ratio = file_size(&file) / told;
            assert!(ratio < 1.05, "{ratio} behind {header_len} bytes");
        }
    }
}

#[test]
fn a_npy_file_is_read_in_either_order_of_bytes_and_axes() {
    let values = terrain(300, 60_000);
    let told = OPTIONS.compress_array(&values, &[200, 300]).unwrap().len() as f64;
    for info in [
        ArrayInfo::new::<i16>(&[200, 300]).with_descr("<i2"),
        ArrayInfo::new::<i16>(&[200, 300]).with_descr(">i2"),
        ArrayInfo::new::<i16>(&[300, 200]).with_descr("<i2").with_fortran_order(true),
    ] {
        let file = npy_file(&info, &values);
        assert!(file_size(&file) < told + 200.0, "{info:?}");
        let packed = OPTIONS.compress_bytes(&file).unwrap();
        let mut decoded = vec![0i16; values.len()];
        assert_eq!(OPTIONS.decompress_array_to(&packed, &mut decoded).unwrap(), info);
        assert!(decoded == values && describe(&packed).unwrap().kind == Kind::Bytes);
    }
}

#[test]
fn a_npy_file_that_lies_or_is_cut_is_only_bytes() {
    let values = terrain(30, 600);
    let file = npy_file(&ArrayInfo::new::<i16>(&[20, 30]), &values);
    let mut wrong =
        Vec::from_iter((0..140).chain([file.len() - 1]).map(|len| file[..len].to_vec()));
    for shape in [[20, 31], [20, 29], [usize::MAX, usize::MAX], [1 << 20, 1 << 10]] {
        wrong.push(npy_file(&ArrayInfo::new::<i16>(&shape), &values));
    }
    for file in wrong {
        let packed = OPTIONS.compress_bytes(&file).unwrap();
        assert!(OPTIONS.decompress_bytes(&packed).unwrap() == file);
        assert!(OPTIONS.decompress_array::<i16>(&packed).is_err());
    }
    for at in 0..128 {
        for byte in [0, b'9', b',', b'(', b'\'', 0xff] {
            let mut file = file.clone();
            file[at] = byte;
            file_size(&file);
        }
    }
}

#[test]
fn a_first_axis_may_be_left_to_the_file() {
    let values = terrain(30, 600);
    let file = Vec::from_iter(values.iter().flat_map(|value| value.to_be_bytes()));
    let shaped = |shape: &str| {
        let view = View::Ints(IntType::I16, ByteOrder::Big);
        OPTIONS.view(view).file_shape(shape.parse::<FileShape>().unwrap()).compress_bytes(&file)
    };
    let array = OPTIONS.decompress_array::<i16>(&shaped("-1,30").unwrap()).unwrap();
    assert_eq!((array.values, array.shape), (values, vec![20, 30]));
    for shape in ["-1,7", "21,30", "19,30"] {
        let error = shaped(shape).unwrap_err();
        assert!(error.to_string().contains("shape"), "{error}");
    }
}

#[test]
fn wrong_claims_are_named() {
    let packed = OPTIONS.compress_array(&[1u8; 6], &[2, 3]).unwrap();
    let errors = [
        (OPTIONS.compress_array(&[1u8; 6], &[2, 4]).unwrap_err(), "8 elements, not 6"),
        (OPTIONS.compress_array(&[1u8], &[1; 33]).unwrap_err(), "32 axes"),
        (OPTIONS.compress_array(&[1u8], &[usize::MAX, 2]).unwrap_err(), "shape"),
        (OPTIONS.decompress_array::<f32>(&packed).unwrap_err(), "holds u8, not f32"),
        (OPTIONS.decompress_array_to(&packed, &mut [0u8; 5]).unwrap_err(), "room for 5"),
    ];
    for (error, cause) in errors {
        assert!(error.to_string().contains(cause), "{error}");
    }
    assert_eq!(describe(&packed).unwrap().kind, Kind::Array(ElementType::Int(IntType::U8)));
}

#[test]
fn a_slice_bounds_the_output_in_place_of_the_limit() {
    let (options, mut values) = (OPTIONS.output_limit(10), vec![0u32; 1000]);
    let packed = options.compress_array(&[7u32; 1000], &[1000]).unwrap();
    assert_eq!(
        options.decompress_array::<u32>(&packed).unwrap_err().kind(),
        ErrorKind::OutputLimit
    );
    options.decompress_array_to(&packed, &mut values).unwrap();
    assert_eq!(values, [7; 1000]);
}

#[test]
fn bits_cost_the_same_in_either_order() {
    let source = &mut Source::new(1);
    let runs = (0..4000).flat_map(|run| vec![run % 2 == 0; 1 + source.below(200) as usize]);
    let bits = Vec::from_iter(runs);
    let pack = |bits: &[bool]| bits.iter().fold(0, |byte, &bit| byte << 1 | u8::from(bit));
    let highest_first = Vec::from_iter(bits.chunks_exact(8).map(pack));
    let lowest_first = Vec::from_iter(highest_first.iter().map(|byte| byte.reverse_bits()));
    assert!(file_size(&lowest_first) <= file_size(&highest_first));
}

#[test]
fn a_mask_costs_what_its_image_does_whole_or_cut() {
    let is_inside = |at: i32| (at % 512 - 250).pow(2) + (at / 512 - 200).pow(2) < 180 * 180;
    let pixels = Vec::from_iter((0..400 * 512).map(is_inside));
    let mut file = b"P4\n512 400\n".to_vec();
    file.extend(
        pixels.chunks(8).map(|bits| bits.iter().fold(0, |byte, &bit| byte << 1 | u8::from(bit))),
    );
    let levels = Vec::from_iter(pixels.iter().map(|&is_set| if is_set { 2.5f32 } else { -1.0 }));
    let sizes = [
        OPTIONS.compress_array(&pixels, &[400, 512]).unwrap().len() as f64,
        OPTIONS.compress_array(&levels, &[400, 512]).unwrap().len() as f64,
        file_size(&file[..file.len() - 1]),
    ];
    assert!(sizes.iter().all(|&size| size < file_size(&file) + 60.0), "{sizes:?}");
}

#[test]
fn doubles_that_use_all_their_digits_are_found() {
    let wave = |at: i32| (f64::from(at % 300) / 20.0).sin() + (f64::from(at / 300) / 13.0).cos();
    let values = Vec::from_iter((0..60_000).map(wave));
    for header_len in [0, 44, 45] {
        for bytes in [f64::to_le_bytes, f64::to_be_bytes] {
            let mut file = vec![b' '; header_len];
            file.extend(values.iter().copied().flat_map(bytes));
            // Read any other way, they keep nine tenths of their size.
            let ratio = file_size(&file) / file.len() as f64;
            assert!(ratio < 0.7, "{ratio} behind {header_len} bytes");
        }
    }
}

fn array_size<T: Element>(values: &[T], shape: &[usize]) -> f64 {
    OPTIONS.compress_array(values, shape).unwrap().len() as f64
}

/// The size of `channels` interleaved over that of each alone, which has this `shape`.
fn interleaved_over_apart<T: Element>(channels: &[Vec<T>], shape: &[usize]) -> f64 {
    let row = |at| channels.iter().map(move |channel| channel[at]);
    let values = Vec::from_iter((0..channels[0].len()).flat_map(row));
    let apart: f64 = channels.iter().map(|channel| array_size(channel, shape)).sum();
    array_size(&values, &[shape, &[channels.len()]].concat()) / apart
}

#[test]
fn unlike_columns_cost_what_they_do_apart() {
    let source = &mut Source::new(1);
    let mut column = |cell: fn(f64, f64) -> f64| {
        Vec::from_iter((0..20_000).map(|row| cell(row.into(), source.unit())))
    };
    let columns = [
        column(|row, _| row),
        column(|_, unit| (unit * 500.0).round() / 100.0),
        column(|_, unit| unit.round()),
        column(|_, unit| unit),
    ];
    assert!(interleaved_over_apart(&columns, &[20_000]) < 1.02);
    assert!(interleaved_over_apart(&[columns[1].clone(), columns[3].clone()], &[20_000]) < 1.02);
}

#[test]
fn masks_with_channels_last_cost_what_they_do_apart() {
    let disc = |radius: i32| {
        Vec::from_iter(
            (0..60_000)
                .map(|at: i32| (at % 300 - 150).pow(2) + (at / 300 - 99).pow(2) < radius.pow(2)),
        )
    };
    assert!(interleaved_over_apart(&[disc(40), disc(70), disc(95)], &[200, 300]) < 1.02);
}

#[test]
fn widened_floats_of_both_signs_cost_what_the_narrow_ones_do() {
    let source = &mut Source::new(1);
    let narrow = Vec::from_iter((0..60_000).map(|_| (source.unit() - 0.5) as f32));
    let wide = Vec::from_iter(narrow.iter().map(|&value| f64::from(value)));
    assert!(array_size(&wide, &[60_000]) < 1.02 * array_size(&narrow, &[60_000]));
}

#[test]
fn raw_times_in_nanoseconds_are_found() {
    let source = &mut Source::new(1);
    let minutes = (0..100_000).map(|at| 22_000_000 + at + source.below(120));
    let times = Vec::from_iter(minutes.map(|minute| minute * 60_000_000_000));
    let file = Vec::from_iter(times.iter().flat_map(|time| time.to_le_bytes()));
    assert!(file_size(&file) < 1.02 * array_size(&times, &[100_000]));
}

#[test]
fn a_grey_image_in_colour_costs_little_more_than_one_channel() {
    let source = &mut Source::new(1);
    let grey = Vec::from_iter((0..60_000).map(|at| (at % 300 / 3 + source.below(4)) as u8));
    let pixels = Vec::from_iter(grey.iter().flat_map(|&grey| [grey, grey, grey, 255]));
    assert!(array_size(&pixels, &[200, 300, 4]) < 1.05 * array_size(&grey, &[200, 300]));
}

#[test]
fn numpy_bools_that_are_stored_as_bytes_are_read_as_bools() {
    let info = ArrayInfo::new::<u8>(&[3]).with_descr("|b1");
    let packed = OPTIONS.compress_array_as(&[1u8, 0, 1], &info).unwrap();
    assert_eq!(OPTIONS.decompress_array::<bool>(&packed).unwrap().values, [true, false, true]);
    let mut archive = Archive::open(Cursor::new(packed)).unwrap();
    assert_eq!(archive.read_array::<bool>(1..).unwrap(), [false, true]);
    assert_eq!(archive.read_array::<u8>(1..).unwrap(), [0, 1]);
    assert_eq!(archive.read_array::<i8>(..).unwrap_err().kind(), ErrorKind::WrongKind);
}
