package shapes

type Framer struct {
	space   [64]byte
	payload []byte
}

func (f *Framer) Take(head, body []byte) {
	for _, b := range body {
		if f.payload != nil {
			f.payload = append(f.payload, b)
		}
	}
	f.payload = f.payload[:len(body)]
	f.payload = f.space[len(head):len(head)]
}

type Matcher struct{ states []int }

func newMatcher() *Matcher { return &Matcher{states: make([]int, 1, 8)} }

func (m *Matcher) enter(state int) { m.states = append(m.states, state) }

func (m *Matcher) leave() { m.states = m.states[:len(m.states)-1] }

func MatchAll(parts []int) (matchers []*Matcher) {
	for _, part := range parts {
		m := newMatcher()
		matchers = append(matchers, m)
		m.enter(part)
		m.leave()
		m.enter(part + 1)
	}
	return matchers
}

type update struct {
	peers   []string
	gateway string
}

func withGateway(u update, gateway string) update {
	u.gateway = gateway
	return u
}

func updateFor(nodes []string) update {
	u := update{peers: make([]string, 0, 8)}
	for _, node := range nodes {
		u = withGateway(u, node)
		for _, peer := range nodes {
			u.peers = append(u.peers, peer)
		}
	}
	return u
}
