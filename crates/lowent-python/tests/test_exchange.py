"""Python reads what Rust and the command line wrote, and the reverse."""

import io
import subprocess
from pathlib import Path

import numpy as np
import pytest
from conftest import any_bits, assert_same

import lowent

CRATES = Path(__file__).parents[2]
GOLDEN = CRATES / "lowent-frame/tests/golden"


def command(arguments, data):
    cargo = ["cargo", "run", "-q", "-p", "lowent-cli", "--", *arguments.split(), "-q"]
    return subprocess.check_output(cargo, input=data, cwd=CRATES)


@pytest.mark.parametrize("dtype", ["?", ">i2", "<f2", "<f8", ">c8", "<M8[ns]"])
def test_npy_files_both_ways(dtype):
    values, file = any_bits(dtype, (20, 30)).T, io.BytesIO()
    np.save(file, values)
    assert_same(lowent.decompress(command("compress", file.getvalue())), values)
    assert_same(np.load(io.BytesIO(command("decompress", lowent.compress(values)))), values)


def test_other_files_and_lists(field):
    shaped = command("compress --as i16be --shape=-1,210", field.astype(">i2").tobytes())
    assert np.array_equal(lowent.decompress(shaped), field)
    assert lowent.decompress(2 * command("compress", b"text")).tobytes() == b"texttext"
    assert lowent.decompress(command("compress --as list", b"3\n-1\n")).tolist() == [3, -1]
    assert lowent.decompress_set(command("compress --as list", b"3\n8\n")).tolist() == [3, 8]
    assert command("decompress", lowent.compress_set([3, 8])) == b"3\n8\n"


def golden(folder):
    for manifest in sorted(GOLDEN.glob(f"v*/{folder}.txt")):
        for line in manifest.read_text().splitlines():
            if not line.startswith("#"):
                name, *fields = line.split()
                yield name, (manifest.with_suffix("") / name).read_bytes(), fields


def digest(numbers):
    """As in the manifests: FNV-1a of each number's 16 bytes."""
    value = 0xCBF29CE484222325
    for byte in b"".join(int(number).to_bytes(16, "little", signed=True) for number in numbers):
        value = (value ^ byte) * 0x100000001B3 % 2**64
    return f"{value:016x}"


def test_golden_frames_of_every_kind():
    kinds = set()
    for name, packed, (kind, count, expected) in golden("valid"):
        if "+" in kind or int(count) > 5000:
            continue
        (frame,) = lowent.inspect(packed)
        if frame.get("array", {}).get("descr") or (kind == "bytes" and "array" in frame):
            continue
        try:
            values = lowent.decompress(packed).ravel("K")
        except lowent.DecodeError as error:
            # No dtype holds both negative numbers and those from 2**63.
            assert kind == "list" and "does not fit" in str(error), name
            continue
        numbers = values.view(f"u{values.itemsize}") if values.dtype.kind == "f" else values
        assert digest(numbers) == expected, name
        kinds.add(frame["kind"])
    assert kinds >= {"bytes", "bits", "image", "set", "list", "i8", "u64", "array of bool"}


def test_invalid_golden_frames():
    frames = list(golden("invalid"))
    assert len(frames) > 100
    for _, packed, _ in frames:
        with pytest.raises(lowent.DecodeError):
            lowent.decompress(packed)
