//! Codewords and streams that never change.

use lowent_elias::{BitWriter, Delta, Gamma, IntCode, Lsb0, Msb0, Omega, StreamOrder, Zeta};
use lowent_testkit::{codeword, hex};

#[test]
fn codewords_are_those_of_the_value_plus_one() {
    let table = [
        (1, "1", "1", "0"),
        (2, "010", "0100", "100"),
        (3, "011", "0101", "110"),
        (4, "00100", "01100", "101000"),
        (7, "00111", "01111", "101110"),
        (8, "0001000", "00100000", "1110000"),
        (16, "000010000", "001010000", "10100100000"),
        (17, "000010001", "001010001", "10100100010"),
        (100, "0000001100100", "00111100100", "1011011001000"),
    ];
    for (number, gamma, delta, omega) in table {
        assert_eq!(codeword(&Gamma, number - 1), gamma);
        assert_eq!(codeword(&Delta, number - 1), delta);
        assert_eq!(codeword(&Omega, number - 1), omega);
    }
}

#[test]
fn the_largest_value_is_coded_as_two_to_the_64() {
    let zeros = "0".repeat(64);
    assert_eq!(codeword(&Gamma, u64::MAX), format!("{zeros}1{zeros}"));
    assert_eq!(codeword(&Delta, u64::MAX), format!("0000001000001{zeros}"));
    assert_eq!(codeword(&Omega, u64::MAX), format!("1011010000001{zeros}0"));
}

fn stream<O: StreamOrder>(code: impl IntCode) -> String {
    let mut writer = BitWriter::<O>::new();
    code.write_all(&mut writer, &[0u32, 3, 16, 99]).unwrap();
    hex(&writer.finish())
}

#[test]
fn streams_in_both_orders() {
    assert_eq!([stream::<Msb0>(Gamma), stream::<Lsb0>(Gamma)], ["90220640", "090c2009"]);
    assert_eq!([stream::<Msb0>(Delta), stream::<Lsb0>(Delta)], ["b0a27900", "0d0b4e02"]);
    assert_eq!([stream::<Msb0>(Omega), stream::<Lsb0>(Omega)], ["5148ad90", "8a32d424"]);
}

#[test]
fn zeta_codewords_are_those_of_boldi_and_vigna() {
    let words = |k| [0, 1, 2, 3, 6, 7, 15].map(|value| codeword(&Zeta::new(k).unwrap(), value));
    assert_eq!(words(1), [0, 1, 2, 3, 6, 7, 15].map(|value| codeword(&Gamma, value)));
    assert_eq!(words(2), ["10", "110", "111", "01000", "01011", "011000", "00100000"]);
    assert_eq!(words(3), ["100", "1010", "1011", "1100", "1111", "0100000", "01010000"]);
    assert!(Zeta::new(0).is_err() && Zeta::new(64).is_err());
}
