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
