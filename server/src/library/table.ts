/**
 * What library functions do, where their source rests on `reflect`, `unsafe` or the runtime, is costly to
 * read, or is only an interface's contract. Numbers are positions of arguments, the receiver being 0.
 * A listed function reads all that its arguments reach and keeps none of it, unless its entry says more.
 */
export interface Behaviour {
  /** It prints nothing, and does nothing but what is listed here. */
  readonly pure?: true;
  /** It never returns. */
  readonly ends?: true;
  /** It may wait for another goroutine. */
  readonly joins?: true;
  /** It panics if the pointer is nil. */
  readonly follows?: readonly number[];
  /** It follows the pointer, and changes what is there, building on the old value. */
  readonly updates?: readonly number[];
  /** It may change anything that the argument reaches. */
  readonly changes?: readonly number[];
  /** It overwrites the elements of the slice. */
  readonly refills?: readonly number[];
  readonly reorders?: readonly number[];
  /** It decodes into the argument, which must be a pointer; for a variadic one, into each. */
  readonly fills?: number;
  readonly fillsSlices?: true;
  readonly keeps?: readonly number[];
  /** It passes the argument to code of which nothing is known. */
  readonly exposes?: readonly number[];
  /** It calls the func value before it returns. */
  readonly calls?: readonly number[];
  /** It calls the func value in a new goroutine. */
  readonly spawns?: readonly number[];
  /** Slices that were taken from the argument's buffer are overwritten from now on. */
  readonly recycles?: number;
  /** The result is a view of the receiver's buffer, valid until that is recycled. */
  readonly view?: true;
  /** The result is the argument, or a part of it. */
  readonly returns?: number;
  /** The result is a new slice of parts of the argument. */
  readonly splits?: number;
  /** The result is a new slice or map with the argument's elements. */
  readonly clones?: number;
  /** The resulting slice has no room to spare. */
  readonly full?: true;
  /** The result is never nil. */
  readonly set?: true;
  /** It looks at the dynamic type of the argument. */
  readonly inspects?: readonly number[];
  /** It compares the interface with nil, and would take a nil pointer inside for a value. */
  readonly compares?: readonly number[];
  readonly flag?: 'defines' | 'parses';
  readonly subtest?: 'runs' | 'detaches';
}

/** Packages whose source would mislead, or tell nothing: to other packages, their unlisted functions are unknown. */
export const OPAQUE_PACKAGES: ReadonlySet<string> = new Set([
  'reflect',
  'runtime',
  'syscall',
  'testing',
  'flag',
]);

/** Packages whose functions only compute, when they are given no references. */
export const PURE_PACKAGES =
  /^(strings|strconv|unicode.*|math|math\/(bits|cmplx)|path|time|cmp|html|net\/url|encoding\/.*)$/;

const FLAG_TYPES = '{Bool,Duration,Float64,Int,Int64,String,Uint,Uint64}';
const TESTS = 'testing.{common,TB}';

