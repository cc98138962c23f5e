import type { FactCache } from '../flow/cache';
import { earlierDisk } from '../host/earlier-disk';
import type { GoSettings } from '../host/find-go';
import { locateFormatter } from '../host/formatter';
import type { Revision } from '../host/git';
import { nodeFileSystem, nodeOptions } from '../host/node';
import { locateTreeSitter } from '../host/tree-sitter';
import { Service } from '../service/service';
import type { FileSystem } from '../workspace/file-system';
import { Workspace } from '../workspace/workspace';
import { locationOf, locationText } from './locations';

export interface ServiceOptions {
  readonly cache?: FactCache | undefined;
  readonly disk?: FileSystem | undefined;
  readonly revision?: Revision | undefined;
}

/** `note` is told of each piece of code that Pointee fails on. */
export function openService(
  settings: GoSettings,
  note: (message: string) => void,
  { cache, disk = nodeFileSystem, revision }: ServiceOptions,
): Service {
  locateFormatter();
  locateTreeSitter();
  const options = nodeOptions(settings);
  const service = new Service(new Workspace(revision ? earlierDisk(disk, revision) : disk, options), cache);
  service.onFailure = (error, file, span) => {
    note(failureText(locationText(locationOf(file, span.start)), error));
  };
  service.onGivingUp = (reason, file, span) => {
    note(`${locationText(locationOf(file, span.start))}: ${reason}`);
  };
  return service;
}

export function failureText(place: string, error: unknown): string {
  const cause = process.env.POINTEE_DEBUG && error instanceof Error ? error.stack : String(error);
  return `${place}: skipped after an internal error: ${cause}`;
}
