// Drives the REST example as a frontend would. Its URL is the one argument.
const assert = require("node:assert/strict");
const { compare } = require("fast-json-patch");
const buildQuery = require("odata-query").default;

async function call(path, init, status = 200) {
  const response = await fetch(process.argv[2] + path, init);
  const body = await response.json();
  assert.equal(response.status, status, `${path}: ${JSON.stringify(body)}`);
  return body;
}

async function names(query) {
  return (await call("/Schemes" + buildQuery(query))).value.map((scheme) => scheme.SchemeName);
}

async function main() {
  const [quay, mill] = (await call("/Addresses")).value;
  assert.deepEqual(await names({ filter: { Address: { Id: mill.Id } } }), ["Old Mill"]);
  assert.deepEqual(await names({ filter: { "Address/Id": { in: [quay.Id, mill.Id] } }, top: 1, skip: 1 }), ["Old Mill"]);
  assert.deepEqual(await names({ filter: { not: { "Address/Id": quay.Id }, Units: { lt: 10 } } }), ["The Paddock"]);
  assert.deepEqual(await names({ filter: { or: [{ Address: null }, { "tolower(SchemeName)": { contains: "yard" } }] } }), ["Dock Yard", "The Paddock"]);
  assert.deepEqual(await names({ filter: { SchemeName: "O'Neil & 100%" } }), []);

  const url = "/Schemes" + buildQuery({ key: "h1am9g", expand: ["Address", "Developer"] });
  async function edit(changes, invertible, status) {
    const before = await call(url);
    const body = JSON.stringify(compare(before, { ...before, ...changes }, invertible));
    await call(url, { method: "PATCH", headers: { "content-type": "application/json-patch+json" }, body }, status);
    assert.deepEqual(await call(url), status === 200 ? { ...before, ...changes } : before);
  }
  for (const invertible of [false, true]) {
    await edit({ Address: mill, Units: 7 }, invertible, 200);
    await edit({ Address: { ...mill, AddressLine: "edited in place" } }, invertible, 400);
    await edit({ Address: null }, invertible, 200);
    await edit({ Address: quay, Units: 9 }, invertible, 200);
  }
  assert.deepEqual((await call("/Addresses")).value, [quay, mill]);
}

main().catch((error) => {
  console.error(error);
  process.exitCode = 1;
});
