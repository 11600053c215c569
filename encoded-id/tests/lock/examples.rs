//! An example needs no record, wherever it is and whatever it is built as.

use crate::workspace::{Workspace, assert_has, entity};
use crate::{BREAKS, LOCK, locked};

const EXAMPLES: &str = r#"
[[example]]
name = "my-demo"
path = "demos/demo.rs"
[[example]]
name = "plugin"
crate-type = ["cdylib"]
[[example]]
name = "api"
path = "demos/api.rs"
[[example]]
name = "tool"
path = "demos/tool.rs"
"#;

/// Another entity's name, which no library or binary could take.
fn unrecorded() -> String {
    entity("Scheme", ", locked").replace("struct Scheme", "struct Other")
}

fn with_examples(name: &str) -> Workspace {
    let workspace = locked(name, &[("api", &entity("Scheme", ""))]);
    workspace.append("api/Cargo.toml", EXAMPLES);
    let program = unrecorded() + "fn main() {}";
    for file in ["demos/demo.rs", "demos/api.rs", "demos/tool.rs"] {
        workspace.write(&format!("api/{file}"), &program);
    }
    workspace.write("api/src/bin/tool.rs", "fn main() {}");
    workspace.write("api/examples/plugin.rs", &unrecorded());
    workspace.write("api/shared.rs", &unrecorded());
    workspace.write("api/examples/found.rs", "#[path = \"../shared.rs\"] mod shared; fn main() {}");
    workspace
}

#[test]
#[ignore = "slow"]
fn any_path_and_crate_type_is_exempt() {
    let workspace = with_examples("examples");
    workspace.cargo("check --all-targets").unwrap();
    workspace.lock("--check").unwrap();
    std::fs::remove_file(workspace.root.join(LOCK)).unwrap();
    workspace.append("api/src/lib.rs", "// Built again.");
    workspace.cargo("check --examples").unwrap();
}

#[test]
#[ignore = "slow, and needs cargo 1.95 or later"]
fn so_it_is_in_the_build_folders_of_cargo_1_100() {
    let workspace = with_examples("layout");
    let cargo = "RUSTC_BOOTSTRAP=1 \"$CARGO\" -Zbuild-dir-new-layout";
    workspace.shell(&format!("{cargo} check --all-targets --target-dir target")).unwrap();
    assert!(workspace.root.join("target/debug/build/api").is_dir());
}

#[test]
#[ignore = "slow"]
fn a_library_or_binary_with_an_examples_name_is_not() {
    let workspace = with_examples("namesakes");
    workspace.append("api/src/bin/tool.rs", &unrecorded());
    assert_has(&workspace.cargo("check --bin tool").unwrap_err(), BREAKS);
    workspace.append("api/src/lib.rs", &unrecorded());
    assert_has(&workspace.cargo("check --lib").unwrap_err(), BREAKS);
}
