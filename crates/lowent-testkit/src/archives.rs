//! Tar and zip files, with just the fields that lowent reads.

/// A tar file of these members.
pub fn tar(members: &[Vec<u8>]) -> Vec<u8> {
    let mut file = Vec::new();
    for (number, member) in members.iter().enumerate() {
        let mut header = [0; 512];
        let mut put =
            |at: usize, text: &str| header[at..][..text.len()].copy_from_slice(text.as_bytes());
        put(0, &format!("{number}.npy"));
        put(124, &format!("{:011o}", member.len()));
        put(148, "        0");
        let checksum: u32 = header.iter().map(|&byte| u32::from(byte)).sum();
        header[148..155].copy_from_slice(format!("{checksum:06o}\0").as_bytes());
        file.extend(header.iter().chain(member));
        file.resize(file.len().next_multiple_of(512), 0);
    }
    file.resize(file.len() + 1024, 0);
    file
}

/// A zip file of these members, stored with 64-bit sizes as NumPy does. Written to a pipe, each has its
/// sizes after it. The directory at the end is only begun.
pub fn zip(members: &[Vec<u8>], is_piped: bool) -> Vec<u8> {
    let mut file = Vec::new();
    for member in members {
        let sizes = (member.len() as u64).to_le_bytes().repeat(2);
        let flags = if is_piped { 8 } else { 0 };
        file.extend([b'P', b'K', 3, 4, 45, 0, flags].iter().chain(&[0; 11]).chain(&[0xff; 8]));
        file.extend(b"\x05\0\x14\0a.npy\x01\0\x10\0");
        file.extend(
            sizes.iter().map(|&byte| if is_piped { 0 } else { byte }).chain(member.iter().copied()),
        );
        if is_piped {
            file.extend(b"PK\x07\x08\0\0\0\0".iter().chain(&sizes));
        }
    }
    file.extend(b"PK\x01\x02");
    file
}
