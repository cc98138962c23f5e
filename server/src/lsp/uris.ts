import { fileURLToPath, pathToFileURL } from 'node:url';

const onWindows = process.platform === 'win32';

/** A document that is not a file, such as `untitled:Untitled-1`, is a program of its own in this folder. */
const unsavedPattern = /^\/\.pointee-unsaved\/([^/]+)\/main\.go$/;

/** The path that the workspace knows a document by: absolute, with forward slashes. */
export function pathOf(uri: string, windows = onWindows): string {
  if (!/^file:/i.test(uri)) return `/.pointee-unsaved/${encodeURIComponent(uri)}/main.go`;
  const path = fileURLToPath(uri, { windows });
  if (!windows) return path;
  // VS Code writes the drive as `c%3A`, and everything else on Windows as `C:`.
  return path.replaceAll('\\', '/').replace(/^[a-z]:/, (drive) => drive.toUpperCase());
}

export function uriOf(path: string, windows = onWindows): string {
  const unsaved = unsavedPattern.exec(path)?.[1];
  if (unsaved !== undefined) return decodeURIComponent(unsaved);
  return pathToFileURL(windows ? path.replaceAll('/', '\\') : path, { windows }).href;
}
