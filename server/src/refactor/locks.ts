import { refuse } from '../edit/refusal';
import type { Site } from '../edit/site';
import { holdsLock } from '../flow/locks';
import { typeText } from '../types/text';
import type { Type } from '../types/type';

export function requireCopyable({ pkg }: Site, type: Type): void {
  const lock = holdsLock(type);
  if (!lock) return;
  const [name, lockName] = [typeText(type, pkg), typeText(lock.type, pkg)];
  refuse(`\`${name}\` must not be copied${name === lockName ? '' : `, since it holds a \`${lockName}\``}`);
}
