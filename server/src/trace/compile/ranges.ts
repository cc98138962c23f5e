import type { Iterate, Iteration, Next } from '../../ir/ir';
import { FuncValue } from '../machine/callable';
import { performOrWait } from '../machine/channels';
import type { Cursor, GoFrame, Operation } from '../machine/frame';
import { havoc } from '../machine/havoc';
import type { GoMap } from '../memory/containers';
import { Unknown, type Val } from '../memory/value';
import { integerIn } from '../ops/bounds';
import { entriesInOrder, findEntry, lengthOfMap } from '../ops/maps';
import { channelOf, mapOf } from '../ops/pointers';
import { sliceOf } from '../ops/slices';
import { assume } from '../ops/symbolic';
import { decodeRune } from '../ops/utf8';
import { localCell, setTemporaries } from './places';
import { FunctionCursor, type Turns } from './range-function';

const USUAL_TURNS = 2;
const MOST_UNSEEN_ENTRIES = 4;

export function compileIterate({ iteration }: Iterate): Operation {
  return (frame) => {
    frame.cursors?.delete(iteration);
    return false;
  };
}

export function compileNext(next: Next): Operation {
  const { iteration } = next;
  return (frame) => {
    frame.cursors ??= new Map();
    let cursor = frame.cursors.get(iteration);
    if (!cursor) {
      cursor = cursorFor(frame, iteration, turnsOf(frame, next));
      frame.cursors.set(iteration, cursor);
    }
    cursor.advance();
    return true;
  };
}

function turnsOf(frame: GoFrame, { iteration, body, done }: Next): Turns {
  return (values) => {
    if (values) setTemporaries(frame, iteration.results, values);
    if (frame.shown) frame.machine.record({ kind: 'turn', iteration, done: !values });
    frame.jump(values ? body : done);
  };
}

function cursorFor(frame: GoFrame, iteration: Iteration, turn: Turns): Cursor {
  const { machine } = frame;
  const cell = localCell(frame, iteration.subject);
  const subject = cell.read();
  const node = iteration.node.subject;
  switch (iteration.over) {
    case 'integer':
      return counting(Number(integerIn(machine, subject, node, 0, Infinity, USUAL_TURNS)), turn);
    case 'array':
      return counting((cell.shape.kind === 'pointer' ? cell.shape.element : cell.shape).length, turn);
    case 'slice':
      return counting(sliceOf(machine, subject, node)?.length ?? 0, turn);
    case 'string':
      return typeof subject === 'string' ? overString(subject, turn) : overUnknown(frame, iteration, turn);
    case 'map':
      return overMap(frame, iteration, mapOf(machine, subject), turn);
    case 'channel':
      return overChannel(frame, iteration, subject, turn);
    default:
      if (subject === null || subject instanceof FuncValue) {
        return new FunctionCursor(frame, iteration, subject, turn);
      }
      havoc(machine, [subject], 'unknown');
      return overUnknown(frame, iteration, turn);
  }
}

function counting(length: number, turn: Turns): Cursor {
  let index = 0;
  return { advance: () => turn(index < length ? [index++] : undefined) };
}

function overString(text: string, turn: Turns): Cursor {
  let offset = 0;
  return {
    advance: () => {
      if (offset >= text.length) return turn(undefined);
      const [rune, width] = decodeRune(text, offset);
      offset += width;
      return turn([offset - width, rune]);
    },
  };
}

function assumeOneTurn(frame: GoFrame, { node }: Iteration): boolean {
  return frame.machine.assumptions.decide(node.subject, true, (code, outcome) => [
    'the loop over ',
    { code },
    outcome ? ' runs once' : ' does not run',
  ]);
}

function overUnknown(frame: GoFrame, iteration: Iteration, turn: Turns): Cursor {
  let left = assumeOneTurn(frame, iteration) ? 1 : 0;
  return { advance: () => turn(left-- > 0 ? [] : undefined) };
}

/** Entries that are added meanwhile are not visited, which Go allows. */
function overMap(frame: GoFrame, iteration: Iteration, map: GoMap | null, turn: Turns): Cursor {
  if (!map) return counting(0, turn);
  const { machine } = frame;
  if (map.unseen.value !== undefined) fillIn(frame, iteration, map, map.unseen.value);
  const pending = entriesInOrder(machine, map).reverse();
  const size = map.live.size;
  return {
    advance: () => {
      let entry = pending.pop();
      while (entry && entry.removedAt !== Infinity) entry = pending.pop();
      if (entry?.present) assume(machine, entry.present, true);
      if (map.live.size > size) {
        machine.distrust('Go may or may not visit the entries that a loop adds to its map.');
      }
      map.visited = entry;
      turn(entry && [entry.key]);
    },
  };
}

/** Gives a map that came from elsewhere some entries to range over, as many as its length if that is known. */
function fillIn(frame: GoFrame, iteration: Iteration, map: GoMap, source: string): void {
  const { machine } = frame;
  machine.distrust('A map may have entries that the path has not seen.');
  const length = lengthOfMap(machine, map);
  let wanted = typeof length === 'number' ? Math.min(length, MOST_UNSEEN_ENTRIES) : map.live.size;
  if (length instanceof Unknown && wanted === 0 && assumeOneTurn(frame, iteration)) wanted = 1;
  while (map.live.size < wanted) findEntry(machine, map.shape, map, new Unknown(map.shape.key, source));
  if (length instanceof Unknown && length.min <= wanted) length.resolve(wanted, machine.now, true);
}

function overChannel(frame: GoFrame, iteration: Iteration, subject: Val, turn: Turns): Cursor {
  const channel = channelOf(frame.machine, subject);
  if (channel?.outside !== undefined && !channel.closed) return overUnknown(frame, iteration, turn);
  let guessed = 0;
  const complete = (value: Val, ok: Val): void => {
    const continues = ok instanceof Unknown ? guessed++ === 0 : ok;
    turn(continues ? [value] : undefined);
  };
  const transfer = { channel, node: iteration.node.subject, sent: undefined, complete };
  return { advance: () => performOrWait(frame.machine, transfer) };
}
