// What `init` prints about setting up the project's tools: how to install assertsite, the lines for each tool, and how
// to check a release build.
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join, posix } from "node:path";
import { attempt } from "../../runtime/platform/attempt.ts";
import type { ProjectFiles } from "./files.ts";
import { outputFoldersOf, readProjectPackage, versionOf, type ProjectPackage } from "./project-package.ts";
import { findToolConfig, inSyntax } from "./tool-config.ts";
import { KNOWN_TOOLS, PLAIN_NODE, type KnownTool, type ToolGuard } from "./tools.ts";

const INSTALL_COMMAND_BY_LOCK_FILE = {
  "pnpm-lock.yaml": "pnpm add",
  "yarn.lock": "yarn add",
  "bun.lock": "bun add",
  "bun.lockb": "bun add",
};

const SCAN_COMMAND = "npx assertsite scan --strict";

export function setUpParagraphs(root: string, { manifests, sources }: ProjectFiles): string[] {
  const packages = manifests.map((path) => readProjectPackage(root, posix.dirname(path), sources));
  const toolParagraphs = KNOWN_TOOLS.flatMap((tool) => paragraphsFor(tool, packages));
  const advice =
    toolParagraphs.length > 0
      ? [introduction(packages), ...toolParagraphs]
      : [
          "No package.json here names a tool that init knows. docs/setup.md has the recipes. If you have no build:",
          `${PLAIN_NODE.name}: ${adviceFor(PLAIN_NODE, readProjectPackage(root, ".", sources))}`,
        ];
  return [...installParagraphs(root), ...advice, scanParagraph(packages)];
}

function installParagraphs(root: string): string[] {
  if (attempt(() => createRequire(join(root, "package.json")).resolve("assertsite"))) return [];
  const [, command = "npm install"] =
    Object.entries(INSTALL_COMMAND_BY_LOCK_FILE).find(([lockFile]) => existsSync(join(root, lockFile))) ?? [];
  return [`A build needs the package itself:\n  ${command} assertsite`];
}

/** A package.json does not show whether Rollup and Babel, say, make two builds or are two steps of one build. */
function introduction(packages: ProjectPackage[]): string {
  const notes = packages.flatMap(({ tools }) => {
    const builders = tools.filter(({ outputs }) => outputs).map(({ name }) => name);
    if (builders.length < 2) return [];
    return (
      `If ${new Intl.ListFormat("en-GB").format(builders)} are steps of the same build, one of them is enough. ` +
      "Choose the first that reads your source files."
    );
  });
  return ["Add assertsite to the tools that build or run your code.", ...new Set(notes)].join("\n");
}

/** The packages of a workspace share a paragraph if the advice for them is the same. */
function paragraphsFor(tool: KnownTool, packages: ProjectPackage[]): string[] {
  const namesByAdvice = new Map<string, string[]>();
  for (const user of packages.filter(({ tools }) => tools.includes(tool))) {
    const advice = adviceFor(tool, user);
    namesByAdvice.set(advice, [...(namesByAdvice.get(advice) ?? []), user.name]);
  }
  return Array.from(namesByAdvice, ([advice, names]) =>
    packages.length > 1 ? `${tool.name} (${names.join(", ")}): ${advice}` : `${tool.name}: ${advice}`,
  );
}

function adviceFor(tool: KnownTool, user: ProjectPackage): string {
  const { place, lines } = placeAndLines(tool, user);
  const heading = [place, tool.instruction].filter(Boolean).join(", ");
  const advice = [heading, ...lines.map((line) => withEntryFile(line, user))].join("\n  ");
  return tool.guard ? `${advice}\n${guardAdvice(tool.guard, user)}` : advice;
}

function placeAndLines(tool: KnownTool, user: ProjectPackage): { place?: string; lines: string[] } {
  if (!tool.config) return { lines: tool.lines };
  const { description, syntax } = findToolConfig(tool.config, user);
  if (syntax === "json" && tool.lines.some((line) => line.startsWith("import "))) {
    const place = `${description} cannot load a plugin. Move its settings into a new ${tool.config.newFile}, and add these lines`;
    return { place, lines: tool.lines };
  }
  const lines = (syntax === "toml" && tool.tomlLines) || tool.lines.map((line) => inSyntax(line, syntax));
  return { place: `in ${description}`, lines };
}

function withEntryFile(line: string, { entryFiles }: ProjectPackage): string {
  return line.replace(
    /src\/main\.([jt]s)/,
    (_, extension: string) => entryFiles.find((name) => name.endsWith(extension)) ?? "<your entry file>",
  );
}

function guardAdvice({ setting, config, needs }: ToolGuard, user: ProjectPackage): string {
  const requirement = needs && `${needs.packageName} ${needs.version} or later`;
  const version = needs && versionOf(needs.packageName, user);
  if (version && version.localeCompare(needs.version, "en", { numeric: true }) < 0) {
    return `Do not add the optional test guard: it needs ${requirement}, and this project has ${version}.`;
  }
  const found = config && findToolConfig(config, user);
  const change = found ? `${inSyntax(setting, found.syntax)} in ${found.description}` : setting;
  const caveat = requirement && !version ? ` It needs ${requirement}.` : "";
  return `Optional: ${change} adds the guard, which fails any test in which an assert fails unexpectedly (docs/testing.md).${caveat}`;
}

function scanParagraph(packages: ProjectPackage[]): string {
  const commands = packages.flatMap((user) => {
    const folders = outputFoldersOf(user);
    const place = user.name === "." ? "" : `in ${user.name}: `;
    const ignoreFlags = user.tools
      .filter(({ outputs }) => outputs?.some((folder) => folders.includes(folder)))
      .flatMap(({ unmappedOutput }) => (unmappedOutput ? `--ignore "${unmappedOutput}"` : []));
    return folders.length > 0 ? [place + SCAN_COMMAND, ...folders, ...ignoreFlags].join(" ") : [];
  });
  const lines = commands.length > 0 ? commands : [`${SCAN_COMMAND} <the build's folder>`];
  return [
    "A tool may silently ignore assertsite, so make each release build with source maps, and check it:",
    ...lines,
  ].join("\n  ");
}
