// Prints go/parser's tree of each file named on standard input, one line a file, in the form of compare.ts.
// The line of a file with a syntax error is empty.
package main

import (
	"bufio"
	"bytes"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"strings"
	"unicode/utf16"
)

func main() {
	out := bufio.NewWriter(os.Stdout)
	defer out.Flush()
	for paths := bufio.NewScanner(os.Stdin); paths.Scan(); {
		source, err := os.ReadFile(paths.Text())
		if err != nil {
			panic(err)
		}
		source = bytes.TrimPrefix(source, []byte("\uFEFF"))
		file, err := parser.ParseFile(token.NewFileSet(), "", source, parser.SkipObjectResolution)
		if err == nil {
			fmt.Fprint(out, "File ")
			p := printer{out, utf16Offsets(source)}
			for _, declaration := range file.Decls {
				ast.Inspect(declaration, p.visit)
			}
		}
		fmt.Fprintln(out)
	}
}

// utf16Offsets is indexed by position, which counts bytes from 1.
func utf16Offsets(source []byte) []int {
	offsets := make([]int, len(source)+2)
	count := 0
	for index, character := range string(source) {
		offsets[index+1] = count
		count += utf16.RuneLen(character)
	}
	offsets[len(source)+1] = count
	return offsets
}

type printer struct {
	out     *bufio.Writer
	offsets []int
}

// visit prints a node's label and where it starts. Expressions also have their end, where statements differ
// by the empty statements that Pointee drops.
func (p printer) visit(node ast.Node) bool {
	switch node := node.(type) {
	case nil, *ast.EmptyStmt:
		return false
	case *ast.GenDecl:
		if node.Tok == token.IMPORT {
			return false
		}
	case *ast.DeclStmt, *ast.FieldList:
		return true
	case *ast.FuncType:
		fmt.Fprint(p.out, "FuncType ")
		return true
	case *ast.FuncDecl:
		p.print("FuncDecl", node)
		p.inspect(node.Recv, node.Name, node.Type.TypeParams)
		p.inspect(&ast.FuncType{Params: node.Type.Params, Results: node.Type.Results}, node.Body)
		return false
	case *ast.SwitchStmt:
		p.print("SwitchStmt", node)
		p.inspect(node.Init, node.Tag)
		return p.clauses(node.Body)
	case *ast.SelectStmt:
		p.print("SelectStmt", node)
		return p.clauses(node.Body)
	case *ast.TypeSwitchStmt:
		p.print("TypeSwitchStmt", node)
		p.inspect(node.Init)
		switch guard := node.Assign.(type) {
		case *ast.AssignStmt:
			p.inspect(guard.Lhs[0], guard.Rhs[0].(*ast.TypeAssertExpr).X)
		case *ast.ExprStmt:
			p.inspect(guard.X.(*ast.TypeAssertExpr).X)
		}
		return p.clauses(node.Body)
	}
	p.print(label(node), node)
	return true
}

func (p printer) clauses(body *ast.BlockStmt) bool {
	for _, clause := range body.List {
		p.inspect(clause)
	}
	return false
}

func (p printer) inspect(nodes ...ast.Node) {
	for _, node := range nodes {
		if node != nil && node != (*ast.FieldList)(nil) && node != (*ast.BlockStmt)(nil) {
			ast.Inspect(node, p.visit)
		}
	}
}

func (p printer) print(label string, node ast.Node) {
	fmt.Fprintf(p.out, "%s@%d", label, p.offsets[node.Pos()])
	if _, isExpr := node.(ast.Expr); isExpr {
		fmt.Fprintf(p.out, "-%d", p.offsets[node.End()])
	}
	fmt.Fprint(p.out, " ")
}

func label(node ast.Node) string {
	switch node := node.(type) {
	case *ast.Ident:
		return node.Name
	case *ast.BasicLit:
		return node.Kind.String()
	case *ast.BinaryExpr:
		return node.Op.String()
	case *ast.UnaryExpr:
		return "unary" + node.Op.String()
	case *ast.AssignStmt:
		return node.Tok.String()
	case *ast.IncDecStmt:
		return node.Tok.String()
	case *ast.BranchStmt:
		return node.Tok.String()
	case *ast.GenDecl:
		return node.Tok.String()
	case *ast.CallExpr:
		return fmt.Sprint("CallExpr:", node.Ellipsis.IsValid())
	case *ast.TypeSpec:
		return fmt.Sprint("TypeSpec:", node.Assign.IsValid())
	case *ast.RangeStmt:
		return fmt.Sprint("RangeStmt:", node.Tok == token.DEFINE)
	case *ast.ChanType:
		return "chan:" + map[ast.ChanDir]string{ast.SEND: "send", ast.RECV: "receive", ast.SEND | ast.RECV: "both"}[node.Dir]
	case *ast.IndexListExpr:
		return "IndexExpr"
	case *ast.BlockStmt:
		return "Block"
	case *ast.ArrayType:
		if node.Len == nil {
			return "SliceType"
		}
	}
	return strings.TrimPrefix(fmt.Sprintf("%T", node), "*ast.")
}
