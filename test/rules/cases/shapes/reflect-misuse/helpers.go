package shapes

import (
	"errors"
	"log"
	"reflect"
)

func FieldsOfInterface(form any) int {
	v := reflect.ValueOf(&form).Elem()
	return v.NumField() // want reflect-misuse
}

func FieldsInsideInterface(form any) int {
	return reflect.ValueOf(&form).Elem().Elem().NumField()
}

func ValueOfValue(v reflect.Value) reflect.Kind {
	return reflect.ValueOf(v.Field(0)).Kind() // want reflect-misuse
}

func WantsTheWrapper(v reflect.Value, wanted reflect.Type) reflect.Value {
	if wanted == reflect.TypeOf(v) {
		return reflect.ValueOf(v)
	}
	return v
}

func blank(target any) {
	v := reflect.Indirect(reflect.ValueOf(target))
	for i := range v.NumField() {
		if field := v.Field(i); field.Kind() == reflect.String {
			field.SetString("")
		}
	}
}

func blankAll(target any) { blank(target) }

func rename(target any, name string) { reflect.ValueOf(target).FieldByName("Name").SetString(name) }

func zero(target any) { reflect.ValueOf(target).Elem().SetZero() }

func ThroughHelpers(form Form, size struct{ Width int }) {
	blank(form)    // want reflect-misuse
	blankAll(form) // want reflect-misuse
	zero(form)     // want reflect-misuse
	blank(&form)
	blank(size)
}

func Renamed(form Form) Form {
	rename(form, "a") // want reflect-misuse
	return form
}

func refusing(target any) error {
	v := reflect.ValueOf(target)
	if v.Kind() != reflect.Pointer {
		return errors.New("not a pointer")
	}
	v.Elem().SetZero()
	return nil
}

func stopping(target any) {
	if reflect.TypeOf(target).Kind() != reflect.Pointer {
		log.Fatal("not a pointer")
	}
	reflect.ValueOf(target).Elem().SetZero()
}

func isPointer(target any) bool { return reflect.TypeOf(target).Kind() == reflect.Pointer }

func asking(target any) {
	if isPointer(target) {
		zero(target)
	}
}

func switching(target any) {
	switch target.(type) {
	case Form:
	default:
		zero(target)
	}
}

func recovering(target any) {
	defer func() { _ = recover() }()
	zero(target)
}

func ThroughCarefulHelpers(form Form) error {
	asking(form)
	switching(form)
	recovering(form)
	return refusing(form)
}

func Stopped(form Form) { stopping(form) }

func fillMap(target any) {
	v := reflect.ValueOf(target)
	if v.IsNil() {
		v.Set(reflect.MakeMap(v.Type()))
	}
	v.SetMapIndex(reflect.ValueOf("a"), reflect.ValueOf(1))
}

func MapThatIsMade() { fillMap(map[string]int{}) }
