/** Paths with forward slashes, whose root is `/`, `C:/` or `//server/share/`, on any platform. */

const rootPattern = /^(?:[A-Za-z]:\/|\/\/[^/]+\/[^/]+(?:\/|$)|\/)/;
const windowsPattern = /^(?:[A-Za-z]:[\\/]|\\\\|\/\/[^/])/;

function rootOf(path: string): string {
  return rootPattern.exec(path)?.[0] ?? '';
}

export function isAbsolute(path: string): boolean {
  return path.startsWith('/') || windowsPattern.test(path);
}

/** Resolves `.` and `..`. Backslashes separate only under a Windows root; elsewhere a name may hold one. */
export function resolvePath(base: string, path: string): string {
  const onWindows = windowsPattern.test(base) || windowsPattern.test(path);
  const slashed = (text: string): string => (onWindows ? text.replaceAll('\\', '/') : text);
  const whole = rootOf(slashed(path)) ? slashed(path) : joinPath(slashed(base), slashed(path));
  const root = rootOf(whole);
  const parts: string[] = [];
  for (const part of whole.slice(root.length).split('/')) {
    if (part === '..') parts.pop();
    else if (part !== '' && part !== '.') parts.push(part);
  }
  return root + parts.join('/');
}

export function joinPath(directory: string, rest: string): string {
  if (rest === '') return directory;
  return directory === '' || directory.endsWith('/') ? directory + rest : `${directory}/${rest}`;
}

/** A root is its own parent. */
export function parentOf(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf('/'), rootOf(path).length));
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** The path itself, then each directory above it. */
export function ancestorsOf(path: string): string[] {
  const ancestors = [path];
  for (let above = parentOf(path); above !== ancestors.at(-1); above = parentOf(above)) ancestors.push(above);
  return ancestors;
}

/** The rest of `path` below `directory`: empty for the directory itself, undefined for what is outside. */
export function pathBelow(directory: string, path: string): string | undefined {
  if (path === directory) return '';
  const prefix = directory.endsWith('/') ? directory : `${directory}/`;
  return path.startsWith(prefix) ? path.slice(prefix.length) : undefined;
}

export function isWithin(directory: string, path: string): boolean {
  return pathBelow(directory, path) !== undefined;
}

/** As go.mod and import declarations tell a folder from a module or package path. */
export function isLocalPath(path: string): boolean {
  return isAbsolute(path) || /^\.\.?(?:[\\/]|$)/.test(path);
}
