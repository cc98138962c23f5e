package shapes

import (
	"crypto/tls"
	"encoding/json"
	"maps"
	"net/http"
	"sort"
	"sync"
	"time"
)

type Config struct {
	Retries int
	Headers map[string]string
}

var (
	defaultConfig  = Config{Retries: 3, Headers: map[string]string{"accept": "*/*"}}
	defaultPointer = &Config{Retries: 3}
	defaultHeader  = http.Header{"Accept": {"*/*"}}
	starterKit     = []string{"rope", "lamp"}
	house          = &Config{Retries: 1}
)

func fallback(client *http.Client) *http.Client {
	if client == nil {
		client = http.DefaultClient
	}
	client.Timeout = time.Second // want shared-default-write
	return client
}

func asserted(config *tls.Config) *http.Transport {
	transport := http.DefaultTransport.(*http.Transport)
	transport.TLSClientConfig = config // want shared-default-write
	transport.MaxIdleConns = 2         // want shared-default-write
	return transport
}

func assertedWithOk() http.RoundTripper {
	if transport, ok := http.DefaultTransport.(*http.Transport); ok {
		transport.MaxIdleConns = 2 // want shared-default-write
		return transport
	}
	return nil
}

func inLiteral() *http.Client {
	client := &http.Client{Transport: http.DefaultTransport}
	client.Transport.(*http.Transport).MaxIdleConns = 2 // want shared-default-write
	return client
}

func shallow(token string) Config {
	config := defaultConfig
	config.Retries = 1
	config.Headers["token"] = token // want shared-default-write
	return config
}

func byAddress() *Config {
	config := &defaultConfig
	config.Retries = 1 // want shared-default-write
	return config
}

func decoded(data []byte) (*Config, error) {
	config := defaultPointer
	err := json.Unmarshal(data, config) // want shared-default-write
	return config, err
}

func byLibrary(extra http.Header) http.Header {
	header := defaultHeader
	header.Set("a", "b")     // want shared-default-write
	maps.Copy(header, extra) // want shared-default-write
	delete(header, "Accept") // want shared-default-write
	return header
}

func sorted() []string {
	kit := starterKit
	sort.Strings(kit) // want shared-default-write
	return kit
}

func byUse() int {
	config := house
	config.Retries = 9 // want shared-default-write
	return config.Retries
}

func Defaults() *Config { return defaultPointer }

func byGetter() *Config {
	config := Defaults()
	config.Retries = 1 // want shared-default-write
	return config
}

func (c *Config) retry(n int) { c.Retries = n }

func byMethod() *Config {
	config := defaultPointer
	config.retry(1) // want shared-default-write
	return config
}

type API struct{ client *http.Client }

func NewAPI() *API { return &API{client: http.DefaultClient} }

func (a *API) SetTimeout(limit time.Duration) {
	a.client.Timeout = limit // want shared-default-write
}

func (a *API) SetOwnTimeout(limit time.Duration) {
	if a.client == http.DefaultClient {
		a.client = &http.Client{}
	}
	a.client.Timeout = limit
}

type Option func(*Config)

func WithHeader(name, value string) Option {
	return func(c *Config) {
		c.Headers[name] = value // want shared-default-write
	}
}

func WithRetries(n int) Option { return func(c *Config) { c.Retries = n } }

func Build(options ...Option) Config {
	config := defaultConfig
	for _, option := range options {
		option(&config)
	}
	return config
}

func cloned(token string) Config {
	config := defaultConfig
	config.Headers = maps.Clone(config.Headers)
	config.Headers["token"] = token
	config.retry(2)
	return config
}

func copiedWhenNeeded(slow bool) *http.Client {
	client := http.DefaultClient
	if slow {
		client = new(*client)
	}
	if slow {
		client.Timeout = time.Minute
	}
	return client
}

var (
	mu      sync.Mutex
	tally   = map[string]int{"start": 1}
	squares = map[int]int{0: 0}
	levels  = map[string]int{"info": 1}
)

func counted(name string) int {
	seen := tally
	seen[name]++
	return seen[name]
}

func memoised(n int) int {
	known := squares
	if _, ok := known[n]; !ok {
		known[n] = n * n
	}
	return known[n]
}

func locked(name string) int {
	mu.Lock()
	defer mu.Unlock()
	all := levels
	all[name] = 2
	return len(all)
}

func named() { http.DefaultClient.Timeout = time.Second }

var defaultWithoutHeaders = Config{Retries: 1}

func copiedInto() *Config {
	config := &Config{}
	*config = *defaultPointer
	config.Retries = 1
	return config
}

func nothingToShare(data []byte) Config {
	config := defaultWithoutHeaders
	json.Unmarshal(data, &config)
	config.Headers["a"] = "b"
	return config
}

var factory = map[string]int{"volume": 3}

func louder() map[string]int {
	settings := factory
	settings["volume"] += 2 // want shared-default-write
	return settings
}
