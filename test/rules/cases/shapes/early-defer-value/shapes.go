package shapes

import (
	"encoding/json"
	"fmt"
	"log"
	"net/http"
	"os"
	"time"
)

type Stats struct {
	name  string
	lines int
}

func (s Stats) Report()                                        { log.Print(s.name, s.lines) }
func (s Stats) Serve(w http.ResponseWriter, r *http.Request)   { fmt.Fprint(w, s.lines) }
func (s Stats) Format(prefix string, parts ...int) (int, bool) { return s.lines, true }
func (s *Stats) count()                                        { s.lines++ }

func observe(start time.Time, err error) { log.Print(time.Since(start), err) }

func StartIsStillTakenFirst(step func() error) error {
	var err error
	defer observe(time.Now(), err) // want early-defer-value
	err = step()
	return err
}

func KnownToBeNil(start time.Time, step func() error) error {
	err := step()
	if err != nil {
		return err
	}
	defer observe(start, err) // want early-defer-value
	start = time.Now()
	err = step()
	log.Print(start)
	return err
}

func Counter(lines []string) {
	total := 0
	defer fmt.Println("total:", total) // want early-defer-value
	for range lines {
		total++
	}
}

func InsideAnArgument(step func() error) (err error) {
	defer log.Print(fmt.Sprint("ok: ", err == nil)) // want early-defer-value
	return step()
}

func GivenToALiteral(step func() error) (err error) {
	defer func(err error) { log.Print(err) }(err) // want early-defer-value
	err = step()
	return
}

func Receiver() {
	var stats Stats
	defer stats.Report() // want early-defer-value
	stats.count()
}

func Decoded(data []byte) error {
	var stats Stats
	defer log.Print(stats) // want early-defer-value
	return json.Unmarshal(data, &stats)
}

func PartlySet(lines []string) {
	stats := Stats{name: "read"}
	defer stats.Report() // want early-defer-value
	stats.lines = len(lines)
}

func OneField(lines []string) {
	stats := Stats{name: "read"}
	defer log.Print(stats.name, stats.lines) // want early-defer-value
	stats.lines = len(lines)
	stats.Report()
}

func SetByAClosure(each func(func())) {
	done := false
	defer log.Print(done) // want early-defer-value
	finish := func() { done = true }
	finish()
}

func NilPointer(path string) (err error) {
	var file *os.File
	defer file.Close() // want early-defer-value
	file, err = os.Open(path)
	return err
}

func Handler(mux *http.ServeMux) {
	var stats Stats
	mux.HandleFunc("/", stats.Serve) // want early-defer-value
	stats.lines = 3
}

func BoundWithResults() (int, bool) {
	var stats Stats
	format := stats.Format // want early-defer-value
	stats.lines = 3
	return format("")
}

func BoundAndUsedUp(run func(func())) Stats {
	var stats Stats
	report := stats.Report
	report()
	run(stats.Report)
	stats.lines = 3
	return stats
}

var level int

func setLevel(n int) { level = n }

func ZeroIsPutBack() {
	var depth int
	defer setLevel(depth)
	depth = 3
	setLevel(depth)
}

func LiteralPutsItBack() func() bool {
	busy := false
	defer func(old bool) { busy = old }(busy)
	busy = true
	return func() bool { return busy }
}

func SnapshotOfSettings(apply func(Stats)) {
	stats := Stats{name: "normal"}
	defer stats.Report()
	stats.lines = 3
	apply(stats)
}

func TracedOnEntry(trace func(int) func()) (n int) {
	defer trace(n)()
	return 3
}

func NeverSet() (err error) {
	defer observe(time.Now(), err)
	return nil
}

func DeclaredEachRound(steps []func() error) {
	for _, step := range steps {
		err := step()
		defer log.Print(err)
	}
}

func ThroughOwnPointer(lines []string) {
	stats := &Stats{}
	defer log.Print(stats.lines) // want early-defer-value
	defer stats.Report()         // want early-defer-value
	defer stats.count()
	defer log.Print(stats)
	stats.lines = len(lines)
}

func BoundThenDeferred() {
	var stats Stats
	report := stats.Report // want early-defer-value
	defer report()
	stats.lines = 3
}

type Job struct {
	name    string
	retries int
	run     func() int
}

func (j Job) attempts() int { return j.retries + 1 }

func BoundInConstructor(name string) *Job {
	job := &Job{name: name}
	job.run = job.attempts // want early-defer-value
	job.retries = 3
	return job
}

func BoundLast(name string) *Job {
	job := &Job{retries: 3}
	job.run = job.attempts
	job.name = name
	return job
}
