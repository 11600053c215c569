//! How the file is replaced.

#![cfg(unix)]

use std::fs;
use std::os::unix::fs::PermissionsExt;

use crate::workspace::{Workspace, assert_has, entity};
use crate::{API, LOCK};

fn marker(name: &str) -> String {
    format!("#[derive(encoded_id::Entity)] #[entity(name = \"{name}\")] pub enum {name} {{}}\n")
}

#[test]
#[ignore = "slow"]
fn two_runs_at_once_lose_no_update() {
    let workspace = Workspace::new("race", &[("api", &marker("Post"))]);
    workspace.lock("").unwrap();
    let before = workspace.read(LOCK);
    workspace.append(API, &marker("User"));
    for delay in 0..20 {
        workspace.write(LOCK, &before);
        let both =
            format!("encoded-id lock --strict & sleep 0.0{}; encoded-id lock; wait $!", delay % 10);
        workspace.shell(&both).unwrap();
        assert_has(&workspace.read(LOCK), "\nstrict\n");
        assert_has(&workspace.read(LOCK), "api::User");
    }
}

#[test]
#[ignore = "slow"]
fn the_mode_stays_and_a_killed_run_leaves_nothing() {
    let workspace = Workspace::new("mode", &[("api", &entity("Post", ""))]);
    workspace.lock("").unwrap();
    let path = workspace.root.join(LOCK);
    for (mode, name) in [(0o664, "A"), (0o400, "B")] {
        fs::set_permissions(&path, fs::Permissions::from_mode(mode)).unwrap();
        workspace.append(API, &entity(name, ""));
        assert_has(&workspace.lock("").unwrap(), "wrote");
        assert_eq!(fs::metadata(&path).unwrap().permissions().mode() & 0o777, mode);
    }

    // The first byte that the command writes kills it. Cargo has no such limit.
    workspace.write(
        "cargo",
        &format!("#!/bin/sh\nulimit -S -f unlimited\nexec '{}' \"$@\"\n", env!("CARGO")),
    );
    let state = || workspace.shell("chmod +x cargo; ls -A; cat encoded-id.lock").unwrap();
    let before = state();
    let killed = "(ulimit -c 0; ulimit -S -f 0; CARGO=$PWD/cargo exec encoded-id lock --strict) || kill -l $?";
    assert_has(&workspace.shell(killed).unwrap(), "XFSZ");
    assert_eq!(state(), before);
}

#[test]
fn a_link_that_leads_nowhere_is_not_replaced() {
    let workspace = Workspace::new("dangling", &[]);
    std::os::unix::fs::symlink("missing/ids.lock", workspace.root.join(LOCK)).unwrap();
    assert_has(&workspace.lock("").unwrap_err(), "a link to a file that does not exist");
    assert!(workspace.root.join(LOCK).is_symlink());
}
