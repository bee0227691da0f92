package paste

import (
	"slices"

	"go.starlark.net/syntax"

	"github.com/cocheck/cocheck/algorithms/internal/vm"
)

// Starlark's parser knows neither powers nor generators. They are respelled as
// code that it does know, with a marker, and given their meaning in the tree:
//
//	a ** b            a * marker * b
//	(x for x in xs)   ([x for x in xs if marker])
//
// No script can use the marker as a name, since normalisation turns it into "a".
const marker = "ª"

// keywordsBeforeOperand are those after which ** cannot be a power.
var keywordsBeforeOperand = []string{"and", "elif", "else", "if", "in", "lambda", "not", "or", "return", "while"}

// closeGenerator writes the brackets of a generator whose closing parenthesis comes next.
func (r *respelling) closeGenerator(opened bracket) {
	r.text = slices.Insert(r.text, opened.offset+1, '[')
	// The new bracket is given the column of the parenthesis before it.
	columns := r.columns[opened.line]
	r.columns[opened.line] = slices.Insert(columns, opened.index+1, columns[opened.index])
	r.replace(0, " if "+marker+"]")
}

func isMarker(e syntax.Expr) bool {
	name, ok := e.(*syntax.Ident)
	return ok && name.Name == marker
}

// removeMarkers gives the marked expressions of a tree their meaning.
func removeMarkers(tree *syntax.File) {
	var nodes []syntax.Node
	syntax.Walk(tree, func(node syntax.Node) bool {
		nodes = append(nodes, node)
		return true
	})
	// In this order, the operands of an expression are rewritten before it is.
	for _, node := range slices.Backward(nodes) {
		switch e := node.(type) {
		case *syntax.Comprehension:
			last := len(e.Clauses) - 1
			if clause, ok := e.Clauses[last].(*syntax.IfClause); ok && isMarker(clause.Cond) {
				e.Clauses = e.Clauses[:last]
				vm.MakeGenerator(e)
			}
		case *syntax.BinaryExpr:
			if left, ok := e.X.(*syntax.BinaryExpr); ok && isMarker(left.Y) {
				makePower(e, left.X)
			}
		}
	}
}

// makePower rewrites the product left * marker * exponent. As ** binds more tightly than any operator on its left,
// another ** included, the base is only the last operand of left: 3 * 2 ** k is 3 * (2 ** k).
func makePower(product *syntax.BinaryExpr, left syntax.Expr) {
	base := lastOperand(&left)
	*base = &syntax.BinaryExpr{X: *base, Op: syntax.STARSTAR, OpPos: product.OpPos, Y: product.Y}
	if whole, ok := left.(*syntax.BinaryExpr); ok {
		*product = *whole
		return
	}
	// The node must stay a binary one, so -a ** b becomes 1 * -(a ** b).
	product.X = &syntax.Literal{Token: syntax.INT, TokenPos: syntax.Start(left), Raw: "1", Value: int64(1)}
	product.Y = left
}

// lastOperand returns the place in the tree of an expression's rightmost operand.
func lastOperand(place *syntax.Expr) *syntax.Expr {
	switch e := (*place).(type) {
	case *syntax.BinaryExpr:
		return lastOperand(&e.Y)
	case *syntax.UnaryExpr:
		return lastOperand(&e.X)
	}
	return place
}
