// Starts `fatec lsp`, and registers the commands.

import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

import { play, showMap } from "./commands";
import { fatec } from "./fatec";

/** The server's answer to `fate/locate`. */
interface Located {
  main: string;
  sequence: string | null;
}

let client: LanguageClient | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  context.subscriptions.push(
    command("fate.play", (main) => play(main)),
    command("fate.playFromHere", async (main, sequence) => {
      if (sequence === null) {
        throw new Error("Put the cursor inside a define_sequence first.");
      }
      await play(main, sequence);
    }),
    command("fate.showMap", showMap),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("fate")) {
        await deactivate();
        await start();
      }
    }),
  );
  await start();
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) {
    await client.stop();
  }
}

async function start(): Promise<void> {
  const server = fatec("lsp");
  client = new LanguageClient("fate", "Fate", server, {
    documentSelector: [
      { scheme: "file", language: "fate" },
      { scheme: "untitled", language: "fate" },
      { scheme: "file", pattern: "**/*.*.po" },
    ],
  });
  try {
    await client.start();
  } catch {
    const advice = "Install fatec, or give its path in the setting fate.path.";
    void vscode.window.showErrorMessage(`Could not start "${server.command}". ${advice}`);
  }
}

/** A command on the story that the file in the editor belongs to, as it is once saved. */
function command(
  name: string,
  run: (main: string, sequence: string | null) => Promise<void>,
): vscode.Disposable {
  return vscode.commands.registerCommand(name, async () => {
    try {
      const editor = vscode.window.activeTextEditor;
      if (editor?.document.uri.scheme !== "file") {
        throw new Error("Open a story that has been saved to a file first.");
      }
      if (!client?.isRunning()) {
        throw new Error("fatec is not running. Check the setting fate.path.");
      }
      await vscode.workspace.saveAll();
      const converter = client.code2ProtocolConverter;
      const at = converter.asTextDocumentPositionParams(editor.document, editor.selection.active);
      const found = await client.sendRequest<Located | null>("fate/locate", at);
      if (found === null) {
        throw new Error("This file belongs to no story.");
      }
      await run(vscode.Uri.parse(found.main).fsPath, found.sequence);
    } catch (error) {
      void vscode.window.showErrorMessage(error instanceof Error ? error.message : String(error));
    }
  });
}
