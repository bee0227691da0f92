package results_test

import (
	"encoding/xml"
	"errors"
	"io"
	"reflect"
	"regexp"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

const hostile = "<evil>\\evil|\x1b[2J\u009b\u202e\r\n::evil::%0A,]]></script>&\"'`\x00\xff\uffff$#_^~{ρ中"

// poison puts the hostile text in front of every string that can come from a user.
func poison(value reflect.Value) {
	switch value.Kind() {
	case reflect.Pointer:
		poison(value.Elem())
	case reflect.Slice:
		for i := range value.Len() {
			poison(value.Index(i))
		}
	case reflect.Struct:
		for field, inner := range value.Fields() {
			if field.Name != "Flips" {
				poison(inner)
			}
		}
	case reflect.Map:
		if params, ok := value.Interface().(map[string]string); ok && params != nil {
			params[hostile] = hostile
		}
	case reflect.String:
		if value.Type() == reflect.TypeFor[string]() || value.Type() == reflect.TypeFor[model.Value]() {
			value.SetString(hostile + value.String())
		}
	default:
	}
}

// checkEscaping checks what must hold of every output, whatever text went in.
func checkEscaping(t *testing.T, outputs map[string]string) {
	t.Helper()
	for format, output := range outputs {
		acts := func(r rune) bool { return r != '\n' && unicode.In(r, unicode.Cc, unicode.Bidi_Control) }
		if !utf8.ValidString(output) || strings.ContainsFunc(output, acts) {
			t.Errorf("the %s has a control character or is not UTF-8", format)
		}
		switch format {
		case "xml", "svg":
			var err error
			for decoder := xml.NewDecoder(strings.NewReader(output)); err == nil; {
				_, err = decoder.Token()
			}
			if !errors.Is(err, io.EOF) {
				t.Errorf("the %s is not well-formed: %v", format, err)
			}
		case "json", "trace", "itf":
			parsed(t, output)
		case "tex":
			isASCII := !strings.ContainsFunc(output, func(r rune) bool { return r > unicode.MaxASCII })
			if !isASCII || strings.Count(output, "{") != strings.Count(output, "}") {
				t.Error("the TeX is not ASCII, or its braces do not pair up")
			}
		}
	}
}

func TestUsersTextStaysText(t *testing.T) {
	fenced := regexp.MustCompile("(?m)^```sh\n(cocheck|def) .*\n```$")
	annotation := regexp.MustCompile(`^::(error|warning) (file=[^:,]+,(line=\d+,)?)?title=[^:,]+::.*\n$`)
	for _, name := range fixtureNames(t) {
		t.Run(name, func(t *testing.T) {
			result := fixture(t, name)
			poison(reflect.ValueOf(result))
			outputs := everyFormat(t, result)
			checkEscaping(t, outputs)
			wantAll(t, outputs["txt"], `<evil>\evil|\x1b[2J\u009b\u202e\r\n::evil::`)
			outputs["md"] = fenced.ReplaceAllString(outputs["md"], "")
			markupOf := map[string]string{
				"html": "<evil>", "svg": "<evil>", "md": "<evil>", "tex": `\evil`, "annotations": "%0A,",
			}
			for format, markup := range markupOf {
				if strings.Contains(outputs[format], markup) {
					t.Errorf("the %s has %s unescaped", format, markup)
				}
			}
			for line := range strings.Lines(outputs["annotations"]) {
				if !annotation.MatchString(line) {
					t.Errorf("%q is not one annotation", line)
				}
			}
			scripts := strings.Count(outputs["html"], "</script>")
			if scripts != 0 && results.TraceOf(result) == nil || scripts > 2 {
				t.Errorf("the page closes %d scripts", scripts)
			}
		})
	}
}
