// What a person does in VS Code's window.
import fs from "node:fs";

const MAX_TRIES = 8;
const FOCUS_MS = 300; // a key that comes sooner after a jump is lost

export class Workbench {
  constructor(page, folder) {
    this.page = page;
    this.folder = folder;
  }

  /** Waits until the text is on screen in such an element. */
  async sees(selector, text, timeout) {
    const element = this.page.locator(`${selector}:visible`, { hasText: text }).first();
    await element.waitFor({ timeout });
    return element;
  }

  /** The editor draws a space as a no-break space. */
  seesCode(code) {
    return this.sees(".view-line", new RegExp(code.replace(/\W/g, (c) => (c === " " ? "\\s" : `\\${c}`))));
  }

  /** For what gives no sign of being ready. */
  async retry(action) {
    for (let tries = 1; ; tries++) {
      try {
        return await action();
      } catch (error) {
        if (tries === MAX_TRIES) throw error;
        await this.page.waitForTimeout(1000);
      }
    }
  }

  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  type(text) {
    return this.page.keyboard.type(text, { delay: 50 });
  }

  command(title) {
    return this.#pick(`>${title}`, title);
  }

  async open(file) {
    await this.#pick(`${this.folder}/${file}`, file);
    await this.sees(".tab.active", file);
  }

  /** Opens a file with the cursor at the `|` in some of its code. */
  async goTo(file, marked) {
    const text = fs.readFileSync(`${this.folder}/${file}`, "utf8");
    const before = text.slice(0, text.indexOf(marked.replace("|", "")) + marked.indexOf("|")).split("\n");
    await this.open(file);
    await this.#pick(`:${before.length}:${before.at(-1).length + 1}`, `line ${before.length}`);
    await this.page.locator(".quick-input-widget").waitFor({ state: "hidden" });
    await this.page.waitForTimeout(FOCUS_MS);
  }

  async #pick(text, row) {
    await this.press("F1");
    await this.page.locator(".quick-input-box input").fill(text);
    await this.sees(".quick-input-list .monaco-list-row", row);
    await this.press("Enter");
  }
}
