import { accessSync, constants, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { cachedDataVersionTag, setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import { orUndefined } from './disk';

/**
 * Runs a CommonJS bundle that needs only Node's own modules. Its bytecode is kept beside it, where it is as
 * trustworthy as the bundle. The first start under each version of Node writes it, if the folder allows that.
 */
export function runBundle(path: string): void {
  const source = `(function (require, __filename, __dirname) {${readFileSync(path).toString()}\n})`;
  // Of the source, V8 itself checks only the length.
  const cachePath = `${path}.${Math.trunc(statSync(path).mtimeMs)}-${cachedDataVersionTag()}.bytecode`;
  const cachedData = orUndefined(() => readFileSync(cachePath));
  const script =
    cachedData || !isWritable(dirname(path))
      ? new Script(source, { filename: path, cachedData })
      : compileAndKeep(source, path, cachePath);
  script.runInThisContext()(require, path, dirname(path));
}

function compileAndKeep(source: string, filename: string, cachePath: string): Script {
  setFlagsFromString('--no-lazy');
  const script = new Script(source, { filename });
  setFlagsFromString('--lazy');
  const temporary = `${cachePath}.${process.pid}`;
  try {
    writeFileSync(temporary, script.createCachedData());
    renameSync(temporary, cachePath);
  } catch {
    // A full disk costs only the quicker start.
    orUndefined(() => rmSync(temporary));
  }
  return script;
}

function isWritable(folder: string): boolean {
  try {
    accessSync(folder, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}
