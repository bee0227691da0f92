package properties_test

import (
	"fmt"

	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/properties"
)

func ExampleSelect() {
	algorithm := &model.Algorithm{Source: model.Source{Name: "mine"}, Claims: []model.Property{properties.Quiescence()}}
	for _, names := range [][]string{nil, {"Leader_Last", "leader-last"}, {"pulse-bound"}} {
		selected, err := properties.Select(algorithm, names, false)
		if err != nil {
			fmt.Println(err)
		}
		for _, property := range selected {
			fmt.Println(property.Name)
		}
	}
	// Output:
	// quiescence
	// leader-last
	// mine states no bound for pulse-bound to check: define pulses(net)
}
