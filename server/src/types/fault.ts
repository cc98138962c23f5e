import type { Node } from '../syntax/ast';
import type { Type } from './type';

/** Something that the compiler is certain to reject. */
export interface TypeFault {
  readonly kind: 'dereference';
  readonly node: Node;
  readonly type: Type;
}
