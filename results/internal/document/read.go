package document

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"reflect"
	"strings"
)

// Read decodes a JSON object into a struct. Every field that is always written,
// which is one without "omitempty", must be there. Unknown fields are ignored.
func Read[T any](text string) (*T, error) {
	start := strings.TrimSpace(text)
	switch {
	case start == "":
		return nil, errors.New("the file is empty")
	case start[0] != '{':
		return nil, errors.New("the file is not a JSON object: it must start with {")
	}
	decoded := new(T)
	var tree any
	for _, into := range []any{decoded, &tree} {
		if err := json.Unmarshal([]byte(text), into); err != nil {
			return nil, explain(text, err)
		}
	}
	if path := firstMissing(reflect.TypeFor[T](), tree); path != nil {
		return nil, fmt.Errorf("the field %s is missing", strings.TrimPrefix(*path, "."))
	}
	return decoded, nil
}

func explain(text string, err error) error {
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		// Unlike Unmarshal, a Decoder tells an early end from other mistakes.
		streamErr := json.NewDecoder(strings.NewReader(text)).Decode(new(json.RawMessage))
		if errors.Is(streamErr, io.ErrUnexpectedEOF) {
			return errors.New("the file is truncated: its JSON ends too early")
		}
		end := min(int(syntax.Offset), len(text))
		line := 1 + strings.Count(text[:max(0, end-1)], "\n")
		return fmt.Errorf("line %d is not valid JSON: %w", line, err)
	}
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		field := strings.NewReplacer("Header.", "", "Tally.", "").Replace(mismatch.Field)
		return fmt.Errorf("the field %s must be %s, but it is a JSON %s",
			field, nameOf(mismatch.Type.Kind()), mismatch.Value)
	}
	return err
}

func nameOf(kind reflect.Kind) string {
	switch kind {
	case reflect.Bool:
		return "true or false"
	case reflect.String:
		return "a string"
	case reflect.Float64:
		return "a number"
	case reflect.Slice, reflect.Array:
		return "a list"
	case reflect.Struct, reflect.Map:
		return "an object"
	default:
		return "a whole number"
	}
}

// firstMissing looks for something that the type needs and the JSON value lacks, which
// decoding would silently take for zero. It returns the path to it from this value,
// such as ".steps[0].port", or nil if nothing is missing.
func firstMissing(want reflect.Type, value any) *string {
	if value == nil && !isNullable(want) {
		return new("")
	}
	if want.Kind() == reflect.Pointer {
		want = want.Elem()
	}
	switch value := value.(type) {
	case []any:
		if want.Kind() == reflect.Array && len(value) < want.Len() {
			return new(fmt.Sprintf("[%d]", len(value)))
		}
		for i, element := range value {
			if path := firstMissing(want.Elem(), element); path != nil {
				return new(fmt.Sprintf("[%d]%s", i, *path))
			}
		}
	case map[string]any:
		if want.Kind() == reflect.Struct {
			return firstMissingField(want, value)
		}
	}
	return nil
}

func firstMissingField(want reflect.Type, object map[string]any) *string {
	for field := range want.Fields() {
		if field.Anonymous {
			if path := firstMissingField(field.Type, object); path != nil {
				return path
			}
			continue
		}
		name, options, _ := strings.Cut(field.Tag.Get("json"), ",")
		value, present := object[name]
		optional := options != ""
		if value == nil && optional || !field.IsExported() {
			continue
		}
		if !present {
			return new("." + name)
		}
		if path := firstMissing(field.Type, value); path != nil {
			return new("." + name + *path)
		}
	}
	return nil
}

func isNullable(t reflect.Type) bool {
	switch t.Kind() {
	case reflect.Pointer, reflect.Slice, reflect.Map:
		return true
	case reflect.Struct:
		return false
	default:
		return reflect.PointerTo(t).Implements(reflect.TypeFor[json.Unmarshaler]())
	}
}