/** Names are qualified by import path and receiver; `{a,b}` stands for each of its alternatives. */
export const BEHAVIOURS: Readonly<Record<string, Behaviour>> = {
  'os.Exit': { ends: true },
  'runtime.{Goexit,throw,fatal}': { ends: true },
  'syscall.Exit': { ends: true },
  '{log,log.Logger}.{Fatal,Fatalf,Fatalln,Panic,Panicf,Panicln}': { ends: true },
  [`${TESTS}.{Fatal,Fatalf,FailNow,Skip,Skipf,SkipNow}`]: { ends: true },

  '{log,log.Logger}.{Print,Printf,Println}': {},
  '{log/slog,log/slog.Logger}.{Debug,Info,Warn,Error}': {},
  [`${TESTS}.{Error,Errorf,Fail,Log,Logf,Helper}`]: {},
  [`${TESTS}.Cleanup`]: { keeps: [1] },
  'testing.T.Run': { exposes: [2], joins: true, subtest: 'runs' },
  'testing.T.Parallel': { joins: true, subtest: 'detaches' },
  'fmt.{Print,Printf,Println}': {},
  'fmt.{Sprint,Sprintf,Sprintln}': { pure: true },
  'fmt.{Fprint,Fprintf,Fprintln}': { changes: [0] },
  'fmt.Errorf': { pure: true, set: true },
  'errors.New': { pure: true, set: true },
  'errors.Is': { pure: true },
  'error.Error': { pure: true },
  'fmt.Stringer.String': { pure: true },
  'reflect.DeepEqual': { pure: true },
  'reflect.TypeOf': { pure: true, inspects: [0] },
  'reflect.ValueOf': { exposes: [0], inspects: [0] },
  'time.{Now,Since,Until}': { pure: true },
  'time.Sleep': { joins: true },
  'runtime.{Gosched,GC}': { joins: true },
  'runtime.KeepAlive': {},
  'time.AfterFunc': { keeps: [1], set: true },
  'net/http.NewRequest': { exposes: [2], compares: [2] },
  'net/http.NewRequestWithContext': { exposes: [0, 3], compares: [3] },
  'net/http.{Handle,HandleFunc}': { keeps: [1] },
  'net/http.ServeMux.{Handle,HandleFunc}': { keeps: [2] },
  'encoding/{json,xml}.{Marshal,MarshalIndent}': { pure: true },
  'encoding/{json,xml,gob}.Encoder.Encode': { changes: [0] },

  'encoding/{json,xml}.Unmarshal': { fills: 1 },
  'encoding/{json,xml,gob}.Decoder.Decode': { changes: [0], fills: 1 },
  'encoding/xml.Decoder.DecodeElement': { changes: [0], fills: 1 },
  'encoding/binary.Read': { changes: [0], fills: 2, fillsSlices: true },
  'encoding/binary.Decode': { fills: 2, fillsSlices: true },
  'fmt.{Scan,Scanln}': { fills: 0 },
  'fmt.{Scanf,Sscan,Sscanln}': { fills: 1 },
  'fmt.Sscanf': { fills: 2 },
  'fmt.{Fscan,Fscanln}': { changes: [0], fills: 1 },
  'fmt.Fscanf': { changes: [0], fills: 2 },
  'database/sql.{Row,Rows}.Scan': { changes: [0], fills: 1 },
  'errors.As': { exposes: [0], fills: 1 },

  'sync.{Mutex,RWMutex}.{Lock,RLock,TryLock,TryRLock}': { pure: true, joins: true, follows: [0] },
  'sync.{Mutex,RWMutex}.{Unlock,RUnlock}': { pure: true },
  'sync.WaitGroup.{Add,Done}': { follows: [0] },
  'sync/atomic.{Add,Store,Swap,And,Or}{Int32,Int64,Uint32,Uint64,Uintptr}': { pure: true, updates: [0] },
  'sync/atomic.Load{Int32,Int64,Uint32,Uint64,Uintptr}': { pure: true, follows: [0] },
  'sync.{WaitGroup,Cond}.Wait': { joins: true },
  'sync.WaitGroup.Go': { spawns: [1] },
  'sync.Once.Do': { calls: [1], joins: true },
  'sync.Pool.Get': {},
  'sync.Pool.Put': { exposes: [1], recycles: 1 },
  'sync.Map.{Store,LoadOrStore,Swap}': { keeps: [1, 2] },
  'container/list.List.{PushBack,PushFront,InsertAfter,InsertBefore}': {
    changes: [0],
    keeps: [1],
    set: true,
  },
  'container/heap.Push': { changes: [0], keeps: [1] },
  'golang.org/x/sync/errgroup.Group.Go': { spawns: [1] },
  'golang.org/x/sync/errgroup.Group.Wait': { joins: true },

  '{io.Reader,net.Conn,io/fs.File,os.File,bytes.Reader,bytes.Buffer,strings.Reader,crypto/tls.Conn}.Read': {
    changes: [0],
    refills: [1],
  },
  'net.{conn.Read,PacketConn.ReadFrom,UDPConn.ReadFrom,UDPConn.ReadFromUDP}': { changes: [0], refills: [1] },
  '{io.ReaderAt,os.File}.ReadAt': { refills: [1] },
  'io.{ReadFull,ReadAtLeast}': { changes: [0], refills: [1] },
  '{crypto,math}/rand.Read': { refills: [0] },
  '{io.Writer,net.Conn,net.conn,os.File,bufio.Writer,net/http.ResponseWriter}.Write': { changes: [0] },
  'io.WriteString': { changes: [0] },

  'bufio.Scanner.Scan': { changes: [0], recycles: 0 },
  'bufio.Scanner.Bytes': { pure: true, view: true },
  'bufio.Scanner.{Text,Err}': { pure: true },
  'bufio.Reader.{ReadSlice,ReadLine,Peek}': { changes: [0], recycles: 0, view: true },
  'bufio.Reader.{ReadByte,ReadRune,ReadString,ReadBytes,Discard,Reset}': { changes: [0], recycles: 0 },
  'bufio.Reader.Read': { changes: [0], recycles: 0, refills: [1] },
  'bytes.Buffer.Bytes': { pure: true, view: true },
  'bytes.Buffer.{Reset,Truncate}': { pure: true, updates: [0], recycles: 0 },
  '{bytes.Buffer,strings.Builder}.{Write,WriteString,WriteByte,WriteRune,Grow}': { pure: true, updates: [0] },
  'strings.Builder.Reset': { pure: true, updates: [0] },
  '{bytes.Buffer,strings.Builder}.{String,Len,Cap}': { pure: true },

  'strings.{Join,Split,SplitN,Fields}': { pure: true },
  'bytes.{Equal,EqualFold,Compare,Contains,HasPrefix,HasSuffix,Index,IndexByte,Join,ToLower,ToUpper}': {
    pure: true,
  },
  'bytes.{Trim,TrimSpace,TrimLeft,TrimRight,TrimPrefix,TrimSuffix,Cut,CutPrefix,CutSuffix}': {
    pure: true,
    returns: 0,
  },
  'bytes.{Split,SplitN,SplitAfter,Fields}': { pure: true, splits: 0 },
  '{bytes,slices,maps}.Clone': { pure: true, clones: 0 },
  'slices.Clip': { pure: true, returns: 0, full: true },
  'sort.{Ints,Strings,Float64s}': { pure: true, reorders: [0] },
  'slices.{Sort,Reverse}': { pure: true, reorders: [0] },
  '{sort.Slice,sort.SliceStable,slices.SortFunc,slices.SortStableFunc}': { reorders: [0], calls: [1] },
  'sort.{Sort,Stable}': { reorders: [0], exposes: [0] },

  [`{flag,flag.FlagSet}.${FLAG_TYPES}`]: { flag: 'defines', set: true },
  'flag.Parse': { flag: 'parses' },
  'flag.FlagSet.Parse': { flag: 'parses' },
};
