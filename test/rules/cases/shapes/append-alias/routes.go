package shapes

type Handler func() []string

type Registry interface{ Register(h Handler) }

type Router struct {
	middleware []string
	registry   Registry
}

func (r *Router) Use(name string) { r.middleware = append(r.middleware, name) }

func (r *Router) Group() *Router {
	group := *r // want append-alias as a hint
	return &group
}

func (r *Router) Route(extra ...string) {
	r.register(append(r.middleware, extra...)) // want append-alias
}

func (r *Router) register(chain []string) {
	r.registry.Register(func() []string { return chain })
}

type Prefixer struct{ prefix []byte }

func (p Prefixer) WithGroup(name string) *Prefixer {
	p.prefix = append(p.prefix, name...) // want append-alias
	return &p
}

type Record struct{ Fields []string }

type RecordHandler interface{ Log(r *Record) }

type funcHandler func(r *Record)

func (h funcHandler) Log(r *Record) { h(r) }

type Journal struct {
	fields  []string
	handler RecordHandler
}

func (j *Journal) Write(field string) {
	record := Record{Fields: append(j.fields, field)} // want append-alias
	j.handler.Log(&record)
}
