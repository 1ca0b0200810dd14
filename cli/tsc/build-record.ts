// `tsc` knows which output is older than its source, but not whether the output was transformed, or with which
// settings. So each project has a record of the hashes of its sources and outputs at the last transform.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import { readText } from "../../config/read-text.ts";
import { settingsDigest, stampPath } from "../../ts-transformer/incremental.ts";
import type { EmittedFiles } from "./compiler.ts";
import type { TscProject } from "./projects.ts";

/**
 * On disk, the first line is `digest` and the second is the rest as JSON. Paths are relative to the tsconfig, so that
 * a project can be moved together with its output.
 */
interface BuildHashes {
  /** The hash of the settings. */
  digest: string;
  /** The hash of the tsconfig's list of files. */
  listed: string;
  /** For each source, the hash of its text and the hash of each of its outputs. */
  sources: Record<string, { hash: string; outputs: Record<string, string> } | undefined>;
}

/** The record is kept where `tsc` keeps its own: a watcher without `incremental` writes nothing to disk. */
type RecordStorage = "disk" | "memory";

const recordsInMemory = new Map<string, BuildHashes>();

/** A byte order mark does not count, because `readText` removes it. */
function hashOf(text: string): string {
  return createHash("sha1")
    .update(text.replace(/^\uFEFF/, ""))
    .digest("base64url");
}

/** A missing or damaged record only means that everything is transformed again. */
function readRecord(path: string): BuildHashes | undefined {
  try {
    const [digest, json] = readFileSync(path, "utf8").split("\n");
    const record = { ...JSON.parse(json!), digest } as BuildHashes;
    return record.sources ? record : undefined;
  } catch {
    return undefined;
  }
}

/** Answers questions about the previous build of a project, and collects the record of the current one. */
export class BuildRecord {
  private readonly path: string;
  private readonly folder: string;
  private readonly previous: BuildHashes | undefined;
  private readonly current: BuildHashes;

  constructor(
    { tsconfig, emitter, settings }: TscProject,
    private readonly storage: RecordStorage,
  ) {
    this.path = stampPath(emitter.buildInfo);
    this.folder = dirname(tsconfig);
    this.previous = storage === "disk" ? readRecord(this.path) : recordsInMemory.get(this.path);
    const listed = hashOf(emitter.fileNames.map((file) => this.nameOf(file)).join("\n"));
    this.current = { digest: settingsDigest(settings), listed, sources: {} };
  }

  isUpToDate(): boolean {
    return this.hasSameSources() && this.hasIntactOutput();
  }

  hasSameSources(): boolean {
    if (this.previous?.listed !== this.current.listed) return false;
    return Object.entries(this.previous.sources).every(([name, entry]) => this.fileHasHash(name, entry!.hash));
  }

  /** Whether all the output is as the previous build left it, and was made with the current settings. */
  hasIntactOutput(): boolean {
    return !!this.previous && Object.keys(this.previous.sources).every((name) => this.isOutputIntact(name));
  }

  /** Whether an output file still has the text that the previous build wrote, whatever its settings were. */
  isFromPreviousBuild(source: string, output: string): boolean {
    const name = this.nameOf(output);
    const hash = this.previous?.sources[this.nameOf(source)]?.outputs[name];
    return hash !== undefined && this.fileHasHash(name, hash);
  }

  /** Records a source's text, and tells whether its output has to be emitted again. */
  addSource(source: string, text: string): { isStale: boolean } {
    const name = this.nameOf(source);
    const hash = hashOf(text);
    const previous = this.previous?.sources[name];
    const isUnchanged = previous?.hash === hash && this.isOutputIntact(name);
    this.current.sources[name] = { hash, outputs: isUnchanged ? previous.outputs : {} };
    return { isStale: !isUnchanged };
  }

  /** `source` must have been added with `addSource`. */
  addOutputs(source: string, outputs: EmittedFiles): void {
    const hashes = [...outputs].map(([path, text]) => [this.nameOf(path), hashOf(text)]);
    this.current.sources[this.nameOf(source)]!.outputs = Object.fromEntries(hashes);
  }

  save(): void {
    if (this.storage === "memory") {
      recordsInMemory.set(this.path, this.current);
      return;
    }
    const { digest, ...rest } = this.current;
    mkdirSync(dirname(this.path), { recursive: true });
    writeFileSync(this.path, `${digest}\n${JSON.stringify(rest)}\n`);
  }

  remove(): void {
    rmSync(this.path, { force: true });
  }

  private nameOf(path: string): string {
    return relative(this.folder, path);
  }

  private fileHasHash(name: string, hash: string): boolean {
    const path = resolve(this.folder, name);
    return existsSync(path) && hashOf(readText(path)) === hash;
  }

  private isOutputIntact(sourceName: string): boolean {
    if (this.previous?.digest !== this.current.digest) return false;
    const outputs = this.previous.sources[sourceName]?.outputs;
    return !!outputs && Object.entries(outputs).every(([name, hash]) => this.fileHasHash(name, hash));
  }
}
