// Playing a story, and showing its map.

import { execFile } from "node:child_process";
import * as path from "node:path";
import { promisify } from "node:util";
import * as vscode from "vscode";

import { fatec } from "./fatec";

const LARGEST_MAP = 256 << 20;

/** As a task, whose terminal stays open to show why play has stopped. */
export async function play(main: string, sequence?: string): Promise<void> {
  for (const running of vscode.tasks.taskExecutions) {
    if (running.task.definition.type === "fate") {
      await stop(running);
    }
  }
  const start = sequence === undefined ? [] : ["--", `--start=${sequence}`];
  const { command, args, options } = fatec("run", "--watch", main, ...start);
  const cwd = options.cwd ?? path.dirname(main);
  const execution = new vscode.ProcessExecution(command, args, { cwd });
  const name = `Play ${path.basename(main)}`;
  const task = new vscode.Task({ type: "fate" }, vscode.TaskScope.Workspace, name, "Fate", execution);
  task.presentationOptions = { focus: true, clear: true, echo: false, showReuseMessage: false };
  await vscode.tasks.executeTask(task);
}

function stop(running: vscode.TaskExecution): Promise<void> {
  return new Promise((resolve) => {
    const listener = vscode.tasks.onDidEndTask(({ execution }) => {
      if (execution === running) {
        listener.dispose();
        resolve();
      }
    });
    running.terminate();
  });
}

export async function showMap(main: string): Promise<void> {
  const { command, args, options } = fatec("graph", "--format=svg", "--message-format=short", main);
  const { stdout } = await promisify(execFile)(command, args, { ...options, maxBuffer: LARGEST_MAP });
  const title = `Map of ${path.basename(main)}`;
  const panel = vscode.window.createWebviewPanel("fate.map", title, vscode.ViewColumn.Beside);
  panel.webview.html = `<!DOCTYPE html>
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:">
    <img alt="The story's map" src="data:image/svg+xml;base64,${Buffer.from(stdout).toString("base64")}">`;
}
