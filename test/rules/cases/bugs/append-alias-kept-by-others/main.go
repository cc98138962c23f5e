package main

import "fmt"

type Sink interface{ Emit(fields []string) }

type Memory struct{ entries [][]string }

func (m *Memory) Emit(fields []string) { m.entries = append(m.entries, fields) }

type Logger struct {
	fields  []string
	sink    Sink
	memory  *Memory
	handler func([]string)
	routes  map[string]func() []string
	last    map[string][]string
}

func (l *Logger) Tag(field string) { l.fields = append(l.fields, field) }

func (l *Logger) toInterface(field string) {
	l.sink.Emit(append(l.fields, field)) // want append-alias
}

func (l *Logger) toMethod(field string) {
	all := append(l.fields, field) // want append-alias
	l.memory.Emit(all)
}

func (l *Logger) toFunc(field string) {
	l.handler(append(l.fields, field)) // want append-alias
}

func (l *Logger) toClosure(field string) {
	all := append(l.fields, field) // want append-alias
	l.routes[field] = func() []string { return all }
}

func (l *Logger) add(name string, fields ...string) {
	l.routes[name] = func() []string { return fields }
}

func (l *Logger) toClosureOfCallee(fields ...string) {
	name := fields[0]
	fields = append(l.fields, fields...) // want append-alias
	l.add(name, fields...)
}

func (l *Logger) key(field string) []string {
	return append(l.fields, field) // want append-alias
}

func (l *Logger) remember(field string) { l.last[field] = l.key(field) }

func (l *Logger) line(field string) []string {
	fields := l.fields
	return append(fields, field) // want append-alias
}

type Entry struct{ fields []string }

func (l *Logger) entry(field string) Entry { return Entry{l.line(field)} }

func main() {
	memory := &Memory{}
	l := &Logger{sink: memory, memory: memory, routes: map[string]func() []string{}, last: map[string][]string{}}
	var seen [][]string
	l.handler = func(fields []string) { seen = append(seen, fields) }
	for _, tag := range []string{"a", "b", "c"} {
		l.Tag(tag)
	}
	l.toInterface("1")
	l.toMethod("2")
	l.toFunc("3")
	l.toClosure("4")
	l.toClosureOfCallee("5")
	l.remember("6")
	entry := l.entry("7")
	l.Tag("d")
	fmt.Println(memory.entries, seen, l.routes["4"](), l.routes["5"](), l.last, entry)
}
