package main

import (
	"fmt"
	"go/types"
	"strconv"
	"strings"
)

// unspellable marks a type that is left out: invalid, generic, a constraint, or recurring without a name.
const unspellable = "?"

// spell writes a type as Pointee's typeText does: without aliases or parameter names.
func spell(t types.Type) string {
	return spellAt(t, 0)
}

func spellAt(t types.Type, depth int) string {
	if depth > 12 {
		return unspellable
	}
	part := func(t types.Type) string { return spellAt(t, depth+1) }
	switch t := types.Unalias(t).(type) {
	case *types.Basic:
		if t.Kind() != types.Invalid {
			return t.String()
		}
	case *types.TypeParam:
		return t.Obj().Name()
	case *types.Named:
		return spellNamed(t, part)
	case *types.Pointer:
		return "*" + part(t.Elem())
	case *types.Slice:
		return "[]" + part(t.Elem())
	case *types.Array:
		if t.Len() >= 0 {
			return fmt.Sprintf("[%d]%s", t.Len(), part(t.Elem()))
		}
	case *types.Map:
		return "map[" + part(t.Key()) + "]" + part(t.Elem())
	case *types.Chan:
		return spellChan(t, part(t.Elem()))
	case *types.Struct:
		return "struct{" + join(t.NumFields(), "; ", func(i int) string { return spellField(t, i, part) }) + "}"
	case *types.Signature:
		if t.TypeParams().Len() == 0 {
			return "func" + spellSignature(t, part)
		}
	case *types.Tuple:
		return "(" + join(t.Len(), ", ", func(i int) string { return part(t.At(i).Type()) }) + ")"
	case *types.Interface:
		return spellInterface(t, part)
	}
	return unspellable
}

func spellNamed(t *types.Named, part func(types.Type) string) string {
	name := t.Obj().Name()
	if pkg := t.Obj().Pkg(); pkg != nil {
		name = pkg.Name() + "." + name
	}
	if args := t.TypeArgs(); args.Len() > 0 {
		name += "[" + join(args.Len(), ", ", func(i int) string { return part(args.At(i)) }) + "]"
	}
	return name
}

func spellChan(t *types.Chan, element string) string {
	switch {
	case t.Dir() == types.SendOnly:
		return "chan<- " + element
	case t.Dir() == types.RecvOnly:
		return "<-chan " + element
	case strings.HasPrefix(element, "<-"):
		return "chan (" + element + ")"
	}
	return "chan " + element
}

func spellField(t *types.Struct, i int, part func(types.Type) string) string {
	text := part(t.Field(i).Type())
	if !t.Field(i).Embedded() {
		text = t.Field(i).Name() + " " + text
	}
	if t.Tag(i) != "" {
		text += " " + strconv.Quote(t.Tag(i))
	}
	return text
}

func spellSignature(t *types.Signature, part func(types.Type) string) string {
	params, results := t.Params(), t.Results()
	text := "(" + join(params.Len(), ", ", func(i int) string {
		if t.Variadic() && i == params.Len()-1 {
			return "..." + strings.TrimPrefix(part(params.At(i).Type()), "[]")
		}
		return part(params.At(i).Type())
	}) + ")"
	switch results.Len() {
	case 0:
		return text
	case 1:
		return text + " " + part(results.At(0).Type())
	}
	return text + " " + part(results)
}

func spellInterface(t *types.Interface, part func(types.Type) string) string {
	if !t.IsMethodSet() {
		return unspellable
	}
	if t.NumMethods() == 0 {
		return "any"
	}
	return "interface{" + join(t.NumMethods(), "; ", func(i int) string {
		return t.Method(i).Name() + spellSignature(t.Method(i).Signature(), part)
	}) + "}"
}

func join(count int, separator string, item func(int) string) string {
	items := make([]string, count)
	for i := range items {
		items[i] = item(i)
	}
	return strings.Join(items, separator)
}
