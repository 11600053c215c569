//! Runs this program as cargo's rustc wrapper, which makes the derive report entities.

use std::env;
use std::ffi::OsString;
use std::process::{Command, ExitCode};

use encoded_id_lock::{COLLECTING, WRAPPING};

use crate::Result;

/// The environment variable that lists the non-member packages to report, separated by spaces. It
/// is set only while this program wraps every crate.
const NON_MEMBERS: &str = "ENCODED_ID_NON_MEMBERS";

/// Has `cargo` build with `profile`, and report the entities of the members and of the `non_members`
/// with these names.
pub fn install(cargo: &mut Command, profile: &str, non_members: &[&str]) -> Result<()> {
    // Cargo caches builds through a workspace wrapper separately, so no ordinary build is
    // disturbed. `RUSTC_WRAPPER` is cleared, as a cache such as sccache would not recognize our
    // wrapper.
    let this = env::current_exe()?;
    cargo.env("RUSTC_WORKSPACE_WRAPPER", &this).env("RUSTC_WRAPPER", "");
    cargo.env(WRAPPING, env::current_dir()?);
    if non_members.is_empty() {
        cargo.args(["--profile", profile]);
    } else {
        // Cargo does not cache builds through `RUSTC_WRAPPER` separately, so these get a profile of
        // their own. An override for one package could collide with the user's.
        cargo.env("RUSTC_WRAPPER", this).env(NON_MEMBERS, non_members.join(" "));
        cargo.arg(format!("--profile=encoded-id-{profile}"));
        cargo.arg(format!("--config=profile.encoded-id-{profile}.inherits=\"{profile}\""));
    }
    Ok(())
}

/// Runs rustc if cargo started this program as its wrapper, and otherwise returns `None`.
pub fn wrap_rustc(is_subcommand: impl Fn(&OsString) -> bool) -> Option<Result<ExitCode>> {
    env::var_os(WRAPPING)?;
    let mut args = env::args_os().skip(1);
    let mut rustc = Command::new(args.next().filter(|first| !is_subcommand(first))?);
    // For a member, what runs next is this program again, as the workspace's wrapper.
    rustc.args(args).env_remove(NON_MEMBERS);
    let package = env::var("CARGO_PKG_NAME").unwrap_or_default();
    if env::var(NON_MEMBERS).map_or(true, |names| names.split(' ').any(|name| name == package)) {
        // A report is an `unused_must_use` warning, whatever the crate allows or denies.
        rustc.args(["--force-warn=unused_must_use", "--cap-lints=warn"]).env(COLLECTING, "1");
    }
    let status = rustc.status().map_err(Into::into);
    Some(status.map(|status| ExitCode::from(u8::from(!status.success()))))
}
