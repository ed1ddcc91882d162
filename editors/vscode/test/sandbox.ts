import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import type { TestContext } from "node:test";

import { EXECUTABLE_SUFFIX, type Surroundings } from "../src/programs";

/** A temporary home folder, with a workspace in `project` and `project/bin` and `bin` on its PATH. */
export function sandbox(context: TestContext) {
  const home = fs.mkdtempSync(path.join(os.tmpdir(), "weir-test-"));
  context.after(() => {
    fs.rmSync(home, { recursive: true });
  });
  const at = (name: string) => path.join(home, name);
  const write = (name: string, text = "") => {
    fs.mkdirSync(path.dirname(at(name)), { recursive: true });
    fs.writeFileSync(at(name), text, { mode: 0o755 });
    return at(name);
  };
  const searchPath = ["project/bin", "bin"].map(at).join(path.delimiter);
  const trusted: Surroundings = { searchPath, home, folders: [at("project")], trusted: true };
  const program = (name: string) => write(name + EXECUTABLE_SUFFIX);
  return { at, write, program, trusted, untrusted: { ...trusted, trusted: false } };
}
