/** The order in which the extension looks for a Weir that runs. */

import { findConfigured, findOnPath, isExecutable, reasonOf, type Run, type Surroundings } from "./programs";

export interface Choices {
  /** The setting `weir.path`. */
  configured: string;
  /** Where an extension for one platform has its self-contained Weir. */
  bundled: string;
  /** Sets Weir up with Python, in an extension that carries wheels instead. */
  setUp: (() => Promise<string>) | undefined;
}

export async function chooseWeir(choices: Choices, around: Surroundings, run: Run) {
  const tried = async (command: string) => {
    const version = await run(command, ["--version"]).catch((error: unknown) => {
      throw new Error(`${command} does not run: ${reasonOf(error)}`);
    });
    return { command, version };
  };
  const configured = findConfigured("weir.path", choices.configured, around);
  if (configured) return tried(configured);
  let failure = `${choices.bundled} is missing`;
  try {
    if (isExecutable(choices.bundled)) return await tried(choices.bundled);
  } catch (error) {
    failure = reasonOf(error); // as on a system that is older than the one that built it
  }
  const other = findOnPath("weir", around) ?? (await choices.setUp?.());
  if (other) return tried(other);
  throw new Error(`${failure}. Install Weir with Python, and put it on PATH or name it in the setting weir.path.`);
}
