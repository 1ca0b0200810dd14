// Which file a path leads to. `./lib` may be `lib.js` or `lib/index.js`, and only the disk can tell. It is asked once,
// about the neighbours of each adopted path, so that an import is resolved with no disk at all.
import { posix } from "node:path";

const SCRIPT = /\.([cm]?)[jt]sx?$/;
const ENDINGS = [".js", ".mjs", ".cjs"];

/** One name for a source and what it compiles to: `a.ts` and `a.js` are both `./a.js`. */
const moduleName = (file: string): string => `./${posix.normalize(file.normalize("NFC")).replace(SCRIPT, ".$1js")}`;

/** The files that may go by a module's name. */
const filesOf = (module: string): string[] =>
  SCRIPT.test(module) ? ["js", "ts", "jsx", "tsx"].map((ending) => module.replace(/js$/, ending)) : [module];

const namedLike = (stem: string): string[] => ENDINGS.map((ending) => moduleName(stem + ending));

/** The modules that a path may mean, in groups that are tried in turn. A `/` at its end says that it is a folder. */
function meaningsOf(path: string): string[][] {
  if (SCRIPT.test(path)) return [[moduleName(path)], namedLike(path.replace(SCRIPT, ""))];
  const index = namedLike(posix.join(path, "index"));
  return path.endsWith("/") ? [index] : [[moduleName(path)], namedLike(path), index];
}

/** `path` with a `/` at its end, if `spelling` can only mean a folder. */
export const asSpelt = (path: string, spelling: string): string =>
  /(^|[\\/])\.{0,2}$/.test(spelling) ? `${path || "."}/` : path;

const swapCase = (text: string): string =>
  text.replace(/[a-z]/gi, (letter) => (letter < "a" ? letter.toLowerCase() : letter.toUpperCase()));

export class ModuleFiles {
  private readonly known = new Set<string>();
  /** Those that the disk finds in any letter case, as is usual on Windows and macOS, by their names in lower case. */
  private readonly caseless = new Map<string, string>();

  /** `exists` takes a path from the root. */
  constructor(private readonly exists: (file: string) => boolean) {}

  /** All that the answers depend on. */
  get fingerprint(): string[] {
    return [...this.known, ...this.caseless.keys()];
  }

  /** The modules that an adopted path stands for. One that is not on the disk, or not yet, may be any of its meanings. */
  adopt(path: string): string[] {
    const shortest = path.replace(SCRIPT, "").replace(/(^|\/)(index)?$/, "") || ".";
    const neighbours = [...meaningsOf(shortest), ...meaningsOf(path)].flat();
    const present = new Set(neighbours.filter((module) => filesOf(module).some(this.exists)));
    for (const module of present) {
      if (filesOf(module).map(swapCase).some(this.exists)) this.caseless.set(module.toLowerCase(), this.spelt(module));
    }
    const groups = meaningsOf(path).map((group) => group.filter((module) => present.has(module)));
    const adopted = groups.find((group) => group.length > 0) ?? meaningsOf(path).flat();
    for (const module of [...present, ...adopted]) this.known.add(this.spelt(module));
    return [...new Set(adopted.map((module) => this.spelt(module)))];
  }

  /** The module that a path leads to, if that is an adopted one or a neighbour of one. */
  resolve(path: string): string | undefined {
    if (this.known.size === 0) return undefined;
    return meaningsOf(path)
      .flat()
      .map((module) => this.spelt(module))
      .find((module) => this.known.has(module));
  }

  /** The one spelling that stands for all which lead to the same file. */
  private spelt(module: string): string {
    return this.caseless.get(module.toLowerCase()) ?? module;
  }
}
