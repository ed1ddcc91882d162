/** VS Code's own JavaScript support keeps running beside Weir. This switches off what would show twice. */

import * as vscode from "vscode";

import { LANGUAGES } from "./languages";

const OFFERED = "offeredToSwitchOffDuplicates";
const UNIFIED_SETTINGS = ["js/ts.validate.enabled", "js/ts.suggest.enabled"];
const OLDER_SETTINGS = ["javascript.validate.enable", "javascript.suggest.enabled"];

export async function offerToSwitchOffDuplicates(memory: vscode.Memento): Promise<void> {
  if (memory.get(OFFERED) || switches().every(({ settings, key }) => settings.get(key) === false)) return;
  await memory.update(OFFERED, true);
  const answer = await vscode.window.showInformationMessage(
    "VS Code's own diagnostics and completions for JavaScript repeat Weir's. " +
      "Switch them off in your user settings? TypeScript files keep theirs.",
    "Switch Off",
    "Keep Both",
  );
  if (answer === "Switch Off") await switchOffDuplicates();
}

export async function switchOffDuplicates(): Promise<void> {
  for (const { settings, key, perLanguage } of switches()) {
    await settings.update(key, false, vscode.ConfigurationTarget.Global, perLanguage);
  }
}

/** Empty where the built-in extension is disabled. The unified settings cover TypeScript too, unless scoped. */
function switches() {
  const general = vscode.workspace.getConfiguration();
  const exists = (key: string) => general.inspect(key)?.defaultValue !== undefined;
  if (!UNIFIED_SETTINGS.every(exists)) {
    return OLDER_SETTINGS.filter(exists).map((key) => ({ settings: general, key, perLanguage: false }));
  }
  return LANGUAGES.flatMap((languageId) => {
    const settings = vscode.workspace.getConfiguration(undefined, { languageId });
    return UNIFIED_SETTINGS.map((key) => ({ settings, key, perLanguage: true }));
  });
}
