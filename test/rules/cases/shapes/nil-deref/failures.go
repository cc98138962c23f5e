package shapes

import (
	"compress/gzip"
	"database/sql"
	"errors"
	"fmt"
	"go/parser"
	"go/token"
	"io"
	"log"
	"net"
	"net/http"
	"net/url"
	"os"
	"regexp"
	"sync"
	"testing"
)

var errMissing = errors.New("missing")

func lookUp(name string) (*Person, error) {
	if name == "" {
		return nil, errMissing
	}
	return &Person{Name: name}, nil
}

func lookUpWrapped(name string) (p *Person, err error) {
	p, err = lookUp(name)
	if err != nil {
		return p, fmt.Errorf("looking up: %w", err)
	}
	return
}

func lookUpPartly(name string) (*Person, error) {
	if name == "" {
		return nil, errMissing
	}
	if name == "?" {
		return &Person{}, errMissing
	}
	return &Person{Name: name}, nil
}

func find(people []*Person, name string) (*Person, bool) {
	for _, p := range people {
		if p.Name == name {
			return p, true
		}
	}
	return nil, false
}

func (p *Person) label() string { return p.Name }

func (p *Person) labelOrNone() string {
	if p == nil {
		return "none"
	}
	return p.Name
}

func DeferredInLiteral(client *http.Client, request *http.Request) error {
	reply, err := client.Do(request)
	defer func() { _ = reply.Body.Close() }() // want nil-deref
	if err != nil {
		return err
	}
	return nil
}

type doer interface {
	Do(*http.Request) (*http.Response, error)
}

func drain(reply *http.Response) { reply.Body.Close() }

func ThroughInterfaceAndHelper(client doer, request *http.Request) error {
	reply, err := client.Do(request)
	// The connection is reused only once the body is closed.
	defer drain(reply) // want nil-deref

	if err != nil {
		return err
	}
	return nil
}

func ClosesReader(r io.Reader) ([]byte, error) {
	unzipped, err := gzip.NewReader(r)
	defer unzipped.Close() // want nil-deref
	if err != nil {
		return nil, err
	}
	return io.ReadAll(unzipped)
}

func ClosesRows(db *sql.DB) {
	rows, err := db.Query("select 1")
	defer rows.Close() // want nil-deref
	if err != nil {
		log.Fatal(err)
	}
}

func ClosesFile(path string) error {
	file, err := os.Open(path)
	defer file.Close()
	if err != nil {
		return err
	}
	return nil
}

func ReturnedWithItsError(name string) (string, error) {
	p, err := lookUpWrapped(name)
	return p.Name, err // want nil-deref
}

func ErrorIgnored(name string) string {
	p, _ := lookUp(name)
	q, err := lookUp(name)
	_ = err
	return p.Name + q.Name
}

func InTheMessage(link string) error {
	reply, err := http.Get(link)
	if err != nil || reply.StatusCode != 200 {
		return fmt.Errorf("status %d", reply.StatusCode) // want nil-deref
	}
	return nil
}

func MissingContinue(listener net.Listener) {
	for {
		conn, err := listener.Accept()
		if err != nil {
			log.Println(err)
		}
		go serve(conn) // want nil-deref
	}
}

func serve(conn net.Conn) { defer conn.Close() }

func MissingReturn(w http.ResponseWriter, r *http.Request) {
	target, err := url.Parse(r.FormValue("to"))
	if err != nil {
		http.Error(w, err.Error(), http.StatusBadRequest)
	}
	if err := r.ParseForm(); err != nil {
		return
	}
	fmt.Fprint(w, target.Host) // want nil-deref
}

func UsedInLoop(pattern string, lines []string) (n int) {
	matcher, err := regexp.Compile(pattern)
	if err != nil {
		log.Print(err)
	}
	for _, line := range lines {
		n += matcher.NumSubexp() + len(line) // want nil-deref
	}
	return n
}

