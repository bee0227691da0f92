// Package paste parses a script that may have been pasted from a paper, a web page or a Python program.
//
// Starlark's parser knows only Starlark. So the text is first respelled as what that parser accepts, wherever a sign
// can have only one meaning (spelling.go, strings.go, names.go):
//
//	ρ₀ ← ⌊id / 2⌋   ▷ a remark      becomes      ρ0 = floor(id / 2)   # a remark
//
// Powers and generators, which Starlark lacks, pass through the parser in disguise (markers.go). Tabs that are mixed
// with spaces are tried at both usual widths (parse.go). In the end, each position in the tree is moved back to where
// it is in the user's file (positions.go).
package paste
