/** The life of the language server: start, restart, stop, and what the user sees of each. */

import * as vscode from "vscode";
import { DidChangeConfigurationNotification, LanguageClient, State } from "vscode-languageclient/node";

import { offerToSwitchOffDuplicates } from "./duplicates";
import { DOCUMENTS } from "./languages";
import { locateWeir, type Weir } from "./locate";
import { reasonOf } from "./programs";
import type { Status } from "./status";

const REMEDIES = new Map<string, [command: string, ...args: string[]]>([
  ["Show Log", ["weir.showLog"]],
  ["Open Settings", ["workbench.action.openSettings", "@ext:weir.weir"]],
  ["Retry", ["weir.restart"]],
]);

export class Server {
  private client: LanguageClient | undefined;
  private attempt = new AbortController();
  /** Starts and stops take turns, so that two servers never run at once. */
  private turn = Promise.resolve();

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly log: vscode.LogOutputChannel,
    private readonly status: Status,
  ) {}

  restart(): Promise<void> {
    const stopped = this.stop();
    const { signal } = (this.attempt = new AbortController());
    return (this.turn = stopped.then(() => this.start(signal)));
  }

  stop(): Promise<void> {
    this.attempt.abort();
    return (this.turn = this.turn.then(async () => {
      const client = this.client;
      if (!client) return;
      this.client = undefined;
      this.log.info("Stopping the server");
      await client.dispose().catch((error: unknown) => {
        this.log.warn(`The server did not stop cleanly: ${reasonOf(error)}`);
      });
    }));
  }

  async request<Answer>(method: string, parameters: object): Promise<Answer> {
    await this.turn;
    if (!this.client?.isRunning()) throw new Error("Weir is not running.");
    return this.client.sendRequest<Answer>(method, parameters);
  }

  async sendSettings(): Promise<void> {
    if (!this.client?.isRunning()) return;
    const settings = { weir: serverSettings() };
    await this.client.sendNotification(DidChangeConfigurationNotification.type, { settings });
  }

  private async start(signal: AbortSignal): Promise<void> {
    this.status.show("starting", "Looking for Weir");
    try {
      this.client = this.connect(await locateWeir(this.context, this.log, signal));
      await this.client.start();
      void offerToSwitchOffDuplicates(this.context.globalState);
    } catch (error) {
      if (!signal.aborted) void this.reportFailure(reasonOf(error));
    }
  }

  private connect({ command, version, cwd }: Weir): LanguageClient {
    const client = new LanguageClient(
      "weir",
      "Weir",
      { command, args: ["server"], options: { cwd } },
      {
        documentSelector: DOCUMENTS,
        initializationOptions: serverSettings,
        outputChannel: this.log,
      },
    );
    client.onDidChangeState(({ newState }) => {
      if (newState === State.Running) this.status.show("running", `${version}\n${command}`);
      else if (newState === State.Starting) this.status.show("starting", `Starting ${command}`);
      else this.status.show("stopped", "Weir has stopped.");
    });
    return client;
  }

  private async reportFailure(reason: string): Promise<void> {
    this.log.error(reason);
    this.status.show("stopped", reason);
    // A notification makes a link of `[text](command:...)`, which a path or a program's output could hold.
    const choice = await vscode.window.showErrorMessage(reason.replaceAll("](", "] ("), ...REMEDIES.keys());
    const remedy = REMEDIES.get(choice ?? "");
    if (remedy) await vscode.commands.executeCommand(...remedy);
  }
}

function serverSettings(): { inlayHints: boolean } {
  return { inlayHints: vscode.workspace.getConfiguration("weir").get("inlayHints", true) };
}
