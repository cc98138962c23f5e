import { says } from './support';

says(
  "a struct's layout, sharing and methods",
  `
type Stringer interface{ String() string }
func (i *Item) String() string { return "" }
var _ $0Item`,
  '`Item` takes 56 B, 11 of them padding',
  'A copy of `Item` duplicates `ID`, `Price` and `Sold`, and shares what is behind `Tags` and `Owner`. `*Item` implements `Stringer`; `Item` does not. With its fields reordered it would take 48 B.',
  'Offsets: 0 `ID`, 4 (padding), 8 `Price`, 16 `Sold`, 17 (padding), 24 `Tags`, 48 `Owner`.',
);

says(
  'sharing is followed through nested and embedded fields',
  `type $0Order struct { Server; lines [2]struct{ notes map[int]string }; total int }`,
  '`Order` takes 32 B',
  'A copy of `Order` duplicates `total`, and shares what is behind `Server.config` and `lines[…].notes`.',
  'Offsets: 0 `Server`, 8 `lines`, 24 `total`.',
);

says(
  "a field's offset and padding",
  `type T struct { $0ok bool; n int64 }`,
  'No change to `ok` was found · value, 1 B · offset 0 · 7 B of padding follow',
);

says(
  'a generic struct has no size until it is instantiated',
  `type $0Box[T any] struct{ value T }`,
  'struct',
);

says(
  'an instance has one',
  `
type Box[T any] struct{ value T }
var _ $0Box[int32]`,
  '`Box[int32]` takes 4 B',
  'A copy of `Box[int32]` is independent of the original.',
);

says('a plain number type has no hover', `type $0ID int`);
