package main

import (
	"fmt"
	"slices"
)

type Job struct {
	ID   int
	Done bool
}

type Queue struct{ jobs []Job }

func (q *Queue) removeAt(i int) { q.jobs = append(q.jobs[:i], q.jobs[i+1:]...) }

func (q *Queue) remove(id int) {
	for i, job := range q.jobs {
		if job.ID == id {
			q.jobs = slices.Delete(q.jobs, i, i+1)
			return
		}
	}
}

func without(jobs []Job, i int) []Job { return append(jobs[:i], jobs[i+1:]...) }

func (q *Queue) byLibrary() {
	for i := range q.jobs {
		if q.jobs[i].Done {
			q.jobs = slices.Delete(q.jobs, i, i+1) // want delete-in-range
		}
	}
}

func (q *Queue) counting() {
	removed := 0
	for i, job := range q.jobs {
		if !job.Done {
			continue
		}
		fmt.Print("-", job.ID, " ")
		q.jobs = append(q.jobs[:i], q.jobs[i+1:]...) // want delete-in-range
		removed++
	}
	fmt.Print(removed, " ")
}

func (q *Queue) steppingBack() {
	for i, job := range q.jobs {
		if job.Done {
			q.jobs = append(q.jobs[:i], q.jobs[i+1:]...) // want delete-in-range
			i--
		}
	}
}

func (q *Queue) byMethod() {
	for i, job := range q.jobs {
		if job.Done {
			q.removeAt(i) // want delete-in-range
		}
	}
}

func (q *Queue) byValue() {
	for _, job := range q.jobs {
		if job.Done {
			q.remove(job.ID) // want delete-in-range
		}
	}
}

func (q *Queue) byHelper() {
	for i, job := range q.jobs {
		if job.Done {
			q.jobs = without(q.jobs, i) // want delete-in-range
		}
	}
}

func (q *Queue) byCopy() {
	for i, job := range q.jobs {
		if job.Done {
			copy(q.jobs[i:], q.jobs[i+1:])
			q.jobs = q.jobs[:len(q.jobs)-1] // want delete-in-range
			continue
		}
		fmt.Print("+", job.ID, " ")
	}
}

func (q *Queue) bySwap() {
	for i, job := range q.jobs {
		if job.Done {
			q.jobs[i] = q.jobs[len(q.jobs)-1]
			q.jobs = q.jobs[:len(q.jobs)-1] // want delete-in-range
		}
	}
}

func (q *Queue) inSwitch() {
	for i, job := range q.jobs {
		switch {
		case job.ID > 9:
			return
		case job.Done:
			q.jobs = append(q.jobs[:i], q.jobs[i+1:]...) // want delete-in-range
			break
		}
	}
}

func (q *Queue) inInnerLoop() {
	for i, job := range q.jobs {
		for _, id := range []int{1, 2} {
			if job.ID == id {
				q.jobs = append(q.jobs[:i], q.jobs[i+1:]...) // want delete-in-range
				break
			}
		}
	}
}

func (q *Queue) inMap() {
	lists := map[string][]Job{"all": q.jobs}
	for name := range lists {
		for i, job := range lists[name] {
			if job.Done {
				lists[name] = append(lists[name][:i], lists[name][i+1:]...) // want delete-in-range
			}
		}
	}
	q.jobs = lists["all"]
}

func (q *Queue) storedUnderKey() {
	lists := map[string][]Job{"all": q.jobs}
	for name, jobs := range lists {
		for i, job := range jobs {
			if job.Done {
				lists[name] = append(jobs[:i], jobs[i+1:]...) // want delete-in-range
			}
		}
	}
	q.jobs = lists["all"]
}

func (q *Queue) fromSecondName() {
	kept := q.jobs
	for i, job := range q.jobs {
		if job.Done {
			kept = append(kept[:i], kept[i+1:]...) // want delete-in-range
		}
	}
	q.jobs = kept
}

func main() {
	for _, sweep := range []func(*Queue){
		(*Queue).byLibrary, (*Queue).counting, (*Queue).steppingBack, (*Queue).byMethod, (*Queue).byValue,
		(*Queue).byHelper, (*Queue).byCopy, (*Queue).bySwap, (*Queue).inSwitch, (*Queue).inInnerLoop, (*Queue).inMap,
		(*Queue).storedUnderKey, (*Queue).fromSecondName,
	} {
		q := &Queue{jobs: []Job{{1, true}, {2, true}, {3, false}}}
		sweep(q)
		fmt.Println(q.jobs)
	}
}
