// Starts the user's command, and explains why if it cannot be started.
import type { ChildProcess, SpawnOptions } from "node:child_process";
import { once } from "node:events";
import { lstatSync } from "node:fs";
import { delimiter, resolve } from "node:path";
import { commandNotStarted } from "../../core/diagnostics/catalogue/audit-and-run.ts";
import { InputError } from "../../core/index.ts";
import { attempt } from "../../runtime/platform/attempt.ts";
import { isWindows, variableKey } from "./environment.ts";

/** A program to start. */
export interface CommandToStart {
  program: string;
  args: string[];
  env: NodeJS.ProcessEnv;
}

function existsOnWindows({ program, env }: CommandToStart): boolean {
  const listIn = (variable: string, fallback = ""): string[] =>
    (env[variableKey(env, variable)] || fallback).split(delimiter);
  const folders = /[\\/]/.test(program) ? ["."] : [".", ...listIn("PATH")];
  const names = ["", ...listIn("PATHEXT", ".COM;.EXE;.BAT;.CMD")].map((extension) => program + extension);
  // This uses `lstat`, because `stat` fails on the links through which the Microsoft Store offers its programs.
  const isProgram = (path: string): boolean => attempt(() => !lstatSync(path).isDirectory()) ?? false;
  return folders.some((folder) => names.some((name) => isProgram(resolve(folder.replaceAll('"', ""), name))));
}

export async function startCommand(command: CommandToStart, options: SpawnOptions): Promise<ChildProcess> {
  const { program, args, env } = command;
  // On Windows, tinyexec 1 hands an unknown name to cmd.exe, whose complaint looks like a command that has failed.
  if (isWindows && !existsOnWindows(command)) throw new InputError(commandNotStarted.because(program, "ENOENT"));
  // tinyexec 1 is only an ES module, which our CommonJS build cannot require before Node 20.19.
  const { x: execute } = await import("tinyexec");
  const child = execute(program, args, { nodePath: false, nodeOptions: { ...options, env } }).process!;
  try {
    await once(child, "spawn");
  } catch (error) {
    throw new InputError(commandNotStarted.because(program, (error as NodeJS.ErrnoException).code));
  }
  return child;
}
