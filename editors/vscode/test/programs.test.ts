import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";

import { findConfigured, findOnPath, runIn } from "../src/programs";
import { sandbox } from "./sandbox";

test("PATH is searched in order, but not inside an untrusted workspace", (context) => {
  const { program, trusted, untrusted } = sandbox(context);
  const [inside, outside] = [program("project/bin/weir"), program("bin/weir")];
  assert.equal(findOnPath("weir", trusted), inside);
  assert.equal(findOnPath("weir", untrusted), outside);
});

test("a link into an untrusted workspace is not followed", (context) => {
  const { at, program, untrusted } = sandbox(context);
  fs.symlinkSync(path.dirname(program("project/tools/weir")), at("bin"), "junction");
  assert.equal(findOnPath("weir", untrusted), undefined);
});

test("relative entries of PATH are skipped", (context) => {
  const { program, trusted } = sandbox(context);
  const searchPath = path.relative(".", path.dirname(program("bin/weir")));
  assert.equal(findOnPath("weir", { ...trusted, searchPath }), undefined);
});

test("a setting may be a name, or a path from the home or workspace folder", (context) => {
  const { program, trusted } = sandbox(context);
  const weir = program("project/bin/weir");
  for (const value of [weir, "weir", "bin/weir", "~/project/bin/weir", "${workspaceFolder}/bin/weir"]) {
    assert.equal(findConfigured("weir.path", value, trusted), weir);
  }
});

test("a setting that leads into an untrusted workspace is ignored", (context) => {
  const { program, untrusted } = sandbox(context);
  program("project/bin/weir");
  assert.equal(findConfigured("weir.path", "bin/weir", untrusted), undefined);
  const beside = program("project-tools/weir");
  assert.equal(findConfigured("weir.path", beside, untrusted), beside);
});

test("a setting that names no program is an error that names the setting", (context) => {
  const { trusted } = sandbox(context);
  assert.throws(() => findConfigured("weir.path", "wier", trusted), /weir\.path names wier/);
});

test("a failing program gives its last words, and the log all of them", async () => {
  const log: string[] = [];
  const run = runIn(".", (text) => log.push(text), new AbortController().signal);
  const script = "console.error('first\\nlast'); process.exit(1)";
  await assert.rejects(run(process.execPath, ["-e", script]), { message: "last" });
  assert.equal(log.at(-1), "first\nlast");
});