func OneKindOfError(path string) bool {
	info, err := os.Stat(path)
	if os.IsNotExist(err) {
		return false
	}
	return !info.IsDir() // want nil-deref
}

func EveryKindOfError(path string) bool {
	info, err := os.Stat(path)
	if err != nil && !os.IsNotExist(err) {
		return false
	}
	if errors.Is(err, os.ErrNotExist) {
		return false
	}
	return !info.IsDir()
}

func TheOnlyKindOfError(name string) string {
	p, err := lookUp(name)
	if errors.Is(err, errMissing) {
		return ""
	}
	return p.Name
}

func ByMethod(name string) string {
	p, err := lookUp(name)
	if err != nil {
		log.Print(err)
	}
	log.Print(p.labelOrNone())
	return p.label() // want nil-deref
}

func ValueWithItsError(name string) string {
	p, err := lookUpPartly(name)
	if err != nil {
		log.Print(err)
	}
	return p.Name
}

func PartialTree(source string) int {
	file, err := parser.ParseFile(token.NewFileSet(), "", source, 0)
	if err != nil {
		log.Print(err)
	}
	return len(file.Decls)
}

func Replaced(name string) string {
	p, err := lookUp(name)
	if err != nil {
		p = &Person{}
	}
	return p.Name
}

func FlagIsSet(name string) string {
	failed := false
	p, err := lookUp(name)
	if err != nil {
		failed = true
	}
	if failed {
		return ""
	}
	return p.Name
}

func ErrorsAreCollected(name string) (string, error) {
	var problems []error
	p, err := lookUp(name)
	if err != nil {
		problems = append(problems, err)
	}
	if err := errors.Join(problems...); err != nil {
		return "", err
	}
	return p.Name, nil
}

var leave = os.Exit

func insist(err error) {
	if err != nil {
		log.Print(err)
		leave(1)
	}
}

func noError(t testing.TB, err error) {
	if err != nil {
		t.Fatal(err)
	}
}

func GuardedByHelpers(t testing.TB, people map[string]*Person, check func(error)) string {
	a, err := lookUp("a" + t.Name())
	insist(err)
	log.Print(a.Name)
	b, err := lookUp(t.Name())
	noError(t, err)
	log.Print(b.Name)
	c, err := lookUp(t.Name())
	check(err)
	log.Print(c.Name)
	d, ok := people["d"]
	must(ok)
	return d.Name
}

func note(err error) {
	if err != nil {
		log.Print(err)
	}
}

func HelperOnlyLogs(name string) string {
	p, err := lookUp(name)
	note(err)
	return p.Name // want nil-deref
}

func MissingEntry(people map[string]*Person, name string) {
	p, ok := people[name]
	if !ok {
		people[name] = &Person{}
	}
	p.Name = name // want nil-deref
}

func EntryIsMade(people map[string]*Person, name string) {
	p, ok := people[name]
	if !ok {
		p = &Person{}
		people[name] = p
	}
	p.Name = name
}

func UsedBeforeOk(people map[string]*Person, name string) string {
	p, ok := people[name]
	city := p.Address.City // want nil-deref
	if !ok {
		return ""
	}
	return city
}

func NotFound(people []*Person, name string) string {
	p, ok := find(people, name)
	if !ok {
		log.Print("no ", name)
	}
	return p.Name // want nil-deref
}

func NoSuchInterface(w http.ResponseWriter) {
	flusher, ok := w.(http.Flusher)
	if !ok {
		log.Print("cannot stream")
	}
	flusher.Flush() // want nil-deref
}

func TestedField(p *Person) string {
	if p.Address == nil {
		log.Print("no address for ", p.Name)
	}
	return p.Address.City // want nil-deref
}

func (p *Person) settle() { p.Address = &Address{} }

