import { appendAlias } from './append-alias/rule';
import { cachedObjectWrite } from './cached-object-write/rule';
import { callerDataWrite } from './caller-data-write/rule';
import { capturedWrite } from './captured-write/rule';
import { copyAfterShare } from './copy-after-share/rule';
import { deleteInRange } from './delete-in-range/rule';
import { earlyDeferValue } from './early-defer-value/rule';
import { earlyDeref } from './early-deref/rule';
import { emptyCopy } from './empty-copy/rule';
import { escapesLock } from './escapes-lock/rule';
import { falseCopy } from './false-copy/rule';
import { incompleteClone } from './incomplete-clone/rule';
import { largeCopy } from './large-copy/rule';
import { lockCopy } from './lock-copy/rule';
import { lostAppend } from './lost-append/rule';
import { lostCopyWrite } from './lost-copy-write/rule';
import { lostParamWrite } from './lost-param-write/rule';
import { lostRangeWrite } from './lost-range-write/rule';
import { lostReassign } from './lost-reassign/rule';
import { lostReceiverWrite } from './lost-receiver-write/rule';
import { makeThenAppend } from './make-then-append/rule';
import { mixedReceivers } from './mixed-receivers/rule';
import { needlessPointer } from './needless-pointer/rule';
import { needsPointer } from './needs-pointer/rule';
import { nilDeref } from './nil-deref/rule';
import { nilMapWrite } from './nil-map-write/rule';
import { notAddressable } from './not-addressable/rule';
import { pastLength } from './past-length/rule';
import { pointerCompare } from './pointer-compare/rule';
import { pointerMethodSet } from './pointer-method-set/rule';
import { printedCopy } from './printed-copy/rule';
import { printedPointer } from './printed-pointer/rule';
import { rangeArrayCopy } from './range-array-copy/rule';
import { rangeCopyAddress } from './range-copy-address/rule';
import { reflectMisuse } from './reflect-misuse/rule';
import { reusedBuffer } from './reused-buffer/rule';
import { reusedObject } from './reused-object/rule';
import type { Rule } from './rule';
import { selfCapture } from './self-capture/rule';
import { shadowedWrite } from './shadowed-write/rule';
import { shallowCopyWrite } from './shallow-copy-write/rule';
import { sharedDefaultWrite } from './shared-default-write/rule';
import { sharedLoopVar } from './shared-loop-var/rule';
import { staleDecode } from './stale-decode/rule';
import { staleElementPointer } from './stale-element-pointer/rule';
import { typedNil } from './typed-nil/rule';
import { unsavedCopy } from './unsaved-copy/rule';

export const rules: readonly Rule[] = [
  lostReceiverWrite,
  lostParamWrite,
  lostRangeWrite,
  lostCopyWrite,
  lostReassign,
  lostAppend,
  unsavedCopy,
  shadowedWrite,
  printedCopy,
  earlyDeferValue,
  rangeArrayCopy,
  emptyCopy,
  incompleteClone,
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
  capturedWrite,
  escapesLock,
  sharedDefaultWrite,
  cachedObjectWrite,
  callerDataWrite,
  deleteInRange,
  staleDecode,
  pastLength,
  falseCopy,
  selfCapture,
  nilDeref,
  nilMapWrite,
  typedNil,
  needsPointer,
  reflectMisuse,
  notAddressable,
  pointerMethodSet,
  pointerCompare,
  printedPointer,
  largeCopy,
  needlessPointer,
  mixedReceivers,
];
