// `npm run docs`: generates the reference pages from the table of commands and the catalogue of diagnostics.
//
//   node scripts/docs.js [folder]
//
// The pages go into docs/reference/, unless another folder is given.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import prettier from "prettier";
import "./load-sources.js";

const { COMMANDS } = await import("../cli/commands.ts");
const { flagLabel, flagText, PRECEDENCE_NOTE, usageLines } = await import("../cli/help.ts");

const CATALOGUE = new URL("../core/diagnostics/catalogue/", import.meta.url);
const REFERENCE = fileURLToPath(new URL("../docs/reference/", import.meta.url));

const generatedFrom = (source) => `<!-- Generated from ${source} by \`npm run docs\`. Do not edit this page. -->`;
const codeBlock = (language, lines) => [`\`\`\`${language}`, ...lines, "```"].join("\n");
const bulletList = (items) => items.map((item) => `- ${item}`).join("\n");

function table(headings, rows) {
  const line = (cells) => `| ${cells.map((cell) => String(cell).replaceAll("|", "\\|")).join(" | ")} |`;
  return [headings, headings.map(() => "-"), ...rows].map(line).join("\n");
}

function commandSection(command) {
  const flagRows = command.flags.map((flag) => [`\`${flagLabel(flag)}\``, flagText(flag)]);
  const ignored = (command.ignoredFlags ?? []).map(({ flags, because }) => {
    const names = new Intl.ListFormat("en-GB").format(flags.map(({ name }) => `\`--${name}\``));
    return `\`${command.name}\` ignores ${names} with a warning, because ${because}.`;
  });
  const examples = command.examples.flatMap((example) => [`# ${example.description}`, example.command]);
  const exitRows = command.exitCodes.map(({ code, meaning }) => [code, meaning]);
  return [
    `## \`${command.name}\``,
    codeBlock("text", usageLines(command)),
    command.description,
    ...(flagRows.length > 0 ? [table(["Flag", "Meaning"], flagRows)] : []),
    ...ignored,
    codeBlock("sh", examples),
    table(["Exit code", "Meaning"], exitRows),
  ];
}

function commandsPage() {
  const rows = COMMANDS.map(({ name, summary }) => [`[\`${name}\`](#${name})`, summary]);
  return [
    generatedFrom("cli/commands.ts"),
    "# Commands",
    table(["Command", "What it does"], rows),
    "`assertsite help <command>`, or `--help` after a command, prints that command's section of this page. " +
      "`assertsite --version` prints the version. Output is in colour only in a terminal, and never if `NO_COLOR` is set.",
    `${PRECEDENCE_NOTE} [Options](../options.md) describes each option in full.`,
    ...COMMANDS.flatMap(commandSection),
  ];
}

/** The description of every entry that a file of the catalogue exports, in the order of their codes. */
async function readCatalogue() {
  const files = await Promise.all(fs.readdirSync(CATALOGUE).map((name) => import(new URL(name, CATALOGUE))));
  const entries = files.flatMap((file) => Object.values(file)).filter((value) => value?.description?.code);
  return entries.map((entry) => entry.description).sort((a, b) => a.code.localeCompare(b.code, "en"));
}

function diagnosticSection({ code, severity, summary, example, fixes }) {
  return [
    `## \`${code}\``,
    `**${severity === "error" ? "Error" : "Warning"}.** ${summary}`,
    ...(example ? [codeBlock("text", [example])] : []),
    "What to do:",
    bulletList(fixes),
  ];
}

async function diagnosticsPage() {
  return [
    generatedFrom("core/diagnostics/catalogue/"),
    "# Warnings and errors",
    "Each warning and error ends with a code in square brackets, such as `[side-effect]`. The codes are listed here " +
      "in alphabetical order. A code never changes, but the wording of a message may improve from release to release.",
    ...(await readCatalogue()).flatMap(diagnosticSection),
  ];
}

const folder = process.argv[2] ?? REFERENCE;
const pages = { "commands.md": commandsPage(), "diagnostics.md": await diagnosticsPage() };
fs.mkdirSync(folder, { recursive: true });
for (const [name, blocks] of Object.entries(pages)) {
  const style = await prettier.resolveConfig(path.join(REFERENCE, name));
  const text = await prettier.format(blocks.join("\n\n"), { ...style, parser: "markdown" });
  fs.writeFileSync(path.join(folder, name), text);
}
