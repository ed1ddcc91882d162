/** The status bar item, shown beside the files that Weir checks. */

import * as vscode from "vscode";

import { DOCUMENTS } from "./languages";

const ICONS = { starting: "$(loading~spin)", running: "$(check)", stopped: "$(error)" };

export class Status implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem("weir.status", vscode.StatusBarAlignment.Right);
  private readonly listener = vscode.window.onDidChangeVisibleTextEditors(this.follow.bind(this));

  constructor() {
    this.item.name = "Weir";
    this.item.command = "weir.showLog";
    this.follow(vscode.window.visibleTextEditors);
  }

  show(state: keyof typeof ICONS, detail: string): void {
    const tooltip = new vscode.MarkdownString()
      .appendText(detail)
      .appendMarkdown("\n\n[Restart](command:weir.restart) · [Show log](command:weir.showLog)");
    tooltip.isTrusted = { enabledCommands: ["weir.restart", "weir.showLog"] };
    this.item.text = `${ICONS[state]} Weir`;
    this.item.tooltip = tooltip;
    this.item.backgroundColor =
      state === "stopped" ? new vscode.ThemeColor("statusBarItem.errorBackground") : undefined;
  }

  dispose(): void {
    this.listener.dispose();
    this.item.dispose();
  }

  private follow(editors: readonly vscode.TextEditor[]): void {
    if (editors.some((editor) => vscode.languages.match(DOCUMENTS, editor.document) > 0)) this.item.show();
    else this.item.hide();
  }
}
