/** What the rules for lost writes have in common: which of them speaks for a write, and how. */
import { remember } from '../../base/memo';
import { type CopyWrite, copyWritesOf } from '../../flow/copy-writes';
import type { Local } from '../../ir/ir';
import type { Node } from '../../syntax/ast';
import type { Home, Variable } from '../../types/entity';
import { kindOf } from '../../types/shape';
import { calleeCode, code, elementOf, nameOf, partCode, typeCode } from '../../wording/code';
import type { Related } from '../finding';
import type { Subject } from '../rule';
import { related } from './related';

type LostWriteRule =
  | 'lost-receiver-write'
  | 'lost-param-write'
  | 'lost-range-write'
  | 'lost-copy-write'
  | 'lost-reassign'
  | 'lost-append';

export interface LostWrite extends CopyWrite {
  readonly variable: Variable;
}

const REFERENCE_KINDS = ['pointer', 'map', 'func', 'chan', 'interface', 'slice'];

/** One for each statement or call, however many fields that writes. */
export function lostWrites({ facts }: Subject, rule: LostWriteRule): LostWrite[] {
  const lost = copyWritesOf(facts).filter((write) => write.lost && ruleForLostWrite(write) === rule);
  return lost.length === 0 ? [] : withVariables(lost);
}

export function withVariables(writes: readonly CopyWrite[]): LostWrite[] {
  const seen = new Map<Local, Set<Node>>();
  return writes.flatMap((write) => {
    const { variable } = write.local;
    const statements = remember(seen, write.local, () => new Set());
    const isRepeat = statements.has(statementOf(write));
    statements.add(statementOf(write));
    return variable && !isRepeat ? [{ ...write, variable }] : [];
  });
}

/** The statements and calls that write the copy, for a fix that mends them all. */
export function statementsWriting({ facts }: Subject, local: Local): Node[] {
  return [
    ...new Set(
      copyWritesOf(facts)
        .filter((write) => write.local === local)
        .map(statementOf),
    ),
  ];
}

/** "`item` is a copy of `cart[i]`" */
export function copyPhrase(home: Home, { local, origin }: CopyWrite): string {
  const name = nameOf(local);
  switch (origin.kind) {
    case 'receiver':
    case 'param':
      return `${name} is a copy of the caller's ${typeCode(home, local.type)}`;
    case 'range': {
      const isMap = origin.source.kind === 'load' && origin.source.place.kind === 'mapEntry';
      return `${name} is a copy of ${elementOf(home, origin.loop, isMap)}`;
    }
    case 'assertion': {
      const boxed = origin.source.kind === 'assert' ? origin.source.operand : origin.source;
      return `${name} is a copy of the value in ${code(home, boxed.node)}`;
    }
    default:
      return `${name} is a copy of ${code(home, origin.source.node)}`;
  }
}

/** "this write to `item.Price`" */
export function writePhrase(home: Home, { write, local }: CopyWrite): string {
  const { cause } = write.at;
  const part = write.place ? code(home, write.node) : partCode(local, write.cell);
  if (cause?.call && !cause.closure) return `what ${calleeCode(home, cause.call)} writes to ${part}`;
  return write.cell.parent || write.through ? `this write to ${part}` : 'this write to it';
}

export function lostMessage(home: Home, write: CopyWrite): string {
  return `${copyPhrase(home, write)}, so ${writePhrase(home, write)} is lost`;
}

export function whereCopied(home: Home, { local, origin }: CopyWrite): Related[] {
  const node = 'write' in origin ? origin.write.node : local.variable?.ident;
  const when = origin.kind === 'receiver' || origin.kind === 'param' ? 'on each call' : 'here';
  return node ? [related(home, node, `${nameOf(local)} is copied ${when}`)] : [];
}

function statementOf({ write }: CopyWrite): Node {
  const { operation, cause } = write.at;
  return !cause && operation.kind === 'assign' ? operation.node : write.node;
}

export function ruleForLostWrite({ write, local, origin }: CopyWrite): LostWriteRule | undefined {
  const kind = kindOf(local.type);
  const isWhole = !write.cell.parent;
  if (kind === 'unknown') return undefined;
  if (origin.kind === 'receiver') return kind === 'pointer' ? 'lost-reassign' : 'lost-receiver-write';
  if (origin.kind === 'range') return 'lost-range-write';
  if (isWhole && kind === 'slice' && (write.how === 'grow' || write.how === 'update')) return 'lost-append';
  if (origin.kind === 'param') {
    return isWhole && REFERENCE_KINDS.includes(kind) ? 'lost-reassign' : 'lost-param-write';
  }
  // Giving a local pointer or interface another value says nothing about where it came from.
  return isWhole &&
    (kind === 'interface' ||
      kind === 'func' ||
      kind === 'chan' ||
      (kind === 'pointer' && origin.kind !== 'entry'))
    ? undefined
    : 'lost-copy-write';
}
