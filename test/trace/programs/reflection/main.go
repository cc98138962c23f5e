// What can be read, set and called through reflect, and how it panics otherwise.
package main

import (
	"fmt"
	"reflect"
)

type pole struct{ Height int }

type Tent struct {
	pole
	Pegs  int8 `unit:"pcs"`
	Ropes []string
	Owner any
	code  int
}

func (t Tent) Sum(extra ...int) int { return int(t.Pegs) + len(extra) }
func (t *Tent) Lose()               { t.Pegs-- }

func try(f func()) {
	defer func() { fmt.Printf("%T %[1]v\n", recover()) }()
	f()
}

func reading(tent Tent) {
	v := reflect.ValueOf(tent)
	for i := range v.NumField() {
		f := v.Type().Field(i)
		fmt.Println(f.Name, f.Type, f.Type.Kind(), f.Offset, f.PkgPath, f.Tag.Get("unit"), v.Field(i), v.Field(i).IsZero())
	}
	height, _ := v.Type().FieldByName("Height")
	fmt.Println(height.Index, v.FieldByName("Height").CanInterface(), v.FieldByName("None").IsValid())
	fmt.Println(v.Type() == reflect.TypeFor[Tent](), v.NumMethod(), reflect.TypeOf(&tent).Method(0).Type)
	blank := reflect.ValueOf(struct {
		_ int `name:"é"`
	}{1})
	fmt.Println(blank.Type(), blank.Field(0))
	fmt.Println(reflect.Value{}, []reflect.Value{v}, reflect.ValueOf(65).Convert(reflect.TypeOf("")))
}

func setting(tent *Tent) {
	v := reflect.ValueOf(tent).Elem()
	v.Field(1).SetInt(300)
	v.FieldByName("Height").Set(reflect.ValueOf(2))
	v.Field(2).Set(reflect.Append(v.Field(2), reflect.ValueOf("b"), reflect.ValueOf("c")))
	v.Field(2).Index(0).SetString("z")
	v.Field(3).Set(reflect.New(v.Field(1).Type()).Elem())
	sum := v.MethodByName("Sum")
	v.Addr().MethodByName("Lose").Call(nil)
	fmt.Println(*tent, cap(tent.Ropes), sum.Call([]reflect.Value{reflect.ValueOf(9)})[0])

	m := reflect.MakeMap(reflect.TypeOf(map[string]any{}))
	m.SetMapIndex(reflect.ValueOf("k"), v.Field(1))
	for entries := m.MapRange(); entries.Next(); {
		fmt.Println(entries.Key(), entries.Value().Kind(), entries.Value().Elem().Int())
	}
}

func misusing(tent Tent) {
	pointer := reflect.ValueOf(&tent)
	try(func() { pointer.Type().NumField() })
	try(func() { pointer.Field(0) })
	try(func() { reflect.ValueOf(tent).Field(1).SetInt(1) })
	try(func() { pointer.Elem().Field(4).SetInt(1) })
	try(func() { pointer.Elem().Field(4).Interface() })
	try(func() { pointer.Elem().Field(1).SetString("") })
	try(func() { pointer.Elem().Field(1).Set(reflect.ValueOf(1)) })
	try(func() { pointer.Elem().Field(2).Index(5) })
	try(func() { pointer.MethodByName("Sum").Call([]reflect.Value{pointer}) })
	try(func() { reflect.ValueOf((*Tent)(nil)).Elem().Type() })
	try(func() { reflect.ValueOf(tent).IsNil() })
	try(func() { reflect.ValueOf(tent).Addr() })
	try(func() { reflect.ValueOf(map[int]int(nil)).SetMapIndex(reflect.ValueOf(1), reflect.ValueOf(1)) })
	try(func() { reflect.TypeOf(nil).Kind() })
}

func comparing() {
	a, b := []any{nil}, []any{nil}
	a[0], b[0] = a, b
	fmt.Println(reflect.DeepEqual(a, b), reflect.DeepEqual([]int{}, []int(nil)), reflect.DeepEqual(&Tent{}, &Tent{}))
}

func communicating() {
	numbers := make(chan int)
	v := reflect.ValueOf(numbers)
	fmt.Println(v.TryRecv())
	go func() {
		v.Send(reflect.ValueOf(1))
		numbers <- 2
		v.Close()
	}()
	for n, ok := v.Recv(); ok; n, ok = v.Recv() {
		fmt.Println(n)
	}
	try(func() { v.Send(reflect.ValueOf(3)) })
	try(func() { reflect.ValueOf((chan<- int)(numbers)).Recv() })
}

func main() {
	tent := Tent{Pegs: 4, Ropes: []string{"a"}, code: 7}
	reading(tent)
	setting(&tent)
	misusing(tent)
	comparing()
	communicating()
}
