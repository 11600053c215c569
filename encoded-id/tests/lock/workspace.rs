//! A real workspace, to edit and build.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

pub struct Workspace {
    pub root: PathBuf,
}

/// What a command that failed printed, or what one that passed did.
pub type Outcome = Result<String, String>;

/// A struct that is the entity of its own name, with more `options` if they start with a comma.
pub fn entity(name: &str, options: &str) -> String {
    format!(
        "#[derive(encoded_id::Entity)] #[entity(pk = \"id\", name = \"{name}\"{options})] \
         pub struct {name} {{ id: i32 }}\n"
    )
}

#[track_caller]
pub fn assert_has(output: &str, words: &str) {
    assert!(output.contains(words), "no {words} in:\n{output}");
}

impl Workspace {
    /// A workspace with one library for each of `packages`. They use `encoded_id::*`.
    pub fn new(name: &str, packages: &[(&str, &str)]) -> Self {
        let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("lock").join(name);
        let _ = fs::remove_dir_all(&root);
        let this = Self { root };
        let members: Vec<_> = packages.iter().map(|(package, _)| package).collect();
        this.write(
            "Cargo.toml",
            &format!("[workspace]\nresolver = \"3\"\nmembers = {members:?}\n"),
        );
        // With the project's own versions, nothing is fetched.
        fs::copy(
            Path::new(env!("CARGO_MANIFEST_DIR")).join("../Cargo.lock"),
            this.root.join("Cargo.lock"),
        )
        .unwrap();
        packages.iter().for_each(|(package, source)| this.package(package, source));
        this
    }

    pub fn package(&self, folder: &str, source: &str) {
        // Workspaces share a target folder, where only the version tells their packages apart.
        let manifest = format!(
            "[package]\nname = {:?}\nversion = \"0.0.0-{}\"\nedition = \"2024\"\n[dependencies]\n\
             encoded-id = {{ path = {:?}, default-features = false, features = [\"alloc\"] }}\n",
            folder.rsplit('/').next().unwrap(),
            self.root.file_name().unwrap().display(),
            env!("CARGO_MANIFEST_DIR"),
        );
        self.write(&format!("{folder}/Cargo.toml"), &manifest);
        self.write(
            &format!("{folder}/src/lib.rs"),
            &format!("#![allow(warnings)] use encoded_id::*;\n{source}\n"),
        );
    }

    pub fn write(&self, file: &str, text: &str) {
        let path = self.root.join(file);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    pub fn read(&self, file: &str) -> String {
        fs::read_to_string(self.root.join(file)).unwrap()
    }

    pub fn append(&self, file: &str, text: &str) {
        self.write(file, &(self.read(file) + text));
    }

    #[track_caller]
    pub fn edit(&self, file: &str, from: &str, to: &str) {
        let text = self.read(file);
        assert!(text.contains(from), "{file} has no {from}");
        self.write(file, &text.replace(from, to));
    }

    /// Runs the commands of `script` in a shell, where `encoded-id` and a git with no settings are at hand.
    pub fn shell(&self, script: &str) -> Outcome {
        let preamble = format!(
            "PATH='{}':$PATH\nexport GIT_CONFIG_GLOBAL=/dev/null\n\
             git() {{ command git -c user.name=test -c user.email=test@example.com \"$@\"; }}",
            Path::new(env!("CARGO_BIN_EXE_encoded-id")).parent().unwrap().display(),
        );
        self.outcome(Command::new("sh").args(["-ec", &format!("{preamble}\n{script}")]), ".")
    }

    pub fn run(&self, program: &str, folder: &str, args: &str) -> Outcome {
        self.outcome(Command::new(program).args(args.split_whitespace()), folder)
    }

    fn outcome(&self, command: &mut Command, folder: &str) -> Outcome {
        command.current_dir(self.root.join(folder));
        // All workspaces share what they build.
        command.env("CARGO_TARGET_DIR", self.root.with_file_name("target"));
        command
            .env("CARGO_NET_OFFLINE", "true")
            .env("CARGO_TERM_COLOR", "never")
            .env("CARGO", env!("CARGO"));
        let output = command.output().unwrap();
        let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        if output.status.success() { Ok(text) } else { Err(text) }
    }

    pub fn cargo(&self, args: &str) -> Outcome {
        self.run(env!("CARGO"), ".", args)
    }

    pub fn check(&self) -> Outcome {
        self.cargo("check --quiet --workspace --message-format=short")
    }

    pub fn encoded_id(&self, folder: &str, args: &str) -> Outcome {
        self.run(env!("CARGO_BIN_EXE_encoded-id"), folder, args)
    }

    pub fn lock(&self, flags: &str) -> Outcome {
        self.encoded_id(".", &format!("lock {flags}"))
    }

    /// Checks that the build fails at the first `token` in `file`, and says all of `words`.
    #[track_caller]
    pub fn fails_at(&self, file: &str, token: &str, words: &[&str]) {
        let errors = self.cargo("check --quiet --workspace --keep-going").expect_err(token);
        let text = self.read(file);
        let before = &text[..text.find(token).unwrap()];
        let place = format!(
            "{file}:{}:{}",
            before.split('\n').count(),
            before.rsplit('\n').next().unwrap().len() + 1
        );
        // Rust 1.88 has this heading for a panic in a `const`, and shows the panic at the derive.
        let is_placed =
            errors.contains(&place) || errors.contains("evaluation of constant value failed");
        assert!(
            is_placed && words.iter().all(|word| errors.contains(word)),
            "{place} {words:?}\n{errors}"
        );
    }

    /// Checks that `lock` fails with `words`, and leaves the file as it was.
    #[track_caller]
    pub fn refuses(&self, flags: &str, words: &str) {
        let before = self.read("encoded-id.lock");
        let errors = self.lock(flags).expect_err(words);
        assert!(errors.contains(words), "{errors}");
        assert_eq!(self.read("encoded-id.lock"), before);
    }
}
