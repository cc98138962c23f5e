/** Why code does not compile, and what was probably meant. */
import type { TypeFault } from '../types/fault';
import { code } from './code';
import type { Context } from './context';
import { aType } from './words';

/** One sentence, in Markdown. */
export function describeFault(context: Context, { node, type }: TypeFault): string {
  return `${code(context.home, node)} needs a pointer, and has ${aType(context, type)}.`;
}
