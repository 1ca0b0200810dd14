// `tsc` knows which output is older than its source, but not whether it was transformed, or how. So each project
// has a note of what every source and output held when it was last done.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import { readText } from "../../config/read-text.ts";
import { settingsDigest, stampPath } from "../../ts-transformer/incremental.ts";
import type { Outputs } from "./emitter.ts";
import type { Project } from "./projects.ts";

/** Paths count from the tsconfig, so that a project can be moved with its output. */
interface Note {
  /** Stands for the settings. */
  digest: string;
  /** Stands for the tsconfig's list of files. */
  listed: string;
  sources: Record<string, { hash: string; outputs: Record<string, string> } | undefined>;
}

/** For a watcher whose `tsc` keeps nothing on disk either. */
const inMemory = new Map<string, Note>();

const hashOf = (text: string): string =>
  createHash("sha1")
    .update(text.replace(/^\uFEFF/, ""))
    .digest("base64url");

function readNote(path: string): Note | undefined {
  try {
    const [digest, rest] = readFileSync(path, "utf8").split("\n");
    const note = { ...JSON.parse(rest!), digest } as Note;
    return note.sources && note;
  } catch {
    return undefined;
  }
}

export class Ledger {
  private readonly path: string;
  private readonly folder: string;
  private readonly last: Note | undefined;
  private readonly next: Note;

  constructor(
    { tsconfig, emitter, settings }: Project,
    private readonly isOnDisk: boolean,
  ) {
    this.path = stampPath(emitter.buildInfo);
    this.folder = dirname(tsconfig);
    this.last = isOnDisk ? readNote(this.path) : inMemory.get(this.path);
    const listed = hashOf(emitter.fileNames.map((file) => relative(this.folder, file)).join("\n"));
    this.next = { digest: settingsDigest(settings), listed, sources: {} };
  }

  private holds(name: string, hash: string): boolean {
    const path = resolve(this.folder, name);
    return existsSync(path) && hashOf(readText(path)) === hash;
  }

  /** Whether the output of one source is as we left it, and was made with these settings. */
  private isIntact(name: string): boolean {
    const outputs = this.last?.digest === this.next.digest && this.last.sources[name]?.outputs;
    return !!outputs && Object.entries(outputs).every(([output, hash]) => this.holds(output, hash));
  }

  hasSameSources(): boolean {
    if (this.last?.listed !== this.next.listed) return false;
    return Object.entries(this.last.sources).every(([name, entry]) => this.holds(name, entry!.hash));
  }

  hasIntactOutput(): boolean {
    return !!this.last && Object.keys(this.last.sources).every((name) => this.isIntact(name));
  }

  /** Whether an output holds what we put there, with whatever settings. */
  isOurs(source: string, output: string): boolean {
    const name = relative(this.folder, output);
    return this.holds(name, this.last?.sources[relative(this.folder, source)]?.outputs[name] ?? "");
  }

  /** Enters a source as it is being compiled, and tells whether its output has to be made again. */
  enter(source: string, text: string): boolean {
    const name = relative(this.folder, source);
    const [hash, last] = [hashOf(text), this.last?.sources[name]];
    const isDone = last?.hash === hash && this.isIntact(name);
    this.next.sources[name] = { hash, outputs: isDone ? last.outputs : {} };
    return !isDone;
  }

  enterOutputs(source: string, outputs: Outputs): void {
    const hashes = [...outputs].map(([path, text]) => [relative(this.folder, path), hashOf(text)]);
    this.next.sources[relative(this.folder, source)]!.outputs = Object.fromEntries(hashes);
  }

  save(): void {
    if (!this.isOnDisk) return void inMemory.set(this.path, this.next);
    const { digest, ...rest } = this.next;
    mkdirSync(dirname(this.path), { recursive: true });
    writeFileSync(this.path, `${digest}\n${JSON.stringify(rest)}\n`);
  }

  remove(): void {
    rmSync(this.path, { force: true });
  }
}
