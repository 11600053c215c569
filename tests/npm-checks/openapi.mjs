// Holds the REST example to its OpenAPI document. Its URL is the one argument.
import assert from "node:assert/strict";
import { Validator } from "@seriousme/openapi-schema-validator";
import Ajv from "ajv/dist/2020.js";

const base = process.argv[2];
const api = await (await fetch(`${base}/openapi.json`)).json();
assert.deepEqual(await new Validator().validate(structuredClone(api)), { valid: true });

const ajv = new Ajv({ strict: false, validateFormats: false });
function conforms(schema, value, what) {
  const validate = ajv.compile({ ...schema, components: api.components });
  assert.ok(validate(value), `${what}: ${ajv.errorsText(validate.errors)} in ${JSON.stringify(value)}`);
}

const called = new Set();
async function call(method, route, status, { values = {}, query = "", body } = {}) {
  const operation = api.paths[route][method];
  const [type, sent] = Object.entries(operation.requestBody?.content ?? {})[0] ?? [];
  const url = base + route.replace(/{(\w+)}/g, (_, name) => values[name]) + query;
  const headers = type && { "content-type": type };
  const response = await fetch(url, { method: method.toUpperCase(), headers, body: JSON.stringify(body) });
  assert.equal(response.status, status, url);
  if (response.ok) {
    called.add(`${method} ${route}`);
    if (sent) conforms(sent.schema, body, url);
    for (const { name, schema } of operation.parameters ?? []) {
      if (name in values) conforms(schema, values[name], url);
    }
  }
  const described = operation.responses[response.ok ? status : "default"];
  const { content } = api.components.responses[described.$ref?.split("/").pop()] ?? described;
  if (!content) return assert.equal(await response.text(), "");
  const answer = await response.json();
  conforms(content[response.headers.get("content-type")].schema, answer, url);
  return answer;
}

const [{ Developer }] = (await call("get", "/Schemes", 200, { query: "?$expand=Address" })).value;
for (const [table, body] of Object.entries({
  Schemes: { SchemeName: "New", Units: 1, Developer },
  Addresses: { AddressLine: "2 New Road" },
  Companies: { CompanyName: "New" },
  foos: { id: "ZA", label: "new" },
})) {
  const row = await call("post", `/${table}`, 201, { body });
  const [route, values] = [`/${table}/{id}`, { id: row.Id ?? row.id }];
  await call("get", `/${table}`, 200);
  await call("get", route, 200, { values });
  await call("patch", route, 200, { values, body: [] });
  await call("delete", route, 204, { values });
  await call("get", route, 404, { values });
  await call("get", route, 400, { values: { id: "!" } });
}

const [first] = (await call("get", "/users", 200)).users;
const [{ team_id: team }] = await call("get", "/users/{id}/teams", 200, { values: first });
const user = await call("post", "/users", 201, { body: { name: "new", email: "" } });
await call("get", "/users/{id}", 200, { values: user });
await call("get", "/users", 400, { query: "?after=1" });
await call("put", "/teams/{team}/members/{user}", 204, { values: { team, user: user.id } });
await call("put", "/teams/{team}/members/{user}", 400, { values: { team, user: team } });

const operations = Object.entries(api.paths).flatMap(([route, item]) =>
  Object.keys(item).map((method) => `${method} ${route}`),
);
assert.deepEqual(called, new Set(operations));
