import type { Variable } from '../../types/entity';
import { isExported } from '../../types/names';
import type { ChanType, InterfaceType, NamedType, Signature, Type } from '../../types/type';
import { fromBytes } from '../ops/utf8';

type Qualifier = 'name' | 'importPath';

/** The compiler numbers a type that is declared in a function, where it is a type argument. */
export const UNKNOWN_NUMBER = '·?';

/** The package names of the types that models stand in for, which are declared nowhere. */
export const standInPackages = new WeakMap<NamedType, string>();

/** A type as the runtime writes it: `main.T`, `[]uint8`, `interface {}`. */
export function runtimeName(type: Type, by: Qualifier = 'name'): string {
  switch (type.kind) {
    case 'basic':
      return type.name;
    case 'named':
      return namedName(type, by);
    case 'typeparam':
      return type.name;
    case 'pointer':
      return `*${runtimeName(type.element, by)}`;
    case 'slice':
      return `[]${runtimeName(type.element, by)}`;
    case 'array':
      return `[${type.length ?? '?'}]${runtimeName(type.element, by)}`;
    case 'map':
      return `map[${runtimeName(type.key, by)}]${runtimeName(type.element, by)}`;
    case 'chan':
      return channelName(type, by);
    case 'func':
      return `func${signatureName(type, by)}`;
    case 'struct':
      return `struct ${braced(type.fields.map((field) => fieldName(field, by)))}`;
    case 'interface':
      return interfaceName(type, by);
    default:
      return '?';
  }
}

function namedName(type: NamedType, by: Qualifier): string {
  const pkg = type.entity.home?.pkg;
  const qualifier = pkg?.name === 'main' ? 'main' : (pkg?.[by] ?? standInPackages.get(type));
  const name = qualifier ? `${qualifier}.${type.entity.name}` : type.entity.name;
  const lists = [type.enclosingArgs, type.typeArgs]
    .filter((args) => args.length > 0)
    .map((args) => args.map((arg) => runtimeName(arg, 'importPath')).join(','));
  const isLocalArgument = by === 'importPath' && type.entity.home?.declaration.keyword === 'func';
  return name + (lists.length > 0 ? `[${lists.join(';')}]` : '') + (isLocalArgument ? UNKNOWN_NUMBER : '');
}

function channelName({ direction, element }: ChanType, by: Qualifier): string {
  const name = runtimeName(element, by);
  if (direction !== 'both') return direction === 'send' ? `chan<- ${name}` : `<-chan ${name}`;
  return name.startsWith('<-') ? `chan (${name})` : `chan ${name}`;
}

function signatureName({ params, results, variadic }: Signature, by: Qualifier): string {
  const inputs = params.map(({ type }, index) => {
    const name = runtimeName(type, by);
    return variadic && index === params.length - 1 ? `...${name.slice('[]'.length)}` : name;
  });
  const outputs = results.map(({ type }) => runtimeName(type, by)).join(', ');
  const head = `(${inputs.join(', ')})`;
  if (results.length === 0) return head;
  return results.length === 1 ? `${head} ${outputs}` : `${head} (${outputs})`;
}

function fieldName(field: Variable, by: Qualifier): string {
  const type = runtimeName(field.type, by);
  const declared = field.embedded ? type : `${field.name} ${type}`;
  return field.tag ? `${declared} ${JSON.stringify(fromBytes(field.tag))}` : declared;
}

function interfaceName({ methods }: InterfaceType, by: Qualifier): string {
  const names = methods
    .toSorted((a, b) => (a.name < b.name ? -1 : 1))
    .map((method) => {
      const qualifier = isExported(method.name) ? '' : `${method.home?.pkg.name ?? ''}.`;
      return `${qualifier}${method.name}${signatureName(method.type, by)}`;
    });
  return `interface ${braced(names)}`;
}

function braced(members: readonly string[]): string {
  return members.length === 0 ? '{}' : `{ ${members.join('; ')} }`;
}
