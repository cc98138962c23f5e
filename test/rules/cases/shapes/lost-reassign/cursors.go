package shapes

type Twig struct {
	key  rune
	end  bool
	next *Twig
	kids map[rune]*Twig
}

type Bush struct{ root *Twig }

func newTwig(key rune) *Twig { return &Twig{key: key} }

func (b *Bush) AppendByConstructor(key rune) {
	at := b.root
	for at != nil {
		at = at.next
	}
	at = newTwig(key) // want lost-reassign
}

func (b *Bush) FilledAfterwards(key rune) {
	at := b.root
	for {
		if at == nil {
			at = new(Twig) // want lost-reassign
			at.key = key
			return
		}
		at = at.next
	}
}

func (t *Twig) ReceiverWalks(key rune) {
	for t != nil {
		t = t.next
	}
	t = &Twig{key: key} // want lost-reassign
}

func (b *Bush) Spell(word string) {
	at := b.root
	for _, key := range word {
		next, ok := at.kids[key]
		if !ok {
			next = &Twig{kids: map[rune]*Twig{}} // want lost-reassign
		}
		at = next
	}
	at.end = true
}

func (b *Bush) SpellAndLink(word string) {
	at := b.root
	for _, key := range word {
		next := at.kids[key]
		if next == nil {
			next = &Twig{kids: map[rune]*Twig{}}
			at.kids[key] = next
		}
		at = next
	}
	at.end = true
}

func (b *Bush) LinkedByParent(key rune) {
	parent, at := b.root, b.root.next
	for at != nil {
		parent, at = at, at.next
	}
	at = &Twig{key: key}
	parent.next = at
}

func (b *Bush) LinksItself(key rune) {
	at := b.root.next
	at = &Twig{key: key, next: at}
	b.root.next = at
}

func (b *Bush) StandIn(key rune) bool {
	at := b.root
	for at != nil && at.key != key {
		at = at.next
	}
	if at == nil {
		at = &Twig{}
	}
	return at.end
}

func (b *Bush) Returned(key rune) *Twig {
	at := b.root
	for at != nil && at.key != key {
		at = at.next
	}
	if at == nil {
		at = &Twig{key: key}
	}
	return at
}
