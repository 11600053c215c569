// Builds dist/: the wasm module, and the TypeScript as both CommonJS and ES modules.
import { execFileSync } from "node:child_process";
import { copyFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

/** @type {(program: string, args: string[]) => string} */
const run = (program, args) =>
  execFileSync(program, args, { encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });

rmSync("dist", { recursive: true, force: true });
const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
const commonJs = ["--module", "commonjs", "--moduleResolution", "node10"];
execFileSync(process.execPath, [tsc, "--outDir", "dist/cjs", ...commonJs], { stdio: "inherit" });
execFileSync(process.execPath, [tsc, "--outDir", "dist/esm", "--declaration", "false"], { stdio: "inherit" });
writeFileSync("dist/esm/package.json", '{ "type": "module" }\n');
for (const unused of ["cjs/workerd.js", "cjs/workerd.d.ts", "esm/node.js"]) rmSync(`dist/${unused}`);

const target = "wasm32-unknown-unknown";
run("cargo", ["build", "--locked", "--release", "--quiet", "--target", target]);
const { target_directory } = JSON.parse(run("cargo", ["metadata", "--no-deps", "--format-version=1"]));
copyFileSync(`${target_directory}/${target}/release/encoded_id_wasm.wasm`, "dist/encoded-id.wasm");

// npm packs no symbolic link, and in a Windows checkout a link is a small text file.
for (const licence of ["LICENSE-APACHE", "LICENSE-MIT"]) {
  copyFileSync(`../${licence}`, `dist/${licence}`);
}
