// Valid Go for the properties to damage: the rules' cases or, with PROPERTY_CORPUS=net/..., that part of GOROOT/src,
// or of the module at PROPERTY_ROOT.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { toWorkspacePath } from '../../server/src/host/disk';
import type { Service } from '../../server/src/service/service';
import { goroot } from '../support/needs';
import { nodeWorkspace } from '../support/node-workspace';
import { serviceOn } from './answers';

const chosen = process.env.PROPERTY_CORPUS;
const usualRoot = chosen ? join(goroot ?? '', 'src') : join(__dirname, '../rules/cases');
const root = toWorkspacePath(process.env.PROPERTY_ROOT ?? usualRoot);

/** It reads the corpus in place. Damage goes into its buffers. */
export function corpusService(options?: { frugal: boolean }): Service {
  return serviceOn(nodeWorkspace({ roots: [root] }), options);
}

export function corpusFiles(): string[] {
  return nodeWorkspace().expand([`./${chosen ?? '...'}`], root);
}

export function corpusPaths(): fc.Arbitrary<string> {
  return fc.noBias(fc.constantFrom(...corpusFiles()));
}

export function originalText(path: string): string {
  return readFileSync(path, 'utf8');
}