func MadeOnDemand(p *Person, ready *sync.Cond) string {
	if p.Address == nil {
		p.settle()
	}
	log.Print(p.Address.City)
	for p.Address == nil {
		ready.Wait()
	}
	return p.Address.City
}

func OptionalField(p *Person) string { return p.Address.City }

func CarefulOnce(p *Person) string {
	if p != nil {
		log.Print(p.Name)
	}
	return p.Name
}

func TiedToAnotherValue(p *Person, count int) string {
	if p == nil {
		log.Print("nobody")
	}
	if count == 0 {
		return ""
	}
	return p.Name
}

func BothOrNeither(a, b *Person) bool {
	if a == nil && b == nil {
		return true
	}
	if a == nil && b != nil || a != nil && b == nil {
		return false
	}
	return a.Name == b.Name
}

func NeverNil() string {
	p := newPerson("a")
	if p == nil {
		log.Print("impossible")
	}
	return p.Name
}

type directory interface {
	person(name string) (*Person, error)
}

type register struct{}

func (register) person(name string) (*Person, error) { return lookUp(name) }

func BehindAnInterface(d directory, name string) (string, error) {
	p, err := d.person(name)
	label := p.Name // want nil-deref
	if err != nil {
		return "", err
	}
	return label, nil
}

func IntoAnInterface(body io.ReadCloser) error {
	var err error
	body, err = gzip.NewReader(body)
	defer body.Close() // want nil-deref
	if err != nil {
		return err
	}
	return nil
}

func TestedAfterASelect(listener net.Listener, done chan bool) {
	conn, err := listener.Accept()
	select {
	case <-done:
	default:
		if err != nil {
			log.Print(err)
		}
		conn.Close() // want nil-deref
	}
}

func ElseBranchGoesOn(p *Person) string {
	if p != nil {
		log.Print("found")
	} else {
		log.Print("nobody")
	}
	return p.Name // want nil-deref
}

func MessageOfNoError(status int, err error) string {
	if err != nil || status != 200 {
		return err.Error() // want nil-deref
	}
	return ""
}

func NarrowedByAnInvariant(cached *Person, height int) string {
	if cached == nil && height > 0 {
		cached = &Person{}
	}
	return cached.Name
}

func StopsWhereItCan(logger *log.Logger, link string) string {
	parsed, err := url.Parse(link)
	if err != nil {
		if logger != nil {
			logger.Panic(err)
		}
	}
	return parsed.Host
}

func RetriesRunOut(link string) int {
	var reply *http.Response
	var err error
	for try := 0; try < 3; try++ {
		if reply, err = http.Get(link); err == nil {
			break
		}
	}
	return reply.StatusCode // want nil-deref
}

func LastTryLeaves(link string) int {
	var reply *http.Response
	var err error
	for try := 0; try < 3; try++ {
		if reply, err = http.Get(link); err != nil {
			if try == 2 {
				return 0
			}
			continue
		}
		break
	}
	return reply.StatusCode
}

func GuardIsGivenAConjunction(people map[string]*Person, name string) string {
	p, ok := people[name]
	must(ok && name != "")
	return p.Name
}

func SetByALaterLiteral(name string, each func(func())) error {
	p, err := lookUp(name)
	p.Name = name // want nil-deref
	if err != nil {
		return err
	}
	each(func() { p = &Person{} })
	return nil
}

func SetByAnEarlierLiteral(name string) string {
	var p *Person
	var err error
	fallBack := func() { p = &Person{} }
	if p, err = lookUp(name); err != nil {
		fallBack()
	}
	return p.Name
}

func OkPicksOutOneCase(parents map[*Person]*Person, p, root *Person) string {
	parent, ok := parents[p]
	if parent == nil && ok {
		parent = root
	}
	return parent.Name
}

func BothSidesFollow(name string) string {
	p, err := lookUp(name)
	if len(name) > 3 {
		return p.Name
	}
	if err != nil {
		return p.Name + "?" // want nil-deref
	}
	return ""
}
