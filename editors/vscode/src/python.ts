/** Picks the Python that sets Weir up. */

import { findConfigured, findOnPath, type Run, type Surroundings } from "./programs";

const OLDEST_MINOR = 11;
const COMMON_NAMES = ["python3", "python", "py", "python3.14", "python3.13", "python3.12", "python3.11"];

export async function findPython(
  setting: string,
  wheels: readonly string[],
  around: Surroundings,
  run: Run,
): Promise<string> {
  const configured = findConfigured("weir.python", setting, around);
  const onPath = namesToTry(wheels).flatMap((name) => findOnPath(name, around) ?? []);
  for (const python of configured ? [configured] : onPath) {
    const version = await run(python, ["--version"]).catch(() => "");
    if (Number(/^Python 3\.(\d+)/.exec(version)?.[1]) >= OLDEST_MINOR) return python;
  }
  throw new Error(
    configured
      ? `The setting weir.python names ${configured}, which is not Python 3.11 or later.`
      : "Weir needs Python 3.11 or later, and none is on PATH. Install it, or name it in the setting weir.python.",
  );
}

/** A Python that a compiled wheel fits comes first, as Weir is faster there. */
function namesToTry(wheels: readonly string[]): string[] {
  const compiledFor = wheels.flatMap((wheel) => /-cp3(\d+)-/.exec(wheel)?.[1] ?? []);
  return [...new Set([...compiledFor.map((minor) => `python3.${minor}`), ...COMMON_NAMES])];
}
