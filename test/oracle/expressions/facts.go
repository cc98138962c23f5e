package main

import (
	"encoding/hex"
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"path/filepath"
	"strings"
)

func factsOf(file *ast.File, info *types.Info) []fact {
	facts := []fact{}
	repeated := map[ast.Node]bool{}
	ast.Inspect(file, func(node ast.Node) bool {
		if decl, ok := node.(*ast.GenDecl); ok && decl.Tok == token.CONST {
			markRepeated(decl, repeated)
		}
		if expr, ok := node.(ast.Expr); ok && !repeated[node] {
			if f := factOf(expr, info); f.Type != "" && !strings.Contains(f.Type, unspellable) {
				facts = append(facts, f)
			}
		}
		return !repeated[node]
	})
	return facts
}

// markRepeated finds the expressions that later constants repeat. go/types keeps only their last value.
func markRepeated(decl *ast.GenDecl, repeated map[ast.Node]bool) {
	for i := 1; i < len(decl.Specs); i++ {
		if len(decl.Specs[i].(*ast.ValueSpec).Values) == 0 {
			for _, value := range decl.Specs[i-1].(*ast.ValueSpec).Values {
				repeated[value] = true
			}
		}
	}
}

func factOf(expr ast.Expr, info *types.Info) fact {
	file := fset.File(expr.Pos())
	f := fact{Start: file.Offset(expr.Pos()), End: file.Offset(expr.End())}
	if known, ok := info.Types[expr]; ok && !known.IsBuiltin() {
		typ := known.Type
		if pair, ok := typ.(*types.Tuple); ok && known.HasOk() {
			typ = pair.At(0).Type()
		}
		f.Type, f.IsType, f.Value = spell(typ), known.IsType(), spellValue(rounded(known.Value, typ))
	}
	switch expr := expr.(type) {
	case *ast.Ident:
		describeName(&f, expr, info)
	case *ast.SelectorExpr:
		if selection := info.Selections[expr]; selection != nil {
			f.Path = selection.Index()
			if selection.Kind() != types.FieldVal {
				f.Path = f.Path[:len(f.Path)-1]
			}
		}
	}
	return f
}

func describeName(f *fact, name *ast.Ident, info *types.Info) {
	if v, ok := info.Defs[name].(*types.Var); ok && !v.Embedded() && name.Name != "_" {
		f.Type = spell(v.Type())
		if hasFixedSize(v.Type()) {
			size := sizes.Sizeof(v.Type())
			f.Size = &size
		}
	}
	if c, ok := info.Defs[name].(*types.Const); ok {
		f.Type, f.Value = spell(c.Type()), spellValue(c.Val())
	}
	used := info.Uses[name]
	if used != nil && used.Pkg() != nil && used.Pos().IsValid() {
		at := fset.PositionFor(used.Pos(), false)
		f.Declared = fmt.Sprintf("%s:%d", filepath.Base(at.Filename), at.Line)
	}
	if _, isFunc := used.(*types.Func); isFunc && info.Instances[name].Type != nil {
		instance := info.Instances[name]
		args := make([]string, instance.TypeArgs.Len())
		for i := range args {
			args[i] = spell(instance.TypeArgs.At(i))
		}
		f.Type, f.TypeArgs = spell(instance.Type), strings.Join(args, ", ")
	}
}

func hasFixedSize(t types.Type) bool {
	if _, ok := types.Unalias(t).(*types.TypeParam); ok {
		return false
	}
	switch t := t.Underlying().(type) {
	case *types.Basic:
		return t.Kind() != types.Invalid
	case *types.Array:
		return t.Len() >= 0 && hasFixedSize(t.Elem())
	case *types.Struct:
		for i := range t.NumFields() {
			if !hasFixedSize(t.Field(i).Type()) {
				return false
			}
		}
	}
	return true
}

// rounded is needed because go/types records some operands with their final type but their exact value.
func rounded(value constant.Value, t types.Type) constant.Value {
	basic, ok := t.Underlying().(*types.Basic)
	if value == nil || !ok {
		return value
	}
	switch basic.Kind() {
	case types.Float32:
		nearest, _ := constant.Float32Val(constant.ToFloat(value))
		return constant.MakeFloat64(float64(nearest))
	case types.Float64:
		nearest, _ := constant.Float64Val(constant.ToFloat(value))
		return constant.MakeFloat64(nearest)
	case types.Complex64:
		return roundedParts(value, types.Typ[types.Float32])
	case types.Complex128:
		return roundedParts(value, types.Typ[types.Float64])
	}
	return value
}

func roundedParts(value constant.Value, part types.Type) constant.Value {
	imaginary := constant.MakeImag(rounded(constant.Imag(value), part))
	return constant.BinaryOp(rounded(constant.Real(value), part), token.ADD, imaginary)
}

// spellValue gives a number as exact fractions, whatever its kind.
func spellValue(value constant.Value) string {
	if value == nil {
		return ""
	}
	switch value.Kind() {
	case constant.Bool:
		return value.String()
	case constant.String:
		return "x" + hex.EncodeToString([]byte(constant.StringVal(value)))
	}
	return fraction(constant.Real(value)) + " " + fraction(constant.Imag(value))
}

func fraction(value constant.Value) string {
	return constant.Num(value).ExactString() + "/" + constant.Denom(value).ExactString()
}
