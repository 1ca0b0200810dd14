// Colour for everything that the command line prints.
//
//   const colours = coloursFor(process.stdout);
//   console.log(`${colours.green("Clean")}: ${printable(fileName)}`);
//
// Colour a text after `printable`, which would escape the colour codes.
import { styleText } from "node:util";

const STYLES = ["bold", "dim", "red", "green", "yellow", "cyan"] as const;

export type Colours = Record<(typeof STYLES)[number], (text: string) => string>;

/** Each function returns its text unchanged unless `stream` is a terminal that has colours and `NO_COLOR` is not set. */
export function coloursFor(stream: NodeJS.WriteStream): Colours {
  const isEnabled = stream.isTTY && !process.env.NO_COLOR && stream.hasColors();
  // Node 20.12 does not check the stream, and later versions check standard output unless that check is turned off.
  const entries = STYLES.map((style) => [
    style,
    (text: string) => (isEnabled ? styleText(style, text, { validateStream: false }) : text),
  ]);
  return Object.fromEntries(entries) as Colours;
}
