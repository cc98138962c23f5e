package main

import "fmt"

type Inner struct{ Tags map[string]int }

type Plan struct {
	seats int
	name  string
	inner Inner
}

func (p Plan) Name() *string { return &p.name }
func (p Plan) Seats() *int   { return &p.seats }
func (p Plan) Inner() *Inner { return &p.inner }
func (p Plan) Copy() *Plan   { return &p }

func main() {
	plan := Plan{inner: Inner{Tags: map[string]int{}}}
	more := plan.Seats()
	*more += 2
	plan.Inner().Tags["a"] = 1
	twin := plan.Copy()
	twin.seats = 1
	fmt.Println(*plan.Name(), *more, twin.seats)
}
