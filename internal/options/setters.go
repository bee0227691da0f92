package options

import "github.com/cocheck/cocheck/internal/parse"

// A setter parses an option's value and stores it.
type setter func(v *Values, value string) error

// setParsed returns a setter that stores what the parser makes of a value. The function field says where:
//
//	setParsed(parse.Bytes, func(v *Values) *int64 { return &v.Options.Memory })
func setParsed[T any](parser func(string) (T, error), field func(*Values) *T) setter {
	return func(v *Values, value string) error {
		parsed, err := parser(value)
		if err != nil {
			return err
		}
		*field(v) = parsed
		return nil
	}
}

// setSwitch is the setter of an option that is on or off.
func setSwitch(field func(*Values) *bool) setter {
	return setParsed(parse.Switch, field)
}

// setWhole is the setter of a whole number from low to high.
func setWhole(low, high int, field func(*Values) *int) setter {
	inRange := func(value string) (int, error) { return parse.Whole(value, low, high) }
	return setParsed(inRange, field)
}

// setText is the setter of a value that is stored as it is given.
func setText[T ~string](field func(*Values) *T) setter {
	asGiven := func(value string) (T, error) { return T(value), nil }
	return setParsed(asGiven, field)
}
