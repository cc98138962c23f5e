import { fileURLToPath, pathToFileURL } from 'node:url';

const onWindows = process.platform === 'win32';

/** A document that is not a file, such as `untitled:Untitled-1`, is a program of its own in this folder. */
const unsavedFolder = '/.pointee-unsaved/';

/** The path that the workspace knows a document by: absolute, with forward slashes. */
export function pathOf(uri: string, windows = onWindows): string {
  if (!/^file:/i.test(uri)) return `${unsavedFolder}${encodeURIComponent(uri)}/main.go`;
  const path = fileURLToPath(uri, { windows });
  if (!windows) return path;
  // VS Code writes the drive as `c%3A`, and everything else on Windows as `C:`.
  return path.replaceAll('\\', '/').replace(/^[a-z]:/, (drive) => drive.toUpperCase());
}

export function uriOf(path: string, windows = onWindows): string {
  if (path.startsWith(unsavedFolder)) {
    return decodeURIComponent(path.slice(unsavedFolder.length, path.lastIndexOf('/')));
  }
  return pathToFileURL(windows ? path.replaceAll('/', '\\') : path, { windows }).href;
}

export function mentionsUnsavedPath(text: string): boolean {
  return text.includes(unsavedFolder);
}
