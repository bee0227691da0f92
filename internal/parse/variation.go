package parse

import (
	"fmt"
	"regexp"
	"strconv"
)

var valueRange = regexp.MustCompile(`^(-?\d+)(?:\.\.\.?|…|-|–)(-?\d+)$`)

// Variation reads NAME=0,1,2 or NAME=0..2, and spells each value as for [Param].
func Variation(assignment string) (name string, values []string, err error) {
	const longestRange = 1000
	name, list, err := Param(assignment)
	if err != nil || list == "" {
		return "", nil, fmt.Errorf("%.40q is not of the form NAME=VALUES, such as SLACK=0,1,2", assignment)
	}
	items, err := readItems(rangeDots.ReplaceAllString(list, "$1..$2"))
	if err != nil {
		return "", nil, err
	}
	if len(items) == 1 && items[0].open != "" {
		items = items[0].items
	}
	for _, item := range items {
		ends := valueRange.FindStringSubmatch(item.word)
		switch {
		case item.open != "" || item.quoted:
			values = append(values, item.spelling())
		case ends == nil:
			values = append(values, item.word)
		default:
			first, firstErr := strconv.ParseInt(ends[1], 10, 32)
			last, lastErr := strconv.ParseInt(ends[2], 10, 32)
			if firstErr != nil || lastErr != nil || last < first || last-first >= longestRange {
				return "", nil, fmt.Errorf("the range %.40s must run upwards, over at most %d values",
					item.word, longestRange)
			}
			for value := first; value <= last; value++ {
				values = append(values, strconv.FormatInt(value, 10))
			}
		}
	}
	return name, values, nil
}
