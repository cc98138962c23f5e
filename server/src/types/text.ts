import type { SourcePackage } from '../workspace/package';
import type { Func, TypeName, Variable } from './entity';
import type { ChanType, InterfaceType, NamedType, Signature, Type } from './type';

/** The type as Go source in package `from` would spell it. What is unresolved is `?`. */
export function typeText(
  type: Type,
  from?: SourcePackage,
  nameOf = (entity: TypeName): string => nameFrom(entity, from),
): string {
  return new Speller(nameOf).type(type);
}

function nameFrom({ home, name }: TypeName, from: SourcePackage | undefined): string {
  return home && home.pkg !== from ? `${home.pkg.name}.${name}` : name;
}

class Speller {
  /** An interface literal can recur through its methods. */
  private readonly openMethods: Func[] = [];

  constructor(private readonly nameOf: (entity: TypeName) => string) {}

  type(type: Type): string {
    switch (type.kind) {
      case 'unknown':
        return '?';
      case 'basic':
        return type.spelling ?? type.name;
      case 'typeparam':
        return type.name;
      case 'named':
        return this.named(type);
      case 'pointer':
        return `*${this.type(type.element)}`;
      case 'slice':
        return `[]${this.type(type.element)}`;
      case 'array':
        return `[${type.length ?? '?'}]${this.type(type.element)}`;
      case 'map':
        return `map[${this.type(type.key)}]${this.type(type.element)}`;
      case 'chan':
        return this.channel(type);
      case 'struct':
        return `struct{${type.fields.map((field) => this.field(field)).join('; ')}}`;
      case 'func':
        return `func${this.signature(type)}`;
      case 'interface':
        return this.interface(type);
      case 'tuple':
        return `(${this.list(type.types)})`;
    }
  }

  private list(types: readonly Type[]): string {
    return types.map((type) => this.type(type)).join(', ');
  }

  private named({ entity, typeArgs }: NamedType): string {
    const name = this.nameOf(entity);
    return typeArgs.length > 0 ? `${name}[${this.list(typeArgs)}]` : name;
  }

  private channel({ direction, element }: ChanType): string {
    const text = this.type(element);
    if (direction === 'send') return `chan<- ${text}`;
    if (direction === 'receive') return `<-chan ${text}`;
    return element.kind === 'chan' && element.direction === 'receive' ? `chan (${text})` : `chan ${text}`;
  }

  private field({ name, type, embedded, tag }: Variable): string {
    const text = embedded ? this.type(type) : `${name} ${this.type(type)}`;
    return tag ? `${text} ${JSON.stringify(tag)}` : text;
  }

  private signature({ params, results, variadic }: Signature): string {
    const inputs = params.map(({ type }, index) => {
      const packs = variadic && index === params.length - 1 && type.kind === 'slice';
      return packs ? `...${this.type(type.element)}` : this.type(type);
    });
    const head = `(${inputs.join(', ')})`;
    if (results.length === 0) return head;
    const outputs = this.list(results.map((result) => result.type));
    return results.length === 1 ? `${head} ${outputs}` : `${head} (${outputs})`;
  }

  private interface({ methods, terms, comparable, incomplete }: InterfaceType): string {
    const elements = methods.map((method) => this.method(method));
    if (comparable) elements.push('comparable');
    if (terms) elements.push(terms.map((term) => (term.tilde ? '~' : '') + this.type(term.type)).join(' | '));
    if (incomplete) elements.push('?');
    return elements.length > 0 ? `interface{${elements.join('; ')}}` : 'any';
  }

  private method(method: Func): string {
    if (this.openMethods.some((open) => open.ident === method.ident)) return `${method.name}(…)`;
    this.openMethods.push(method);
    const text = method.name + this.signature(method.type);
    this.openMethods.pop();
    return text;
  }
}
