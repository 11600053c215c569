//! The source of a workspace in a line of text, and what `encoded-id lock` makes of it.

use encoded_id_lock::declaration::{Declaration, Line};
use encoded_id_lock::{FoundEntity, Lock, LockedStruct, Overrides, Updated, update};

/// Reads `Struct pk other_field: options | accepted options`, with `;` between structs and `'`
/// for `"`. The fields may be left out, and flags before a ` => ` are skipped.
pub fn found(state: &str) -> Vec<FoundEntity> {
    let entity = |text: &str| {
        let (item, forms) = text.split_once(": ").unwrap();
        let mut lines: Vec<Line> =
            forms.replace('\'', "\"").split('|').map(|line| line.parse().unwrap()).collect();
        lines[0].key = Some(lines[0].keys().parts);
        let keys = lines[0].keys();
        let declaration =
            Declaration { keys, forms: lines.into_iter().map(Line::into_form).collect() };
        let mut words = item.split_whitespace().map(String::from);
        let path = format!("app::{}", words.next().unwrap());
        let fields: Vec<_> = words.collect();
        let item =
            LockedStruct { package: ".".into(), path, pk: fields.first().cloned(), file: None };
        FoundEntity { declaration, site: item.path.clone(), item, fields }
    };
    let structs = state.rsplit(" => ").next().unwrap();
    structs.split(';').filter(|text| !text.is_empty()).map(entity).collect()
}

/// Runs `lock` once. The state may start with flags, as in `retire=A share=B => `.
pub fn step(old: &[Lock], state: &str) -> Result<Updated, String> {
    let flags = state.split_once(" => ").unwrap_or_default().0;
    let names =
        |flag| flags.split(' ').filter_map(|word| Some(word.strip_prefix(flag)?.into())).collect();
    let overrides = Overrides {
        retire: names("retire="),
        cap: names("cap="),
        reserve: names("reserve="),
        restore: names("restore="),
        share: names("share="),
        keep: names("keep="),
        strict: flags.contains("strict"),
    };
    let next = update(old, &found(state), &overrides).map_err(|errors| errors.join("\n"))?;
    assert!(Lock::read(next.lock.to_string().as_bytes()).ok().as_ref() == Some(&next.lock));
    Ok(next)
}

/// Runs `lock` for each state of the source in turn.
pub fn history(states: &[&str]) -> Result<Lock, String> {
    states.iter().try_fold(Lock::default(), |lock, state| Ok(step(&[lock], state)?.lock))
}

/// What the last run prints, with `'` for `"`.
#[track_caller]
pub fn changes(states: &[&str]) -> String {
    let (last, earlier) = states.split_last().unwrap();
    step(&[history(earlier).unwrap()], last).unwrap().changes.join("\n").replace('"', "'")
}

#[track_caller]
pub fn refused(states: &[&str], reason: &str) {
    assert_eq!(history(&states[..states.len() - 1]).err(), None);
    let error = history(states).err().expect("it is refused");
    assert!(error.contains(reason), "{error}");
}
