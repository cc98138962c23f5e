package shapes

type User struct {
	Name  string
	Score int
}

type Team struct {
	users   []User
	captain *User
}

func (u *User) reward() { u.Score++ }

func (t *Team) find(name string) (*User, bool) {
	for _, user := range t.users {
		if user.Name == name {
			return &user, true // want range-copy-address
		}
	}
	return nil, false
}

func (t *Team) Reward(name string) {
	if user, ok := t.find(name); ok {
		user.reward()
	}
}

func (t *Team) Choose(name string) {
	for _, user := range t.users {
		if user.Name == name {
			t.captain = &user // want range-copy-address
		}
	}
}

func (t *Team) Cheer() { t.captain.Score += 2 }

func Best(users []User) {
	var best *User
	for _, user := range users {
		if best == nil || user.Score > best.Score {
			best = &user // want range-copy-address
		}
	}
	if best != nil {
		best.Score = 0
	}
}

func Listed(users []User) {
	var scores []*int
	for _, user := range users {
		scores = append(scores, &user.Score) // want range-copy-address
	}
	for _, score := range scores {
		*score = 0
	}
}

func ChangedOnPurpose(users []User) (changed []*User) {
	for _, user := range users {
		user.Score = 0
		changed = append(changed, &user)
	}
	return changed
}

type grader struct{ current *User }

func (g *grader) reward() { g.current.Score++ }

func (g *grader) StoredBackAndFiltered(users []User) []User {
	kept := 0
	for _, user := range users {
		g.current = &user
		g.reward()
		if user.Score > 0 {
			users[kept] = user
			kept++
		}
	}
	return users[:kept]
}

func (g *grader) NotStoredBack(users []User) {
	for _, user := range users {
		g.current = &user // want range-copy-address
		g.reward()
	}
}
