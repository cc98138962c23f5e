package main

import (
	"fmt"
	"maps"
	"reflect"
)

type Status struct {
	Phase string
	Tries int
}

type Job struct {
	Status  Status
	Current *Status
	Spare   *Status
}

func (s *Status) retry() { s.Tries++ }

func finish(s *Status) *Status {
	s.Phase = "done"
	return s
}

func twins(job *Job) {
	job.Spare = &*job.Current // want false-copy
	job.Spare.Phase = "spare"
}

func deep(s *Status) bool {
	old := s // want false-copy
	s.retry()
	return reflect.DeepEqual(old, s)
}

func part(job *Job) bool {
	old := &job.Status // want false-copy
	job.Status.Phase = "running"
	return *old == job.Status
}

func (job *Job) gained() int {
	before := job.Current // want false-copy
	job.Current.Tries += 2
	return job.Current.Tries - before.Tries
}

func whole(s *Status) bool {
	var before = s // want false-copy
	finish(s)
	return before != s
}

func replaced(s *Status) bool {
	before := s // want false-copy
	*s = Status{Phase: "new"}
	return *before != *s
}

func labels(m map[string]int) bool {
	before := m // want false-copy
	m["a"]++
	return maps.Equal(before, m)
}

func main() {
	job := &Job{Current: &Status{Phase: "idle"}}
	twins(job)
	trial := &(*job.Current) // want false-copy
	trial.retry()
	fmt.Println(*finish(&*job.Current), *job.Current) // want false-copy
	fmt.Println(deep(&Status{}), part(job), job.gained(), whole(&Status{}), replaced(&Status{}))
	fmt.Println(labels(map[string]int{}))
}
