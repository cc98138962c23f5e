/** Stores each distinct part of some JSON once. Steps share most of their pictures, so this makes a recording small. */

const list = 0;
const record = 1;
const joined = 2;

/** The numbers after the first are the places of earlier entries. A record's start with that of its keys. */
type Entry = string | number | boolean | null | [typeof list | typeof record | typeof joined, ...number[]];

/** A step seldom changes more than a row of a box. */
const rowStart = /(?=<tr)/;

export class Packer {
  /** How many characters the entries take so far. */
  size = 0;
  private readonly places = new Map<string, number>();
  private readonly added = new Map<unknown, number>();

  /** Adding a part before the whole costs no more room or time, and tells its size. It must not change afterwards. */
  add(value: unknown): void {
    this.added.set(value, this.placeOf(value));
  }

  /** JSON for `unpack`, which gives what was last added. That must hold all that was added before it. */
  text(): string {
    return `[${[...this.places.keys()].join(',')}]`;
  }

  private placeOf(value: unknown): number {
    const known = typeof value === 'object' ? this.added.get(value) : undefined;
    if (known !== undefined) return known;
    const text = JSON.stringify(this.entryFor(value));
    let place = this.places.get(text);
    if (place === undefined) {
      place = this.places.size;
      this.places.set(text, place);
      this.size += text.length + 1;
    }
    return place;
  }

  private entryFor(value: unknown): Entry {
    const placesOf = (parts: unknown[]): number[] => parts.map((part) => this.placeOf(part));
    if (typeof value === 'number' || typeof value === 'boolean') return value;
    if (typeof value === 'string') {
      const rows = value.split(rowStart);
      return rows.length > 1 ? [joined, ...placesOf(rows)] : value;
    }
    if (value === null || value === undefined) return null;
    if (Array.isArray(value)) return [list, ...placesOf(value)];
    const fields = Object.entries(value).filter(([, field]) => field !== undefined);
    return [record, this.placeOf(fields.map(([key]) => key)), ...placesOf(fields.map(([, field]) => field))];
  }
}

/** Equal parts of the result are one object, so none may be changed. */
export function unpack(text: string): unknown {
  const values: unknown[] = [];
  for (const entry of JSON.parse(text) as Entry[]) values.push(valueOf(entry, values));
  return values.at(-1);
}

function valueOf(entry: Entry, earlier: unknown[]): unknown {
  if (!Array.isArray(entry)) return entry;
  const [form, ...places] = entry;
  const parts = places.map((place) => earlier[place]);
  if (form === list) return parts;
  if (form === joined) return parts.join('');
  const [keys, ...fields] = parts;
  return Object.fromEntries((keys as string[]).map((key, index) => [key, fields[index]]));
}
