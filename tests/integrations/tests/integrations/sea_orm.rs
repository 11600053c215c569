use encoded_id::Id;
use encoded_id_tests::id;
use sea_orm::entity::prelude::*;
use sea_orm::{Database, NotSet, Schema, Set, TransactionTrait};

mod tag {
    use encoded_id::Id;
    use sea_orm::entity::prelude::*;

    #[sea_orm::model]
    #[derive(Clone, Debug, PartialEq, DeriveEntityModel)]
    #[sea_orm(table_name = "tags")]
    #[sea_orm(model_attrs(
        derive(encoded_id::Entity),
        entity(pk = "id", name = "Tag", key = "Uuid", format = "raw")
    ))]
    pub struct Model {
        #[sea_orm(primary_key, auto_increment = false)]
        pub id: Id<Model>,
    }

    impl ActiveModelBehavior for ActiveModel {}
}

mod scheme {
    use encoded_id::{Id, Ref};
    use sea_orm::entity::prelude::*;

    #[derive(encoded_id::Entity, Clone, Debug, PartialEq, DeriveEntityModel)]
    #[entity(pk = "id", name = "Scheme")]
    #[sea_orm(table_name = "schemes")]
    pub struct Model {
        #[sea_orm(primary_key)]
        pub id: Id<Model>,
        pub tag_id: Ref<super::tag::Model>,
        pub parent_id: Option<Id<Model>>,
    }

    #[derive(Clone, Copy, Debug, EnumIter, DeriveRelation)]
    pub enum Relation {
        #[sea_orm(
            belongs_to = "super::tag::Entity",
            from = "Column::TagId",
            to = "super::tag::Column::Id"
        )]
        Tag,
    }

    impl Related<super::tag::Entity> for Entity {
        fn to() -> RelationDef {
            Relation::Tag.def()
        }
    }

    impl ActiveModelBehavior for ActiveModel {}
}

async fn round_trip(url: &str) -> Result<(), DbErr> {
    // Never committed, so the tables go with it.
    let db = Database::connect(url).await?.begin().await?;
    let schema = Schema::new(db.get_database_backend());
    db.execute(&schema.create_table_from_entity(tag::Entity)).await?;
    db.execute(&schema.create_table_from_entity(scheme::Entity)).await?;

    let tag = tag::ActiveModel { id: Set(id(uuid::Uuid::max())) }.insert(&db).await?;
    let new = |parent| scheme::ActiveModel {
        id: NotSet,
        tag_id: Set(tag.id.into()),
        parent_id: Set(parent),
    };
    let first: Id<scheme::Model> =
        scheme::Entity::insert(new(None)).exec(&db).await?.last_insert_id;
    let second = new(Some(first)).insert(&db).await?;
    assert_eq!((first.db_id(), second.id.db_id()), (1, 2));

    assert_eq!(scheme::Entity::find_by_id(first).one(&db).await?.unwrap().parent_id, None);
    assert!(
        tag::Entity::find().filter(tag::Column::Id.eq(&second.tag_id)).one(&db).await?.is_some()
    );
    if db.get_database_backend() == sea_orm::DbBackend::Postgres {
        let both = scheme::Column::Id.eq_any([first, second.id, id(99)]);
        assert_eq!(scheme::Entity::find().filter(both).all(&db).await?.len(), 2);
    }
    assert_eq!(second.find_related(tag::Entity).one(&db).await?, Some(tag));
    assert_eq!(
        scheme::Entity::find().filter(scheme::Column::ParentId.eq(first)).all(&db).await?,
        [second]
    );
    Ok(())
}

#[tokio::test]
async fn sqlite() {
    round_trip("sqlite::memory:").await.unwrap();
}

#[tokio::test]
#[ignore = "needs ENCODED_ID_POSTGRES"]
async fn postgres() {
    round_trip(&crate::postgres_url()).await.unwrap();
}
