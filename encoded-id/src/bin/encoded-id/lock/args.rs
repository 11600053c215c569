//! The flags of `lock`.

use std::path::PathBuf;

use clap::Args;
use encoded_id_lock::Overrides;

#[derive(Args)]
#[command(
    after_help = "Without a flag for features, it builds with the default ones and then with all."
)]
pub struct LockArgs {
    /// Leave encoded-id.lock as it is, and exit with 1 if it is not current
    #[arg(long)]
    pub check: bool,
    /// Also exit with 1 if an id of this earlier lock is neither read nor retired; - is standard input
    #[arg(long, value_name = "FILE", requires = "check")]
    pub against: Option<PathBuf>,
    /// Accept a new or lower max_key for this entity, and no other loss
    #[arg(long, value_name = "NAME")]
    cap: Vec<String>,
    /// Confirm that no issued raw string id of this entity looks like an id of a form being added
    #[arg(long, value_name = "NAME")]
    reserve: Vec<String>,
    /// Give up the ids of this entity that would no longer be read, or only those of this format
    #[arg(long, value_name = "NAME[:FORMAT]")]
    retire: Vec<String>,
    /// Bring back this retired entity, which reads the ids that it had
    #[arg(long, value_name = "NAME")]
    restore: Vec<String>,
    /// Let several structs with the same ids hold this name
    #[arg(long, value_name = "NAME")]
    share: Vec<String>,
    /// Leave the record of this entity as it is, though the build does not have it
    #[arg(long, value_name = "NAME")]
    pub keep: Vec<String>,
    /// Make every entity strict from now on
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    pub cargo: CargoArgs,
}

#[derive(Args)]
#[command(next_help_heading = "As for cargo")]
pub struct CargoArgs {
    /// Look at this package only, and leave the records of the others as they are
    #[arg(long, short, value_name = "SPEC", conflicts_with = "exclude")]
    package: Vec<String>,
    /// Do not look at this package, and leave its records as they are
    #[arg(long, value_name = "SPEC")]
    exclude: Vec<String>,
    /// Features to build with
    #[arg(long, short = 'F')]
    features: Vec<String>,
    /// Build with all features, and only so
    #[arg(long)]
    all_features: bool,
    /// Build without the default features
    #[arg(long)]
    no_default_features: bool,
    /// Build with the release profile
    #[arg(long, short, conflicts_with = "profile")]
    release: bool,
    /// Build with this profile; may be repeated
    #[arg(long, value_name = "NAME")]
    profile: Vec<String>,
    /// Build for this target; may be repeated
    #[arg(long, value_name = "TRIPLE")]
    target: Vec<String>,
    /// Fail if Cargo.lock would change
    #[arg(long)]
    locked: bool,
    /// Do not use the network
    #[arg(long)]
    offline: bool,
    /// Both --locked and --offline
    #[arg(long)]
    frozen: bool,
}

impl LockArgs {
    pub fn overrides(&self) -> Overrides {
        let [retire, cap, reserve, restore, share, keep] =
            [&self.retire, &self.cap, &self.reserve, &self.restore, &self.share, &self.keep]
                .map(Vec::clone);
        Overrides { retire, cap, reserve, restore, share, keep, strict: self.strict }
    }
}

impl CargoArgs {
    /// The flags for every run of cargo.
    pub fn common(&self) -> Vec<String> {
        switches([(self.locked, "locked"), (self.offline, "offline"), (self.frozen, "frozen")])
    }

    /// Empty for all packages.
    pub fn packages(&self) -> Vec<String> {
        let workspace = switches([(!self.exclude.is_empty(), "workspace")]);
        [values("package", &self.package), workspace, values("exclude", &self.exclude)].concat()
    }

    /// Empty for the default features.
    pub fn features(&self) -> Vec<String> {
        let Self { all_features: all, no_default_features: no_default, .. } = *self;
        let switches = switches([(all, "all-features"), (no_default, "no-default-features")]);
        [values("features", &self.features), switches].concat()
    }

    pub fn targets(&self) -> Vec<String> {
        values("target", &self.target)
    }

    pub fn profiles(&self) -> Vec<&str> {
        match &self.profile[..] {
            [] => vec![if self.release { "release" } else { "dev" }],
            profiles => profiles.iter().map(String::as_str).collect(),
        }
    }
}

fn values(flag: &str, values: &[String]) -> Vec<String> {
    values.iter().map(|value| format!("--{flag}={value}")).collect()
}

fn switches<const N: usize>(flags: [(bool, &str); N]) -> Vec<String> {
    flags.into_iter().filter(|&(is_on, _)| is_on).map(|(_, flag)| format!("--{flag}")).collect()
}
