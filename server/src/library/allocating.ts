/**
 * Whether a function of Go's library allocates, where its source is long, rests on the runtime, or is only an
 * interface's contract. Names are patterns as in `pattern.ts`, and where rows overlap, the later one wins.
 */
import type { Func } from '../types/entity';
import { qualifiedName } from '../types/names';
import { regExpOf } from './pattern';

/** `always` is on every call whose result is not empty. */
export type Allocating = 'always' | 'may' | 'never';

const SEARCHES =
  '{Compare,Contains,ContainsAny,ContainsRune,Count,Cut*,Equal,EqualFold,Has*,Index,IndexAny,IndexByte}';
const TRIMS =
  '{IndexRune,LastIndex,LastIndexAny,LastIndexByte,Trim,TrimLeft,TrimPrefix,TrimRight,TrimSpace,TrimSuffix}';

const ROWS: Readonly<Record<string, Allocating>> = {
  '{math,math/bits,math/cmplx,unicode,unicode/utf8,internal/bytealg,internal/race}.*': 'never',
  'unicode/utf8.AppendRune': 'may',
  'sync/atomic.{*,*.*}': 'never',
  'sync.{Mutex,RWMutex}.*': 'never',
  'sync.WaitGroup.{Add,Done,Wait}': 'never',
  'sync.{Map,Pool}.*': 'may',
  'sync.Map.Load': 'never',
  'sync.WaitGroup.Go': 'always',
  'runtime.{Gosched,KeepAlive,NumCPU,NumGoroutine}': 'never',
  'os.Exit': 'never',
  'errors.Is': 'never',
  [`{bytes,strings}.${SEARCHES}`]: 'never',
  [`{bytes,strings}.${TRIMS}`]: 'never',
  '{bytes,strings}.{Fields*,Join,Map,Repeat,Replace*,Split*,Title,To*}': 'may',
  '{bytes,strings}.{Fields,Split}': 'always',
  '{bytes.Buffer,strings.Builder}.{Grow,Write*}': 'may',
  '{bytes.Buffer,strings.Builder}.{Cap,Len,Reset}': 'never',
  'strings.Builder.String': 'never',
  'strconv.{Append*,Atoi,Format*,Itoa,Parse*,Quote*,Unquote*}': 'may',
  'strconv.FormatBool': 'never',
  'slices.{BinarySearch,Sort}': 'never',
  'sort.{Float64s,Ints,Strings}': 'never',
  'sort.{Slice,SliceStable}': 'may',
  'time.{Now,Since,Sleep,Unix*,Until}': 'never',
  'time.Time.{Add,After,Before,Compare,Equal,IsZero,Sub,UTC,Unix*}': 'never',
  'time.{After,AfterFunc,NewTicker,NewTimer}': 'always',
  'time.Time.{Format,String}': 'always',
  '{fmt,log,log.Logger,log/slog,log/slog.Logger,regexp,regexp.Regexp}.*': 'may',
  'fmt.{Errorf,Sprint,Sprintf,Sprintln}': 'always',
  'encoding/{json,xml}.{Marshal*,Unmarshal}': 'always',
  'encoding/{gob,json,xml}.{Decoder,Encoder}.{Decode,Encode}': 'may',
  'testing.{common,TB}.{Error*,Fatal*,Log*,Skip*}': 'may',
};

const rows = Object.entries(ROWS).map(([pattern, allocating]) => ({ regExp: regExpOf(pattern), allocating }));

export function allocatingOf(func: Func): Allocating | undefined {
  if (func.home?.pkg.origin !== 'standard') return undefined;
  const name = qualifiedName(func);
  return rows.findLast(({ regExp }) => regExp.test(name))?.allocating;
}
