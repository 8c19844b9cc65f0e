//! The rules for an output's owner and mode. Real files of other users would take root to make.

use lowent_cli::permissions::{Permissions, new_mode, new_owner};

const GROUP: u32 = 10;

fn file(mode: u32) -> Permissions {
    Permissions { mode, owner: 1, group: GROUP, has_access_list: false }
}

fn mode(model: Option<Permissions>, input: Option<Permissions>) -> u32 {
    new_mode(GROUP, model, input, || 0o664)
}

#[test]
fn a_copy_keeps_the_mode_but_no_special_bit() {
    assert_eq!(mode(Some(file(0o104_751)), None), 0o751);
    assert_eq!(mode(Some(file(0o640)), Some(file(0o640))), 0o640);
}

#[test]
fn under_another_group_all_get_what_both_classes_had() {
    for (old, new) in [(0o640, 0o600), (0o604, 0o600), (0o664, 0o644), (0o775, 0o755)] {
        let theirs = Some(Permissions { group: GROUP + 1, ..file(old) });
        assert_eq!((mode(theirs, None), mode(theirs, theirs)), (new, new), "{old:o}");
    }
}

#[test]
fn the_input_narrows_who_reads_and_who_writes_to_a_copy() {
    assert_eq!(mode(Some(file(0o777)), Some(file(0o640))), 0o750);
    assert_eq!(mode(Some(file(0o666)), Some(file(0o464))), 0o664);
    assert_eq!(mode(None, Some(file(0o440))), 0o660);
}

#[test]
fn an_access_list_shuts_the_group_out() {
    let listed = Permissions { has_access_list: true, ..file(0o664) };
    assert_eq!(mode(Some(file(0o664)), Some(listed)), 0o604);
}

#[test]
fn an_old_output_keeps_its_owner_only_if_that_reveals_nothing() {
    let theirs = Permissions { owner: 2, group: 20, ..file(0o600) };
    assert_eq!(new_owner(theirs, None), (2, 20));
    assert_eq!(new_owner(theirs, Some(file(0o644))), (2, 20));
    assert_eq!(new_owner(theirs, Some(file(0o640))), (1, GROUP));
    assert_eq!(new_owner(theirs, Some(Permissions { owner: 2, ..file(0o640) })), (2, 20));
}
