import assert from "node:assert/strict";
import { test } from "node:test";

import { chooseWeir } from "../src/choose";
import { sandbox } from "./sandbox";

const works = () => Promise.resolve("weir 1");

test("the setting comes first, then the bundled Weir, then PATH, then a set-up with Python", async (context) => {
  const { at, program, trusted } = sandbox(context);
  const choices = { configured: "", bundled: at("absent"), setUp: () => Promise.resolve("own") };
  const chosen = async () => (await chooseWeir(choices, trusted, works)).command;
  assert.equal(await chosen(), "own");
  const onPath = program("bin/weir");
  assert.equal(await chosen(), onPath);
  choices.bundled = program("extension/weir");
  assert.equal(await chosen(), choices.bundled);
  choices.configured = program("elsewhere/weir");
  assert.equal(await chosen(), choices.configured);
});

test("a bundled Weir that does not run gives way to PATH, or is named as the cause", async (context) => {
  const { program, trusted } = sandbox(context);
  const choices = { configured: "", bundled: program("extension/weir"), setUp: undefined };
  const run = (command: string) => (command === choices.bundled ? Promise.reject(new Error("old glibc")) : works());
  await assert.rejects(chooseWeir(choices, trusted, run), /does not run: old glibc\. Install Weir with Python/);
  const onPath = program("bin/weir");
  assert.equal((await chooseWeir(choices, trusted, run)).command, onPath);
});
