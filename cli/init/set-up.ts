// What init says of the tools that a project's package.json files name.
import { readdirSync } from "node:fs";
import { join, parse, posix } from "node:path";
import { readManifest } from "../../config/package-maps.ts";
import { readTsconfig } from "../../config/tsconfig.ts";
import { NODE, TOOLS, type Tool } from "./tools.ts";

interface Package {
  root: string;
  /** From `root`. */
  folder: string;
  scripts: string[];
  tools: Tool[];
  /** Those of its sources that may be its entry, the likeliest first. */
  entries: string[];
}

const USUAL_ENTRY = /^(src\/)?(main|index|server|app)\.[cm]?[jt]s$/;
const CONFIG_NAME = /[\w.-]+\.(config(\.json)?|jsonc?|toml)\b/;
const OUTPUT_FLAG = /--(?:out-?dir|dist-dir)[= ]([\w./-]+)(?:\s|$)/i;

function readPackage(root: string, folder: string, sources: string[]): Package {
  const { dependencies, scripts, mainFiles } = readManifest(join(root, folder, "package.json"));
  const words = scripts.flatMap((script) => script.split(/[\s;&|()]+/));
  const named = new Set([...dependencies, ...words]);
  const found = TOOLS.filter(({ packages }) => packages.some((name) => named.has(name)));
  const tools = found.filter((tool) => !found.some(({ replaces }) => replaces?.includes(tool.name)));
  const own = sources.map((name) => posix.relative(folder, name)).filter((name) => /^[\w/-][\w./-]*$/.test(name));
  const entries = mainFiles.map((name) => posix.normalize(name)).filter((name) => own.includes(name));
  return { root, folder, scripts, tools, entries: [...entries, ...own.filter((name) => USUAL_ENTRY.test(name))] };
}

/** Names the tool's config file as the project does, or says that there is none. */
function placeFor({ where }: Tool, { root, folder }: Package): string {
  return where.replace(CONFIG_NAME, (name) => {
    const stem = name.replace(/\.(jsonc?|toml)$/, "");
    const files = readdirSync(join(root, folder));
    return files.find((file) => parse(file).name === stem) ?? `a new ${name}`;
  });
}

function paragraphFor(tool: Tool, users: Package[], isWorkspace: boolean): string {
  const [first] = users as [Package];
  const entryFor = (_: string, extension: string): string =>
    first.entries.find((name) => name.endsWith(extension)) ?? "<your entry file>";
  const lines = tool.lines.map((line) => line.replace(/src\/main\.([jt]s)/, entryFor));
  const folders = isWorkspace ? ` (${users.map(({ folder }) => folder).join(", ")})` : "";
  const paragraph = [`${tool.name}${folders}: ${placeFor(tool, first)}`, ...lines].join("\n  ");
  if (!tool.guard) return paragraph;
  return `${paragraph}\nOptional: ${tool.guard} adds the guard, which fails any test that trips an assert without allowing it (docs/testing.md).`;
}

/** What a package builds to: by a flag in its scripts, by its tools' defaults, or by its tsconfig. */
function outputsOf({ root, folder, scripts, tools }: Package): string[] {
  const outputs = tools.flatMap(({ output }) => output ?? []);
  if (outputs.length === 0) return [];
  const flagged = scripts.flatMap((script) => OUTPUT_FLAG.exec(script)?.[1] ?? []);
  const defaults = outputs.flatMap((output) => (output === true ? [] : output.split(" ")));
  const { outDir } = readTsconfig(join(root, folder, "tsconfig.json")).config.compilerOptions ?? {};
  const emitted = typeof outDir === "string" && /^[\w./-]+$/.test(outDir) ? [outDir] : [];
  return [flagged, defaults, emitted].find((list) => list.length > 0) ?? [];
}

function scanParagraph(packages: Package[]): string {
  const commands = packages.flatMap((one) => {
    const outputs = [...new Set(outputsOf(one).map((output) => posix.normalize(output)))];
    const place = one.folder === "." ? "" : `in ${one.folder}: `;
    return outputs.length > 0 ? `${place}npx assertsite scan ${outputs.join(" ")}` : [];
  });
  const lines = commands.length > 0 ? commands : ["npx assertsite scan <the build's folder>"];
  return ["A tool may ignore assertsite without a word, so check each release build:", ...lines].join("\n  ");
}

/** A paragraph for each tool, and then one on `scan`. `manifests` and `sources` count from `root`. */
export function setUpLines(root: string, manifests: string[], sources: string[]): string[] {
  const packages = manifests.map((name) => readPackage(root, posix.dirname(name), sources));
  const known = TOOLS.flatMap((tool) => {
    const users = packages.filter(({ tools }) => tools.includes(tool));
    return users.length > 0 ? paragraphFor(tool, users, manifests.length > 1) : [];
  });
  const paragraphs =
    known.length > 0
      ? ["Add assertsite to the tools that build or run your code.", ...known]
      : [
          "No package.json here names a tool that init knows. docs/setup.md has the recipes. With no build:",
          paragraphFor(NODE, [readPackage(root, ".", sources)], false),
        ];
  return [...paragraphs, scanParagraph(packages)];
}
