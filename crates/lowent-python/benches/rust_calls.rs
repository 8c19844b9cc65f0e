//! Prints the seconds that Rust takes to decode and to encode a `.npy` file's array, for `speed.py`.

use lowent::{Element, ElementType, IntType, Options};
use std::hint::black_box;
use std::time::{Duration, Instant};

/// As in `speed.py`.
const ROUND: Duration = Duration::from_millis(60);

fn fastest<T>(call: impl Fn() -> T) -> f64 {
    let (start, mut least) = (Instant::now(), Duration::MAX);
    while start.elapsed() < ROUND {
        let before = Instant::now();
        drop(black_box(call()));
        least = least.min(before.elapsed());
    }
    least.as_secs_f64()
}

fn time<T: Element>(packed_file: &[u8]) -> lowent::Result<()> {
    let array = lowent::decompress_array::<T>(packed_file)?;
    let encode = || Options::new().compress_array(&array.values, &array.shape);
    let packed = encode()?;
    println!("{} {}", fastest(|| lowent::decompress_array::<T>(&packed)), fastest(encode));
    Ok(())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path =
        std::env::args().nth(1).filter(|path| path.ends_with(".npy")).ok_or("name a .npy file")?;
    let packed = lowent::compress_bytes(&std::fs::read(path)?);
    let time = match lowent::describe(&packed)?.array.ok_or("not a .npy file")?.element {
        ElementType::Bool => time::<bool>,
        ElementType::F32 => time::<f32>,
        ElementType::F64 => time::<f64>,
        ElementType::Int(IntType::U8) => time::<u8>,
        ElementType::Int(IntType::I8) => time::<i8>,
        ElementType::Int(IntType::U16) => time::<u16>,
        ElementType::Int(IntType::I16) => time::<i16>,
        ElementType::Int(IntType::U32) => time::<u32>,
        ElementType::Int(IntType::I32) => time::<i32>,
        ElementType::Int(IntType::U64) => time::<u64>,
        _ => time::<i64>,
    };
    Ok(time(&packed)?)
}
