import { isExported, namedTypeName } from '../../types/names';
import type { Shape } from '../memory/shape';

const MOST_FIELDS = 3;
const DEEPEST = 2;

/** A short document that decodes into that type. Undefined where any text would be a guess at a custom format. */
export function jsonFor(shape: Shape, depth = 0): string | undefined {
  const isCustom = shape.type.kind === 'named' && shape.type.method('UnmarshalJSON', undefined) !== undefined;
  if (isCustom || shape.model || namedTypeName(shape.type) === 'time.Time' || depth > DEEPEST) {
    return undefined;
  }
  switch (shape.kind) {
    case 'bool':
      return 'true';
    case 'int':
    case 'float':
      return '7';
    case 'string':
      return '"ann"';
    case 'interface':
      return depth === 0 ? '{"a":7}' : '7';
    case 'pointer':
      return shape.element.kind === 'pointer' ? undefined : jsonFor(shape.element, depth);
    case 'slice':
    case 'array':
      return `[${jsonFor(shape.element, depth + 1) ?? ''}]`;
    case 'map': {
      const value = jsonFor(shape.element, depth + 1);
      return value === undefined ? '{}' : `{"${shape.key.kind === 'int' ? 1 : 'a'}":${value}}`;
    }
    case 'struct':
      return `{${membersOf(shape, depth).slice(0, MOST_FIELDS).join()}}`;
    default:
      return undefined;
  }
}

function membersOf(shape: Shape, depth: number): string[] {
  return shape.fields.flatMap(({ name, tag, embedded }, index) => {
    const [, key, options = ''] = /json:"([\w-]*)([^"]*)"/.exec(tag ?? '') ?? [];
    const isPlain = isExported(name) && !embedded && key !== '-' && !options.includes('string');
    const value = isPlain ? jsonFor(shape.part(index), depth + 1) : undefined;
    return value === undefined ? [] : [`"${key || name}":${value}`];
  });
}
