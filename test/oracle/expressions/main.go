// Command expressions prints what go/types knows of every expression, as one line of JSON for each file.
// An argument is an import path, or a Go file that is a program by itself. GOARCH picks the target.
package main

import (
	"encoding/json"
	"go/ast"
	"go/build"
	"go/parser"
	"go/token"
	"go/types"
	"log"
	"os"
	"path/filepath"
	"strings"
)

type record struct {
	File     string `json:"file"`
	Facts    []fact `json:"facts"`
	Rejected string `json:"rejected"` // Why go/types does not accept an argument.
}

// A fact is about the expression between two byte offsets.
type fact struct {
	Start    int    `json:"start"`
	End      int    `json:"end"`
	Type     string `json:"type"`
	IsType   bool   `json:"isType,omitempty"`
	Value    string `json:"value,omitempty"`
	Declared string `json:"declared,omitempty"` // For a name: the file and line that declare it.
	Path     []int  `json:"path,omitempty"`     // For a selector: the fields that it passes through.
	TypeArgs string `json:"typeArgs,omitempty"`
	Size     *int64 `json:"size,omitempty"` // For the name that declares a variable.
}

var (
	fset     = token.NewFileSet()
	sizes    = types.SizesFor("gc", build.Default.GOARCH)
	imported = map[string]*types.Package{"unsafe": types.Unsafe}
)

func main() {
	for _, arg := range os.Args[1:] {
		info := &types.Info{
			Types:      map[ast.Expr]types.TypeAndValue{},
			Defs:       map[*ast.Ident]types.Object{},
			Uses:       map[*ast.Ident]types.Object{},
			Selections: map[*ast.SelectorExpr]*types.Selection{},
			Instances:  map[*ast.Ident]types.Instance{},
		}
		path, files, err := load(arg, ".")
		if err == nil {
			_, err = check(path, files, info)
		}
		if err != nil {
			emit(record{Rejected: arg + ": " + err.Error()})
			continue
		}
		for _, file := range files {
			emit(record{File: fset.File(file.Pos()).Name(), Facts: factsOf(file, info)})
		}
	}
}

func emit(r record) {
	if err := json.NewEncoder(os.Stdout).Encode(r); err != nil {
		log.Fatal(err)
	}
}

func load(arg, from string) (path string, files []*ast.File, err error) {
	path, names := "main", []string{arg}
	if !strings.HasSuffix(arg, ".go") {
		pkg, err := build.Import(arg, from, 0)
		if err != nil {
			return "", nil, err
		}
		path, names = pkg.ImportPath, nil
		for _, name := range append(pkg.GoFiles, pkg.CgoFiles...) {
			names = append(names, filepath.Join(pkg.Dir, name))
		}
	}
	for _, name := range names {
		file, err := parser.ParseFile(fset, name, nil, parser.SkipObjectResolution)
		if err != nil {
			return "", nil, err
		}
		files = append(files, file)
	}
	return path, files, nil
}

func check(path string, files []*ast.File, info *types.Info) (*types.Package, error) {
	config := types.Config{
		Importer:         sourceImporter{},
		Sizes:            sizes,
		FakeImportC:      true,
		IgnoreFuncBodies: info == nil,
		Error:            func(error) {},
	}
	return config.Check(path, fset, files, info)
}

// A sourceImporter reads declarations from source, so that nothing is compiled for the target.
type sourceImporter struct{}

func (i sourceImporter) Import(path string) (*types.Package, error) {
	return i.ImportFrom(path, ".", 0)
}

func (sourceImporter) ImportFrom(path, from string, _ types.ImportMode) (*types.Package, error) {
	found, err := build.Import(path, from, build.FindOnly)
	if err != nil {
		return nil, err
	}
	if imported[found.ImportPath] == nil {
		_, files, err := load(path, from)
		if err != nil {
			return nil, err
		}
		// What cgo would declare is missing, and the errors that follow do not matter to an importer.
		imported[found.ImportPath], _ = check(found.ImportPath, files, nil)
	}
	return imported[found.ImportPath], nil
}
