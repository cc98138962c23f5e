/** What the search for changes needs to know of library functions, beyond their summaries. Patterns as in `table.ts`. */
import { regExpOf } from './pattern';

/**
 * `changesFirst`: what its receiver or first argument points to. `synchronises`: the same, but it only takes a lock
 * or counts waiters. `setsLater`: it keeps the address that it is given, to set what is there. `reads`: nothing.
 */
export type Conduct = 'changesFirst' | 'synchronises' | 'setsLater' | 'reads';

/** The later row wins. */
const CONDUCTS: readonly (readonly [string, Conduct])[] = [
  ['sync.{Mutex,RWMutex,WaitGroup,Once,Cond,Locker}.*', 'synchronises'],
  ['sync.{Map,Pool}.*', 'changesFirst'],
  ['sync.Map.{Load,Range}', 'reads'],
  ['{sync,go.uber.org}/atomic.{,*.}{Add,And,Or,Store,Swap,CompareAndSwap,Inc,Dec}*', 'changesFirst'],
  ['{sync,go.uber.org}/atomic.{,*.}Load*', 'reads'],
  ['time.{Timer,Ticker}.{Reset,Stop}', 'changesFirst'],
  [
    'math/big.{Int,Float,Rat}.{Set*,Add,Sub,Mul,Quo,Rem,Div,Mod,Exp,Neg,Abs,Lsh,Rsh,And,Or,Xor}',
    'changesFirst',
  ],
  ['math/big.{Int,Float,Rat}.{Cmp*,Sign,String,Text,Bytes,BitLen,Int64,Uint64,Is*}', 'reads'],
  ['{flag,github.com/spf13/pflag}.{,FlagSet.}*Var{,P}', 'setsLater'],
  ['sort.IsSorted', 'reads'],
  ['github.com/stretchr/testify/{assert,require}.{,*.}*', 'reads'],
];

/** Small and generic, so that their source says more than a summary can, such as what an iterator yields. */
const FOLLOWED = regExpOf(
  '{slices,maps}.{All,Backward,Values,Keys,Chunk,Collect,AppendSeq,Sorted*,Concat,Repeat,Max*,Min*}',
);

/** What decoders, binders of requests and readers of rows are called. */
export const DECODING_NAMES = /^(Unmarshal|(Weak)?Decode|(Should|Must)?Bind|Scan|StructScan|ReadJSON)/;

const conducts = CONDUCTS.map(([pattern, conduct]) => ({ regExp: regExpOf(pattern), conduct }));

export function conductOf(qualified: string): Conduct | undefined {
  return conducts.findLast(({ regExp }) => regExp.test(qualified))?.conduct;
}

export function isFollowedInSource(qualified: string): boolean {
  return FOLLOWED.test(qualified);
}
