package shapes

import "reflect"

type Form struct {
	Name string
	Age  int
}

func Loop(form *Form) (names []string) {
	t := reflect.TypeOf(form)
	for i := range t.NumField() { // want reflect-misuse
		names = append(names, t.Field(i).Name) // want reflect-misuse
	}
	return names
}

func Cleared(form Form) {
	v := reflect.ValueOf(form)
	for i := range v.NumField() {
		v.Field(i).SetZero() // want reflect-misuse
	}
}

func PointerItself(n int) {
	reflect.ValueOf(&n).SetInt(1) // want reflect-misuse
}

func Asked(form Form) {
	if field := reflect.ValueOf(form).Field(0); field.CanSet() {
		field.SetString("a")
	}
}

func Unknown(value any) int { return reflect.TypeOf(value).NumField() }
