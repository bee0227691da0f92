// Package plot draws ranges of pulses against one axis, as SVG or for LaTeX's pgfplots.
package plot

import (
	"fmt"
	"math"
)

// A Chart has one series for each value of the second axis, or a single one without a name.
// Its labels are the project's own words, and need no escaping.
type Chart struct {
	XLabel, SeriesLabel string
	Series              []Series
}

// A Series has its points in ascending order of X.
type Series struct {
	Name   string
	Points []Point
}

// A Point has no Min or Max where that is not known, and no Bound where none is stated.
type Point struct {
	X               int
	Min, Max, Bound *int
	Unbounded       bool
}

// mostInLegend is what fits beside the chart. Of more series, the legend names some at even distances.
const mostInLegend = 12

func (c *Chart) isInLegend(series int) bool {
	stride := (len(c.Series) + mostInLegend - 2) / (mostInLegend - 1)
	isLast := series == len(c.Series)-1
	return c.SeriesLabel != "" && (len(c.Series) <= mostInLegend || series%stride == 0 || isLast)
}

func (c *Chart) hasPoint(has func(Point) bool) bool {
	for _, series := range c.Series {
		for _, point := range series.Points {
			if has(point) {
				return true
			}
		}
	}
	return false
}

func hasBound(p Point) bool { return p.Bound != nil }
func hasRange(p Point) bool { return p.Min != nil && (p.Max == nil || *p.Min < *p.Max) }

// colour returns six hexadecimal digits. The series are ordered, so their colours run along a ramp, from blue
// by green to red. All of it has enough contrast on white and on black.
func (c *Chart) colour(series int) string {
	ramp := [][3]float64{{47, 123, 217}, {20, 150, 140}, {120, 150, 30}, {205, 125, 20}, {215, 70, 90}}
	place := float64(series*(len(ramp)-1)) / float64(max(len(c.Series)-1, 1))
	below := min(int(place), len(ramp)-2)
	digits := ""
	for channel := range 3 {
		from, to := ramp[below][channel], ramp[below+1][channel]
		digits += fmt.Sprintf("%02X", int(math.Round(from+(to-from)*(place-float64(below)))))
	}
	return digits
}

// extent returns the least and the greatest X, and the most pulses.
func (c *Chart) extent() (left, right, top int) {
	left = math.MaxInt
	for _, series := range c.Series {
		for _, point := range series.Points {
			left = min(left, point.X)
			right = max(right, point.X)
			for _, pulses := range []*int{point.Min, point.Max, point.Bound} {
				if pulses != nil {
					top = max(top, *pulses)
				}
			}
		}
	}
	return min(left, right), right, max(top, 1)
}

// tickDistance returns 1, 2 or 5 times a power of ten, so that a length has at most so many ticks.
func tickDistance(length, ticks int) int {
	for power := 1; ; power *= 10 {
		for _, digit := range []int{1, 2, 5} {
			if length <= digit*power*ticks {
				return digit * power
			}
		}
	}
}
