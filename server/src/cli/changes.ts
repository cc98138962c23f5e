import { takeAll } from '../base/steps';
import { findChanges, type Site } from '../flow/changes/changes';
import type { Service } from '../service/service';
import { describeSite, gapsIn } from '../wording/changes';
import { InputError } from '../workspace/errors';
import { offsetAt, parsePosition } from './hover';
import { absolutePath, type Location, locationOf, locationText } from './locations';
import { note, print, printJson } from './output';
import { printable } from './printable';

const HEADINGS: Readonly<Record<Site['group'], string>> = {
  change: 'is changed',
  handover: 'is handed out, or given to code that cannot be seen',
  literal: 'gets its first value',
};

export function printChanges(service: Service, argument: string, format: 'text' | 'json'): void {
  const { workspace, cache } = service;
  const position = parsePosition(argument);
  if (position?.column === undefined) throw new InputError('give the place of a name as FILE:LINE:COL');
  const at = workspace.file(absolutePath(position.file));
  const location = { ...position, column: position.column };
  const changes = takeAll(findChanges(cache, at, offsetAt(at, location)));
  if (!changes) throw new InputError(`${locationText(location)} is not the name of a field or a variable`);

  const inGroup = (group: string): Site[] => changes.sites.filter((site) => site.group === group);
  const placeOf = (site: Site): Location => locationOf(at.pkg.fileAt(site.path) ?? at.file, site.start);
  for (const sentence of [...workspace.missing(at.file.path), ...gapsIn(changes)]) note(sentence);
  if (format === 'json') {
    printJson(
      inGroup('change').map((site) => ({ ...placeOf(site), how: describeSite(site), certain: site.certain })),
    );
    return;
  }
  if (inGroup('change').length === 0) print([`No change to ${changes.name} was found.`]);
  for (const [group, heading] of Object.entries(HEADINGS)) {
    const lines = inGroup(group).map(
      (site) => `  ${locationText(placeOf(site))}: ${printable(describeSite(site))}`,
    );
    if (lines.length > 0) print([`${changes.name} ${heading}:`, ...lines]);
  }
}
