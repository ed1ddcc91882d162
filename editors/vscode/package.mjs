// Builds weir.vsix, beside this file, from a fresh checkout.
// Usage: node editors/vscode/package.mjs [--wheels FOLDER | --server FOLDER --target TARGET] [--out FILE]
//   --wheels  carry the Weir wheels in this folder instead of building them
//   --server  carry this self-contained Weir instead, for one platform, as scripts/package.py does
import { execSync, spawnSync } from "node:child_process";
import console from "node:console";
import fs from "node:fs";
import path from "node:path";
import process from "node:process";
import { parseArgs } from "node:util";

const TEXT = { type: "string" };
const { values: options } = parseArgs({ options: { wheels: TEXT, server: TEXT, target: TEXT, out: TEXT } });
const [readyWheels, server, out] = [options.wheels, options.server, options.out].map(
  (given) => given && path.resolve(process.env.INIT_CWD ?? ".", given),
);
const ROOT = path.resolve(import.meta.dirname, "../..");
const WHEELS = "dist/wheels";

function copyWheels(folder) {
  const names = fs.existsSync(folder) ? fs.readdirSync(folder).filter((name) => /^weir_js-.*\.whl$/.test(name)) : [];
  if (names.length === 0) {
    console.error(`There is no weir_js wheel in ${folder}.`);
    process.exit(2);
  }
  for (const name of names) fs.copyFileSync(path.join(folder, name), path.join(WHEELS, name));
}

/** One compiled for this platform and Python, where that is possible and wanted, and a pure one for every other. */
function buildWheels() {
  buildWheel(process.env);
  if (!fs.readdirSync(WHEELS).some((name) => name.endsWith("-none-any.whl"))) {
    buildWheel({ ...process.env, WEIR_PURE: "1" });
  }
}

function buildWheel(env) {
  const python = process.platform === "win32" ? "python" : "python3";
  const args = ["-m", "pip", "wheel", "--no-deps", "--wheel-dir", WHEELS, ROOT];
  if (spawnSync(python, args, { stdio: "inherit", env }).status !== 0) {
    console.error(`Weir's wheel could not be built. That needs ${python}, 3.11 or later, with pip.`);
    process.exit(1);
  }
}

async function bundle() {
  const { build } = await import("esbuild");
  const { metafile } = await build({
    entryPoints: ["src/extension.ts"],
    outdir: "dist",
    bundle: true,
    platform: "node",
    target: "node20",
    external: ["vscode"],
    metafile: true,
  });
  return Object.keys(metafile.inputs);
}

function licencesOf(bundledFiles) {
  const packages = new Set(bundledFiles.flatMap((file) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  const licences = [...packages].sort().map((folder) => {
    const licence = fs.readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    return `${path.basename(folder)}\n\n${fs.readFileSync(path.join(folder, licence), "utf8")}`;
  });
  return licences.join("\n\n");
}

process.chdir(import.meta.dirname);
if (!fs.existsSync("node_modules")) execSync("npm ci --ignore-scripts --no-audit --no-fund", { stdio: "inherit" });
fs.rmSync("dist", { recursive: true, force: true });
fs.mkdirSync(server ? "dist" : WHEELS, { recursive: true });
if (server) fs.cpSync(server, "dist/server", { recursive: true });
else if (readyWheels) copyWheels(readyWheels);
else buildWheels();
for (const name of ["LICENSE", "weir.schema.json"]) fs.copyFileSync(path.join(ROOT, name), path.join("dist", name));
fs.writeFileSync("dist/third-party-licences.txt", licencesOf(await bundle()));
const { createVSIX } = await import("@vscode/vsce");
await createVSIX({
  packagePath: out ?? "weir.vsix",
  target: options.target,
  dependencies: false,
  allowMissingRepository: true,
  skipLicense: true,
});
