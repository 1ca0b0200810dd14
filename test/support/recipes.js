// Reads the manual, so that tests run what it says.
import fs from "node:fs";
import path from "node:path";
import { repository } from "./project.js";

export const read = (name) => fs.readFileSync(path.join(repository, name), "utf8");

export const blocksIn = (text) =>
  [...text.matchAll(/^```(\w+)\n([^]*?)^```/gm)].map(([, language, code]) => ({ language, code }));

/**
 * A section of a page in docs/setup. A block whose first line is `// name` is a file, and a line of shell that
 * ends in `# kind` is a command. `<!-- tested in … -->` marks one that needs tools which the root does not have.
 */
function parse(text) {
  const blocks = blocksIn(text);
  const files = blocks.map(({ code }) => [/^\/\/ (\S+)\n/.exec(code)?.[1], code]).filter(([name]) => name);
  const commands = blocks
    .filter(({ language }) => language === "sh")
    .flatMap(({ code }) => [...code.matchAll(/^(.*?) +# (\w+)$/gm)].map(([, command, kind]) => ({ command, kind })));
  return {
    title: text.slice(0, text.indexOf("\n")),
    text,
    files: Object.fromEntries(files),
    commands,
    testedIn: /<!-- tested in (\S+) -->/.exec(text)?.[1],
  };
}

export const recipes = fs
  .readdirSync(path.join(repository, "docs/setup"))
  .flatMap((page) => read(`docs/setup/${page}`).split(/^## /m).slice(1).map(parse));

export function recipeFor(title) {
  const recipe = recipes.find((candidate) => candidate.title === title);
  if (!recipe) throw new Error(`docs/setup has no section "${title}".`);
  return recipe;
}

/** The files of a section on any page. */
export function filesOfSection(page, title) {
  const sections = read(page).split(/^## /m).map(parse);
  return sections.find((section) => section.title === title).files;
}
