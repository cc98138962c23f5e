import { needsPointer } from './addresses/needs-pointer';
import { notAddressable } from './addresses/not-addressable';
import { pointerMethodSet } from './addresses/pointer-method-set';
import { reflectMisuse } from './addresses/reflect-misuse';
import { largeCopy } from './advice/large-copy';
import { mixedReceivers } from './advice/mixed-receivers';
import { needlessPointer } from './advice/needless-pointer';
import { appendAlias } from './aliasing/append-alias';
import { copyAfterShare } from './aliasing/copy-after-share';
import { earlyDeref } from './aliasing/early-deref';
import { lockCopy } from './aliasing/lock-copy';
import { makeThenAppend } from './aliasing/make-then-append';
import { rangeCopyAddress } from './aliasing/range-copy-address';
import { reusedBuffer } from './aliasing/reused-buffer';
import { reusedObject } from './aliasing/reused-object';
import { shallowCopyWrite } from './aliasing/shallow-copy-write';
import { sharedLoopVar } from './aliasing/shared-loop-var';
import { staleElementPointer } from './aliasing/stale-element-pointer';
import { lostAppend } from './lost-writes/lost-append';
import { lostCopyWrite } from './lost-writes/lost-copy-write';
import { lostParamWrite } from './lost-writes/lost-param-write';
import { lostRangeWrite } from './lost-writes/lost-range-write';
import { lostReassign } from './lost-writes/lost-reassign';
import { lostReceiverWrite } from './lost-writes/lost-receiver-write';
import { shadowedWrite } from './lost-writes/shadowed-write';
import { unsavedCopy } from './lost-writes/unsaved-copy';
import { nilDeref } from './nil/nil-deref';
import { nilMapWrite } from './nil/nil-map-write';
import { typedNil } from './nil/typed-nil';
import type { Rule } from './rule';

export const rules: readonly Rule[] = [
  lostReceiverWrite,
  lostParamWrite,
  lostRangeWrite,
  lostCopyWrite,
  lostReassign,
  lostAppend,
  unsavedCopy,
  shadowedWrite,
  rangeCopyAddress,
  sharedLoopVar,
  staleElementPointer,
  appendAlias,
  shallowCopyWrite,
  copyAfterShare,
  lockCopy,
  reusedBuffer,
  reusedObject,
  makeThenAppend,
  earlyDeref,
  nilDeref,
  nilMapWrite,
  typedNil,
  needsPointer,
  reflectMisuse,
  notAddressable,
  pointerMethodSet,
  largeCopy,
  needlessPointer,
  mixedReceivers,
];
