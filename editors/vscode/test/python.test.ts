import assert from "node:assert/strict";
import { test } from "node:test";

import type { Run } from "../src/programs";
import { findPython } from "../src/python";
import { sandbox } from "./sandbox";

function reporting(versions: Record<string, string>): Run {
  return (python) => Promise.resolve(`Python ${versions[python] ?? ""}`);
}

test("a Python that is too old is passed over", async (context) => {
  const { program, trusted } = sandbox(context);
  const [old, recent] = [program("bin/python3"), program("bin/python3.12")];
  assert.equal(await findPython("", [], trusted, reporting({ [old]: "3.9.6", [recent]: "3.12.1" })), recent);
});

test("the Python of a compiled wheel is preferred", async (context) => {
  const { program, trusted } = sandbox(context);
  const [usual, fitting] = [program("bin/python3"), program("bin/python3.11")];
  const run = reporting({ [usual]: "3.13.0", [fitting]: "3.11.7" });
  assert.equal(await findPython("", ["weir_js-1-cp311-cp311-linux_x86_64.whl"], trusted, run), fitting);
  assert.equal(await findPython("", ["weir_js-1-py3-none-any.whl"], trusted, run), usual);
});

test("with no suitable Python, the message says what to do", async (context) => {
  const { program, trusted } = sandbox(context);
  await assert.rejects(findPython("", [], trusted, reporting({})), /needs Python 3\.11 or later/);
  const old = program("bin/python3");
  await assert.rejects(findPython(old, [], trusted, reporting({ [old]: "3.10.2" })), /weir\.python names/);
});
