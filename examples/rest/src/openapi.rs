use encoded_id::{Id, Problem};
use utoipa::openapi::path::{OperationBuilder, Parameter, ParameterBuilder, ParameterIn};
use utoipa::openapi::request_body::{RequestBody, RequestBodyBuilder};
use utoipa::openapi::{
    ArrayBuilder, Content, HttpMethod, Info, ObjectBuilder, OpenApi, Paths, Ref, RefOr, Required,
    ResponseBuilder, Schema, Type,
};
use utoipa::{IntoParams, PartialSchema, ToSchema};

use crate::model::{Address, Company, Foo, Scheme};
use crate::resource::Resource;

const JSON: &str = "application/json";

pub fn document() -> OpenApi {
    let mut api = OpenApi::new(Info::new("Schemes", "1"), Paths::new());
    describe::<Scheme>(&mut api);
    describe::<Address>(&mut api);
    describe::<Company>(&mut api);
    describe::<Foo>(&mut api);
    api.merge(<crate::users::Api as utoipa::OpenApi>::openapi());
    api
}

fn describe<R: Resource>(api: &mut OpenApi) {
    let mut schemas = vec![(R::name().into_owned(), R::schema())];
    R::schemas(&mut schemas);
    R::New::schemas(&mut schemas);
    api.components.get_or_insert_default().schemas.extend(schemas);

    let row = || RefOr::from(Ref::from_schema_name(R::name()));
    let page =
        ObjectBuilder::new().property("value", ArrayBuilder::new().items(row())).required("value");
    let patch = ArrayBuilder::new().items(ObjectBuilder::new());
    let patches = body("application/json-patch+json", patch.into()).map(|mut body| {
        let merge = Content::new(Some(ObjectBuilder::new()));
        body.content.insert("application/merge-patch+json".into(), merge.into());
        body
    });
    let by_id =
        |operation: OperationBuilder| operation.parameters(Some(Id::<R>::into_params(|| None)));
    let list = answers("200", Some(page.into())).parameters(Some([
        option("$filter", Type::String),
        option("$orderby", Type::String),
        option("$expand", Type::String),
        option("$top", Type::Integer),
        option("$skip", Type::Integer),
    ]));

    let (all, one) = (format!("/{}", R::TABLE), format!("/{}/{{id}}", R::TABLE));
    for (path, method, operation) in [
        (&all, HttpMethod::Get, list),
        (
            &all,
            HttpMethod::Post,
            answers("201", Some(row())).request_body(body(JSON, R::New::schema())),
        ),
        (
            &one,
            HttpMethod::Get,
            by_id(answers("200", Some(row()))).parameter(option("$expand", Type::String)),
        ),
        (&one, HttpMethod::Patch, by_id(answers("200", Some(row()))).request_body(patches)),
        (&one, HttpMethod::Delete, by_id(answers("204", None))),
    ] {
        api.paths.add_path_operation(path, vec![method], operation.tag(R::TABLE));
    }
}

fn answers(status: &str, schema: Option<RefOr<Schema>>) -> OperationBuilder {
    let success = ResponseBuilder::new().description("Success");
    let success = schema
        .into_iter()
        .fold(success, |success, schema| success.content(JSON, Content::new(Some(schema))));
    let failure = ResponseBuilder::new()
        .description("Failure")
        .content("application/problem+json", Content::new(Some(Problem::schema())));
    OperationBuilder::new().response(status, success).response("default", failure)
}

fn body(content_type: &str, schema: RefOr<Schema>) -> Option<RequestBody> {
    Some(
        RequestBodyBuilder::new()
            .content(content_type, Content::new(Some(schema)))
            .required(Some(Required::True))
            .build(),
    )
}

fn option(name: &str, ty: Type) -> Parameter {
    let schema = ObjectBuilder::new().schema_type(ty);
    ParameterBuilder::new().name(name).parameter_in(ParameterIn::Query).schema(Some(schema)).build()
}
