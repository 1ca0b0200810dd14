import type { Locals } from "../../analysis/locals.ts";
import { placeInReact, type ReactPlace } from "../../analysis/react.ts";
import type { Receivers } from "../../analysis/receivers.ts";
import type { Settings } from "../../settings/settings.ts";
import type { Scopes } from "../../syntax/scopes.ts";
import type { Path } from "../../syntax/tree.ts";
import type { Draft } from "../draft.ts";
import type { Endings, Rewritten } from "./endings.ts";
import type { Frames } from "./frames.ts";

/** What all the checks of one file share in a debug build, or an observed one. */
export interface Build {
  draft: Draft;
  settings: Settings;
  scopes: Scopes;
  frames: Frames;
  endings: Endings;
  locals: Locals;
  receivers: Receivers;
  rewritten: Rewritten;
}

/** What the code at one place may be made of. */
export interface Style {
  /** Whether no statement may be added. A coverage tool would count it, and an audit needs an expression to switch. */
  isQuiet: boolean;
  /** Whether an expression may hold no branch. */
  isFlat: boolean;
  react?: ReactPlace;
}

export function styleAt(path: Path, { settings, draft }: Build): Style {
  const react = placeInReact(path, draft.file);
  const isQuiet = settings.mode === "debug" && (settings.isCovered || settings.audit !== undefined);
  return { isQuiet, isFlat: isQuiet || react?.isInTry === true, react };
}
