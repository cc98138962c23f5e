/**
 * Finds copies of a value that holds a mutex, an atomic, a builder or a `noCopy` marker.
 * Sound because the documentation of those types forbids a copy after first use, and this value may have been
 * used.
 * Leaves alone new values, from a literal or a call, and structs that hold a pointer to the lock.
 */
import type { Fix } from '../../edit/fix';
import type { ReadEvent } from '../../flow/events';
import type { Lock } from '../../flow/locks';
import type { Home } from '../../types/entity';
import { code, nameOf, quote, typeCode } from '../../wording/code';
import type { Report, Rule, Subject } from '../rule';
import { takeAddressFix } from '../shared/fixes/copy';
import { pointerParameterFix } from '../shared/fixes/parameter';
import { rangeByIndexFix } from '../shared/fixes/range';
import { pointerReceiverFix } from '../shared/fixes/receiver';
import { expressionOf } from '../shared/fixing';
import { lockCopiesOf, lockParametersOf } from './detect';

export const lockCopy: Rule = {
  id: 'lock-copy',
  category: 'aliasing',
  severity: 'warning',
  summary: 'A value that holds a mutex, or something else that must stay in one place, is copied',
  supersedes: ['large-copy', 'mixed-receivers', 'copy-after-share'],
  goplsSources: ['copylocks'],
  check: (subject) => [...inSignature(subject), ...inBody(subject)],
};

function inSignature({ facts, home }: Subject): Report[] {
  return lockParametersOf(facts).flatMap(({ local, lock }) => {
    const { variable } = local;
    if (!variable?.ident) return [];
    return {
      node: variable.ident,
      message: `each call copies ${lockPhrase(home, lock, nameOf(local))}, ${consequence(lock)}`,
      fixes: () => [
        local.role === 'receiver'
          ? pointerReceiverFix(home, 'share')
          : pointerParameterFix(home, variable, 'share'),
      ],
    };
  });
}

function inBody({ facts, home }: Subject): Report[] {
  return lockCopiesOf(facts).map(({ read, lock }) => {
    const { operation } = read.at;
    const subject = operation.kind === 'assign' && operation.form === 'range' ? 'each iteration' : 'this';
    const { local } = read.cell.object;
    const name = operation.kind === 'return' && local ? nameOf(local) : code(home, read.node);
    return {
      node: read.node,
      message: `${subject} copies ${lockPhrase(home, lock, name)}, ${consequence(lock)}`,
      fixes: () => fixesOfCopy(home, read, lock),
    };
  });
}

function lockPhrase(home: Home, { type, path, isMarker }: Lock, holder: string): string {
  if (isMarker) return holder;
  if (path.length === 0) return `the ${typeCode(home, type)} ${holder}`;
  const field = path.at(-1) === '_' || path.at(-1) === type.entity.name ? '' : ` ${quote(path.join('.'))}`;
  return `${holder} along with its ${typeCode(home, type)}${field}`;
}

function consequence({ type, path, isBuilder, isMarker }: Lock): string {
  if (isMarker) return `whose field ${quote(path.join('.'))} marks it as not to be copied`;
  const { name, home } = type.entity;
  if (isBuilder) return 'and writing to a copy of a builder that is in use panics';
  if (home?.pkg.importPath === 'sync/atomic') return 'so the copy no longer follows the original';
  if (name === 'WaitGroup') return "so the original never hears of the copy's `Done`";
  if (name.endsWith('Mutex')) return 'so locking the copy does not lock the original';
  return home?.pkg.importPath === 'sync'
    ? 'so the copy and the original go separate ways'
    : 'which marks it as not to be copied';
}

function fixesOfCopy(home: Home, { at: { operation }, place, node }: ReadEvent, lock: Lock): Fix[] {
  if (operation.kind !== 'assign') return [];
  if (operation.node.kind === 'RangeStmt') return [rangeByIndexFix(home, operation.node, 'share')];
  // A copy of a struct or a builder may be meant as a snapshot, which a pointer would not be.
  if (lock.path.length > 0 || lock.isBuilder) return [];
  const store = operation.stores.find(
    ({ value, declares }) => declares && value.kind === 'load' && value.place === place,
  );
  const variable = store?.target.kind === 'local' ? store.target.local.variable : undefined;
  const source = expressionOf(node);
  return variable && source ? [takeAddressFix(home, variable, source)] : [];
}
