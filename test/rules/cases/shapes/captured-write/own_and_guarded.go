package shapes

import (
	"net/http"
	"sync"
)

type Volume struct {
	Path string
	Size int
}

type Rack struct {
	mu      sync.Mutex
	Longest int
	Volumes []Volume
}

func (r *Rack) complete(v *Volume) {
	v.Size = 4
	r.mu.Lock()
	r.Longest = len(v.Path)
	r.mu.Unlock()
}

func (r *Rack) Mount() {
	for _, v := range r.Volumes {
		go func(v Volume) {
			r.complete(&v)
			println(v.Size)
		}(v)
	}
}

type Courier struct{ token string }

func (c *Courier) signIfAble(req *http.Request) {
	if c.token != "" {
		req.Header.Set("Authorization", c.token)
	}
}

func (c *Courier) sign(req *http.Request) {
	req.Header.Set("Authorization", c.token)
}

func SendUnsigned(req *http.Request) {
	c := &Courier{}
	for i := 0; i < 4; i++ {
		go func() {
			c.signIfAble(req)
		}()
	}
}

func SendSigned(c *Courier, req *http.Request) {
	for i := 0; i < 4; i++ {
		go func() {
			c.sign(req) // want captured-write
		}()
	}
}
