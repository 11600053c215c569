//! The example in docs/cli.md.

use crate::locks::Lock;

#[test]
fn the_manuals_example_prints_what_it_shows() {
    let page = include_str!("../../../../docs/cli.md").replace("\r\n", "\n");
    let example = page.split_once("$ cat api.log\n").unwrap().1.split_once("```").unwrap().0;
    let [log, runs @ ..] = &example.split("$ encoded-id ").collect::<Vec<_>>()[..] else {
        panic!()
    };
    let scheme = r#"name = "Scheme", format = "sealed", prefix = "sch", key = "i64""#;
    let lock = Lock::new("scan-manual", &[scheme]);
    assert_eq!(runs.len(), 2);
    for (args, output) in runs.iter().map(|run| run.split_once(" api.log\n").unwrap()) {
        let args: Vec<_> = args.split(' ').collect();
        assert_eq!(lock.pipe(&args, log), (0, output.replace("api.log", "stdin"), String::new()));
    }
}
