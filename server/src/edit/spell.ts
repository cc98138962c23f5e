import { categoryOf } from '../types/basics';
import type { TypeName } from '../types/entity';
import { isExported } from '../types/names';
import { hasUnknown, somePart, underlying } from '../types/shape';
import { typeText } from '../types/text';
import type { Type } from '../types/type';
import type { Change } from './change';
import { qualify } from './imports';
import { refuse } from './refusal';
import { isPredeclaredAt, localAt } from './scope';
import type { Site } from './site';

/** The type as the file can write it at the offset. Its packages are imported if need be. */
export function spellType(change: Change, site: Site, offset: number, type: Type): string {
  if (hasUnknown(type)) refuse(`the type \`${typeText(type, site.pkg)}\` is not fully known`);
  if (somePart(type, (part) => isUnspellable(site, offset, part))) {
    refuse(`the type \`${typeText(type, site.pkg)}\` cannot be written here`);
  }
  const text = typeText(type, site.pkg, (entity) => spellName(change, site, offset, entity));
  const qualified = text.replace(/\bunsafe\.Pointer\b/g, () =>
    qualify(change, site, offset, 'unsafe', 'Pointer'),
  );
  return site.goVersion >= 18 ? qualified : qualified.replace(/\bany\b/g, 'interface{}');
}

export function spellZero(change: Change, site: Site, offset: number, type: Type): string {
  const { kind } = underlying(type);
  if (type.kind === 'typeparam' || kind === 'unknown') {
    return `*${builtin(site, offset, 'new')}(${spellType(change, site, offset, type)})`;
  }
  if (kind === 'struct' || kind === 'array') return `${spellType(change, site, offset, type)}{}`;
  const category = categoryOf(type);
  if (category === undefined || category === 'pointer') return 'nil';
  if (category === 'bool') return 'false';
  return category === 'string' ? '""' : '0';
}

/** The name of a builtin, which the user's own names may hide. */
export function builtin(site: Site, offset: number, name: string): string {
  return isPredeclaredAt(site, name, offset) ? name : refuse(`the builtin \`${name}\` is hidden here`);
}

function spellName(change: Change, site: Site, offset: number, entity: TypeName): string {
  const pkg = entity.home?.pkg;
  if (!pkg || pkg.importPath === site.pkg.importPath) return entity.name;
  return qualify(change, site, offset, pkg.importPath, entity.name);
}

function isUnspellable(site: Site, offset: number, type: Type): boolean {
  if (type.kind === 'basic') return !isPredeclaredAt(site, type.spelling ?? type.name, offset);
  if (type.kind !== 'named') return false;
  const { entity } = type;
  if (entity.home && entity.home.pkg.importPath !== site.pkg.importPath) return !isExported(entity.name);
  return (localAt(site, entity.name, offset) ?? entity) !== entity;
}
