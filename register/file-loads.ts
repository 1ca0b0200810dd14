// Records how far the loading of each file has come on this thread. One file can pass several of assertsite's hooks,
// with another tool's compiler between them, and only the first hook that sees the source may transform it.

/** A `require` that has started, and has not yet handed the file's code to the engine. */
export interface PendingRequire {
  /** Stops waiting for the file to be read. See `transformNextRead`. */
  cancelRead?: () => void;
  /** What that read returned. If this very text is compiled, it needs no further check. */
  suppliedText?: string;
}

export interface FileLoad {
  /** Whether the source has been through the transform. If so, what another tool compiles it to is left alone. */
  isTransformed: boolean;
  pendingRequire?: PendingRequire;
}

const loadsByPath = new Map<string, FileLoad>();

/** The record for the file at `path`, which the caller may update. */
export function fileLoadOf(path: string): FileLoad {
  let fileLoad = loadsByPath.get(path);
  if (!fileLoad) loadsByPath.set(path, (fileLoad = { isTransformed: false }));
  return fileLoad;
}

export const isBeingRequired = (path: string): boolean => loadsByPath.get(path)?.pendingRequire !== undefined;
