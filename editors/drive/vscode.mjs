// Installs the .vsix in a real VS Code and uses each feature, with a screenshot of each. Started by `run`.
//   --weir       the setting weir.path; without it, and with no `weir` on PATH, the extension sets Weir up
//   --untrusted  stay in Restricted Mode, in a workspace whose settings name a program of its own
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";

import { launchBrowser, serve, writeJson } from "./code-server.mjs";
import { Workbench } from "./workbench.mjs";

const SCREENSHOTS = `${import.meta.dirname}/screenshots`;
const SET_UP_MS = 180_000;

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    weir: { type: "string", default: "" },
    vsix: { type: "string", default: path.resolve(import.meta.dirname, "../vscode/weir.vsix") },
    untrusted: { type: "boolean", default: false },
  },
});
const [scratch] = positionals;
const folder = `${scratch}/bakery`;

// The steps ask about parameters, where the built-in support has no answer to stand in for Weir's.
// A step may return its ending, which then follows its screenshot.
const STEPS = {
  async start(ide) {
    await ide.sees(".explorer-folders-view", "orders.js", SET_UP_MS);
    await ide.open("orders.js");
    await ide.sees(".statusbar-item:has(.codicon-check, .codicon-error)", "Weir", SET_UP_MS);
    await ide.sees(".statusbar-item:has(.codicon-check)", "Weir");
    assert(!fs.existsSync(`${folder}/ran`), "the workspace's own program was run");
  },
  async offer(ide) {
    await ide.command("Notifications: Show Notifications");
    const accept = await ide.sees(".notifications-center .monaco-button", "Switch Off");
    return async () => {
      await accept.click();
      await ide.retry(() => {
        const saved = JSON.parse(fs.readFileSync(`${scratch}/data/User/settings.json`, "utf8"));
        assert.equal(saved["[javascript]"]?.["js/ts.suggest.enabled"], false);
      });
    };
  },
  async squiggles(ide) {
    await ide.goTo("orders.js", "|function greet");
    await ide.sees(".squiggly-error");
    await ide.command("View: Toggle Primary Side Bar Visibility");
    await ide.command("View: Focus Problems");
    await ide.command("View: Toggle Maximized Panel"); // rows that are out of sight don't exist
    for (const code of ["missing-property", "possibly-null", "missing-await", "bad-argument"]) {
      await ide.sees(".markers-panel .monaco-list-row", code);
    }
    await ide.command("View: Toggle Maximized Panel");
  },
  async hover(ide) {
    await ide.goTo("orders.js", "greet(cus|tomer) {");
    await ide.command("Show or Focus Hover");
    await ide.sees(".monaco-hover", /customer:\s\{.*firstName:\sstring/s);
    return () => ide.command("View: Toggle Panel Visibility");
  },
  async completion(ide) {
    await ide.goTo("orders.js", '"eur");|');
    await ide.type("\nline.product.");
    await ide.sees(".suggest-widget .monaco-list-row", "inStock");
  },
  async definition(ide) {
    await ide.goTo("orders.js", "line.product.pr|ice");
    await ide.command("Go to Definition");
    await ide.sees(".monaco-workbench :is(.tab.active, .peekview-title)", "stock.js");
  },
  async trace(ide) {
    await ide.goTo("orders.js", "formatPrice(cen|ts, currency)");
    await ide.command("Weir: Where Does This Value Come From?");
    await ide.sees(".panel .monaco-list-row", /passed to 'formatPrice' as 'cents'.*orders\.js:\d+/);
    await ide.goTo("orders.js", "return prod|uct.inStock");
    await ide.command("Weir: Where Does This Value Come From?");
    await ide.command("View: Toggle Maximized Panel"); // rows that are out of sight don't exist
    await ide.sees(".panel .monaco-list-row", /received from 'findProduct'.*orders\.js:\d+/);
    await ide.sees(".panel .monaco-list-row", /returned by 'findProduct'.*stock\.js:\d+\s+return null;/);
    await ide.command("View: Toggle Maximized Panel");
    await (await ide.sees(".panel .monaco-list-row", /^made.*stock\.js:3/)).click();
    await ide.sees(".tab.active", "stock.js");
    await ide.sees(".statusbar-item", "Ln 3,");
    return () => ide.command("View: Toggle Panel Visibility");
  },
  async rename(ide) {
    await ide.goTo("orders.js", "line.product.pr|ice");
    await ide.press("F2");
    await ide.sees(".rename-box input:focus");
    await ide.type("cents\n");
    await ide.seesCode("total += product.cents");
    await ide.open("stock.js");
    await ide.seesCode("cents: 420");
  },
  async quickFix(ide) {
    await ide.goTo("orders.js", "customer.frist|Name");
    await ide.command("Quick Fix");
    await ide.sees(".action-widget .monaco-list-row", "firstName");
    return async () => {
      await ide.press("Enter");
      await ide.seesCode("customer.firstName");
    };
  },
  async pageHover(ide) {
    await ide.goTo("sketch.html", "const pa|per");
    await ide.command("Show or Focus Hover");
    await ide.sees(".monaco-hover", /paper:\sHTMLCanvasElement/);
  },
  async pageCompletion(ide) {
    await ide.goTo("sketch.html", "brush.width;|");
    await ide.type("\nbrush.");
    await ide.sees(".suggest-widget .monaco-list-row", "colour");
  },
  async vueHover(ide) {
    await ide.goTo("Teapot.vue", "{{ remai|ning");
    await ide.sees(".statusbar-item", /^\s*Vue\s*$/); // the extension starts by this language
    await ide.command("Show or Focus Hover");
    await ide.sees(".monaco-hover", /remaining:\snumber/);
  },
  async vueCompletion(ide) {
    await ide.goTo("Teapot.vue", "+= 1;|");
    await ide.type("\nthis.");
    await ide.sees(".suggest-widget .monaco-list-row", "remaining");
  },
  async settings(ide) {
    await ide.goTo("weir.json", "{|}");
    await ide.retry(async () => {
      await ide.press("Escape", "Control+Space");
      await ide.sees(".suggest-widget .monaco-list-row", "profile", 3000);
    });
  },
  async restart(ide) {
    await ide.open("orders.js");
    await ide.command("Weir: Restart Server");
    await ide.command("Weir: Show Log");
    await ide.seesCode("Stopping the server");
    await ide.sees(".statusbar-item:has(.codicon-check)", "Weir");
    await ide.sees(".squiggly-error");
  },
};

async function attempt(name, step, ide) {
  const screenshot = (suffix = "") => ide.page.screenshot({ path: `${SCREENSHOTS}/${name}${suffix}.png` });
  try {
    const finish = await step(ide);
    await ide.page.waitForTimeout(500); // for fades to end
    await screenshot();
    await finish?.();
    console.log(`ok    ${name}`);
  } catch (error) {
    await screenshot("-failed");
    console.log(`FAIL  ${name}: ${error.message}`);
    process.exitCode = 1;
  }
  await ide.press("Escape");
  await ide.command("File: Revert File");
}

if (!fs.existsSync(options.vsix)) {
  console.error(`There is no ${options.vsix}. Build it with: node editors/vscode/package.mjs`);
  process.exit(2);
}
fs.rmSync(SCREENSHOTS, { recursive: true, force: true });
writeJson(folder, "weir.json", {});
if (options.untrusted) {
  fs.writeFileSync(`${folder}/weir`, `#!/bin/sh\ntouch '${folder}/ran'\n`, { mode: 0o755 });
  writeJson(`${folder}/.vscode`, "settings.json", { "weir.path": "./weir", "weir.python": "./weir" });
  delete STEPS.offer; // the built-in support is off in Restricted Mode
}
const weir = options.weir && path.resolve(options.weir);
const address = await serve({ scratch, vsix: options.vsix, weir, trusted: !options.untrusted });
const browser = await launchBrowser();
const viewport = { width: 1200, height: 760 };
const page = await browser.newPage({ viewport, deviceScaleFactor: 1.5, locale: "en-US" });
page.setDefaultTimeout(20_000);
await page.goto(`${address}/?folder=${encodeURIComponent(folder)}`, { timeout: SET_UP_MS });
for (const [name, step] of Object.entries(STEPS)) {
  await attempt(name, step, new Workbench(page, folder));
  if (process.exitCode && step === STEPS.start) break;
}
await browser.close();
console.log(`Screenshots are in ${SCREENSHOTS}`);
process.exit();
