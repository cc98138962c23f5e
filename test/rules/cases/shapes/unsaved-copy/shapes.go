package shapes

import (
	"fmt"
	"slices"
)

type Job struct {
	Name  string
	Tries int
}

func Retry(jobs []Job) {
	for _, job := range jobs {
		job.Tries++ // want unsaved-copy
		if job.Tries > 3 {
			fmt.Println("giving up on", job.Name)
		}
	}
}

func Entry(jobs map[string]Job, name string) int {
	job := jobs[name]
	job.Tries++ // want unsaved-copy
	return job.Tries
}

func FieldStoredBack(jobs []Job) {
	for i, job := range jobs {
		job.Tries++
		jobs[i].Tries = job.Tries
	}
}

func Printed(jobs []Job) {
	for _, job := range jobs {
		job.Name = "hidden"
		fmt.Println(job)
	}
}

type Plan struct{ Steps []int }

func MeantAsACopy(plans []Plan) int {
	plan := plans[0]
	plan.Steps = slices.Clone(plan.Steps)
	plan.Steps[0] = 9
	return len(plan.Steps)
}
