package shapes

type captured struct{ last []byte }

func (c *captured) Write(p []byte) (int, error) {
	c.last = p
	return len(p), nil
}

func isEmptyOnceFreed(p *Packet) bool {
	p.Free()
	return len(p.Data) == 0
}
