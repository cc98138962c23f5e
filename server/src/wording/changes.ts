/** What a line does to the subject of "Find Changes", as plain text for a list. */
import type { Changes, Site } from '../flow/changes/changes';
import type { Change, Handover } from '../flow/changes/outcome';

/** Each follows "may" as it stands, and takes an ending on its first word otherwise. */
const CHANGES: Readonly<Record<Change, string>> = {
  assigns: 'assign it',
  updates: 'update it',
  appends: 'append to it',
  overwritesStruct: 'overwrite the whole struct',
  decodesStruct: 'set it by decoding into its struct',
  decodes: 'decode into it',
  setsElement: 'set an element',
  setsEntry: 'set an entry',
  setsPart: 'set a part of it',
  extends: 'write past its end, in its array',
  overwrites: 'overwrite elements',
  deletes: 'delete an entry',
  clears: 'clear it',
  reorders: 'move its elements',
  sends: 'send on it',
  receives: 'receive from it',
  closes: 'close it',
  calls: 'change it',
};

const HANDOVERS: Readonly<Record<Handover, (callee: string | undefined) => string>> = {
  returned: () => 'returned',
  stored: () => 'stored elsewhere',
  sent: () => 'sent on a channel',
  kept: (callee) => `given to ${callee ?? 'a function'}, which may keep it`,
  unseen: (callee) =>
    callee ? `given to ${callee}, whose use of it cannot be seen` : 'given to code that cannot be seen',
};

export function describeSite(site: Site): string {
  if (site.group === 'literal') return 'set in a literal';
  const through = site.alias ? `, through ${site.alias}` : '';
  if (site.group === 'handover') return HANDOVERS[site.how](site.callee) + through;
  const deed = site.how === 'setsPart' && site.isBehind ? 'write to what it refers to' : CHANGES[site.how];
  const conjugated = site.certain ? deed.replace(/^\w+/, '$&s') : `may ${deed}`;
  return `${site.callee ? `${site.callee} ` : ''}${conjugated}${site.copy ? `, in the copy ${site.copy}` : through}`;
}

/** Sentences on why the list may lack something. */
export function gapsIn({ name, unread, isCutShort }: Changes): string[] {
  const broken = unread.length === 1 ? 'A declaration that names' : `${unread.length} declarations that name`;
  return [
    ...(unread.length > 0 ? [`${broken} ${name} could not be read in full.`] : []),
    ...(isCutShort ? [`${name} reaches too much code to be followed to the end.`] : []),
  ];
}
