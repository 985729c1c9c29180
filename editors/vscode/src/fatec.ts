// How the settings say to run fatec.

import * as vscode from "vscode";

export interface Invocation {
  command: string;
  args: string[];
  /** Relative paths in the settings start here. */
  options: { cwd?: string };
}

export function fatec(subcommand: "lsp" | "run" | "graph", ...rest: string[]): Invocation {
  const settings = vscode.workspace.getConfiguration("fate");
  const each = (name: string, flag: string) =>
    settings.get<string[]>(name, []).map((value) => `${flag}=${value}`);
  const args = [subcommand, ...each("include", "--include"), ...each("silence", "--silence-error")];
  if (subcommand === "lsp" && settings.get<boolean>("keepSaves")) {
    args.push("--keep-saves");
  }
  const cwd = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath;
  return { command: settings.get("path", "fatec"), args: [...args, ...rest], options: { cwd } };
}
