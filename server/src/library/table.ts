/**
 * What is known of Go's library without reading its source. Names are qualified by import path and receiver, and
 * are patterns as in `pattern.ts`. Where rows overlap, the later one wins.
 */
import type { Behaviour, LibraryTable } from './facts';

const FLAG_TYPES = '{Bool,Duration,Float64,Int,Int64,String,Uint,Uint64}';
const TESTS = 'testing.{common,TB}';
const CODECS = `{${[
  'gopkg.in/yaml.v2',
  'gopkg.in/yaml.v3',
  'go.yaml.in/yaml/v3',
  'sigs.k8s.io/yaml',
  'github.com/ghodss/yaml',
  'github.com/goccy/go-yaml',
  'github.com/goccy/go-json',
  'github.com/json-iterator/go',
  'github.com/BurntSushi/toml',
  'github.com/fxamacker/cbor/v2',
  'github.com/vmihailenco/msgpack/v5',
].join(',')}}`;
const READS_STREAM: Behaviour = { changes: [0], refills: [1], awaits: true };

export const FORMATTING_METHODS = [
  'Error',
  'Format',
  'GoString',
  'LogValue',
  'MarshalJSON',
  'MarshalText',
  'MarshalXML',
  'String',
];

/** Loggers and test helpers stop the program or the test, often through an interface or a hook. */
export const STOPPING_NAMES = /^(fatal|panic|fail|exit|abort|die|skip)(f|ln|w|now|depth)?$/i;

/** What loggers, test helpers and error packages call their functions that take a format. */
export const PRINTF_NAMES =
  /^([sf]?print|append|error|warn|warning|info|debug|trace|notice|fatal|panic|log|msg|skip|wrap|event|withmessage)f?$/i;

/** What functions and methods that compare two values are called. */
export const COMPARING_NAMES = /equal|diff|compar|changed|modified|same|^cmp$/i;

