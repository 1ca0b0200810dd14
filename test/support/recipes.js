// Reads the set-up recipes from the manual, so that tests run the same files and commands that a reader would copy.
import fs from "node:fs";
import path from "node:path";
import { repository } from "./project.js";

export const read = (name) => fs.readFileSync(path.join(repository, name), "utf8");

export const blocksIn = (text) =>
  [...text.matchAll(/^```(\w+)\n([^]*?)^```/gm)].map(([, language, code]) => ({ language, code }));

/**
 * Parses one section of a page. A code block whose first line is a comment such as `// vite.config.js` is a file. A
 * shell line that ends in a comment such as `# debug` is a command of that kind.
 *
 * test/slow/recipes.test.js runs every recipe, except one that is marked `<!-- tested in path -->`. Such a recipe needs
 * tools that the root package does not install, and the test at that path runs it through `recipeFor`.
 */
function parseSection(text) {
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
  .flatMap((page) => read(`docs/setup/${page}`).split(/^## /m).slice(1).map(parseSection));

export function recipeFor(title) {
  const recipe = recipes.find((candidate) => candidate.title === title);
  if (!recipe) throw new Error(`docs/setup has no section "${title}".`);
  return recipe;
}

/** Returns the files that a section shows, for a page outside docs/setup. */
export function filesOfSection(page, title) {
  const sections = read(page).split(/^## /m).map(parseSection);
  return sections.find((section) => section.title === title).files;
}

/** Removes line comments and collapses white space, so that code can be compared with an example in the manual. */
export const squeezed = (code) =>
  code
    .replace(/\/\/.*/g, "")
    .replace(/\s+/g, " ")
    .trim();
