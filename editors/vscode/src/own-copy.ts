/** The extension's own Weir: a virtual environment in its storage, made from the wheels that it carries. */

import { createHash } from "node:crypto";
import fs from "node:fs/promises";
import path from "node:path";

import { EXECUTABLE_SUFFIX, reasonOf, type Run } from "./programs";

const PREFIX = "weir-";
const READY = "ready";
const PIP_INSTALL = ["-I", "-m", "pip", "install", "--disable-pip-version-check", "--no-input"];

export class OwnCopy {
  private constructor(
    private readonly storage: string,
    private readonly wheelFolder: string,
    readonly wheels: readonly string[],
    /** Starts the name of each environment made from exactly these wheels. */
    private readonly stamp: string,
    private readonly run: Run,
  ) {}

  static async of(storage: string, wheelFolder: string, run: Run): Promise<OwnCopy> {
    const wheels = (await fs.readdir(wheelFolder)).sort();
    const hash = createHash("sha256");
    for (const wheel of wheels) hash.update(await fs.readFile(path.join(wheelFolder, wheel)));
    return new OwnCopy(storage, wheelFolder, wheels, `${PREFIX}${hash.digest("hex").slice(0, 12)}-`, run);
  }

  /** An earlier set-up that still works. One stops working when its Python is removed. */
  async find(): Promise<string | undefined> {
    for (const name of await fs.readdir(this.storage)) {
      const environment = path.join(this.storage, name);
      if (!name.startsWith(this.stamp) || !(await fs.readdir(environment)).includes(READY)) continue;
      const weir = programIn(environment, "weir");
      if (await this.run(weir, ["--version"]).catch(() => false)) return weir;
    }
    return undefined;
  }

  async setUp(python: string, report: (step: string) => void): Promise<string> {
    const step = async (doing: string, program: string, args: string[]) => {
      report(doing);
      await this.run(program, args).catch((error: unknown) => {
        throw new Error(`Weir's set-up failed while ${doing}: ${reasonOf(error)}`);
      });
    };
    // Each attempt has a folder of its own, as two windows may set up at once.
    const environment = await fs.mkdtemp(path.join(this.storage, this.stamp));
    const ownPython = programIn(environment, "python");
    try {
      await step("creating a Python virtual environment", python, ["-I", "-m", "venv", environment]);
      // With no index, pip picks the carried wheel that fits best, and never a namesake from elsewhere.
      const carried = ["--no-index", "--no-deps", "--find-links", this.wheelFolder];
      await step("unpacking Weir", ownPython, [...PIP_INSTALL, ...carried, "weir-js"]);
      await step("downloading its dependencies", ownPython, [...PIP_INSTALL, "--prefer-binary", "weir-js"]);
      await step("trying it", programIn(environment, "weir"), ["--version"]);
      await fs.writeFile(path.join(environment, READY), "");
    } catch (error) {
      await remove(environment);
      throw error;
    }
    await this.removeOtherVersions();
    return programIn(environment, "weir");
  }

  private async removeOtherVersions(): Promise<void> {
    const names = await fs.readdir(this.storage);
    const others = names.filter((name) => name.startsWith(PREFIX) && !name.startsWith(this.stamp));
    // Windows keeps one that another window still runs. The next set-up removes it.
    await Promise.allSettled(others.map((name) => remove(path.join(this.storage, name))));
  }
}

function programIn(environment: string, name: string): string {
  return path.join(environment, process.platform === "win32" ? "Scripts" : "bin", name + EXECUTABLE_SUFFIX);
}

function remove(folder: string): Promise<void> {
  return fs.rm(folder, { recursive: true, force: true });
}
