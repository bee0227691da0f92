// Command api prints cocheck's public surface, one promise a line: every
// exported name of every public package, and the commands and flags of a binary.
package main

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"log"
	"os"
	"os/exec"
	"slices"
	"strings"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: go run ./.ci/api BINARY")
	}
	lines := commands(os.Args[1])
	for _, pkg := range publicPackages() {
		for _, line := range declarations(pkg) {
			lines = append(lines, pkg.Name()+": "+line)
		}
	}
	slices.Sort(lines)
	fmt.Println(strings.Join(lines, "\n"))
}

func outputOf(program string, arguments ...string) []string {
	command := exec.Command(program, arguments...)
	command.Stderr = os.Stderr
	output, err := command.Output()
	if err != nil {
		log.Fatalf("%s: %v", command, err)
	}
	return strings.FieldsFunc(string(output), func(r rune) bool { return r == '\n' })
}

// commands asks the binary what a shell would offer.
func commands(binary string) []string {
	var lines []string
	for _, name := range outputOf(binary, "__complete", "@") {
		lines = append(lines, "cocheck "+name)
		for _, flag := range outputOf(binary, "__complete", name, "@--") {
			lines = append(lines, "cocheck "+name+" "+flag)
		}
	}
	return lines
}

func publicPackages() []*types.Package {
	exports := map[string]string{}
	for _, line := range outputOf("go", "list", "-deps", "-export", "-f", "{{.ImportPath}} {{.Export}}", "./...") {
		path, file, _ := strings.Cut(line, " ")
		exports[path] = file
	}
	compiled := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		return os.Open(exports[path])
	})
	var public []*types.Package
	const unlessCommand = `{{if and .GoFiles (ne .Name "main")}}{{.ImportPath}}{{end}}`
	for _, path := range outputOf("go", "list", "-f", unlessCommand, "./...") {
		if slices.Contains(strings.Split(path, "/"), "internal") {
			continue
		}
		pkg, err := compiled.Import(path)
		if err != nil {
			log.Fatal(err)
		}
		public = append(public, pkg)
	}
	return public
}

func declarations(pkg *types.Package) []string {
	short := func(other *types.Package) string {
		// Package checker has the types of package config under the same names.
		if other == pkg || other.Path() == pkg.Path()+"/config" {
			return ""
		}
		return other.Name()
	}
	lines := []string{"import " + pkg.Path()}
	for _, name := range pkg.Scope().Names() {
		if !token.IsExported(name) {
			continue
		}
		switch object := pkg.Scope().Lookup(name).(type) {
		case *types.Const:
			lines = append(lines, types.ObjectString(object, short)+" = "+object.Val().ExactString())
		case *types.TypeName:
			lines = append(lines, members(object, short)...)
		default:
			lines = append(lines, types.ObjectString(object, short))
		}
	}
	return lines
}

func members(object *types.TypeName, short types.Qualifier) []string {
	head := "type " + object.Name()
	var lines []string
	switch underlying := object.Type().Underlying().(type) {
	case *types.Struct:
		lines = append(lines, head+" struct")
		for i := range underlying.NumFields() {
			if field := underlying.Field(i); field.Exported() {
				lines = append(lines, strings.TrimSpace(head+" "+describeField(field, short)+" "+underlying.Tag(i)))
			}
		}
	case *types.Interface:
		// Users can implement an interface only while it has no unexported method.
		kind := " interface"
		for method := range underlying.Methods() {
			if !method.Exported() {
				kind = " sealed interface"
			}
		}
		lines = append(lines, head+kind)
	default:
		lines = append(lines, head+" "+types.TypeString(underlying, short))
	}
	for _, receiver := range []types.Type{object.Type(), types.NewPointer(object.Type())} {
		for method := range types.NewMethodSet(receiver).Methods() {
			if method.Obj().Exported() {
				lines = append(lines, head+" "+types.ObjectString(method.Obj(), short))
			}
		}
	}
	slices.Sort(lines)
	return slices.Compact(lines)
}

func describeField(field *types.Var, short types.Qualifier) string {
	if field.Embedded() {
		return "embeds " + types.TypeString(field.Type(), short)
	}
	return types.ObjectString(field, short)
}
