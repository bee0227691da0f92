package fit

import "testing"

func TestPolynomial(t *testing.T) {
	for want, function := range map[string]func(n, m int) int{
		"n * (2 * m + 1)":  func(n, m int) int { return n * (2*m + 1) },
		"n * (n - 1) // 2": func(n, _ int) int { return n * (n - 1) / 2 },
		"-m + 7":           func(_, m int) int { return 7 - m },
		"2 * n * n * m":    func(n, m int) int { return 2 * n * n * m },
		"0":                func(int, int) int { return 0 },
		"":                 func(n, _ int) int { return 1 << n },
	} {
		var points []Point
		for n := 1; n <= 6; n++ {
			for m := n; m <= 8; m++ {
				points = append(points, Point{[]int{n, m}, function(n, m)})
			}
		}
		got := ""
		if terms, found := Polynomial(points); found {
			got = Format(terms, []string{"n", "m"})
		}
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAFitNeedsPointsToSpare(t *testing.T) {
	line := []Point{{[]int{1}, 3}, {[]int{2}, 5}, {[]int{3}, 7}, {[]int{4}, 9}}
	if _, found := Polynomial(line[:3]); found {
		t.Error("three points were enough for a line")
	}
	if _, found := Polynomial(line); !found {
		t.Error("four points were not enough for a line")
	}
}
