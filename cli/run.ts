import type { ChildProcess } from "node:child_process";
import { once } from "node:events";
import { constants } from "node:os";
import { isatty } from "node:tty";
import { loadSettings, unmatchedWarnings } from "../config/index.ts";
import { notedFiles } from "../config/launch.ts";
import { readText } from "../config/read-text.ts";
import { InputError, type Settings } from "../core/index.ts";
import { attempt } from "../runtime/platform/attempt.ts";
import { printable } from "../runtime/report/text.ts";
import { listText } from "../text/transform.ts";
import { configFor, settingsFor, type Flags } from "./flags.ts";
import { isWindows } from "./launch/environment.ts";
import { hookedCommand, prepareReach, startCommand, withLaunch, type Command } from "./launch/index.ts";
import { sourcesOf } from "./sources.ts";

type Signal = NodeJS.Signals;

/** An exit code, or the signal that ended the command. */
type Ending = number | Signal;

const FROM_KEYS: Signal[] = ["SIGINT", isWindows ? "SIGBREAK" : "SIGQUIT"];
const SIGNALS: Signal[] = [...FROM_KEYS, "SIGTERM", "SIGHUP", "SIGUSR2"];

/** Runs the command on our terminal, and waits for it whatever signal comes. */
async function runAttached({ words, env }: Command): Promise<Ending> {
  // A terminal sends Ctrl-C to the command too, and many take a second one as an order to skip their clean-up.
  const hasTerminal = isWindows || [0, 1, 2].some(isatty);
  let child: ChildProcess | undefined;
  function passOn(signal: Signal): void {
    if (!(hasTerminal && FROM_KEYS.includes(signal))) child?.kill(isWindows ? undefined : signal);
  }
  for (const signal of SIGNALS) process.on(signal, passOn);
  try {
    child = await startCommand(words, { env, stdio: "inherit", windowsHide: false });
    const [status, signal] = (await once(child, "exit")) as [number | null, Signal];
    return status ?? signal;
  } finally {
    for (const signal of SIGNALS) process.off(signal, passOn);
  }
}

const hasSite = (path: string, settings: Settings): boolean =>
  !!attempt(() => listText(path, readText(path), settings).length);

function gaveSites(folder: string): boolean {
  const byHost = new Map<string, Settings | undefined>();
  return notedFiles(folder).some(({ path, options, root }) => {
    const key = JSON.stringify([options, root]);
    // The command may have changed or removed the host's configuration since.
    const load = (): Settings => loadSettings(options, { root });
    const settings = byHost.get(key) ?? byHost.set(key, attempt(load)).get(key);
    return settings && hasSite(path, settings);
  });
}

function noSiteAdvice(settings: Settings, outDir: string | undefined): string {
  const missed = sourcesOf(settings, outDir).find(({ path }) => hasSite(path, settings));
  return missed
    ? `The command did not load those that have some, such as ${missed.name}. It has to run the sources under Node, ` +
        "or build them with one of assertsite's plugins."
    : "The sources have none. Name your assert functions with --adopt, or let `assertsite init` find them. " +
        'In TypeScript, --adopt "x!" checks each non-null assertion.';
}

/** `assertsite run` */
export async function run(flags: Flags): Promise<number> {
  const command = flags.rest;
  if (flags.values.mode === "release")
    throw new InputError("run always makes a debug build. Leave out --mode, or use `assertsite audit`.");
  const config = configFor(flags);
  const settings = settingsFor(flags, config);
  for (const warning of unmatchedWarnings(settings, false)) console.error(`assertsite: ${warning}`);

  const ending = await withLaunch({ flags, config, settings }, async (launch) => {
    const ended = await runAttached(hookedCommand(prepareReach(launch), command));
    if (typeof ended === "number" && !gaveSites(launch.folder))
      console.error(printable(`assertsite: no file got a site. ${noSiteAdvice(settings, config.outDir)}`));
    return ended;
  });
  if (typeof ending === "number") return ending;
  // A shell stops its script only for a command that has died of the signal.
  if (!isWindows && SIGNALS.includes(ending)) process.kill(process.pid, ending);
  return 128 + constants.signals[ending];
}
