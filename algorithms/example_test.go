package algorithms_test

import (
	"fmt"

	"github.com/cocheck/cocheck/algorithms"
)

func ExampleLoad() {
	for _, name := range []string{"ALG2", "../examples/or.star"} {
		algorithm, err := algorithms.Load(name, nil)
		if err != nil {
			panic(err)
		}
		fmt.Println(algorithm.Name, "claims first:", algorithm.Claims[0].Name)
	}
	// Output:
	// terminating claims first: single-leader
	// ../examples/or.star claims first: no-delivery-after-termination
}
