package shapes

type Section struct {
	Title string
	Lines int
}

func (s *Section) count() { s.Lines++ }

type Doc struct{ sections []Section }

func (d *Doc) open(title string) *Section {
	d.sections = append(d.sections, Section{Title: title})
	return &d.sections[len(d.sections)-1] // want stale-element-pointer
}

func (d *Doc) Fill() {
	intro := d.open("intro")
	d.open("body")
	intro.Lines = 3
}

func ByMethod(sections []Section) []Section {
	first := &sections[0] // want stale-element-pointer
	if first.Title == "" {
		sections = append(sections, Section{})
	}
	first.count()
	return sections
}

func Indexed(titles []string) []Section {
	var sections []Section
	byTitle := map[string]*Section{}
	for _, title := range titles {
		if known, ok := byTitle[title]; ok {
			known.Lines++
			continue
		}
		sections = append(sections, Section{Title: title})
		byTitle[title] = &sections[len(sections)-1] // want stale-element-pointer
	}
	return sections
}

func WorkList(queue []Section) []Section {
	for i := 0; i < len(queue); i++ {
		current := &queue[i] // want stale-element-pointer
		if current.Lines > 9 {
			queue = append(queue, Section{Lines: current.Lines / 2})
		}
		current.Lines = 0
	}
	return queue
}

func FieldOfElement(d *Doc) {
	lines := &d.sections[0].Lines // want stale-element-pointer
	d.sections = append(d.sections, Section{})
	*lines++
}

func RetakenInLoop(lines []string) []Section {
	sections := []Section{{}}
	current := &sections[0]
	for _, line := range lines {
		if line == "" {
			sections = append(sections, Section{})
			current = &sections[len(sections)-1]
		}
		current.Lines++
	}
	return sections
}

func Reserved(titles []string) []Section {
	sections := make([]Section, 1, len(titles)+1)
	head := &sections[0]
	for _, title := range titles {
		sections = append(sections, Section{Title: title})
		head.Lines++
	}
	return sections
}

type Outline struct {
	headings []Section
	current  *Section
}

func NewOutline() *Outline {
	outline := &Outline{}
	outline.headings = append(outline.headings, Section{})
	return outline
}

func (o *Outline) push() { o.headings = append(o.headings, Section{}) }

func (o *Outline) RetakenByTheCaller() {
	o.push()
	o.current = &o.headings[len(o.headings)-1]
}

func (o *Outline) Count() { o.current.Lines++ }
