// The manual's examples and the generated module, in the tools that users run them with.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, writeFileSync } from "node:fs";
import { before, test } from "node:test";
import { pathToFileURL } from "node:url";

import { SECRET, read } from "./common.mjs";
import { lockOf } from "./locks.mjs";

const ORDER = "ord_FqZXiSjnPTJ";
const AWKWARD = '"</script>\u2028*/ 注文\\';
const TEMPLATE = "a/(.*)[\"'`$\\{}]</script>é";

const env = { ...process.env, ENCODED_ID_KEYS: SECRET, PATH: `node_modules/.bin:${process.env.PATH}` };
function run(program, ...args) {
  try {
    return execFileSync(program, args, { env, encoding: "utf8", stdio: "pipe", timeout: 120_000 });
  } catch (error) {
    assert.fail(`${error.message}${error.stdout}`);
  }
}
const tsc = (...args) => run("tsc", "--strict", "--target", "es2022", "--module", "nodenext", ...args);

function examples(language, heading = "") {
  const page = read("docs/javascript.md");
  const rest = page.slice(page.indexOf(heading));
  return [...rest.matchAll(new RegExp(`\`\`\`${language}\\n(.*?)\`\`\``, "gs"))].map((match) => match[1]);
}

before(() => {
  const lock = lockOf(
    { name: "Order", format: "sealed", prefix: "ord", key: "i32" },
    { name: "Product", format: "xor", key: "i64", accept: [{ format: "raw", template: "product/{}" }] },
    { name: "Line", format: "sealed", prefix: "line", caseless: true, key: "(i64, String, ObjectId)" },
    { name: "Tag", format: "sqids", alphabet: "]^-\\/[abc", key: "i32" },
    { name: AWKWARD, format: "raw", template: TEMPLATE, key: "String" },
  );
  writeFileSync("encoded-id.lock", lock);
  writeFileSync("ids.ts", run(process.env.ENCODED_ID_CLI, "typescript"));
});

test("the manual's TypeScript compiles and runs", () => {
  // In a plain program, `console.assert` only prints.
  const strict = "console.assert = (holds) => { if (!holds) throw new Error('assertion') };\n";
  const files = examples("ts").map((text, index) => (writeFileSync(`example${index}.ts`, strict + text), `example${index}`));
  assert.equal(files.length, 2);
  tsc("--types", "node", "--outDir", "built", ...files.map((file) => `${file}.ts`));
  for (const file of files) run("node", `built/${file}.js`);
});

test("tsc takes the right types and refuses the wrong ones, without the types of Node or the DOM", () => {
  tsc("--noEmit", "--lib", "es2022", "--types", "", "--exactOptionalPropertyTypes", "types.ts", "required.cts");
});

test("the generated checks work in Chromium", async () => {
  const { load } = await import("encoded-id");
  const catalog = load("encoded-id.lock", { secrets: SECRET });
  const [line, product] = [catalog.entity("Line").encode([1, "a", "0".repeat(24)]), catalog.entity("Product")];
  const cases = [
    ["isOrderId", [ORDER], ["42", 42, `${ORDER}\n`, ORDER.slice(0, -1), line, null, [ORDER]]],
    ["isProductId", [product.encode(1), product.encode(2n ** 40n), "product/1"], [ORDER, "42"]],
    ["isLineId", [line, line.toUpperCase()], [ORDER]],
    ["isTagId", catalog.entity("Tag").encodeAll([0, 1, 99, 12345]), ["zz"]],
    ["isScript注文Id", catalog.entity(AWKWARD).encodeAll(["a", "\n🧂"]), ["a/b", TEMPLATE.replace("{}", "")]],
  ];
  tsc("--outDir", "built", "ids.ts");
  const module = run("cat", "built/ids.js");
  const checks = cases.map(([name, good, bad]) => {
    const list = (values) => JSON.stringify(values).replaceAll("<", "\\u003c");
    return `${list(good)}.every(${name}) && !${list(bad)}.some(${name})`;
  });
  const script = `${module}\ndocument.body.textContent = "results:" + [${checks}];`;
  writeFileSync("page.html", `<!doctype html><meta charset="utf-8"><body><script type="module">${script}</script>`);

  const flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"];
  flags.push("--disable-component-update", "--disable-sync", `--user-data-dir=${mkdtempSync("chromium-")}`);
  if (process.getuid?.() === 0) flags.push("--no-sandbox");
  const page = run("chromium", ...flags, "--dump-dom", pathToFileURL("page.html").href);
  assert.match(page, /<body>results:true,true,true,true,true\s*<\/body>/);
});

test("the manual's Worker runs in workerd", () => {
  writeFileSync("worker.js", examples("js", "## Workers")[0]);
  writeFileSync(
    "worker-test.js",
    `import worker from "./worker.js";
     export default { async test(_, env) { if (await worker.fetch(null, env).text() !== "${ORDER}") throw new Error("wrong id"); } };`,
  );
  // As Wrangler bundles: the wasm file stays a module of its own.
  const loaders = ["--loader:.wasm=copy", "--loader:.lock=text"];
  run("esbuild", "worker-test.js", "--bundle", "--format=esm", "--conditions=workerd", ...loaders, "--outfile=worker/main.js");
  const wasm = readdirSync("worker").find((file) => file.endsWith(".wasm"));
  writeFileSync(
    "worker/config.capnp",
    `using Workerd = import "/workerd/workerd.capnp";
     const config :Workerd.Config = (services = [(name = "main", worker = (
       modules = [(name = "main.js", esModule = embed "main.js"), (name = "${wasm}", wasm = embed "${wasm}")],
       bindings = [(name = "ENCODED_ID_KEYS", text = "${SECRET}")],
       compatibilityDate = "2025-01-01",
     ))]);`,
  );
  run("workerd", "test", "worker/config.capnp");
});

test("the manual's bundle runs on its own", () => {
  writeFileSync("bundled.js", examples("js", "## Bundlers")[0]);
  run("esbuild", "bundled.js", "--bundle", "--platform=node", "--target=node20", "--loader:.wasm=binary", "--loader:.lock=text", "--outfile=bundle.cjs");
  assert.equal(run("node", "bundle.cjs"), `${ORDER}\n`);

  writeFileSync("mistaken.js", `import { load } from "encoded-id"; load("encoded-id.lock");`);
  run("esbuild", "mistaken.js", "--bundle", "--platform=node", "--outfile=mistaken.cjs");
  assert.throws(() => run("node", "mistaken.cjs"), /mark this package as external/);
});
