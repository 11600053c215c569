//! Other projects' conformance cases, which cannot be shipped with this one.

use std::path::Path;
use std::{env, fs};

use encoded_id::odata::rewrite_filter;
use encoded_id::patch::{self, Patch};
use percent_encoding::percent_decode_str;
use serde::Deserialize;
use serde_json::Value;

use encoded_id_tests::model::{Scheme, scheme};

fn cases(file: &str) -> Vec<Value> {
    let folder = env::var_os("ENCODED_ID_OUTSIDE")
        .expect("ENCODED_ID_OUTSIDE names the folder of outside cases");
    serde_json::from_slice(&fs::read(Path::new(&folder).join(file)).unwrap()).unwrap()
}

#[test]
#[ignore = "needs ENCODED_ID_OUTSIDE"]
fn oasis_filter_cases() {
    let mut counts = [0, 0];
    for case in cases("odata-filter-cases.json") {
        let input = percent_decode_str(case["input"].as_str().unwrap()).decode_utf8().unwrap();
        let filter = match case["rule"].as_str() {
            Some("filter") => input.strip_prefix('$').unwrap_or(&input).strip_prefix("filter="),
            _ => Some(&*input),
        };
        let rewritten = filter.and_then(|filter| rewrite_filter::<Scheme>(filter).ok());
        let valid = case["valid"] == true;
        assert_eq!(rewritten.as_deref(), filter.filter(|_| valid), "{input}");
        counts[usize::from(valid)] += 1;
    }
    assert_eq!(counts, [5, 72]);
}

#[test]
#[ignore = "needs ENCODED_ID_OUTSIDE"]
fn json_patch_cases() {
    let mut ran = 0;
    let all = ["json-patch-tests.json", "json-patch-spec-tests.json"].into_iter().flat_map(cases);
    for mut case in all.filter(|case| case["disabled"] != true) {
        for operation in case["patch"].as_array_mut().unwrap() {
            for member in ["path", "from"] {
                if let Some(Value::String(pointer)) = operation.get_mut(member)
                    && (pointer.is_empty() || pointer.starts_with('/'))
                {
                    pointer.insert_str(0, "/Data");
                }
            }
        }
        let mut scheme = Scheme { data: case["doc"].clone(), ..scheme() };
        let applied = Patch::deserialize(&case["patch"])
            .is_ok_and(|patch| patch::apply(&mut scheme, &patch).is_ok());
        assert_eq!(applied, case.get("error").is_none(), "{case}");
        assert_eq!(&scheme.data, case.get("expected").unwrap_or(&case["doc"]), "{case}");
        ran += 1;
    }
    assert!(ran > 100);
}

#[test]
#[ignore = "needs ENCODED_ID_OUTSIDE"]
fn typeid_cases() {
    let entry = |prefix: Option<&str>| {
        let prefix = prefix.map(|prefix| format!(", prefix = {prefix:?}")).unwrap_or_default();
        format!(r#"name = "A", format = "typeid"{prefix}"#).parse::<encoded_id::catalog::Entry>()
    };
    let (valid, invalid) = (cases("typeid-valid.json"), cases("typeid-invalid.json"));
    assert_eq!([valid.len(), invalid.len()], [9, 21]);
    for case in valid {
        let [prefix, key, text] =
            ["prefix", "uuid", "typeid"].map(|name| case[name].as_str().unwrap());
        encoded_id_tests::is_pair(
            entry(Some(prefix).filter(|prefix| !prefix.is_empty())).unwrap(),
            key,
            text,
        );
    }
    // No entity reads these: not even one that asks for the text's own prefix.
    for case in invalid {
        let text = case["typeid"].as_str().unwrap();
        for prefix in [None, Some("prefix"), text.rsplit_once('_').map(|(prefix, _)| prefix)] {
            assert!(!entry(prefix).is_ok_and(|entry| entry.decode(text).is_ok()), "{text}");
        }
    }
}
