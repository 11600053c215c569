use encoded_id::{AnyId, ErrorKind, Id};
use encoded_id_tests::entity;

use crate::id;

entity!(Scheme: i32, name = "Scheme");
entity!(User: String, name = "Person", format = "global", accept(name = "User"));
// One below the key at which these two meet.
entity!(Article: i32, name = "Article", max_key = 524_287);
entity!(Post: i32, name = "Post", max_key = 524_287);

type PostId = Id<Post>;

#[derive(AnyId, Debug, PartialEq)]
enum Node {
    Scheme(Id<Scheme>),
    User(Id<User>),
    Article(Id<Article>),
    Post(PostId),
}

#[test]
fn a_global_id_finds_its_variant() {
    for node in [
        id::<Scheme>(1).into(),
        id::<User>("a:b").into(),
        id::<Article>(1).into(),
        Node::from(id::<Post>(1)),
    ] {
        assert_eq!(Node::from_global_id(&node.global_id()), Ok(node));
    }
    assert_eq!(Node::from_global_id("VXNlcjphOmI="), Ok(Node::User(id("a:b"))));
}

#[test]
fn each_refusal_has_its_own_cause() {
    let kind = |text| Node::from_global_id(text).unwrap_err().kind();
    assert_eq!(kind("Tm9wZTox"), ErrorKind::UnknownNamespace);
    assert_eq!(kind("Zm9v"), ErrorKind::Untyped);
    // "Scheme:42"
    assert_eq!(kind("U2NoZW1lOjQy"), ErrorKind::RawNumber);
    assert_eq!(Node::Post(id(-1)).try_global_id().unwrap_err().kind(), ErrorKind::InvalidKey);
}

#[test]
fn public_ids_go_to_the_one_variant_that_reads_them() {
    use encoded_id_tests::{SECRET, ring};
    entity!(Person: i32, name = "User", max_key = 1_000_000);
    entity!(Post: i32, name = "Post", max_key = 1_000_000);
    entity!(Bill: i64, name = "Bill", format = "sealed", prefix = "bill");
    entity!(File: uuid::Uuid, name = "File", format = "raw");

    #[derive(AnyId, Debug, PartialEq)]
    #[entity(public_ids)]
    enum Target {
        Person(Id<Person>),
        Post(Id<Post>),
        Bill(Id<Bill>),
        File(Id<File>),
    }

    let _guard = ring(SECRET).enter();
    for target in [
        Target::Person(id(1)),
        Target::Post(id(1)),
        Target::Bill(id(1)),
        Target::File(id(uuid::Uuid::max())),
    ] {
        let text = target.try_encode().unwrap();
        assert_eq!(
            (target.to_string(), serde_json::json!(target)),
            (text.to_string(), text.as_str().into())
        );
        assert_eq!(text.parse().as_ref(), Ok(&target));
        assert_eq!(serde_json::from_value::<Target>(text.as_str().into()).unwrap(), target);
    }
    for (text, kind) in [
        ("h1am9g", ErrorKind::WrongType),
        ("bill_HUe5s6mbIUF", ErrorKind::Unauthentic),
        ("", ErrorKind::Empty),
    ] {
        assert_eq!(text.parse::<Target>().unwrap_err().kind(), kind);
    }
    assert!(
        !serde_json::from_str::<Target>("7654321").unwrap_err().to_string().contains("7654321")
    );
}
