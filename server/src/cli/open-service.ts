import type { FactCache } from '../flow/cache';
import type { GoSettings } from '../host/find-go';
import { nodeFileSystem, nodeWorkspace } from '../host/node';
import { Service } from '../service/service';
import { locationOf, locationText } from './locations';

/** The parser must have been loaded. `note` is told of each piece of code that Pointee fails on. */
export function openService(
  settings: GoSettings,
  note: (message: string) => void,
  cache?: FactCache,
): Service {
  const service = new Service(nodeWorkspace(settings), nodeFileSystem, cache);
  service.onFailure = (error, file, span) => {
    note(failureText(locationText(locationOf(file, span.start)), error));
  };
  return service;
}

export function failureText(place: string, error: unknown): string {
  const cause = process.env.POINTEE_DEBUG && error instanceof Error ? error.stack : String(error);
  return `${place}: skipped after an internal error: ${cause}`;
}
