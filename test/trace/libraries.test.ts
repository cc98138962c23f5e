import assert from 'node:assert/strict';
import { test } from 'node:test';
import { needsGo } from '../support/needs';
import { sentenceText } from '../support/snapshot-text';
import { traced } from './support';

function tracedMain(imports: string, body: string) {
  const clauses = imports.split(' ').map((path) => `import "${path}"; `);
  return traced(`${clauses.join('')}func main() { ${body} }`, { go: true });
}

test('a ServeMux routes a request to its handler, which writes to a recorder', needsGo, async () => {
  const trace = await tracedMain(
    'fmt net/http net/http/httptest',
    `mux := http.NewServeMux()
    mux.HandleFunc("GET /pets/{id}", func(w http.ResponseWriter, r *http.Request) { fmt.Fprint(w, r.PathValue("id")) })
    for _, method := range []string{"GET", "POST"} {
      answer := httptest.NewRecorder()
      mux.ServeHTTP(answer, httptest.NewRequest(method, "/pets/7", nil))
      fmt.Printf("%d %q;", answer.Code, answer.Body)
    }`,
  );
  assert.deepEqual([trace.output, sentenceText(trace.doubt)], ['200 "7";405 "Method Not Allowed\\n";', '']);
});

test('a shuffle keeps the slice and its elements, and says that the order is random', needsGo, async () => {
  const trace = await tracedMain(
    'math/rand',
    `deck := []int{1, 2, 3, 4}; hand := deck[:2]
    rand.Shuffle(len(deck), func(i, j int) { deck[i], deck[j] = deck[j], deck[i] })
    println(len(deck), &deck[0] == &hand[0], deck[0]+deck[1]+deck[2]+deck[3])`,
  );
  assert.equal(trace.output, '4 true 10\n');
  assert.match(sentenceText(trace.doubt), /order is random/);
});

test('scanning the standard input changes only its targets', needsGo, async () => {
  const trace = await tracedMain('fmt', 'var p struct{ a, b int }; fmt.Scan(&p.a); fmt.Println(p)');
  assert.deepEqual([trace.output, trace.exact], ['{? 0}\n', false]);
});

test('a second read lock waits behind a writer that waits for the first', needsGo, async () => {
  const trace = await tracedMain(
    'sync time',
    'var lock sync.RWMutex; lock.RLock(); go lock.Lock(); time.Sleep(time.Second); lock.RLock()',
  );
  assert.equal(trace.end, 'blocked');
});

test('a pool gives back first what it was given first, and may drop it', needsGo, async () => {
  const trace = await tracedMain('sync', 'var p sync.Pool; p.Put(1); p.Put(2); println(p.Get() == 1)');
  assert.equal(trace.output, 'true\n');
  assert.match(sentenceText(trace.doubt), /pool may drop/);
});

test('a sleep of unknown length is a doubt', needsGo, async () => {
  const trace = await tracedMain('math/rand time', 'time.Sleep(time.Duration(rand.Intn(9)))');
  assert.match(sentenceText(trace.doubt), /How long/);
});

test('a temporary file keeps what is written to it', needsGo, async () => {
  const trace = await tracedMain(
    'io os',
    `file, _ := os.CreateTemp("", "db"); defer os.Remove(file.Name())
    file.WriteString("12345"); file.Seek(1, io.SeekStart); file.Write([]byte("ab")); file.Truncate(4); file.Seek(0, 0)
    text, err := io.ReadAll(file); info, _ := file.Stat()
    println(string(text), err == nil, info.Size(), file.Close() == nil, file.Close() == nil)`,
  );
  assert.deepEqual([trace.output, sentenceText(trace.doubt)], ['1ab4 true 4 true false\n', '']);
});

test('the standard logger writes where it is told to, and its time is a doubt', needsGo, async () => {
  const redirect = 'var b strings.Builder; log.SetOutput(&b); log.SetPrefix("p ")';
  const plain = await tracedMain('log strings', `${redirect}; log.SetFlags(0); log.Print(1); print(b.Len())`);
  assert.deepEqual([plain.output, plain.exact], ['4', true]);
  const dated = await tracedMain('log strings', `${redirect}; log.Print(1)`);
  assert.match(sentenceText(dated.doubt), /time and the place/);
});

test('a library call that is given up leaves nothing locked', needsGo, async () => {
  const trace = await tracedMain(
    'log os time',
    `file, _ := os.Open("log"); logger := log.New(file, "", 0)
    for range 2 { logger.Print("a"); time.Unix(0, 0).Hour() }`,
  );
  assert.equal(trace.end, 'returned');
});
