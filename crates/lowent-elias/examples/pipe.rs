//! Sends sorted lists over a pipe as zeta-coded gaps, and reads each one as soon as it is sent.

use lowent_elias::{Gamma, IoBitReader, IoBitWriter, Zeta};
use std::io::{self, Read, Write};

const LISTS: [&[u64]; 3] = [&[3, 4, 9, 200], &[], &[1, 1_000_000, 1_000_001]];

fn main() -> io::Result<()> {
    let (from_pipe, to_pipe) = io::pipe()?;
    let mut writer: IoBitWriter<_> = IoBitWriter::new(to_pipe);
    // No codeword of these two codes is longer, so a bad stream is refused early.
    let mut reader: IoBitReader<_> = IoBitReader::new(from_pipe).with_limit(129);
    for list in LISTS {
        send(&mut writer, list)?;
        // The pipe is still open, and the reader does not wait for more than it needs.
        let received = receive(&mut reader)?;
        println!("{received:?}");
        assert_eq!(received, list);
    }
    drop(writer.finish()?);
    assert!(reader.is_at_end()?);
    Ok(())
}

fn send(writer: &mut IoBitWriter<impl Write>, list: &[u64]) -> io::Result<()> {
    let (code, mut previous) = (Zeta::new(3)?, 0);
    writer.write(&Gamma, list.len() as u64)?;
    for &member in list {
        writer.write(&code, member - previous)?;
        previous = member;
    }
    // Only whole bytes can leave.
    writer.align();
    writer.flush()
}

fn receive(reader: &mut IoBitReader<impl Read>) -> io::Result<Vec<u64>> {
    let (code, mut member, mut list) = (Zeta::new(3)?, 0u64, Vec::new());
    for _ in 0..reader.read(&Gamma)? {
        member = member.saturating_add(reader.read(&code)?);
        list.push(member);
    }
    reader.align();
    Ok(list)
}
