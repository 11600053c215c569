//! `inspect`: what an unknown id could be.

use std::io::Write;

use encoded_id::__private::{
    Format, FormatKind, KeyType, KeyValue, Keys, Ring, Setting, Settings, Unwrapped, Xor,
};
use encoded_id::KeyringError;

use crate::convert::tidy;
use crate::name::{Name, distinct};
use crate::{Result, args};

/// How likely a reading is, likeliest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Odds {
    /// It passed a check that chance does not.
    Checked,
    /// It has a structure that chance seldom gives.
    Shaped,
    /// Every `xor` id reads under every name, but real keys are small and not negative.
    Key { negative: bool, magnitude: u128 },
    /// Almost any text reads this way.
    Possible,
}

/// Readable text of this many bytes is more than chance; 4 and 8 are also the sizes of `xor` ids.
const TELLING_LEN: usize = 9;

pub fn run(text: &str, names: &[Name], out: &mut impl Write) -> Result<()> {
    let text = tidy(text);
    let mut inspector = Inspector { ring: Ring::from_env(), readings: Vec::new() };
    let names = distinct(names);
    inspector.global(text, &names);
    inspector.hidden(text, &names, "", None);
    inspector.plain(text);

    if inspector.readings.is_empty() {
        let xor =
            Format::Xor(Xor { digest: 0, padded: false }).read(text, keys(KeyType::I64), None);
        let cause = xor.err().map(|cause| format!("; as xor, {cause}")).unwrap_or_default();
        return Err(format!(
            "this is no id of a known format, unless it is a raw string key{cause}"
        )
        .into());
    }
    inspector.readings.sort_by_key(|&(odds, _)| odds);
    Ok(inspector.readings.iter().try_for_each(|(_, line)| writeln!(out, "{line}"))?)
}

/// Under one of two names, at least, the text is not the wide spelling of a narrow key.
pub fn is_xor_shaped(text: &str) -> bool {
    [0, 1 << 62].into_iter().any(|digest| {
        read(Format::Xor(Xor { digest, padded: false }), text, KeyType::I64).is_some()
    })
}

struct Inspector {
    ring: Result<Ring, KeyringError>,
    readings: Vec<(Odds, String)>,
}

impl Inspector {
    fn global(&mut self, text: &str, names: &[&Name]) {
        let Some(id) = Unwrapped::parse(text).ok().filter(|id| is_readable(id.namespace())) else {
            return;
        };
        let line = format!("global: namespace {:?}, holding {:?}", id.namespace(), id.payload());
        self.readings.push((Odds::Checked, line));
        // By default the namespace is the name.
        let own = id.namespace().parse::<Name>().ok();
        let names: Vec<_> = own
            .iter()
            .chain(names.iter().copied().filter(|&name| Some(name) != own.as_ref()))
            .collect();
        self.hidden(id.payload(), &names, "global, holding ", Some(Odds::Shaped));
    }

    /// The formats that hide the key, and so need a name.
    fn hidden(&mut self, text: &str, names: &[&Name], within: &str, odds: Option<Odds>) {
        let mut found = self.sealed(text, names);
        found.extend(xor(text, names));
        found.sort_by_key(|&(odds, _)| odds);
        self.readings.extend(
            found.into_iter().map(|(own, line)| (odds.unwrap_or(own), format!("{within}{line}"))),
        );
    }

    fn sealed(&self, text: &str, names: &[&Name]) -> Vec<(Odds, String)> {
        let is_body = |body: &str| {
            matches!(body.len(), 11 | 17) && body.bytes().all(|byte| byte.is_ascii_alphanumeric())
        };
        let Some((prefix, _)) = text.split_once('_').filter(|(_, body)| is_body(body)) else {
            return Vec::new();
        };
        let Ok(prefix) = args::prefix(prefix) else { return Vec::new() };
        let prefix: &str = prefix.leak();
        let opened = names.iter().find_map(|name| {
            let format = Format::new(
                FormatKind::Sealed,
                Settings {
                    digest: name.digest,
                    namespace: "",
                    options: &[("prefix", Setting::Text(prefix))],
                },
            );
            let reading =
                format.read(text, keys(KeyType::I64), Some(self.ring.as_ref().ok()?)).ok()?;
            let retired = if reading.secret == 0 { "" } else { ", under a retired secret" };
            Some((Odds::Checked, format!("sealed: {name} {}{retired}", show(&reading.key))))
        });
        let unopened = match &self.ring {
            Err(error) => format!("it cannot be opened: {error}"),
            Ok(_) if names.is_empty() => "give entity names to open it".into(),
            Ok(_) => "no name and secret given opens it".into(),
        };
        vec![
            opened.unwrap_or_else(|| {
                (Odds::Shaped, format!("sealed: prefix {prefix:?}; {unopened}"))
            }),
        ]
    }

    /// The formats that need no name.
    fn plain(&mut self, text: &str) {
        if let Some(key) =
            read(Format::RAW, text, KeyType::I64).or_else(|| read(Format::RAW, text, KeyType::Uuid))
        {
            self.readings.push((Odds::Shaped, format!("raw: {}", show(&key))));
        }
        if let Some(KeyValue::Text(key)) = read(
            Format::new(FormatKind::Base64Url, Settings { digest: 0, namespace: "", options: &[] }),
            text,
            KeyType::String,
        ) && is_readable(&key)
        {
            let odds = if key.len() >= TELLING_LEN { Odds::Shaped } else { Odds::Possible };
            self.readings.push((odds, format!("base64url: {key:?}")));
        }
    }
}

fn xor(text: &str, names: &[&Name]) -> Vec<(Odds, String)> {
    if names.is_empty() && is_xor_shaped(text) {
        let odds = Odds::Key { negative: false, magnitude: 0 };
        return vec![(odds, "xor: give entity names to see the key under each".into())];
    }
    let readings = names.iter().filter_map(|name| {
        match read(Format::Xor(Xor { digest: name.digest, padded: false }), text, KeyType::I64)? {
            KeyValue::Integer(key) => Some((
                Odds::Key { negative: key < 0, magnitude: key.unsigned_abs() },
                format!("xor: {name} {key}"),
            )),
            _ => None,
        }
    });
    readings.collect()
}

fn keys(ty: KeyType) -> Keys {
    Keys { ty, max: None }
}

fn read(format: Format, text: &str, ty: KeyType) -> Option<KeyValue> {
    format.read(text, keys(ty), None).ok().map(|reading| reading.key)
}

fn show(key: &KeyValue) -> String {
    match key {
        KeyValue::Integer(key) => key.to_string(),
        KeyValue::Text(key) => format!("{key:?}"),
        KeyValue::Uuid(key) => key.to_string(),
    }
}

fn is_readable(text: &str) -> bool {
    !text.is_empty() && !text.chars().any(char::is_control)
}