export const LIBRARY: LibraryTable = {
  packages: {
    '{flag,reflect,runtime,syscall,testing}': { opaque: true },
    '{cmp,encoding/...,html,math,math/bits,math/cmplx,net/url,path,strconv,strings,time,unicode/...}': {
      pure: true,
    },
    '{flag,reflect,runtime,sync,sync/atomic,testing,time}': { writesIndirectly: true },
    '{crypto,database,flag,log,net,os,plugin,syscall,testing}/...': { doesIo: true },
    'encoding/gob/...': { doesIo: true },
    '{hash/maphash,reflect,runtime,unique,weak}/...': { doesIo: true },
    'internal/{abi,cpu,godebug,poll,reflectlite,runtime,sync,syscall}/...': { doesIo: true },
    '{log,log/internal,testing/fstest,testing/iotest}': { doesIo: false },
    'net/{http/internal/...,netip,textproto,url}': { doesIo: false },
    'crypto/{md5,sha1,sha256,sha512,internal/fips140/sha256,internal/fips140/sha512}': { doesIo: false },
    'crypto/internal/fips140deps/byteorder': { doesIo: false },
  },

  computes: {
    'internal/cpu.*': true,
    'net.{IP*,ParseIP,ParseCIDR,CIDRMask,JoinHostPort,SplitHostPort,AddrError}{,.*}': true,
    'net/http.*{,.*}': true,
    'net/http.{Server,Transport}.*': false,
    'net/http.{Get,Head,Post,PostForm,ListenAndServe*,Serve,ServeTLS,ServeFile*}': false,
    'net/http/httptest.{NewRequest*,NewRecorder,ResponseRecorder.*}': true,
    'os.{IsExist,IsNotExist,IsPermission,IsTimeout}': true,
    'reflect.{ChanDir,Kind,Method,StructField,StructTag,ValueError}.*': true,
    'reflect.{Indirect,VisibleFields,Value.CanConvert,Value.Comparable}': true,
    'reflect.{Value,rtype}.{Fields,Ins,Methods,Outs}': true,
    'sync.RWMutex.RLocker': true,
    'unique.Handle.Value': true,
  },

  types: {
    'sync.{Mutex,RWMutex,WaitGroup,Once,Cond,Map,Pool}': { noCopy: 'lock' },
    'sync/atomic.*': { noCopy: 'lock' },
    'strings.Builder': { noCopy: 'builder' },
    'math/big.{Int,Float,Rat}': { sharesStorage: 'number' },
    'bytes.Buffer': { sharesStorage: 'buffer' },
    'time.Time': { immutable: true },
    'net/netip.{Addr,AddrPort,Prefix}': { immutable: true },
  },

  functions: {
    'os.Exit': { ends: true },
    'runtime.{Goexit,throw,fatal}': { ends: true },
    'syscall.Exit': { ends: true },
    '{log,log.Logger}.{Fatal,Fatalf,Fatalln,Panic,Panicf,Panicln}': { ends: true },
    [`${TESTS}.{Fatal,Fatalf,FailNow,Skip,Skipf,SkipNow}`]: { ends: true },

    '{log,log.Logger}.{Print,Printf,Println}': { formats: true },
    '{log/slog,log/slog.Logger}.{Debug,Info,Warn,Error}': { formats: true },
    [`${TESTS}.{Error,Errorf,Fail,Log,Logf,Helper}`]: { formats: true },
    [`${TESTS}.Cleanup`]: { keeps: [1] },
    'testing.T.Run': { exposes: [2], joins: true, subtest: 'runs' },
    'testing.T.Parallel': { joins: true, subtest: 'detaches' },
    'fmt.{Print,Printf,Println}': { formats: true },
    'fmt.{Sprint,Sprintf,Sprintln}': { pure: true, formats: true },
    'fmt.{Fprint,Fprintf,Fprintln}': { changes: [0], formats: true },
    'fmt.Errorf': { pure: true, set: true, formats: true, wraps: true },
    'errors.New': { pure: true, set: true },
    'errors.Is': { pure: true },
    'error.Error': { pure: true, formats: true },
    'fmt.Stringer.String': { pure: true, formats: true },
    'reflect.DeepEqual': { pure: true },
    'reflect.TypeOf': { pure: true, inspects: [0] },
    'reflect.ValueOf': { exposes: [0], inspects: [0] },
    'time.{Now,Since,Until}': { pure: true },
    'time.Sleep': { joins: true },
    'runtime.{Gosched,GC}': { joins: true },
    'runtime.KeepAlive': {},
    'time.AfterFunc': { keeps: [1], set: true },
    'math/big.New{Int,Float,Rat}': { pure: true, fresh: true },
    'net/url.URL.Query': { pure: true, follows: [0], fresh: true },
    'net/http.NewRequest': { exposes: [2], compares: [2] },
    'net/http.NewRequestWithContext': { exposes: [0, 3], compares: [3] },
    'net/http.{Handle,HandleFunc}': { keeps: [1] },
    'net/http.ServeMux.{Handle,HandleFunc}': { keeps: [2] },
    'encoding/{json,xml}.{Marshal,MarshalIndent}': { pure: true, formats: true },
    'encoding/{json,xml,gob}.Encoder.Encode': { changes: [0], formats: true },

    'encoding/{json,xml}.Unmarshal': { fills: 1 },
    'encoding/{json,xml,gob}.Decoder.Decode': { changes: [0], fills: 1 },
    'encoding/xml.Decoder.DecodeElement': { changes: [0], fills: 1 },
    'encoding/binary.Read': { changes: [0], fills: 2, fillsSlices: true },
    'encoding/binary.Decode': { fills: 2, fillsSlices: true },
    'fmt.{Scan,Scanln}': { fills: 0, replaces: true },
    'fmt.{Scanf,Sscan,Sscanln}': { fills: 1, replaces: true },
    'fmt.Sscanf': { fills: 2, replaces: true },
    'fmt.{Fscan,Fscanln}': { changes: [0], fills: 1, replaces: true },
    'fmt.Fscanf': { changes: [0], fills: 2, replaces: true },
    'database/sql.{Row,Rows}.Scan': { changes: [0], fills: 1, replaces: true },
    'errors.As': { exposes: [0], fills: 1, replaces: true },

    'sync.{Mutex,RWMutex}.{Lock,TryLock}': { pure: true, joins: true, follows: [0] },
    'sync.RWMutex.{RLock,TryRLock}': { pure: true, joins: true, follows: [0] },
    'sync.{Mutex.Unlock,RWMutex.Unlock,RWMutex.RUnlock}': { pure: true },
    'sync.WaitGroup.{Add,Done}': { follows: [0] },
    'sync/atomic.{Add,Store,Swap,And,Or}{Int32,Int64,Uint32,Uint64,Uintptr}': { pure: true, updates: [0] },
    'sync/atomic.Load{Int32,Int64,Uint32,Uint64,Uintptr}': { pure: true, follows: [0] },
    'sync.{WaitGroup,Cond}.Wait': { joins: true, awaits: true },
    'sync.WaitGroup.Go': { spawns: [1] },
    'sync.Once.Do': { calls: [1], joins: true },
    'sync.Pool.Get': {},
    'sync.Pool.Put': { exposes: [1], releases: 1 },
    'sync.Map.{Store,LoadOrStore,Swap}': { keeps: [1, 2] },
    'container/list.List.{PushBack,PushFront,InsertAfter,InsertBefore}': {
      changes: [0],
      keeps: [1],
      set: true,
    },
    'container/heap.Push': { changes: [0], forwards: 'Push' },
    'golang.org/x/sync/errgroup.Group.{Go,TryGo}': { spawns: [1] },
    'golang.org/x/sync/errgroup.Group.Wait': { joins: true, awaits: true },

    '{bytes.Reader,bytes.Buffer,strings.Reader}.Read': { changes: [0], refills: [1] },
    '{io.Reader,net.Conn,io/fs.File,os.File,crypto/tls.Conn}.Read': READS_STREAM,
    'net.{conn.Read,PacketConn.ReadFrom,UDPConn.ReadFrom,UDPConn.ReadFromUDP}': READS_STREAM,
    '{io.ReaderAt,os.File}.ReadAt': { refills: [1] },
    'io.{ReadFull,ReadAtLeast}': READS_STREAM,
    '{crypto,math}/rand.Read': { refills: [0] },
    '{io.Writer,net.Conn,net.conn,os.File,bufio.Writer,net/http.ResponseWriter}.Write': { changes: [0] },
    'io.WriteString': { changes: [0] },

    'bufio.Scanner.Scan': { changes: [0], recycles: 0 },
    'bufio.Scanner.Bytes': { pure: true, view: true },
    'bufio.Scanner.{Text,Err}': { pure: true },
    'bufio.Reader.{ReadSlice,ReadLine,Peek}': { changes: [0], recycles: 0, view: true },
    'bufio.Reader.{ReadByte,ReadRune,ReadString,ReadBytes}': { changes: [0], recycles: 0 },
    // Skipping what is buffered, as after `Peek`, overwrites nothing.
    'bufio.Reader.Discard': { changes: [0] },
    'bufio.Reader.Reset': { changes: [0], recycles: 0, exposes: [1] },
    'bufio.Reader.Read': { changes: [0], recycles: 0, refills: [1] },
    'bytes.Buffer.Bytes': { pure: true, view: true },
    'bytes.Buffer.{Reset,Truncate}': { pure: true, updates: [0], recycles: 0 },
    '{bytes.Buffer,strings.Builder}.{Write,WriteString,WriteByte,WriteRune,Grow}': {
      pure: true,
      updates: [0],
    },
    'strings.Builder.Reset': { pure: true, updates: [0] },
    '{bytes.Buffer,strings.Builder}.{String,Len,Cap}': { pure: true },

    'strings.{Join,SplitN}': { pure: true },
    'strings.{Split,Fields}': { pure: true, full: true },
    'bytes.{Equal,EqualFold,Compare,Contains,HasPrefix,HasSuffix,Index,IndexByte,Join,ToLower,ToUpper}': {
      pure: true,
    },
    'bytes.{Trim,TrimSpace,TrimLeft,TrimRight,TrimPrefix,TrimSuffix,Cut,CutPrefix,CutSuffix}': {
      pure: true,
      returns: 0,
    },
    'bytes.{TrimFunc,TrimLeftFunc,TrimRightFunc}': { pure: true, returns: 0, calls: [1] },
    'regexp.Regexp.Find': { pure: true, returns: 1 },
    'regexp.Regexp.{FindAll,FindSubmatch}': { pure: true, splits: 1, full: true },
    'bytes.{Lines,SplitSeq,SplitAfterSeq,FieldsSeq}': { pure: true, exposes: [0], set: true, yields: 0 },
    // Only the last piece of a split can have room, and nothing tells the pieces apart.
    'bytes.{Split,SplitN,SplitAfter,SplitAfterN,Fields}': { pure: true, splits: 0, full: true },
    'bytes.FieldsFunc': { pure: true, splits: 0, full: true, calls: [1] },
    '{bytes,slices,maps}.Clone': { pure: true, clones: 0 },
    'slices.{Delete,Compact}': { pure: true, returns: 0, reorders: [0] },
    'slices.Clip': { pure: true, returns: 0, full: true },
    'sort.{Ints,Strings,Float64s}': { pure: true, reorders: [0] },
    'slices.{Sort,Reverse}': { pure: true, reorders: [0] },
    '{sort.Slice,sort.SliceStable,slices.SortFunc,slices.SortStableFunc}': { reorders: [0], calls: [1] },
    'sort.Reverse': { pure: true, returns: 0, set: true },
    'sort.{Sort,Stable}': { reorders: [0], exposes: [0] },

    [`{flag,flag.FlagSet}.${FLAG_TYPES}`]: { flag: 'defines', set: true },
    'flag.Parse': { flag: 'parses' },
    'flag.FlagSet.Parse': { flag: 'parses' },
  },

  resizing: {
    '{slices,golang.org/x/exp/slices}.{Delete,DeleteFunc,Compact,CompactFunc}': 'removes',
    '{slices,golang.org/x/exp/slices}.{Insert,Replace}': 'inserts',
    '{slices,golang.org/x/exp/slices}.{Clip,Grow}': 'capacity',
  },

  readOnly: {
    '{bytes,cmp,path,path/filepath,strconv,strings,time,unicode,unicode/utf8}.*': true,
    '{strconv.Append,unicode/utf8.Append,unicode/utf8.Encode}*': false,
    '{context,errors,log,log/slog,math,regexp}.*': true,
    '{context,errors,log,log/slog,regexp}.*.*': true,
    'errors.As': false,
    'encoding/json.Marshal{*,*.*}': true,
    'fmt.{Errorf,Print*,Sprint*}': true,
    'maps.{All,Clone,Equal*,Keys,Values}': true,
    'os.{File.Write*,Getenv,LookupEnv,WriteFile}': true,
    'reflect.{DeepEqual,TypeOf}': true,
    'slices.{All,Backward,BinarySearch,Clone,Compare,Concat,Contains,Equal,Index,IsSorted,Max,Min,Values}*': true,
    'sort.Search*': true,
    'testing.common.*': true,
    'time.Time.*': true,
    'time.Time.{Append,Gob,Unmarshal}*': false,
  },

  concurrentUse: {
    '{context.Context,context.CancelFunc,log.Logger,log/slog.Logger,regexp.Regexp}.*': 'safe',
    '{sync,sync/atomic}.*.*': 'safe',
    'golang.org/x/sync/{errgroup.Group,semaphore.Weighted}.*': 'safe',
    'time.{Location,Ticker,Timer}.*': 'safe',
    'testing.{B,T,TB,common}.*': 'safe',
    '{os.File,os.Process,io.PipeReader,io.PipeWriter}.*': 'safe',
    'net.{Addr,Conn,Listener,PacketConn,TCPConn,TCPListener,UDPConn,conn}.*': 'safe',
    '{io,net,os}.*.{ReadFrom*,ReadMsg*,WriteTo}': undefined,
    'io.PipeReader.Read': undefined,
    'net/http.Client.{CloseIdleConnections,Get,Head}': 'safe',
    'database/sql.{DB,Stmt}.*': 'safe',
    'os/signal.{Notify,Stop}': 'safe',
    '{math/rand,math/rand/v2}.Rand.*': 'changes',
    'bufio.Writer.{Flush,WriteByte,WriteRune,WriteString}': 'changes',
    '{net/http.Header,net/url.Values}.{Add,Del,Set}': 'changes',
    '{net/http.Header,net/url.Values}.{Encode,Get,Has}': 'reads',
  },

  purposes: {
    '{errors,github.com/pkg/errors}.New': 'allocates',
    '{fmt,github.com/pkg/errors}.Errorf': 'allocates',
    'github.com/aws/aws-sdk-go{,-v2}/aws.{Bool,Float64,Int,Int32,Int64,String}': 'allocates',
    '{github.com/golang,google.golang.org}/protobuf/proto.{Bool,Float64,Int32,Int64,String,Uint32,Uint64}':
      'allocates',
    'k8s.io/utils/pointer.{Bool,Float64,Int,Int32,Int64,String}{,Ptr}': 'allocates',
    '{k8s.io/utils/ptr.To,github.com/samber/lo.ToPtr}': 'allocates',
    [`${CODECS}.Unmarshal{,Strict}`]: 'decodes',
    [`${CODECS}.NewDecoder`]: 'makesDecoder',
    'github.com/{mitchellh/mapstructure,go-viper/mapstructure/v2}.{Decode,WeakDecode}': 'decodes',
    '{bufio,bytes,compress/gzip,encoding/csv}.NewReader{,Size}': 'streams',
    '{bufio.NewScanner,bytes.NewBuffer,io.NopCloser,io/ioutil.NopCloser,io.LimitReader}': 'streams',
    'encoding/{json,xml,gob}.NewDecoder': 'streams',
    'net/http.{NewRequest,NewRequestWithContext,ReadRequest,ReadResponse}': 'streams',
    'github.com/aws/aws-sdk-go/aws.{Bool,Float64,Int,Int64,String}Value': 'unwraps',
    'github.com/aws/aws-sdk-go-v2/aws.To{Bool,Float64,Int,Int32,Int64,String}': 'unwraps',
    '{errors.Is,slices.Contains,slices.Index}': 'searches',
    '{fmt,log,log.Logger}.Print*': 'prints',
    'fmt.Fprint*': 'prints',
    '{log/slog,log/slog.Logger}.{Debug,Info}': 'prints',
    'github.com/{davecgh/go-spew,kr/pretty,k0kubun/pp}/....*': 'dumps',
  },
};
