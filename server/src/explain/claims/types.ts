/** Claims about a type, or a field where it is declared. Fields are paths such as `lines[…].notes`. */
import type { Kind } from '../../types/shape';
import type { ChangesClaim } from './changes';

export type TypeClaim =
  | ChangesClaim
  | { kind: 'padding'; type: string; bytes: number; padding: number }
  | { kind: 'copiesFields'; type: string; duplicated: readonly string[]; shared: readonly string[] }
  /** A named slice, map, channel, pointer or array. */
  | { kind: 'copiesAs'; type: string; typeKind: Kind }
  | { kind: 'noCopy'; type: string; field: string | undefined }
  | { kind: 'packs'; bytes: number }
  /** What `*T` has and `T` lacks: interfaces, or else methods, or else, with neither, all of its methods. */
  | { kind: 'pointerOnly'; type: string; interfaces: readonly string[]; methods: readonly string[] }
  | { kind: 'offset'; offset: number; padding: number }
  | { kind: 'fieldShares'; fields: readonly string[]; typeKind: Kind }
  /** The `*` of a type, and the part that this type plays. */
  | { kind: 'pointerType'; element: string; role?: 'receiver' | 'param' | 'field' | 'element' }
  | { kind: 'unresolved'; subject: string };
