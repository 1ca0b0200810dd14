// Works out which file a path resolves to. `./lib` may be `lib.js` or `lib/index.js`, and only the disk can tell.
// The disk is asked while the settings are created, about each adopted path and the files with similar names. After
// that, a relative import is resolved without the disk.
//
// A "module name" is one name for a source file and its compiled output: `a.ts` and `a.js` are both `./a.js`.
import { posix } from "node:path";
import { SCRIPT_EXTENSIONS, SCRIPT_FILE } from "./file-types.ts";

/** `js` for `tsx`, and `mjs` for `mts`. */
const compiledExtension = (extension: string): string => extension.replace(/[jt]sx?$/, "js");

const COMPILED_EXTENSIONS = [...new Set(SCRIPT_EXTENSIONS.map(compiledExtension))];

function moduleNameOf(file: string): string {
  const normalised = posix.normalize(file.normalize("NFC"));
  return `./${normalised.replace(SCRIPT_FILE, (_, extension: string) => `.${compiledExtension(extension)}`)}`;
}

/** The files that have this module name. */
function filesOf(moduleName: string): string[] {
  const extension = SCRIPT_FILE.exec(moduleName)?.[1];
  if (!extension) return [moduleName];
  const sourceExtensions = SCRIPT_EXTENSIONS.filter((source) => compiledExtension(source) === extension);
  return sourceExtensions.map((source) => moduleName.replace(SCRIPT_FILE, `.${source}`));
}

const withEachExtension = (stem: string): string[] =>
  COMPILED_EXTENSIONS.map((extension) => moduleNameOf(`${stem}.${extension}`));

/** The module names that a path may resolve to, in groups that are tried in order. A final `/` marks a folder. */
function candidateGroups(path: string): string[][] {
  if (SCRIPT_FILE.test(path)) return [[moduleNameOf(path)], withEachExtension(path.replace(SCRIPT_FILE, ""))];
  const indexFiles = withEachExtension(posix.join(path, "index"));
  return path.endsWith("/") ? [indexFiles] : [[moduleNameOf(path)], withEachExtension(path), indexFiles];
}

/** Adds a final `/` to `path` if the `specifier` that it comes from can only be a folder, as `..` and `./lib/` can. */
export const markFolder = (path: string, specifier: string): string =>
  /(^|[\\/])\.{0,2}$/.test(specifier) ? `${path || "."}/` : path;

const swapCase = (text: string): string =>
  text.replace(/[a-z]/gi, (letter) => (letter < "a" ? letter.toLowerCase() : letter.toUpperCase()));

export class ModuleFiles {
  /** The adopted modules, and the existing modules that an import of a similar path would resolve to instead. */
  private readonly known = new Set<string>();
  /** The modules that the disk finds in any letter case, as is usual on Windows and macOS. The keys are in lower case. */
  private readonly caseInsensitive = new Map<string, string>();

  /** `exists` takes a path from the root. */
  constructor(private readonly exists: (file: string) => boolean) {}

  /** Everything that the answers depend on. */
  get fingerprint(): string[] {
    return [...this.known, ...this.caseInsensitive.keys()];
  }

  /** Registers an adopted path and returns its module names. If no file exists yet, every candidate is returned. */
  adopt(path: string): string[] {
    const shortestPath = path.replace(SCRIPT_FILE, "").replace(/(^|\/)(index)?$/, "") || ".";
    const similar = [...candidateGroups(shortestPath), ...candidateGroups(path)].flat();
    const existing = new Set(similar.filter((name) => filesOf(name).some(this.exists)));
    for (const name of existing) {
      const ignoresCase = filesOf(name).map(swapCase).some(this.exists);
      if (ignoresCase) this.caseInsensitive.set(name.toLowerCase(), this.canonical(name));
    }
    const groups = candidateGroups(path).map((group) => group.filter((name) => existing.has(name)));
    const adopted = groups.find((group) => group.length > 0) ?? candidateGroups(path).flat();
    for (const name of [...existing, ...adopted]) this.known.add(this.canonical(name));
    return [...new Set(adopted.map((name) => this.canonical(name)))];
  }

  /** The module name that a path resolves to, if that is one of the known modules. */
  resolve(path: string): string | undefined {
    if (this.known.size === 0) return undefined;
    return candidateGroups(path)
      .flat()
      .map((name) => this.canonical(name))
      .find((name) => this.known.has(name));
  }

  /** One name for all the names that differ only in letter case and are the same file. */
  private canonical(name: string): string {
    return this.caseInsensitive.get(name.toLowerCase()) ?? name;
  }
}
