import { MemoTable, remember } from '../base/memo';
import { walk } from '../syntax/walk';
import type { SourcePackage } from '../workspace/package';
import type { Func, Home, Variable } from './entity';
import type { Type } from './type';

const qualifiedNames = new MemoTable<Func, string>();

/** `fmt.Println`, `bytes.Buffer.Reset`, `io.Reader.Read`: the full import path, no `*`, no type arguments. */
export function qualifiedName(func: Func): string {
  return remember(qualifiedNames, func, spellQualifiedName);
}

/** `sync.Mutex`, with the full import path and no type arguments. Undefined for any type but a named one. */
export function namedTypeName(type: Type): string | undefined {
  if (type.kind !== 'named') return undefined;
  const { home, name } = type.entity;
  return home ? `${home.pkg.importPath}.${name}` : name;
}

export function isExported(name: string): boolean {
  const first = name.charCodeAt(0);
  return first < 0x80 ? first >= 0x41 && first <= 0x5a : /^\p{Lu}/u.test(name);
}

export function isVisibleFrom(member: Variable | Func, from: SourcePackage | undefined): boolean {
  return isExported(member.name) || member.home?.pkg.importPath === from?.importPath;
}

/** Unexported names of different packages differ, even when they are spelt alike. */
export function sameName(a: Variable | Func, b: Variable | Func): boolean {
  return a.name === b.name && isVisibleFrom(a, b.home?.pkg);
}

function spellQualifiedName(func: Func): string {
  const { home, name } = func;
  if (!home) return `error.${name}`;
  const owner = func.abstract ? interfaceNameOf(func, home) : receiverNameOf(func);
  return owner ? `${home.pkg.importPath}.${owner}.${name}` : `${home.pkg.importPath}.${name}`;
}

function receiverNameOf({ receiver, home }: Func): string | undefined {
  if (!receiver) return undefined;
  const base = receiver.type.kind === 'pointer' ? receiver.type.element : receiver.type;
  return base.kind === 'named' ? base.entity.name : home?.declaration.receiverName;
}

function interfaceNameOf({ ident }: Func, { declaration }: Home): string {
  let name = 'interface';
  const root = declaration.body() ?? declaration.node();
  if (!root || !ident) return name;
  walk(root, (node) => {
    if (node.kind === 'TypeSpec' && node.type.kind === 'InterfaceTypeExpr') {
      if (node.type.elements.some((element) => element.names[0] === ident)) name = node.name.name;
    }
    return node.start <= ident.start && ident.end <= node.end;
  });
  return name;
}
