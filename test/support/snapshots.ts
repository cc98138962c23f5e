// Builds snapshots by hand. A cell's id is its label unless `id` says otherwise.
import type { Cell, Content, ObjectView, Snapshot } from '../../server/src/protocol/snapshot';

export function cell(label: string, type: string, content: Content, extra: Partial<Cell> = {}): Cell {
  return { id: label, label, type, content, ...extra };
}

export function scalar(label: string, text: string, extra: Partial<Cell> = {}): Cell {
  return cell(label, 'int', { kind: 'scalar', text }, extra);
}

export function pointer(label: string, target: string, extra: Partial<Cell> = {}): Cell {
  return cell(label, '*int', { kind: 'pointer', target }, extra);
}

export function slice(label: string, array: string, [offset, length, capacity]: number[]): Cell {
  return cell(label, '[]int', { kind: 'slice', array, offset, length, capacity, grown: false });
}

export function struct(label: string, type: string, fields: Cell[], extra: Partial<Cell> = {}): Cell {
  return cell(label, type, { kind: 'struct', fields, hidden: 0 }, extra);
}

/** Its elements have the ids `ID_0`, `ID_1`…, and those given as undefined are left out. */
export function array(id: string, values: (number | Cell | undefined)[]): Cell {
  const indices = [...values.keys()].filter((index) => values[index] !== undefined);
  const elements = indices.map((index) => {
    const value = values[index]!;
    const element = typeof value === 'number' ? scalar('', String(value)) : value;
    return { ...element, id: `${id}_${index}`, label: String(index) };
  });
  return cell(id, `[${values.length}]int`, { kind: 'array', length: values.length, indices, elements });
}

export function object(whole: Cell, origin = 'line 1', unreachable = false): ObjectView {
  return { cell: { storage: 'heap', ...whole, label: '' }, origin, unreachable };
}

export function snapshot(variables: Cell[], objects: ObjectView[] = [], name = 'main'): Snapshot {
  const frame = { id: 'f0', name, position: { path: '/m/main.go', line: 1, character: 0 }, variables };
  return {
    goroutines: [{ id: 1, state: 'running', frames: [frame], hiddenFrames: 0 }],
    globals: [],
    objects,
  };
}

/** A pointer left behind by an append that moved the slice. */
export function restock(): Snapshot {
  const closed = scalar('closed', 'false', { type: 'bool', assumed: true });
  const shop = struct('theShop', 'Shop', [closed, cell('items', '[]int', { kind: 'unknown' })], {
    storage: 'unknown',
  });
  return snapshot(
    [
      pointer('shop', 'theShop', { type: '*Shop' }),
      slice('stock', 'grown', [0, 3, 4]),
      pointer('first', 'old_0'),
    ],
    [
      object(shop, "the caller's"),
      object(array('old', [scalar('', '0', { change: { before: '4' } }), 9]), 'line 15'),
      object(array('grown', [4, 9, 7, 0]), 'made by append, line 17'),
    ],
    'restock',
  );
}

/** `text` in every place where the user's code can reach a drawing. */
export function snapshotSaying(text: string): Snapshot {
  const named = { label: text, type: text };
  const entry = scalar('entry', '0', { ...named, change: { before: text } });
  const boxed = cell('boxed', text, { kind: 'interface', value: scalar('inner', text, named) }, named);
  const map = cell('map', text, { kind: 'map', entries: [entry], hidden: 0, partial: false });
  const window = { ...slice('window', 'strip', [0, 1, 1]), ...named };
  return snapshot(
    [pointer('p', 'entry', named), boxed, window],
    [object(map, text), object(array('strip', [scalar('', text)]), text)],
    text,
  );
}
