import assert from "node:assert/strict";
import fs from "node:fs";
import { test, type TestContext } from "node:test";

import { OwnCopy } from "../src/own-copy";
import type { Run } from "../src/programs";
import { sandbox } from "./sandbox";

const quietly = () => undefined;

function failingOn(argument: string): Run {
  return (_, args) => (args.includes(argument) ? Promise.reject(new Error("no luck")) : Promise.resolve("done"));
}

function extension(context: TestContext) {
  const { at, write } = sandbox(context);
  fs.mkdirSync(at("storage"));
  return {
    stored: () => fs.readdirSync(at("storage")),
    carrying: (wheel: string, run = failingOn("nothing")) => {
      write("wheels/weir_js-1-py3-none-any.whl", wheel);
      return OwnCopy.of(at("storage"), at("wheels"), run);
    },
  };
}

test("a finished set-up is found again", async (context) => {
  const { carrying } = extension(context);
  const copy = await carrying("one");
  assert.equal(await copy.find(), undefined);
  const weir = await copy.setUp("python", quietly);
  assert.equal(await (await carrying("one")).find(), weir);
});

test("other wheels are set up anew, in place of the old ones", async (context) => {
  const { carrying, stored } = extension(context);
  await (await carrying("one")).setUp("python", quietly);
  const updated = await carrying("two");
  assert.equal(await updated.find(), undefined);
  await updated.setUp("python", quietly);
  assert.equal(stored().length, 1);
});

test("a failed set-up names the step and the cause, and leaves nothing", async (context) => {
  const { carrying, stored } = extension(context);
  const copy = await carrying("one", failingOn("--prefer-binary"));
  await assert.rejects(copy.setUp("python", quietly), /while downloading its dependencies: no luck/);
  assert.deepEqual(stored(), []);
});

test("a copy that no longer runs is not used", async (context) => {
  const { carrying } = extension(context);
  await (await carrying("one")).setUp("python", quietly);
  assert.equal(await (await carrying("one", failingOn("--version"))).find(), undefined);
});
