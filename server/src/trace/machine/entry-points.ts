/** The functions that Go itself calls, in a program that has done nothing yet but initialise its packages. */
import type { IrFunction } from '../../ir/ir';
import type { Declaration } from '../../syntax/source';

export type EntryPoint = 'main' | 'test' | 'example';

const TEST_NAME = /^(Test|Example)($|[^\p{Ll}])/u;

export function entryPointOf({ name, func, home, params }: IrFunction): EntryPoint | undefined {
  // Bare statements have that name too.
  if (name === 'main' && home.pkg.name === 'main') return 'main';
  const kind = func && entryPointNamed(home.declaration);
  return params.length === (kind === 'test' ? 1 : 0) ? kind : undefined;
}

/** Whether it is given values that only a caller knows. */
export function hasInputs(fn: IrFunction): boolean {
  return fn.params.length + fn.captures.length > 0 && !entryPointOf(fn);
}

/** By its name alone, so that nothing need be parsed. */
export function entryPointNamed(declaration: Declaration): EntryPoint | undefined {
  const { keyword, receiverName, names, file } = declaration;
  const [name = ''] = names;
  if (keyword !== 'func' || receiverName !== undefined) return undefined;
  if (name === 'main') return (file.packageName?.name ?? 'main') === 'main' ? 'main' : undefined;
  if (name === 'TestMain' || !TEST_NAME.test(name)) return undefined;
  if (name.startsWith('Example')) return file.path.endsWith('_test.go') ? 'example' : undefined;
  const header = file.text.slice(declaration.start, declaration.headerEnd);
  return /\*\s*(\w+\.)?T\s*\)/.test(header) ? 'test' : undefined;
}
